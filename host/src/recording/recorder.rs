//! Thins out what is heard, and keeps the keys that end a recording out of it.

use std::time::{Duration, Instant};

use crate::{
    bindings::Point,
    desktop::{Hotkey, Key, MouseButton, Notch, UserInput},
    journal::Op,
};

/// A mouse reports up to a thousand times a second, and playing that back would meet the rate limit.
const MOVE_SPACING: Duration = Duration::from_millis(10);
/// From Ctrl-C in the terminal to the signal.
const SIGNAL_DELAY: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq)]
pub enum Act {
    Move(Point),
    Button(MouseButton, bool),
    Key(Key, bool),
    /// What the key before it gave.
    Typed(char),
    Scroll(Notch),
}

#[derive(Clone, Copy)]
pub struct Moment {
    /// From the start of the recording.
    pub time: Duration,
    pub act: Act,
}

pub struct Recorder {
    start: Instant,
    stop_key: Hotkey,
    moments: Vec<Moment>,
    pointer: Option<Point>,
    last_move: Instant,
    unwritten_move: Option<(Instant, Point)>,
    /// The release of each key and button that is down.
    releases: Vec<Act>,
    /// Where in `moments` a chord began that may be the one to end the recording, and when it was last
    /// in use.
    chord: Option<(usize, Instant)>,
}

impl Act {
    pub fn op(self) -> Option<Op> {
        Some(match self {
            Self::Move(point) => Op::move_to(point),
            Self::Button(button, down) => Op::button(button, down),
            Self::Key(key, down) => Op::key(key, down),
            Self::Scroll(notch) => Op::notch(notch),
            Self::Typed(_) => return None,
        })
    }
}

impl Recorder {
    pub fn new(start: Instant, stop_key: Hotkey) -> Self {
        Self {
            start,
            stop_key,
            moments: Vec::new(),
            pointer: None,
            last_move: start,
            unwritten_move: None,
            releases: Vec::new(),
            chord: None,
        }
    }

    pub fn hear(&mut self, time: Instant, input: UserInput) {
        match input {
            UserInput::Pointer(point) => {
                // The pointer has rested since then, and that is where a script should hover.
                if self
                    .unwritten_move
                    .is_some_and(|(then, _)| time.duration_since(then) > MOVE_SPACING)
                {
                    self.write_move();
                }
                self.unwritten_move = Some((time, point));
                if self.pointer.is_none() || time.duration_since(self.last_move) >= MOVE_SPACING {
                    self.write_move();
                }
            }
            UserInput::Key { key, down } => {
                if self.may_end_recording(key) && (down || self.chord.is_some()) {
                    self.write_move();
                    let start = self.chord.filter(|_| !down || self.holds_chord());
                    self.chord = Some((start.map_or(self.moments.len(), |(start, _)| start), time));
                }
                self.edge(time, down, |down| Act::Key(key, down));
            }
            UserInput::Typed(character) => {
                if self.moments.last().is_some_and(|last| matches!(last.act, Act::Key(_, true))) {
                    self.write(time, Act::Typed(character));
                }
            }
            UserInput::Button { button, down } => {
                self.edge(time, down, |down| Act::Button(button, down))
            }
            UserInput::Scroll(notch) => self.act(time, Act::Scroll(notch)),
            UserInput::Lost => {}
        }
    }

    /// The moments that can no longer be taken back.
    pub fn take_settled(&mut self) -> Vec<Moment> {
        let is_open =
            self.chord.is_some_and(|(_, time)| self.holds_chord() || time.elapsed() < SIGNAL_DELAY);
        // A key's character may be yet to come.
        if is_open || self.moments.last().is_some_and(|last| matches!(last.act, Act::Key(_, true)))
        {
            return Vec::new();
        }
        self.chord = None;
        std::mem::take(&mut self.moments)
    }

    /// The rest, less the chord that ended it, and with nothing left held.
    pub fn end(mut self, is_by_signal: bool) -> Vec<Moment> {
        self.write_move();
        let holds_stop_chord = self.held_keys().any(|key| self.stop_key.modifiers().contains(key));
        if let Some((start, _)) = self.chord.filter(|_| is_by_signal || holds_stop_chord) {
            let is_of_chord = |moment: &Moment| match moment.act {
                Act::Key(key, _) => {
                    self.may_end_recording(key) || is_by_signal && Key::typing('c') == Some(key)
                }
                Act::Move(_) => true,
                _ => false,
            };
            let length =
                self.moments[start..].iter().rev().take_while(|moment| is_of_chord(moment)).count();
            for Moment { act, .. } in
                self.moments.split_off(self.moments.len() - length).into_iter().rev()
            {
                match act {
                    Act::Key(key, true) => {
                        self.releases.retain(|release| *release != Act::Key(key, false))
                    }
                    Act::Key(_, false) => self.releases.push(act),
                    _ => {}
                }
            }
        }
        while let Some(release) = self.releases.pop() {
            self.write(Instant::now(), release);
        }
        self.moments
    }

    fn may_end_recording(&self, key: Key) -> bool {
        key == Key::CONTROL || self.stop_key.modifiers().contains(key)
    }

    fn held_keys(&self) -> impl Iterator<Item = Key> {
        self.releases
            .iter()
            .filter_map(|release| if let Act::Key(key, _) = release { Some(*key) } else { None })
    }

    fn holds_chord(&self) -> bool {
        self.held_keys().any(|key| self.may_end_recording(key))
    }

    /// Leaves out the release of the Enter that started the recording, and a held key's repeats.
    fn edge(&mut self, time: Instant, down: bool, act: impl Fn(bool) -> Act) {
        match (self.releases.iter().position(|release| *release == act(false)), down) {
            (None, true) => self.releases.push(act(false)),
            (Some(index), false) => drop(self.releases.remove(index)),
            _ => return,
        }
        self.act(time, act(down));
    }

    fn act(&mut self, time: Instant, act: Act) {
        self.write_move();
        self.write(time, act);
    }

    fn write_move(&mut self) {
        if let Some((time, point)) =
            self.unwritten_move.take().filter(|(_, point)| self.pointer != Some(*point))
        {
            (self.pointer, self.last_move) = (Some(point), time);
            self.write(time, Act::Move(point));
        }
    }

    fn write(&mut self, time: Instant, act: Act) {
        self.moments.push(Moment { time: time.duration_since(self.start), act });
    }
}

#[test]
fn only_the_chord_that_ends_it_is_cut() {
    let edge = |word: &str| (word[1..].parse::<Key>().unwrap(), word.starts_with('+'));
    for (heard, is_by_signal, kept) in [
        ("+a -a +control", false, "+a -a"),
        ("+control +s -s", false, "+control +s -s -control"),
        ("+control +s -s -control", true, "+control +s -s -control"),
        ("+a -a +control +c -c -control", true, "+a -a"),
    ] {
        let mut recorder = Recorder::new(Instant::now(), "ctrl+q".parse().unwrap());
        for (key, down) in heard.split(' ').map(edge) {
            recorder.hear(Instant::now(), UserInput::Key { key, down });
        }
        let acts = recorder.end(is_by_signal).into_iter().map(|moment| moment.act);
        assert!(
            acts.eq(kept.split(' ').map(edge).map(|(key, down)| Act::Key(key, down))),
            "{heard}"
        );
    }
}
