//! Writing for a person, or for a pipe.

use std::{
    env,
    io::{self, IsTerminal, Write},
};

use crate::{data::sources::Paint, os};

/// Erases the line that the cursor is in.
pub const ERASE_LINE: &str = "\r\x1b[2K";

/// Whether a line can be redrawn there.
pub fn is_live(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && os::enable_terminal_colors()
}

pub fn stdout_paint() -> Paint {
    paint(&io::stdout())
}

pub fn stderr_paint() -> Paint {
    paint(&io::stderr())
}

fn paint(stream: &impl IsTerminal) -> Paint {
    Paint(is_live(stream) && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()))
}

/// Writes to standard output. A reader that has left, as `head` does, is no reason to panic.
pub fn print(text: &str) {
    let _ = try_print(text);
}

pub fn try_print(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush())
}

/// Writes to standard error.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn remark(label: &str, message: &str) {
    say(&stderr_paint().remark(label, message));
}

/// Cuts a line so that it cannot wrap, since only the last row of a wrapped line would be erased.
pub fn fit(line: &str) -> String {
    let width = terminal_size::terminal_size().map_or(80, |(width, _)| usize::from(width.0));
    crate::text::printable::shorten(line, width.saturating_sub(2)).into_owned()
}
