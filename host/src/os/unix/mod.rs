//! What Linux and macOS have in common.

mod ancestry;
mod doorbell;
#[cfg(target_os = "linux")]
pub mod family;
mod process;
mod terminal;

use std::{
    fs::{DirBuilder, File, Metadata},
    io,
    os::unix::{
        fs::{DirBuilderExt, MetadataExt},
        process::CommandExt,
    },
    path::Path,
    process::Command,
    thread,
};

pub use ancestry::terminal_processes;
pub use doorbell::{Doorbell, usual_runtime_folder};
pub use process::{
    become_helper, own_program, processor_time, rename, resident_memory, standard_output,
    unnamed_file,
};
use rustix::process::{Resource, getrlimit};
use signal_hook::{
    consts::{
        SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU, SIGUSR1, SIGUSR2,
        SIGVTALRM, SIGXCPU,
    },
    iterator::Signals,
};
pub use terminal::{discard_typed_input, drain_terminal, enable_terminal_colors};

use super::Signal;

/// Each of these would end the process at once.
const ENDING: [i32; 7] = [SIGHUP, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGXCPU];

/// Catches every signal that a user or a terminal sends to end or suspend a program. A suspended
/// clickhost would hold its keys and be deaf to the stop key, so Ctrl-Z pauses instead.
pub fn on_signal(handle: impl Fn(Signal) + Send + Sync + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGINT, SIGQUIT, SIGTSTP].into_iter().chain(ENDING))?;
    // A background job that uses the terminal would be suspended as well. Now the call fails instead.
    for signal in [SIGTTIN, SIGTTOU] {
        // SAFETY: ignoring a signal runs no code of ours, and nothing else here handles these two.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            handle(match signal {
                SIGTSTP => Signal::Suspend,
                SIGINT | SIGQUIT => Signal::Interrupt,
                _ => Signal::Terminate,
            });
        }
    })?;
    Ok(())
}

/// By default Linux may let this thread oversleep by 50 µs. macOS has no setting for it.
pub fn sharpen_timers() {
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::set_current_timer_slack(std::num::NonZero::new(1));
}

/// Makes a write past the limit on a file's size fail, where it would end the process.
pub fn survive_file_size_limit() {
    // SAFETY: ignoring a signal runs no code of ours, and nothing else here handles this one.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

pub fn is_address_space_limited() -> bool {
    getrlimit(Resource::As).current.is_some()
}

pub fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}

/// Whether it is a folder and no link, is this user's, and nobody else can write to it.
pub fn is_private_folder(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir() && is_private(&metadata))
}

/// Whether it is a regular file, is this user's, and nobody else can write to it.
pub fn is_private_file(file: &File) -> bool {
    file.metadata().is_ok_and(|metadata| metadata.is_file() && is_private(&metadata))
}

fn is_private(metadata: &Metadata) -> bool {
    metadata.uid() == rustix::process::geteuid().as_raw() && metadata.mode() & 0o022 == 0
}

/// Devices are files here, and are known by their type.
pub fn is_special_file_name(_name: &str) -> bool {
    false
}

/// Keeps the terminal's Ctrl-C from a program that the script starts.
pub fn detach(command: &mut Command) {
    command.process_group(0);
}

/// No shell stands between clickhost and a program here.
pub fn require_intact_arguments(_program: &str, _arguments: &[String]) -> io::Result<()> {
    Ok(())
}

pub fn shell_quote(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}

/// The window of clickhost's terminal, if that tells.
pub fn own_window() -> Option<u32> {
    std::env::var("WINDOWID").ok()?.parse().ok()
}
