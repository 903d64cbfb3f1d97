//! Gives each input to the host at its time.

use std::rc::Rc;

use clickhost_sdk::{
    Grant, Halt, Host, Instant,
    playback::{Input, Timed},
};
use serde::{Deserialize, Serialize};

use crate::program::Program;

/// In microseconds. Further behind than this, the recording goes on from there instead of rushing.
const MOST_LAG: u64 = 100_000;
/// So that an endless recording of nothing does not spin.
const SHORTEST_PASS: u64 = 1000;

/// The player.
pub struct Machine {
    program: Rc<Program>,
    played: usize,
    progress: Progress,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Progress {
    passes: u64,
    pass_began: Instant,
    /// Where the pointer should be, if that is outside the work area.
    unreached: Option<(i32, i32)>,
}

/// A run between two steps.
#[derive(Serialize, Deserialize)]
pub struct Saved {
    /// The line of the next input, and how many of that line's are played. None at the end of a pass.
    next: Option<(u32, usize)>,
    progress: Progress,
}

impl Machine {
    pub(crate) fn new(program: Rc<Program>) -> Self {
        Self { program, played: 0, progress: Progress::default() }
    }

    pub(crate) fn advance(&mut self, host: &mut Host) -> Result<(), Halt> {
        let program = self.program.clone();
        host.spend(1);
        let Some(Timed { time, line, input, .. }) = program.recording.inputs.get(self.played)
        else {
            return self.end_pass(host);
        };
        host.at(*line);
        self.wait(program.due(*time), host)?;
        self.play(input, host);
        self.played += 1;
        Ok(())
    }

    fn end_pass(&mut self, host: &mut Host) -> Result<(), Halt> {
        if self.program.passes.is_some_and(|passes| self.progress.passes + 1 >= passes) {
            return Err(Halt::Finished);
        }
        let length = self.program.due(self.program.recording.duration).max(SHORTEST_PASS);
        self.wait(length, host)?;
        self.progress.passes += 1;
        self.progress.pass_began = self.progress.pass_began.saturating_add(length);
        self.played = 0;
        Ok(())
    }

    fn wait(&mut self, into_pass: u64, host: &mut Host) -> Result<(), Halt> {
        let (now, due) = (host.now(), self.progress.pass_began.saturating_add(into_pass));
        if now < due {
            return host.sleep_until(due);
        }
        if now - due > MOST_LAG {
            self.progress.pass_began = now - into_pass;
        }
        Ok(())
    }

    fn play(&mut self, input: &Input, host: &mut Host) {
        if let Input::Move(x, y) = *input {
            return self.aim(x, y, host);
        }
        // A click must not land anywhere else. The host refuses the move, and says why.
        if input.grant() == Grant::Mouse
            && let Some((x, y)) = self.progress.unreached.take()
        {
            host.move_to(x, y);
        }
        input.clone().perform(host);
    }

    /// On its way between two clicks the pointer may stray where a confined script cannot go.
    fn aim(&mut self, mut x: i32, mut y: i32, host: &mut Host) {
        if let Some((then, now)) =
            self.program.recording.window.and_then(|then| Some((then, host.work_window()?)))
        {
            x = x.saturating_sub(then.x).saturating_add(now.x);
            y = y.saturating_sub(then.y).saturating_add(now.y);
        }
        let area = host.work_area();
        let is_reachable = area.contains(x.into(), y.into())
            || area == host.screen() && host.work_window().is_none();
        self.progress.unreached = (!is_reachable).then_some((x, y));
        if is_reachable {
            host.move_to(x, y);
        }
    }

    pub(crate) fn saved(&self) -> Saved {
        let inputs = &self.program.recording.inputs;
        let next = inputs
            .get(self.played)
            .map(|next| (next.line, self.played - first_of_line(inputs, next.line)));
        Saved { next, progress: self.progress.clone() }
    }

    pub(crate) fn resume(program: Rc<Program>, saved: Saved) -> Result<Self, String> {
        let inputs = &program.recording.inputs;
        let played = saved.next.map_or(Ok(inputs.len()), |(line, done)| {
            Some(first_of_line(inputs, line).saturating_add(done))
                .filter(|played| inputs.get(*played).is_some_and(|next| next.line == line))
                .ok_or_else(|| format!("line {line} has no input"))
        })?;
        Ok(Self { program, played, progress: saved.progress })
    }
}

fn first_of_line(inputs: &[Timed], line: u32) -> usize {
    inputs.partition_point(|timed| timed.line < line)
}
