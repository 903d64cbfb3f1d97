//! This process, and starting it again.

use std::{
    fs::File,
    io,
    os::{fd::AsFd, unix::process::CommandExt},
    path::PathBuf,
    process::Command,
    time::Duration,
};

use rustix::process::{Resource, Rlimit, setrlimit};

/// On Linux this still starts the running build after an upgrade has replaced its file.
pub fn own_program() -> Option<PathBuf> {
    let running = PathBuf::from("/proc/self/exe");
    if cfg!(target_os = "linux") && running.exists() {
        Some(running)
    } else {
        std::env::current_exe().ok()
    }
}

pub fn rename(command: &mut Command, name: &str) {
    command.arg0(name);
}

/// A helper ends by its own rules. A signal that is sent to a whole session is for clickhost.
pub fn become_helper() {
    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGTERM] {
        // SAFETY: ignoring a signal runs no code of ours, and a helper handles none.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    let _ = setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
}

/// A file with no name, which lasts as long as a process has it open.
pub fn unnamed_file() -> io::Result<File> {
    #[cfg(target_os = "linux")]
    if let Ok(file) = rustix::fs::memfd_create("unnamed", rustix::fs::MemfdFlags::CLOEXEC) {
        return Ok(file.into());
    }
    tempfile::tempfile()
}

/// Standard output with no buffer, to be used as whatever it is.
pub fn standard_output() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

/// In bytes.
#[cfg(target_os = "linux")]
pub fn resident_memory() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmRSS:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<usize>().ok()? << 10)
}

/// In bytes, at its peak so far.
#[cfg(target_os = "macos")]
pub fn resident_memory() -> Option<usize> {
    // SAFETY: the structure is only numbers, and can be written.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::getrusage(libc::RUSAGE_SELF, &mut usage) == 0).then_some(usage.ru_maxrss as usize)
    }
}

/// Of all its threads.
pub fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` can be written.
    let is_read = unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) } == 0;
    if is_read { Duration::new(time.tv_sec as u64, time.tv_nsec as u32) } else { Duration::MAX }
}
