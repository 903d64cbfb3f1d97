//! Signals, terminals, processes and file privacy, with one set of names for Unix and for Windows.

mod helpers;
mod runtime;
#[cfg(any(test, windows))]
mod special_names;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use helpers::Helper;
pub use runtime::runtime_folder;
pub use system::*;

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

/// Lets go of the memory of a constant that has been copied. It is read from the program again if needed.
///
/// # Safety
///
/// The bytes must be part of the program's file, and not memory that was leaked.

pub unsafe fn page_out(_constant: &'static [u8]) {
    #[cfg(target_os = "linux")]
    {
        const LARGEST_PAGE: usize = 1 << 16;
        let skipped = _constant.as_ptr().align_offset(LARGEST_PAGE);
        let pages = _constant.get(skipped..).unwrap_or_default();
        // SAFETY: these are whole pages of a constant, which nothing has written to. They come back as they were.
        unsafe {
            libc::madvise(
                pages.as_ptr().cast_mut().cast(),
                pages.len() / LARGEST_PAGE * LARGEST_PAGE,
                libc::MADV_DONTNEED,
            )
        };
    }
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
