//! Takes the scripts in turn.
//!
//! A turn ends with a wait, a command that acts, or a fixed number of statements. None of these
//! depends on where the host's steps end, so a run is the same whatever their size.

use clickhost_sdk::{Halt, Host, Instant};

use super::{Machine, task::Status};
use crate::program::Action;

pub const TURN: u32 = 256;
/// Handling this many bytes counts as one more statement.
const BYTES_PER_STATEMENT: usize = 256;

impl Machine {
    pub fn run(&mut self, host: &mut Host) -> Result<(), Halt> {
        loop {
            if self.shared.turn_left > 0 || self.begin_turn(host)? {
                self.advance(host)?;
            }
            if host.fuel() == 0 {
                return Ok(());
            }
        }
    }

    /// Gives the turn to the next script that is ready, or else sleeps until one is.
    fn begin_turn(&mut self, host: &mut Host) -> Result<bool, Halt> {
        let mut earliest: Option<(Instant, usize)> = None;
        for script in self.running_from_next() {
            let wake = &mut self.tasks[script].progress.wake;
            if *wake == 0 || *wake <= host.recent_now() {
                *wake = 0;
                (self.shared.current, self.shared.turn_left) = (script, TURN);
                return Ok(true);
            }
            earliest = earliest.filter(|(other, _)| other <= wake).or(Some((*wake, script)));
        }
        let Some((wake, script)) = earliest else {
            if self.tasks.iter().any(|task| task.progress.status == Status::Paused) {
                host.notify("no script is left running to resume the paused ones");
            }
            return Err(Halt::Finished);
        };
        self.report_position(script, host);
        host.sleep_until(wake)?;
        host.spend(1);
        Ok(false)
    }

    /// The running scripts, from the one after the current one round to the current one.
    pub(super) fn running_from_next(&self) -> impl Iterator<Item = usize> + use<> {
        let first = self.shared.current as u32 + 1;
        let mut bits = self.running.rotate_right(first);
        std::iter::from_fn(move || {
            let offset = (bits != 0).then(|| bits.trailing_zeros())?;
            bits &= bits - 1;
            Some(((first + offset) % u128::BITS) as usize)
        })
    }

    /// Does the next piece of the current script's work, and spends at least one statement on it.
    fn advance(&mut self, host: &mut Host) -> Result<(), Halt> {
        let script = self.shared.current;
        let progress = &self.tasks[script].progress;
        if !progress.agenda.is_empty() {
            self.report_position(script, host);
            self.do_chore(host)?;
            // Spent afterwards, so that an interrupted question costs nothing.
            host.spend(1);
            return Ok(());
        }
        if progress.line_delay == 0 {
            let done = self.sprint(host.fuel().clamp(1, self.shared.turn_left));
            if done > 0 {
                self.shared.turn_left -= done;
                host.spend(done);
                if host.fuel() == 0 {
                    self.note_line();
                    self.report_position(script, host);
                }
                return Ok(());
            }
        }
        self.note_line();
        self.report_position(script, host);
        host.spend(1);
        self.shared.turn_left -= 1;
        let unit = self.unit().clone();
        let task = self.task();
        let action = &unit.statement(task.position.index).action;
        let delay = task.progress.line_delay;
        task.progress.delayed =
            !task.progress.delayed && delay > 0 && !matches!(action, Action::Restart);
        if task.progress.delayed {
            self.sleep_until(host.now().saturating_add(delay));
            return Ok(());
        }
        task.position.index += 1;
        self.work = 0;
        self.execute(&unit, action, host)?;
        host.spend((self.work / BYTES_PER_STATEMENT) as u32);
        Ok(())
    }

    fn note_line(&mut self) {
        let index = self.task().position.index;
        self.task().progress.line = self.unit().statement(index).line;
    }

    fn report_position(&self, script: usize, host: &mut Host) {
        let task = &self.tasks[script];
        host.in_file(&self.program.units[task.position.unit].file);
        host.at(task.progress.line);
    }

    /// Lets the other scripts run until then.
    pub(super) fn sleep_until(&mut self, wake: Instant) {
        self.task().progress.wake = wake;
        self.end_turn();
    }

    pub(super) fn end_turn(&mut self) {
        self.shared.turn_left = 0;
    }
}
