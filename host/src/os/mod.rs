//! Signals, terminals, processes and file privacy, with one set of names for Unix and for Windows.

mod helpers;
mod runtime;
#[cfg(any(test, windows))]
mod special_names;
mod threads;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use helpers::Helper;
pub use runtime::runtime_folder;
pub use system::*;
pub use threads::start_thread;

#[cfg(unix)]
use self::unix as system;
#[cfg(windows)]
use self::windows as system;

/// What the system or the terminal asks of clickhost.
#[derive(Clone, Copy)]
pub enum Signal {
    Interrupt,
    Terminate,
    #[cfg_attr(windows, expect(dead_code, reason = "Windows has no Ctrl-Z"))]
    Suspend,
}

/// A word as a shell takes it.
pub fn shell_word(word: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "_-+=./,:@".contains(character);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else {
        system::shell_quote(word)
    }
}
