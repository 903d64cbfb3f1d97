//! Starting and stopping scripts.

use clickhost_sdk::{Host, Instant};

use super::{
    Machine,
    task::{Position, Progress, Status},
};
use crate::program::Unit;

impl Machine {
    /// Starts a stopped script, which keeps its variables.
    pub fn start_script(&mut self, script: usize, now: Instant) {
        if self.tasks[script].home.is_some() {
            let (line_delay, timers) = (self.program.line_delay, [now as i64; 5]);
            self.tasks[script].progress = Progress { line_delay, timers, ..Progress::default() };
            self.rewind(script);
            self.set_status(script, Status::Running);
        }
    }

    pub fn stop_script(&mut self, script: usize, host: &mut Host) {
        self.abandon_agenda(script, host);
        self.rewind(script);
        self.set_status(script, Status::Stopped);
        self.release_waiters(script);
        if script == self.shared.current {
            self.end_turn();
        }
    }

    /// What follows a script's last line. One with no commands would only spin, so it ends.
    pub fn restart(&mut self, unit: &Unit) {
        self.rewind(self.shared.current);
        if unit.statements.len() == 1 {
            self.set_status(self.shared.current, Status::Stopped);
            self.release_waiters(self.shared.current);
            self.end_turn();
        }
    }

    fn rewind(&mut self, script: usize) {
        let task = &mut self.tasks[script];
        task.position = Position { unit: task.home.unwrap_or_default(), index: 0 };
        task.loops.clear();
        for _ in task.calls.drain(..).filter(|call| call.result.is_some()) {
            self.variables.leave_procedure(script);
        }
    }
}
