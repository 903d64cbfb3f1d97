//! Hears the user in every window, through low-level hooks, which no held modifier hides.
//!
//! All input waits for a hook, and Windows silently removes one that is slow. So the hooks' thread
//! only passes events on, and a second thread does the rest.

use std::{
    cell::RefCell,
    error::Error,
    io, ptr,
    sync::{
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Sender},
    },
    thread::JoinHandle,
};

use windows_sys::Win32::{
    Foundation::{LPARAM, LRESULT, WPARAM},
    System::{
        LibraryLoader::GetModuleHandleW,
        Threading::{
            GetCurrentThread, GetCurrentThreadId, SetThreadPriority, THREAD_PRIORITY_TIME_CRITICAL,
        },
    },
    UI::{
        Input::KeyboardAndMouse::VK_SPACE,
        WindowsAndMessaging::{
            CallNextHookEx, GetMessageW, HC_ACTION, HHOOK, HOOKPROC, KBDLLHOOKSTRUCT, MSG,
            MSLLHOOKSTRUCT, PM_NOREMOVE, PeekMessageW, PostThreadMessageW, SetWindowsHookExW,
            UnhookWindowsHookEx, WH_KEYBOARD_LL, WH_MOUSE_LL, WINDOWS_HOOK_ID, WM_LBUTTONDOWN,
            WM_MBUTTONUP, WM_QUIT,
        },
    },
};

use super::{
    hearing::{Ear, Event},
    input,
};
use crate::{desktop::Listener, os};

thread_local! {
    /// A hook is given no context, but runs on the thread that set it.
    #[allow(clippy::missing_const_for_thread_local, reason = "it is const; Clippy errs on MinGW")]
    static EVENTS: RefCell<Option<Sender<Event>>> = const { RefCell::new(None) };
}

static IS_WITHHOLDING: AtomicBool = AtomicBool::new(false);
/// What a hook returns to keep an event from every program.
const SWALLOWED: LRESULT = 1;

pub fn withhold_clicks() {
    IS_WITHHOLDING.store(true, Ordering::Relaxed);
}

/// Listens until it is dropped.
pub struct Listening {
    hooks_thread: u32,
    threads: Vec<JoinHandle<()>>,
}

impl Listening {
    pub fn start(with_mouse: bool, listener: Listener) -> Result<Self, Box<dyn Error>> {
        let ((sender, events), (reply, started)) = (mpsc::channel(), mpsc::channel());
        let hooks = os::start_thread(move || {
            EVENTS.set(Some(sender));
            if let Err(error) = serve_hooks(with_mouse, &reply) {
                let _ = reply.send(Err(error));
            }
            // Ends the other thread, without relying on the destructors of thread-locals.
            EVENTS.set(None);
        })?;
        let mut ear = Ear::new(listener);
        let hearing =
            os::start_thread(move || events.into_iter().for_each(|event| ear.hear(event)))?;
        Ok(Self { hooks_thread: started.recv()??, threads: vec![hooks, hearing] })
    }
}

impl Drop for Listening {
    fn drop(&mut self) {
        // SAFETY: the message carries no pointer.
        let is_posted = unsafe { PostThreadMessageW(self.hooks_thread, WM_QUIT, 0, 0) } != 0;
        // Wine can crash a process that exits while one of its threads is ending.
        if is_posted {
            self.threads.drain(..).for_each(|thread| drop(thread.join()));
        }
    }
}

fn serve_hooks(with_mouse: bool, reply: &Sender<io::Result<u32>>) -> io::Result<()> {
    let _keyboard = Hook::set(WH_KEYBOARD_LL, Some(on_key))?;
    let _mouse = with_mouse.then(|| Hook::set(WH_MOUSE_LL, Some(on_mouse))).transpose()?;
    let mut message = MSG::default();
    // SAFETY: `message` can be written, and the other calls concern only this thread.
    unsafe {
        SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_TIME_CRITICAL);
        // This makes the queue, which must exist before anyone posts to it.
        PeekMessageW(&mut message, ptr::null_mut(), 0, 0, PM_NOREMOVE);
        let _ = reply.send(Ok(GetCurrentThreadId()));
        // The hooks are called from inside this wait.
        while GetMessageW(&mut message, ptr::null_mut(), 0, 0) > 0 {}
    }
    if message.message != WM_QUIT {
        pass_on(0, Event::Lost);
    }
    Ok(())
}

struct Hook(HHOOK);

impl Hook {
    fn set(kind: WINDOWS_HOOK_ID, procedure: HOOKPROC) -> io::Result<Self> {
        // SAFETY: each procedure here is set only for the kind of hook whose data it reads.
        let hook = unsafe { SetWindowsHookExW(kind, procedure, GetModuleHandleW(ptr::null()), 0) };
        if hook.is_null() { Err(io::Error::last_os_error()) } else { Ok(Self(hook)) }
    }
}

impl Drop for Hook {
    fn drop(&mut self) {
        // SAFETY: the hook was set, and is removed once.
        unsafe { UnhookWindowsHookEx(self.0) };
    }
}

unsafe extern "system" fn on_key(code: i32, message: WPARAM, data: LPARAM) -> LRESULT {
    if code == HC_ACTION as i32 {
        // SAFETY: with this code, a keyboard hook's data is this structure.
        let key = unsafe { *(data as *const KBDLLHOOKSTRUCT) };
        pass_on(key.dwExtraInfo, Event::Key(key));
        if key.vkCode == u32::from(VK_SPACE) && IS_WITHHOLDING.load(Ordering::Relaxed) {
            return SWALLOWED;
        }
    }
    // SAFETY: the arguments are handed on as they came.
    unsafe { CallNextHookEx(ptr::null_mut(), code, message, data) }
}

unsafe extern "system" fn on_mouse(code: i32, message: WPARAM, data: LPARAM) -> LRESULT {
    if code == HC_ACTION as i32 {
        // SAFETY: with this code, a mouse hook's data is this structure.
        let mouse = unsafe { *(data as *const MSLLHOOKSTRUCT) };
        pass_on(mouse.dwExtraInfo, Event::Mouse(message as u32, mouse));
        if (WM_LBUTTONDOWN..=WM_MBUTTONUP).contains(&(message as u32))
            && IS_WITHHOLDING.load(Ordering::Relaxed)
        {
            return SWALLOWED;
        }
    }
    // SAFETY: the arguments are handed on as they came.
    unsafe { CallNextHookEx(ptr::null_mut(), code, message, data) }
}

fn pass_on(marker: usize, event: Event) {
    if marker != input::marker() {
        EVENTS.with_borrow(|events| events.as_ref().map(|events| events.send(event)));
    }
}
