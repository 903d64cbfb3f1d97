//! Commands that take time, done a piece at a time so that swaps and other scripts come between.
//!
//! A script keeps its turn from one piece to the next until it waits, so no other script types into
//! the middle of its text or clicks under its modifier keys.

use clickhost_sdk::{
    Halt, Host,
    playback::{self, Input, Switch, Timed},
};

use super::{
    Machine, later,
    task::{Chore, Playback},
    waiting::HOUR_MS,
};
use crate::keys::MODIFIERS;

/// A macro that falls further behind, as after `pause_script`, goes on at its own pace from there.
const MOST_LAG_MS: i64 = 100;

impl Machine {
    pub fn plan(&mut self, chores: impl IntoIterator<Item = Chore>) {
        self.task().progress.agenda.extend(chores);
    }

    pub fn do_chore(&mut self, host: &mut Host) -> Result<(), Halt> {
        let Some(chore) = self.task().progress.agenda.pop_front() else { return Ok(()) };
        let outcome = match chore {
            Chore::Ask(ref message) => self.ask(message, host),
            Chore::Prompt { ref message, until } => self.prompt(message, until, host),
            Chore::Join(program) => self.join(program, host),
            Chore::AwaitTarget { until } => self.await_target(until, host),
            Chore::AwaitScript(script) => Ok(self.await_script(script, host)),
            Chore::HoldUntil(until) => host.sleep_until(until).map(|()| true),
            chore => return self.do_at_once(chore, host).map(|()| self.end_turn_if_idle()),
        };
        if outcome != Ok(true) {
            self.postpone(chore);
        }
        outcome.map(|_| self.end_turn_if_idle())
    }

    /// Does a chore that the host cannot interrupt.
    fn do_at_once(&mut self, chore: Chore, host: &mut Host) -> Result<(), Halt> {
        match chore {
            Chore::Input(input) => self.perform(input, host),
            Chore::MoveWithin(x, y) => {
                let [x, y] = self.on_screen([x, y], false, host)?;
                host.move_to(x, y);
            }
            Chore::Wait(milliseconds) => self.sleep_until(later(host.now(), milliseconds)),
            Chore::Hold(milliseconds) => {
                self.postpone(Chore::HoldUntil(later(host.now(), milliseconds)))
            }
            Chore::Play(playback) => self.play(playback, host),
            _ => {}
        }
        Ok(())
    }

    fn end_turn_if_idle(&mut self) {
        if self.task().progress.agenda.is_empty() {
            self.end_turn();
        }
    }

    fn postpone(&mut self, chore: Chore) {
        self.task().progress.agenda.push_front(chore);
    }

    /// Gives an input to the host, and keeps track of the modifiers that are down.
    pub fn perform(&mut self, input: Input, host: &mut Host) {
        match &input {
            Input::Press(Switch::Key(key)) if MODIFIERS.contains(&key.as_str()) => {
                self.shared.held.insert(key.clone());
            }
            Input::Release(Switch::Key(key)) | Input::Tap(key) => _ = self.shared.held.remove(key),
            _ => {}
        }
        input.perform(host);
    }

    fn play(&mut self, mut playback: Playback, host: &mut Host) {
        let Some(recording) = self.program.recordings.get(&playback.file).cloned() else { return };
        let next = recording.inputs.get(playback.played);
        // A pass takes at least a millisecond, so that an endless empty macro does not spin.
        let offset = next.map_or(recording.duration.max(1000), |timed| timed.time);
        let (now, due) = (host.now(), playback.started.saturating_add(offset));
        if now > later(due, MOST_LAG_MS) {
            playback.started = now - offset;
        }
        match next {
            _ if now < due => self.sleep_until(due.min(later(now, HOUR_MS))),
            Some(Timed { input, .. }) => {
                input.clone().perform(host);
                playback.played += 1;
                let following = recording.inputs.get(playback.played).map(|timed| &timed.input);
                let is_aiming =
                    matches!((input, following), (Input::Move(..), Some(Input::Press(_))));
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
    pub fn abandon_agenda(&mut self, script: usize, host: &mut Host) {
        let mut unpressed = Vec::new();
        for chore in std::mem::take(&mut self.tasks[script].progress.agenda) {
            match chore {
                Chore::Input(Input::Press(switch)) => unpressed.push(switch),
                Chore::Input(Input::Release(switch)) if !unpressed.contains(&switch) => {
                    self.perform(Input::Release(switch), host);
                }
                Chore::Play(Playback { file, played, .. }) => {
                    let inputs =
                        self.program.recordings.get(&file).map(|recording| &recording.inputs);
                    let done = inputs.into_iter().flatten().take(played).map(|timed| &timed.input);
                    playback::releases(done).into_iter().for_each(|release| release.perform(host));
                }
                _ => {}
            }
        }
    }
}
