//! Other programs.

use super::{Host, imports};
use crate::{Halt, Instant, bindings::clickhost::plugin::exec::ProgramState};

impl Host {
    /// Starts a program without a shell.
    pub fn spawn(&mut self, program: &str, arguments: &[String]) -> Result<(), String> {
        self.before_call();
        imports::exec::spawn(program, arguments)
    }

    /// As [`Self::spawn`], and gives a number for [`Self::join`].
    pub fn launch(&mut self, program: &str, arguments: &[String]) -> Result<u32, String> {
        self.before_call();
        imports::exec::launch(program, arguments)
    }

    /// Waits for a launched program until `deadline`, and gives its status once it has ended. The
    /// number is then spent. After [`Halt::Yield`], call it again.
    pub fn join(&mut self, program: u32, deadline: Instant) -> Result<Option<i32>, Halt> {
        self.before_call();
        match imports::exec::join(program, deadline) {
            ProgramState::Ended(status) => Ok(Some(status)),
            ProgramState::Running => Ok(None),
            ProgramState::Interrupted => Err(Halt::Yield),
        }
    }
}
