//! Waiting for the user, for a program or for another script.

use clickhost_sdk::{Answer, Halt, Host, Instant};

use super::{
    Machine, later,
    task::{Chore, Status},
};
use crate::syntax::{GameVariable, integer};

const TARGET_POLL_MS: i64 = 5;
const POLL_MS: i64 = 20;
pub const HOUR_MS: i64 = 3_600_000;

impl Machine {
    /// When another script next has work.
    fn next_wake(&self, host: &mut Host) -> Instant {
        let others = self.running_from_next().filter(|other| *other != self.shared.current);
        let wakes = others.map(|other| self.tasks[other].progress.wake);
        wakes.fold(later(host.now(), HOUR_MS), u64::min)
    }

    /// Only one question is open at a time.
    fn may_ask(&self) -> bool {
        self.shared.asker.is_none_or(|other| {
            let progress = &self.tasks[other].progress;
            other == self.shared.current
                || progress.status != Status::Running
                || !matches!(progress.agenda.front(), Some(Chore::Ask(_) | Chore::Prompt { .. }))
        })
    }

    fn retry_soon(&mut self, host: &mut Host) -> bool {
        self.sleep_until(later(host.now(), POLL_MS));
        false
    }

    /// Waits for Enter while no other script has work. Like the other waits here, it gives whether
    /// it is over.
    pub fn ask(&mut self, message: &str, host: &mut Host) -> Result<bool, Halt> {
        if self.may_ask() {
            self.shared.asker = Some(self.shared.current);
            let deadline = self.next_wake(host);
            if host.ask(message, Answer::Enter, deadline)? {
                self.shared.asker = None;
                return Ok(true);
            }
        }
        Ok(self.retry_soon(host))
    }

    /// A deadline closes this kind of question, so the other scripts wait with it.
    pub fn prompt(&mut self, message: &str, until: Instant, host: &mut Host) -> Result<bool, Halt> {
        if !self.may_ask() {
            return Ok(self.retry_soon(host));
        }
        let answer = host.ask_line(message, until)?;
        self.task().progress.answers.push(answer);
        Ok(true)
    }

    pub fn join(&mut self, program: u32, host: &mut Host) -> Result<bool, Halt> {
        let deadline = self.next_wake(host);
        let Some(status) = host.join(program, deadline)? else { return Ok(self.retry_soon(host)) };
        self.preferences().error_level = status.into();
        Ok(true)
    }

    pub fn await_target(&mut self, until: Instant, host: &mut Host) -> Result<bool, Halt> {
        let target = self.required_game_value(GameVariable::TARGET.name(), None, host)?;
        let now = host.now();
        let is_over = integer(&target).unwrap_or(0) != 0 || now >= until;
        if !is_over {
            self.sleep_until(until.min(later(now, TARGET_POLL_MS)));
        }
        Ok(is_over)
    }

    pub fn await_script(&mut self, script: usize, host: &mut Host) -> bool {
        let has_ended =
            self.tasks.get(script).is_none_or(|task| task.progress.status == Status::Stopped);
        if !has_ended {
            self.sleep_until(later(host.now(), HOUR_MS));
        }
        has_ended
    }

    /// Wakes the scripts that wait for this one to end.
    pub fn release_waiters(&mut self, script: usize) {
        for progress in self.tasks.iter_mut().map(|task| &mut task.progress) {
            if matches!(progress.agenda.front(), Some(Chore::AwaitScript(other)) if *other == script)
            {
                progress.wake = 0;
            }
        }
    }
}
