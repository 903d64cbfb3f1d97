//! Commands that take time, done a piece at a time so that swaps and other scripts come between.
//!
//! A script keeps its turn from one piece to the next until it waits, so no other script types into
//! the middle of its text or clicks under its modifier keys.

use clickhost_sdk::{Answer, Halt, Host};

use super::{
    Machine, later,
    task::{Chore, Playback, Status},
};
use crate::{
    input::{self, Input},
    syntax::{GameVariable, integer},
};

const TARGET_POLL_MS: i64 = 5;
const ANSWER_POLL_MS: i64 = 20;
const HOUR_MS: i64 = 3_600_000;
/// A macro that falls further behind, as after `pause_script`, goes on at its own pace from there.
const MOST_LAG_MS: i64 = 100;

impl Machine {
    pub(super) fn plan(&mut self, chores: impl IntoIterator<Item = Chore>) {
        self.task().progress.agenda.extend(chores);
    }

    pub(super) fn do_chore(&mut self, host: &mut Host) -> Result<(), Halt> {
        let Some(chore) = self.task().progress.agenda.pop_front() else { return Ok(()) };
        match chore {
            Chore::Input(input) => input.perform(host),
            Chore::MoveWithin(x, y) => {
                let [x, y] = self.on_screen([x, y], false, host)?;
                host.move_to(x, y);
            }
            Chore::Wait(milliseconds) => self.sleep_until(later(host.now(), milliseconds)),
            Chore::Ask(message) => self.ask(message, host)?,
            Chore::AwaitTarget { until } => {
                let target = self.required_game_value(GameVariable::TARGET, None, host)?;
                let now = host.now();
                if integer(&target).unwrap_or(0) == 0 && now < until {
                    self.postpone(Chore::AwaitTarget { until });
                    self.sleep_until(until.min(later(now, TARGET_POLL_MS)));
                }
            }
            Chore::Play(playback) => self.play(playback, host),
        }
        if self.task().progress.agenda.is_empty() {
            self.end_turn();
        }
        Ok(())
    }

    fn postpone(&mut self, chore: Chore) {
        self.task().progress.agenda.push_front(chore);
    }

    /// Waits for the user while no other script has work. Only one question is open at a time.
    fn ask(&mut self, message: String, host: &mut Host) -> Result<(), Halt> {
        let script = self.shared.current;
        let is_asking = |other: usize| {
            let progress = &self.tasks[other].progress;
            progress.status == Status::Running
                && matches!(progress.agenda.front(), Some(Chore::Ask(_)))
        };
        if !self.shared.asker.is_some_and(|other| other != script && is_asking(other)) {
            self.shared.asker = Some(script);
            let others = self.running_from_next().filter(|other| *other != script);
            let wakes = others.map(|other| self.tasks[other].progress.wake);
            let deadline = wakes.fold(later(host.now(), HOUR_MS), u64::min);
            match host.ask(&message, Answer::Enter, deadline) {
                Ok(true) => {
                    self.shared.asker = None;
                    return Ok(());
                }
                Ok(false) => {}
                Err(halt) => {
                    self.postpone(Chore::Ask(message));
                    return Err(halt);
                }
            }
        }
        self.postpone(Chore::Ask(message));
        self.sleep_until(later(host.now(), ANSWER_POLL_MS));
        Ok(())
    }

    fn play(&mut self, mut playback: Playback, host: &mut Host) {
        let Some(recording) = self.program.recordings.get(&playback.file).cloned() else { return };
        let next = recording.inputs.get(playback.played);
        // A pass takes at least a millisecond, so that an endless empty macro does not spin.
        let offset = next.map_or(recording.duration.max(1000), |(time, _)| *time);
        let (now, due) = (host.now(), playback.started.saturating_add(offset));
        if now > later(due, MOST_LAG_MS) {
            playback.started = now - offset;
        }
        match next {
            _ if now < due => self.sleep_until(due.min(later(now, HOUR_MS))),
            Some((_, input)) => {
                input.clone().perform(host);
                playback.played += 1;
                let following = recording.inputs.get(playback.played);
                let is_aiming =
                    matches!((input, following), (Input::Move(..), Some((_, Input::Press(_)))));
                if !is_aiming {
                    self.end_turn();
                }
            }
            None if playback.passes_left.is_some_and(|left| left <= 1) => return,
            None => {
                playback.passes_left = playback.passes_left.map(|left| left - 1);
                playback.started = playback.started.saturating_add(offset);
                playback.played = 0;
                self.end_turn();
            }
        }
        self.postpone(Chore::Play(playback));
    }

    /// Drops what a stopped script had still to do, but lets go of what that work was holding.
    pub(super) fn abandon_agenda(&mut self, script: usize, host: &mut Host) {
        let mut unpressed = Vec::new();
        for chore in std::mem::take(&mut self.tasks[script].progress.agenda) {
            match chore {
                Chore::Input(Input::Press(switch)) => unpressed.push(switch),
                Chore::Input(Input::Release(switch)) if !unpressed.contains(&switch) => {
                    Input::Release(switch).perform(host);
                }
                Chore::Play(Playback { file, played, .. }) => {
                    let inputs =
                        self.program.recordings.get(&file).map(|recording| &recording.inputs);
                    let done = inputs.into_iter().flatten().take(played).map(|(_, input)| input);
                    input::releases(done).into_iter().for_each(|release| release.perform(host));
                }
                _ => {}
            }
        }
    }
}
