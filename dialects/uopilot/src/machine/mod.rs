//! Runs a program.

mod actions;
mod agenda;
mod branches;
mod calculate;
mod calls;
mod control;
mod evaluate;
mod execute;
mod expansion;
mod game;
mod loops;
mod schedule;
mod screen;
mod sprint;
mod substitute;
pub mod task;
mod typing;
pub mod value;
pub mod variables;

use std::{collections::BTreeSet, rc::Rc};

use clickhost_sdk::{Halt, Host, Instant};
use serde::{Deserialize, Serialize};
use task::{Status, Task};
use value::Value;
use variables::{Full, MOST_VALUE_BYTES, Variables};

use crate::{
    code::Variable,
    program::{Program, SCRIPT_COUNT, Unit},
};

pub struct Machine {
    pub program: Rc<Program>,
    pub tasks: Vec<Task>,
    pub variables: Variables,
    pub shared: Shared,
    /// A bit for each task whose status is running.
    running: u128,
    /// The values that the last parameters left.
    stack: Vec<i64>,
    /// How many bytes the current statement has handled.
    work: usize,
    /// The pixel or game variable that the current statement read last.
    watched: Option<Watched>,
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
}

enum Watched {
    Pixel { x: i32, y: i32, colors: [i64; 2] },
    Game(&'static str),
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
            watched: None,
        }
    }

    pub fn set_status(&mut self, script: usize, status: Status) {
        self.tasks[script].progress.status = status;
        self.running &= !(1 << script);
        self.running |= u128::from(status == Status::Running) << script;
    }

    fn task(&mut self) -> &mut Task {
        &mut self.tasks[self.shared.current]
    }

    fn unit(&self) -> &Rc<Unit> {
        &self.program.units[self.tasks[self.shared.current].position.unit]
    }

    fn get(&self, variable: Variable) -> &Value {
        self.variables.get(self.shared.current, variable)
    }

    fn set(&mut self, variable: Variable, value: Value, host: &Host) -> Result<(), Halt> {
        let stored = self.variables.set(self.shared.current, variable, value);
        stored.map_err(|Full| out_of_room(host))
    }
}

fn out_of_room(host: &Host) -> Halt {
    host.error(format!("the variables would take more than {} MiB", MOST_VALUE_BYTES >> 20))
}

/// A time some milliseconds after another. A wait is cut to a century, which any clock can hold.
fn later(time: Instant, milliseconds: i64) -> Instant {
    const CENTURY_MS: i64 = 100 * 365 * 24 * 3_600_000;
    time.saturating_add(milliseconds.clamp(0, CENTURY_MS) as u64 * 1000)
}
