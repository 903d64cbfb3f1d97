//! This process: what it runs on, its timers, and the programs that it starts.

use std::{
    env,
    fs::File,
    io,
    os::windows::{io::AsHandle, process::CommandExt},
    path,
    path::PathBuf,
    process::Command,
    time::Duration,
};

use windows_sys::{
    Win32::{
        Foundation::FILETIME,
        Media::timeBeginPeriod,
        System::{
            LibraryLoader::{GetModuleHandleW, GetProcAddress},
            ProcessStatus::{GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS},
            Threading::{
                CREATE_NEW_PROCESS_GROUP, CREATE_NO_WINDOW, GetCurrentProcess, GetProcessTimes,
                PROCESS_POWER_THROTTLING_CURRENT_VERSION,
                PROCESS_POWER_THROTTLING_IGNORE_TIMER_RESOLUTION, PROCESS_POWER_THROTTLING_STATE,
                ProcessPowerThrottling, SetProcessInformation,
            },
        },
    },
    core::{s, w},
};

pub fn is_under_wine() -> bool {
    // SAFETY: both names end in a zero, and every process has this library.
    unsafe { GetProcAddress(GetModuleHandleW(w!("ntdll.dll")), s!("wine_get_version")) }.is_some()
}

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
pub fn detach(command: &mut Command) {
    command.creation_flags(CREATE_NEW_PROCESS_GROUP | CREATE_NO_WINDOW);
}

/// `cmd.exe` reads a batch file's arguments as part of a command line. The standard library quotes
/// them, which leaves the characters that are live even inside quotes when the file uses them.
pub fn require_intact_arguments(program: &str, arguments: &[String]) -> io::Result<()> {
    // The absolute path has lost any dots and spaces at its end, as the one that is started will.
    let path = path::absolute(program)?.to_string_lossy().to_ascii_lowercase();
    let is_live = |character: &char| "\"%!".contains(*character) || character.is_control();
    match arguments.iter().flat_map(|argument| argument.chars()).find(is_live) {
        Some(live) if path.ends_with(".bat") || path.ends_with(".cmd") => Err(io::Error::other(
            format!("a batch file cannot safely be given {live:?} in an argument"),
        )),
        _ => Ok(()),
    }
}

/// Double quotes are the ones that both `cmd.exe` and PowerShell know.
pub fn shell_quote(word: &str) -> String {
    format!("\"{}\"", word.replace('"', "\"\""))
}

pub fn own_program() -> Option<PathBuf> {
    env::current_exe().ok()
}

/// A process has its file's name here.
pub fn rename(_command: &mut Command, _name: &str) {}

/// Being detached from the console is all that it takes.
pub fn become_helper() {}

/// A file with no name, which lasts as long as a process has it open.
pub fn unnamed_file() -> io::Result<File> {
    tempfile::tempfile()
}

/// Standard output with no buffer, to be used as whatever it is.
pub fn standard_output() -> io::Result<File> {
    io::stdout().as_handle().try_clone_to_owned().map(File::from)
}

/// In bytes.
pub fn resident_memory() -> Option<usize> {
    let mut counters = PROCESS_MEMORY_COUNTERS::default();
    // SAFETY: the pointer and the size are those of `counters`.
    let is_read = unsafe {
        GetProcessMemoryInfo(GetCurrentProcess(), &mut counters, size_of_val(&counters) as u32)
    };
    (is_read != 0).then_some(counters.WorkingSetSize)
}

/// Of all its threads.
pub fn processor_time() -> Duration {
    let [mut began, mut ended, mut kernel, mut user] = [FILETIME::default(); 4];
    // SAFETY: all four can be written.
    let is_read = unsafe {
        GetProcessTimes(GetCurrentProcess(), &mut began, &mut ended, &mut kernel, &mut user)
    } != 0;
    let tenths_of_microseconds =
        |time: FILETIME| u64::from(time.dwHighDateTime) << 32 | u64::from(time.dwLowDateTime);
    if is_read {
        Duration::from_micros((tenths_of_microseconds(kernel) + tenths_of_microseconds(user)) / 10)
    } else {
        Duration::MAX
    }
}
