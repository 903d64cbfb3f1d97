//! This process's timers, and the programs that it starts.

use std::{os::windows::process::CommandExt, process::Command};

use windows_sys::Win32::{
    Media::timeBeginPeriod,
    System::Threading::{
        CREATE_NEW_PROCESS_GROUP, CREATE_NO_WINDOW, GetCurrentProcess,
        PROCESS_POWER_THROTTLING_CURRENT_VERSION, PROCESS_POWER_THROTTLING_IGNORE_TIMER_RESOLUTION,
        PROCESS_POWER_THROTTLING_STATE, ProcessPowerThrottling, SetProcessInformation,
    },
};

/// By default a wait is rounded up to 15.6 ms. The request ends with the process.
pub fn sharpen_timers() {
    // Windows 11 otherwise ignores the request while the program's window is covered.
    let always = PROCESS_POWER_THROTTLING_STATE {
        Version: PROCESS_POWER_THROTTLING_CURRENT_VERSION,
        ControlMask: PROCESS_POWER_THROTTLING_IGNORE_TIMER_RESOLUTION,
        StateMask: 0,
    };
    // SAFETY: the pointer and the size are those of the structure that this class takes.
    unsafe {
        SetProcessInformation(
            GetCurrentProcess(),
            ProcessPowerThrottling,
            (&raw const always).cast(),
            size_of_val(&always) as u32,
        );
        timeBeginPeriod(1);
    }
}

/// Keeps a program that the script starts away from this console, its Ctrl-C and its closing.
///
/// A batch file needs nothing more here: the standard library quotes its arguments for `cmd.exe`,
/// and refuses those that cannot be quoted.
pub fn detach(command: &mut Command) {
    command.creation_flags(CREATE_NEW_PROCESS_GROUP | CREATE_NO_WINDOW);
}

/// Double quotes are the ones that both `cmd.exe` and PowerShell know.
pub fn shell_quote(word: &str) -> String {
    format!("\"{}\"", word.replace('"', "\"\""))
}
