//! The running script's view of the host: its position, its fuel and its clock.
//!
//! Each module adds one capability's methods. `wit/plugin.wit` has the details of each.

mod clipboard;
mod feed;
mod files;
mod input;
mod mouse;
mod programs;
mod screen;
mod stage;
mod storage;
mod time;
mod user;
mod windows;

pub use files::{inspect_file, out_of_reach, read_file, read_text, script_folder};
use serde::{Deserialize, Serialize};

// Chosen at compile time, so that a component imports only the functions that its dialect calls.
#[cfg(target_family = "wasm")]
pub(crate) use crate::bindings::clickhost::plugin as imports;
#[cfg(not(target_family = "wasm"))]
pub(crate) use crate::testing::imports;
use crate::{Diagnostic, Halt, Instant, Location, Random};

/// How many statements share one reading of the clock. Slices start at multiples of this count,
/// whatever the step size, so stepping and swapping never change what a script sees.
const SLICE: u64 = 512;

/// The part of [`Host`] that goes into a snapshot.
#[derive(Serialize, Deserialize)]
pub(crate) struct Carried {
    random: Random,
    statements: u64,
    clock: Instant,
    clock_fresh_until: u64,
    file: String,
    line: u32,
}

impl Carried {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            random: Random::new(seed),
            statements: 0,
            clock: 0,
            clock_fresh_until: 0,
            file: String::new(),
            line: 0,
        }
    }
}

/// Everything that a running script can do, and the account of its work.
///
/// Before a statement calls the host, call [`Self::at`] and [`Self::spend`]; a fast loop can keep both
/// in locals until then. Any call but a reading of the clock uses up the fuel, so that slow actions
/// never make a step long.
pub struct Host {
    carried: Carried,
    slice_end: u64,
    step_end: u64,
    reported_statements: u64,
    file_reported: bool,
}

impl Host {
    pub(crate) fn new(carried: Carried) -> Self {
        Self {
            reported_statements: carried.statements,
            carried,
            slice_end: 0,
            step_end: 0,
            file_reported: false,
        }
    }

    pub(crate) fn carried(&self) -> &Carried {
        &self.carried
    }

    pub(crate) fn step(
        &mut self,
        budget: u32,
        mut run: impl FnMut(&mut Self) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        self.step_end = self.carried.statements + u64::from(budget.max(1));
        let mut result = Ok(());
        while result.is_ok() && self.carried.statements < self.step_end {
            let before = self.carried.statements;
            self.slice_end = self.step_end.min(next_slice(before));
            result = run(self);
            if result.is_ok() && self.carried.statements == before {
                // A dialect that never spends still gets bounded steps.
                self.spend(1);
            }
        }
        self.report();
        result
    }

    /// How many more statements may run before [`Dialect::run`](crate::Dialect::run) returns.
    #[inline]
    pub fn fuel(&self) -> u32 {
        self.slice_end.saturating_sub(self.carried.statements) as u32
    }

    /// Counts statements. Each is a microsecond on the virtual clock; a heavy one may count as many.
    #[inline]
    pub fn spend(&mut self, statements: u32) {
        self.carried.statements += u64::from(statements);
    }

    /// Sets the line that traces and messages name.
    #[inline]
    pub fn at(&mut self, line: u32) {
        self.carried.line = line;
    }

    /// Sets the file that lines belong to: a path given to [`read_text`], or empty for the script.
    pub fn in_file(&mut self, file: &str) {
        if self.carried.file != file {
            file.clone_into(&mut self.carried.file);
            self.file_reported = false;
        }
    }

    /// The current file and line.
    pub fn location(&self) -> Location {
        Location::new(&self.carried.file, self.carried.line, 0)
    }

    /// A run-time error at the current line.
    pub fn error(&self, message: impl Into<String>) -> Halt {
        Diagnostic::error(self.location(), message).into()
    }

    /// The script's random sequence.
    pub fn random(&mut self) -> &mut Random {
        &mut self.carried.random
    }

    /// Reads the clock, in microseconds since the script started.
    pub fn now(&mut self) -> Instant {
        self.report();
        self.carried.clock = imports::core::now();
        self.carried.clock_fresh_until = next_slice(self.carried.statements);
        self.carried.clock
    }

    /// The last reading of the clock, if no action or wait and at most 512 statements came since.
    #[inline]
    pub fn cached_now(&self) -> Option<Instant> {
        (self.carried.statements < self.carried.clock_fresh_until).then_some(self.carried.clock)
    }

    /// The clock for timers, which loops read too often to ask the host each time.
    #[inline]
    pub fn recent_now(&mut self) -> Instant {
        self.cached_now().unwrap_or_else(|| self.now())
    }

    /// Prepares for a call that may take time.
    fn before_call(&mut self) {
        self.report();
        self.carried.clock_fresh_until = 0;
        self.slice_end = 0;
        self.step_end = 0;
    }

    fn report(&mut self) {
        if !std::mem::replace(&mut self.file_reported, true) {
            imports::progress::in_file(&self.carried.file);
        }
        let statements = self.carried.statements - self.reported_statements;
        self.reported_statements = self.carried.statements;
        imports::progress::at(self.carried.line, statements.try_into().unwrap_or(u32::MAX));
    }
}

fn next_slice(statements: u64) -> u64 {
    (statements / SLICE + 1) * SLICE
}
