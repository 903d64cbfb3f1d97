//! A key's message does not say whether Shift or Ctrl is down. The program asks its thread's keyboard
//! state, which another thread can set while the two are attached.

use std::ptr;

use windows_sys::Win32::{
    System::Threading::{AttachThreadInput, GetCurrentThreadId},
    UI::{Input::KeyboardAndMouse::*, WindowsAndMessaging::GetWindowThreadProcessId},
};

use crate::desktop::{
    WindowId,
    win32::{layout::KeyCode, windows::handle},
};

/// Each with the key on the left that stands for it.
const MODIFIERS: [(VIRTUAL_KEY, VIRTUAL_KEY); 3] =
    [(VK_SHIFT, VK_LSHIFT), (VK_CONTROL, VK_LCONTROL), (VK_MENU, VK_LMENU)];
const DOWN: u8 = 0x80;

pub fn is_modifier(code: KeyCode) -> bool {
    MODIFIERS.iter().any(|(modifier, _)| *modifier == code.virtual_key)
}

/// This thread and the window's have one keyboard state until this is dropped. Where Windows refuses
/// that, the program gets the messages alone.
pub struct SharedState {
    ours: u32,
    theirs: u32,
}

impl SharedState {
    pub fn of(window: WindowId) -> Self {
        // SAFETY: these take only numbers, and a place for the process that may be null.
        unsafe {
            let theirs = GetWindowThreadProcessId(handle(window), ptr::null_mut());
            let ours = GetCurrentThreadId();
            // This gives the thread the input queue that attaching needs.
            GetKeyState(VK_SHIFT.into());
            AttachThreadInput(ours, theirs, 1);
            Self { ours, theirs }
        }
    }

    pub fn hold(&self, down: &[KeyCode]) {
        let mut state = [0; 256];
        // SAFETY: the state has the 256 bytes that are written.
        unsafe { GetKeyboardState(state.as_mut_ptr()) };
        for (modifier, left) in MODIFIERS {
            let value = if down.contains(&modifier.into()) { DOWN } else { 0 };
            (state[usize::from(modifier)], state[usize::from(left)]) = (value, value);
        }
        // SAFETY: and the 256 that are read.
        unsafe { SetKeyboardState(state.as_ptr()) };
    }
}

impl Drop for SharedState {
    fn drop(&mut self) {
        // SAFETY: it takes only numbers.
        unsafe { AttachThreadInput(self.ours, self.theirs, 0) };
    }
}
