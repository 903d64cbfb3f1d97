//! The state of one numbered script.

use std::collections::VecDeque;

use clickhost_sdk::{Instant, playback::Input};
use serde::{Deserialize, Serialize};

use crate::code::Variable;

#[derive(Default)]
pub struct Task {
    /// The unit that it starts in, if one is loaded.
    pub home: Option<usize>,
    /// The next statement.
    pub position: Position,
    pub calls: Vec<Call>,
    pub loops: Vec<Loop>,
    pub progress: Progress,
}

#[derive(Clone, Copy, Default)]
pub struct Position {
    pub unit: usize,
    pub index: u32,
}

/// A `gosub` or a `call` that has not returned.
pub struct Call {
    pub caller: Position,
    /// For a procedure, the slot of the variable that gets its result.
    pub result: Option<u32>,
    pub links: Vec<Link>,
}

/// An array that was passed to a procedure.
pub struct Link {
    pub parameter: u32,
    /// The slot that holds the parameter as it was before it was resized.
    pub kept: u32,
    pub argument: Variable,
}

/// A `for` or a `repeat` that has begun.
pub struct Loop {
    pub opener: u32,
    /// How many calls were open when it began.
    pub calls: u32,
    /// The end of a `for`, or the passes that a `repeat` has left.
    pub limit: i64,
    pub step: i64,
}

impl Loop {
    /// The counter of a `for` in its next pass, if there is one.
    #[inline]
    pub fn after(&self, counter: i64) -> Option<i64> {
        counter.checked_add(self.step).filter(|next| self.includes(*next))
    }

    #[inline]
    pub fn includes(&self, counter: i64) -> bool {
        if self.step < 0 { counter >= self.limit } else { counter <= self.limit }
    }
}

/// The part of a script's state that refers to nothing in the program.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Progress {
    pub status: Status,
    /// It does nothing before this time.
    pub wake: Instant,
    /// In microseconds.
    pub line_delay: u64,
    /// Whether the next statement's delay has begun.
    pub delayed: bool,
    /// When each timer read 0, in microseconds.
    pub timers: [i64; 5],
    pub window: Option<u32>,
    /// The last line that it began, and what that line has still to do.
    pub line: u32,
    pub agenda: VecDeque<Chore>,
    /// The line whose wait the host was last told of.
    pub announced: u32,
    #[serde(default)]
    pub preferences: Preferences,
    /// What the user has answered so far to the next statement's prompts.
    #[serde(default)]
    pub answers: Vec<Option<String>>,
}

/// What `set` changes for one script. Times are in milliseconds.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub click_offset: [i64; 2],
    pub find_offset: [i64; 2],
    /// By default it depends on the version, as does the delimiter.
    pub click_delay: Option<i64>,
    pub delimiter: Option<String>,
    pub key_delay: i64,
    pub empty_line_delay: i64,
    pub error_level: i64,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    #[default]
    Stopped,
    Running,
    Paused,
}

/// A part of a command that takes time.
#[derive(Clone, Serialize, Deserialize)]
pub enum Chore {
    Input(Input),
    /// A move to a point of the work window, wherever that is by then.
    MoveWithin(i64, i64),
    /// In milliseconds.
    Wait(i64),
    Ask(String),
    AwaitTarget {
        until: Instant,
    },
    Play(Playback),
    /// A wait in milliseconds that keeps the turn, so that no other script moves the pointer.
    Hold(i64),
    HoldUntil(Instant),
    Prompt {
        message: String,
        until: Instant,
    },
    /// A wait for a launched program.
    Join(u32),
    AwaitScript(usize),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Playback {
    pub file: String,
    /// When this pass began, and how many of its inputs are done.
    pub started: Instant,
    pub played: usize,
    /// None for ever.
    pub passes_left: Option<u64>,
}
