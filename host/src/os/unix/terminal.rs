//! clickhost's own terminal, into which a script may have typed.

use std::{
    fs::File,
    io,
    time::{Duration, Instant},
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    termios::{self, LocalModes, OptionalActions, QueueSelector, SpecialCodeIndex},
};

/// Keystrokes pass through the display server and the terminal program, so some are still on the way.
const QUIET: Timespec = Timespec { tv_sec: 0, tv_nsec: 200_000_000 };
/// tmux and screen hold an Esc back for up to half a second, in case it starts a sequence.
const QUIET_IN_A_MULTIPLEXER: Timespec = Timespec { tv_sec: 0, tv_nsec: 700_000_000 };
const LONGEST_DRAIN: Duration = Duration::from_secs(30);

/// Throws away input until none has come for a while, so that the shell never reads it.
pub fn drain_terminal() {
    let Ok(terminal) = File::open("/dev/tty") else { return };
    let is_foreground =
        termios::tcgetpgrp(&terminal).is_ok_and(|group| group == rustix::process::getpgrp());
    let Some(usual) = termios::tcgetattr(&terminal).ok().filter(|_| is_foreground) else { return };
    // Out of line mode, so that half a line counts as input too.
    let mut raw = usual.clone();
    raw.local_modes.remove(LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG);
    raw.special_codes[SpecialCodeIndex::VMIN] = 1;
    let _ = termios::tcsetattr(&terminal, OptionalActions::Now, &raw);
    let is_multiplexed = ["TMUX", "STY"].into_iter().any(|name| std::env::var_os(name).is_some())
        || std::env::var("TERM")
            .is_ok_and(|name| name.starts_with("tmux") || name.starts_with("screen"));
    let (start, mut quiet) =
        (Instant::now(), if is_multiplexed { QUIET_IN_A_MULTIPLEXER } else { QUIET });
    while termios::tcflush(&terminal, QueueSelector::IFlush).is_ok()
        && start.elapsed() < LONGEST_DRAIN
    {
        if poll(&mut [PollFd::new(&terminal, PollFlags::IN)], Some(&quiet)) == Ok(0) {
            break;
        }
        // What came may have been typed before the Esc, which is then still on its way.
        if start.elapsed() > Duration::from_millis(500) {
            quiet = QUIET;
        }
    }
    let _ = termios::tcsetattr(&terminal, OptionalActions::Now, &usual);
}

pub fn discard_typed_input() {
    let _ = termios::tcflush(io::stdin(), QueueSelector::IFlush);
}

/// Whether the terminal understands escape sequences.
pub fn enable_terminal_colors() -> bool {
    std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}
