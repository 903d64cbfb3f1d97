//! Takes the scripts in turn.
//!
//! A turn ends with a wait, a command that acts, or a fixed number of statements. None of these
//! depends on where the host's steps end, so a run is the same whatever their size.

use clickhost_sdk::{Halt, Host, Instant};

use super::{Machine, later, task::Status};
use crate::program::{Action, Unit};

pub const TURN: u32 = 256;
/// An awaited pixel is read this often anyway, since its window may have moved.
const LONGEST_UNREAD_MS: i64 = 100;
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
        let (mut earliest, awaited): (Option<(Instant, usize)>, _) = (None, self.awaited.take());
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
        match awaited {
            Some(pixel) => {
                host.await_change(pixel, wake, later(wake, LONGEST_UNREAD_MS))?;
                self.tasks[script].progress.wake = 0;
            }
            None => host.sleep_until(wake)?,
        }
        host.spend(1);
        Ok(false)
    }

    /// The running scripts, from the one after the current one round to the current one.
    pub fn running_from_next(&self) -> impl Iterator<Item = usize> + use<> {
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
        if progress.line_delay == 0 && progress.preferences.empty_line_delay == 0 {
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
        let index = self.task().position.index;
        let delay = self.delay_before(&unit, index);
        let task = self.task();
        task.progress.delayed = !task.progress.delayed && delay > 0;
        if task.progress.delayed {
            self.sleep_until(host.now().saturating_add(delay));
            return Ok(());
        }
        task.position.index += 1;
        (self.work, self.time, self.prompts) = (0, None, 0);
        match self.execute(&unit, &unit.statement(index).action, host) {
            // The statement needs an answer from the user, and runs again once it has that.
            Err(Halt::Yield) => {
                let task = self.task();
                (task.position.index, task.progress.delayed) = (index, delay > 0);
                self.keep_turn();
            }
            outcome => {
                outcome?;
                self.task().progress.answers.clear();
            }
        }
        host.spend((self.work / BYTES_PER_STATEMENT) as u32);
        Ok(())
    }

    /// In microseconds: the statement's own delay, and that of the empty lines above it.
    fn delay_before(&self, unit: &Unit, index: u32) -> u64 {
        let (progress, statement) =
            (&self.tasks[self.shared.current].progress, unit.statement(index));
        let own = if matches!(statement.action, Action::Restart) { 0 } else { progress.line_delay };
        let above = index.checked_sub(1).map_or(0, |above| unit.statement(above).line);
        let empty_lines = i64::from(statement.line - above - 1);
        later(own, progress.preferences.empty_line_delay.saturating_mul(empty_lines))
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
    pub fn sleep_until(&mut self, wake: Instant) {
        self.task().progress.wake = wake;
        self.end_turn();
    }

    /// Makes the turn last until the command's first wait, even if it was about to end.
    pub fn keep_turn(&mut self) {
        self.shared.turn_left = self.shared.turn_left.max(1);
    }

    pub fn end_turn(&mut self) {
        self.shared.turn_left = 0;
    }
}
