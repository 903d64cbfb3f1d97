//! Posting input to a window and its controls. Windows validates every handle.

use std::{
    io,
    sync::{Arc, Mutex, MutexGuard},
};

use windows_sys::Win32::{
    Foundation::ERROR_INVALID_WINDOW_HANDLE,
    UI::{Input::KeyboardAndMouse::IsWindowEnabled, WindowsAndMessaging::PostMessageW},
};

use crate::{
    control::lock,
    desktop::{
        WindowId, guardian,
        win32::{layout::KeyCode, windows::handle},
    },
    failure::{Result, Status, plain},
    os::succeeded,
};

/// The window, and what its pointer and its keyboard must know of each other.
#[derive(Clone)]
pub struct Recipient {
    pub id: WindowId,
    shared: Arc<Mutex<Shared>>,
}

#[derive(Default)]
pub struct Shared {
    /// Once for each held key that needs it.
    pub keys_down: Vec<KeyCode>,
    pub latest_click: Option<Click>,
}

#[derive(Clone, Copy)]
pub struct Click {
    pub control: WindowId,
    /// Where the program had its focus just before.
    pub focus: Option<WindowId>,
}

impl Recipient {
    pub fn new(id: WindowId) -> Self {
        Self { id, shared: Arc::default() }
    }

    pub fn shared(&self) -> MutexGuard<'_, Shared> {
        lock(&self.shared)
    }

    pub fn holds(&self, virtual_key: u16) -> bool {
        self.shared().keys_down.iter().any(|code| code.virtual_key == virtual_key)
    }

    /// A message would reach a window that a dialog has disabled, which no program expects.
    pub fn require_enabled(&self) -> Result<()> {
        // SAFETY: it takes no pointer to memory.
        if unsafe { IsWindowEnabled(handle(self.id)) } != 0 {
            return Ok(());
        }
        Err(Status::Refused
            .because("the script's window takes no input, as when one of its dialogs is open"))
    }
}

/// One of input, whose parameters are only numbers.
#[derive(Clone, Copy)]
pub struct Message {
    pub to: WindowId,
    pub kind: u32,
    pub word: u32,
    pub long: u32,
}

impl Message {
    /// A control may go at any moment, as a button that closes its own panel does.
    pub fn post(self) -> Result<()> {
        let Self { to, kind, word, long } = self;
        // SAFETY: neither parameter is a pointer.
        match succeeded(unsafe { PostMessageW(handle(to), kind, word as usize, long as isize) }) {
            Err(error) if error.raw_os_error() == Some(ERROR_INVALID_WINDOW_HANDLE as i32) => {
                Ok(())
            }
            Err(error) => {
                let help = match error.kind() {
                    io::ErrorKind::PermissionDenied => {
                        "if it runs as administrator, so must clickhost"
                    }
                    _ => {
                        "a program that hangs, or gets input faster than it reads it, has no room for more"
                    }
                };
                let cause = format!("the window takes no messages: {}", plain(error));
                Err(Status::NoDesktop.because(cause).with_help(help))
            }
            Ok(()) => Ok(()),
        }
    }

    /// Has the guardian post this release if clickhost is killed.
    pub fn owe(self) {
        guardian::owe("win32", &self.debt());
    }

    pub fn settle(self) {
        guardian::settle("win32", &self.debt());
    }

    fn debt(self) -> String {
        format!("post {} {} {} {}", self.to, self.kind, self.word, self.long)
    }
}

pub fn pay(debts: &[&str]) {
    for numbers in debts.iter().filter_map(|debt| debt.strip_prefix("post ")) {
        let numbers = Vec::from_iter(numbers.split(' ').map_while(|number| number.parse().ok()));
        if let [to, kind, word, long] = numbers[..] {
            let _ = Message { to, kind, word, long }.post();
        }
    }
}

/// Two halves of 16 bits in one parameter.
pub fn pack(low: i32, high: i32) -> u32 {
    u32::from(low as u16) | u32::from(high as u16) << 16
}
