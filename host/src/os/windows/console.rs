//! clickhost's own console: its Ctrl-C, its closing, and what a script may have typed into it.

use std::{
    env,
    fs::File,
    io,
    os::windows::io::AsRawHandle,
    sync::OnceLock,
    thread,
    time::{Duration, Instant},
};

use windows_sys::{
    Win32::{
        Foundation::{FALSE, TRUE, WAIT_OBJECT_0},
        System::{
            Console::{
                CTRL_BREAK_EVENT, CTRL_C_EVENT, ENABLE_PROCESSED_OUTPUT,
                ENABLE_VIRTUAL_TERMINAL_PROCESSING, FlushConsoleInputBuffer, GetConsoleMode,
                GetConsoleWindow, SetConsoleCtrlHandler, SetConsoleMode,
            },
            Threading::WaitForSingleObject,
        },
        UI::WindowsAndMessaging::{GA_ROOTOWNER, GetAncestor},
    },
    core::BOOL,
};

use super::{process::is_under_wine, succeeded};
use crate::os::Signal;

/// Keystrokes pass through the terminal program, so some are still on the way.
const QUIET_MILLISECONDS: u32 = 200;
const LONGEST_DRAIN: Duration = Duration::from_secs(30);

static HANDLER: OnceLock<Box<dyn Fn(Signal) + Send + Sync>> = OnceLock::new();

/// Catches Ctrl-C, Ctrl-Break and the closing of the console.
pub fn on_signal(handle: impl Fn(Signal) + Send + Sync + 'static) -> io::Result<()> {
    HANDLER.set(Box::new(handle)).map_err(|_| io::Error::other("it is caught already"))?;
    // SAFETY: the routine has the signature that Windows calls, and lives as long as the process.
    unsafe {
        succeeded(SetConsoleCtrlHandler(Some(hear_event), TRUE))?;
        // A parent may have handed down that Ctrl-C is ignored.
        succeeded(SetConsoleCtrlHandler(None, FALSE))
    }
}

/// Windows calls this on a new thread.
extern "system" fn hear_event(event: u32) -> BOOL {
    let Some(handle) = HANDLER.get() else { return FALSE };
    if matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
        handle(Signal::Interrupt);
        return TRUE;
    }
    handle(Signal::Terminate);
    // Returning would end the process at once, with its keys down. This way the run has five seconds
    // to let go and exit.
    loop {
        thread::park();
    }
}

/// Throws away input until none has come for a while, so that the shell never reads it.
pub fn drain_terminal() {
    let Some(input) = Console::open("CONIN$") else { return };
    let Some(usual) = input.mode() else { return };
    // So that a Ctrl-C is thrown away too, and the mouse is not reported.
    input.set_mode(0);
    let start = Instant::now();
    while input.discard() && start.elapsed() < LONGEST_DRAIN && input.gets_more() {}
    input.set_mode(usual);
}

pub fn discard_typed_input() {
    if let Some(input) = Console::open("CONIN$") {
        input.discard();
    }
}

/// Whether the terminal understands escape sequences, which a console does only when asked.
pub fn enable_terminal_colors() -> bool {
    static IS_ENABLED: OnceLock<bool> = OnceLock::new();
    *IS_ENABLED.get_or_init(|| {
        let wanted = ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
        let is_on = Console::open("CONOUT$")
            .is_some_and(|output| output.mode().is_some_and(|mode| output.set_mode(mode | wanted)));
        // The terminals of MSYS and Cygwin are no consoles, and say what they are. Wine's console
        // accepts the mode and then shows the sequences as text.
        env::var_os("TERM").map_or(is_on, |name| name != "dumb") && !is_under_wine()
    })
}

/// The window of clickhost's terminal. Windows Terminal owns the unseen window of its console.
pub fn own_window() -> Option<u32> {
    // SAFETY: these take no pointer to memory.
    let window = unsafe { GetAncestor(GetConsoleWindow(), GA_ROOTOWNER) };
    (!window.is_null()).then_some(window as usize as u32)
}

/// One side of the console, wherever the standard streams are redirected.
struct Console(File);

impl Console {
    fn open(name: &str) -> Option<Self> {
        File::options().read(true).write(true).open(name).ok().map(Self)
    }

    fn mode(&self) -> Option<u32> {
        let mut mode = 0;
        // SAFETY: the handle is open, and `mode` can be written.
        (unsafe { GetConsoleMode(self.0.as_raw_handle(), &mut mode) } != 0).then_some(mode)
    }

    fn set_mode(&self, mode: u32) -> bool {
        // SAFETY: the handle is open.
        unsafe { SetConsoleMode(self.0.as_raw_handle(), mode) != 0 }
    }

    fn discard(&self) -> bool {
        // SAFETY: the handle is open.
        unsafe { FlushConsoleInputBuffer(self.0.as_raw_handle()) != 0 }
    }

    fn gets_more(&self) -> bool {
        // SAFETY: the handle is open, and stays so during the wait.
        unsafe { WaitForSingleObject(self.0.as_raw_handle(), QUIET_MILLISECONDS) == WAIT_OBJECT_0 }
    }
}
