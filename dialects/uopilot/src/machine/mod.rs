//! Runs a program.

mod agenda;
mod arguments;
mod arithmetic;
mod assign;
mod branches;
mod calculate;
mod calls;
mod control;
mod evaluate;
mod execute;
mod expansion;
mod game;
mod handle;
mod lines;
mod loops;
mod mode;
mod schedule;
mod screen;
mod sprint;
mod substitute;
pub mod task;
pub mod value;
pub mod variables;
mod waiting;

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

pub use arithmetic::random;
use clickhost_sdk::{DateTime, Halt, Host, Instant, Rect};
pub use evaluate::Numbers;
pub use expansion::Expansion;
pub use handle::Handle;
pub use mode::Mode;
pub use screen::shifted;
use serde::{Deserialize, Serialize};
use task::{Preferences, Status, Task};
use value::{Value, shared};
use variables::{Full, MOST_VALUE_BYTES, Variables};

use crate::{
    bitmap::Bitmap,
    code::Variable,
    program::{Program, SCRIPT_COUNT, Unit},
    syntax::MOST_NESTING,
    version::Version,
};

/// The most bytes that one statement may handle, which keeps every step short.
pub const MOST_WORK: usize = 32 << 20;
const MOST_NOTICES: usize = 200;

pub struct Machine {
    pub program: Rc<Program>,
    pub tasks: Vec<Task>,
    pub variables: Variables,
    pub shared: Shared,
    /// A bit for each task whose status is running.
    running: u128,
    /// The values that the last parameters left.
    pub stack: Vec<i64>,
    /// How many bytes the current statement has handled.
    pub work: usize,
    /// How many brackets and evaluated lines the current statement is inside.
    nesting: usize,
    /// Read once for a statement, so that its hour and its minute belong together.
    time: Option<DateTime>,
    /// How many calls of `prompt` the current statement has come to.
    pub prompts: usize,
    /// The pixel or game variable that the current statement read last.
    watched: Option<Watched>,
    /// The pixel that the only running script sleeps for. Without it, as after a swap, that just polls.
    awaited: Option<Rect>,
}

/// What belongs to no one script.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Shared {
    /// Whose turn it is, and for how many more statements.
    pub current: usize,
    pub turn_left: u32,
    /// The script that asked the user last.
    pub asker: Option<usize>,
    /// The file that `macro_load` named last.
    pub recording: Option<String>,
    /// The game variables whose absence from the feed the user has been told of.
    pub missed: BTreeSet<String>,
    /// The other notices that the user has had.
    #[serde(default)]
    pub told: BTreeSet<String>,
    /// Shift, Ctrl, Alt and Win, where a script holds them down.
    #[serde(default)]
    pub held: BTreeSet<String>,
    /// Whether `log level 0` has silenced the log.
    #[serde(default)]
    pub is_muted: bool,
    /// What `setlayout` chose.
    #[serde(default)]
    pub layout: Option<u32>,
    #[serde(default)]
    pub pictures: BTreeMap<u32, Kept>,
    /// How many pictures there have been, so that no handle comes twice.
    #[serde(default)]
    pub pictures_made: u32,
    /// Whether there are variables whose names are in no script's text.
    #[serde(default)]
    pub has_new_names: bool,
}

/// A picture that a script has a handle for.
#[derive(Clone, Serialize, Deserialize)]
pub struct Kept(#[serde(with = "shared")] pub Rc<Bitmap>);

enum Watched {
    Pixel { x: i32, y: i32, colors: [i64; 2] },
    Game(String),
}

impl Machine {
    pub fn new(program: Rc<Program>) -> Self {
        let mut machine = Self::idle(program.clone());
        for (number, unit) in &program.numbered {
            machine.tasks[*number].home = Some(*unit);
        }
        machine.start_script(0, 0);
        machine
    }

    /// A machine with no script loaded.
    pub fn idle(program: Rc<Program>) -> Self {
        Self {
            program,
            tasks: (0..SCRIPT_COUNT).map(|_| Task::default()).collect(),
            variables: Variables::new(),
            shared: Shared::default(),
            running: 0,
            stack: Vec::new(),
            work: 0,
            nesting: 0,
            time: None,
            prompts: 0,
            watched: None,
            awaited: None,
        }
    }

    pub fn set_status(&mut self, script: usize, status: Status) {
        self.tasks[script].progress.status = status;
        self.running &= !(1 << script);
        self.running |= u128::from(status == Status::Running) << script;
    }

    pub fn task(&mut self) -> &mut Task {
        &mut self.tasks[self.shared.current]
    }

    fn unit(&self) -> &Rc<Unit> {
        &self.program.units[self.tasks[self.shared.current].position.unit]
    }

    /// The version of the file that the current statement is in.
    pub fn version(&self) -> Version {
        self.unit().version
    }

    pub fn preferences(&mut self) -> &mut Preferences {
        &mut self.task().progress.preferences
    }

    /// What stands between the elements of a row when that is text.
    pub fn delimiter(&self) -> &str {
        let chosen = self.tasks[self.shared.current].progress.preferences.delimiter.as_deref();
        chosen.unwrap_or(if self.version() == Version::One { " " } else { "" })
    }

    pub fn local_time(&mut self, host: &mut Host) -> DateTime {
        *self.time.get_or_insert_with(|| host.local_time())
    }

    /// Counts bytes that the current statement handles.
    pub fn charge(&mut self, bytes: usize, host: &Host) -> Result<(), Halt> {
        self.work += bytes;
        if self.work > MOST_WORK {
            return Err(host.error("this line handles more than 32 MiB of text"));
        }
        Ok(())
    }

    /// Runs one level deeper, so that no line can exhaust the stack.
    pub fn nested<T>(
        &mut self,
        host: &mut Host,
        run: impl FnOnce(&mut Self, &mut Host) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        if self.nesting > MOST_NESTING {
            return Err(host.error(format!("brackets nest more than {MOST_NESTING} deep")));
        }
        self.nesting += 1;
        let outcome = run(self, host);
        self.nesting -= 1;
        outcome
    }

    /// Tells of a failure that the script goes on from, but not again in every pass of a loop.
    pub fn notify_once(&mut self, message: String, host: &mut Host) {
        let message = &message[..message.floor_char_boundary(500)];
        if self.shared.told.len() < MOST_NOTICES && self.shared.told.insert(message.into()) {
            host.notify(message);
        }
    }

    pub fn get(&self, variable: Variable) -> &Value {
        self.variables.get(self.shared.current, variable)
    }

    pub fn set(&mut self, variable: Variable, value: Value, host: &Host) -> Result<(), Halt> {
        let stored = self.variables.set(self.shared.current, variable, value);
        stored.map_err(|Full| out_of_room(host))
    }
}

pub fn out_of_room(host: &Host) -> Halt {
    host.error(format!("the variables would take more than {} MiB", MOST_VALUE_BYTES >> 20))
}

/// A time some milliseconds after another. A wait is cut to a century, which any clock can hold.
pub fn later(time: Instant, milliseconds: i64) -> Instant {
    const CENTURY_MS: i64 = 100 * 365 * 24 * 3_600_000;
    time.saturating_add(milliseconds.clamp(0, CENTURY_MS) as u64 * 1000)
}
