//! How long a click or a tap stays down.
//!
//! A game looks at the buttons once a frame, and misses one that is up again by then. So the release
//! is owed rather than sent, and is paid during the script's own next wait, or before its next action.
//! This file only does the reckoning, in microseconds of the script's clock.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
    time::Duration,
};

use super::clock::microseconds;
use crate::{
    bindings::{Instant, Location},
    desktop::{Key, MouseButton},
};

/// A frame and a half at 30 a second.
const HOLD: u64 = 50_000;
/// How long a key must be up for the next press to be seen as another.
const REST: u64 = 40_000;
/// A script that lets go sooner than this means a tap.
const LONGEST_TAP: u64 = 15_000;
/// A shorter sleep is more often a slice of a wait than a whole one.
const SHORTEST_WAIT: u64 = 20_000;
const MOST_QUESTIONS: usize = 16;
const MOST_LINES: usize = 4096;

/// Something that is down or up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Button(MouseButton),
    Key(Key),
    /// The key of a character in a text.
    Typed(Key),
}

/// What a line's taps were followed by before.
#[derive(Clone, Copy, PartialEq)]
enum Habit {
    /// Enough waiting for a whole hold, though perhaps in slices.
    Patient,
    /// A short wait, with no look at the screen.
    Brief,
}

/// The latest press, and what the script has done since.
struct Press {
    switch: Switch,
    at: Instant,
    line: u64,
    due: Instant,
    released_at: Option<Instant>,
    has_slept: bool,
    first_look: Option<Instant>,
    /// The last answer to each question about the screen.
    answers: Vec<(u64, u64)>,
    has_polled: bool,
    has_awaited_a_change: bool,
}

pub struct Holds {
    /// The user's choice, which the script then waits for.
    fixed: Option<u64>,
    owed: Vec<Switch>,
    press: Option<Press>,
    habits: HashMap<u64, Habit>,
}

impl Holds {
    pub fn new(fixed: Option<Duration>) -> Self {
        Self {
            fixed: fixed.map(microseconds),
            owed: Vec::new(),
            press: None,
            habits: HashMap::new(),
        }
    }

    pub fn pressed(&mut self, switch: Switch, now: Instant, place: &Location) {
        if self.fixed == Some(0) {
            return;
        }
        self.learn(now);
        self.press = Some(Press {
            switch,
            at: now,
            line: digest((&place.file, place.line)),
            due: now.saturating_add(self.fixed.unwrap_or(HOLD)),
            released_at: None,
            has_slept: false,
            first_look: None,
            answers: Vec::new(),
            has_polled: false,
            has_awaited_a_change: false,
        });
    }

    /// Takes a release on as owed, if it would end a tap too soon or overtake one that is owed.
    pub fn defers(&mut self, switch: Switch, now: Instant) -> bool {
        let is_tap = self.press.as_ref().is_some_and(|press| {
            press.switch == switch
                && press.released_at.is_none()
                && now - press.at < self.fixed.unwrap_or(LONGEST_TAP)
        });
        let defers = is_tap || !self.owed.is_empty();
        if defers && !self.owed.contains(&switch) {
            self.owed.push(switch);
        }
        defers
    }

    /// When the releases that are owed are to be sent.
    pub fn due(&self) -> Option<Instant> {
        self.press.as_ref().filter(|_| !self.owed.is_empty()).map(|press| press.due)
    }

    /// In the order in which the script let go.
    pub fn take_owed(&mut self, now: Instant) -> Vec<Switch> {
        if let Some(press) = self.press.as_mut().filter(|_| !self.owed.is_empty()) {
            press.released_at = Some(now);
        }
        std::mem::take(&mut self.owed)
    }

    /// Leaves half of a short wait to a program that acts on the release.
    pub fn will_sleep(&mut self, now: Instant, until: Instant) {
        let Some(press) = self.press.as_mut().filter(|_| until > now) else { return };
        let is_whole_wait = match self.habits.get(&press.line) {
            Some(habit) => *habit == Habit::Brief,
            None => until - now >= SHORTEST_WAIT,
        };
        if is_whole_wait && !press.has_slept && press.first_look.is_none() && self.fixed.is_none() {
            press.due = press.due.min(press.at.midpoint(until));
        }
        press.has_slept = true;
    }

    /// Notes a look at the screen. One that is repeated until its answer changes is a wait.
    pub fn looked(&mut self, now: Instant, question: impl Hash, answer: impl Hash) {
        let Some(press) = &mut self.press else { return };
        press.first_look.get_or_insert(now);
        let (question, answer) = (digest(question), digest(answer));
        let has_room = press.answers.len() < MOST_QUESTIONS;
        match press.answers.iter_mut().find(|(asked, _)| *asked == question) {
            Some((_, before)) => {
                press.has_polled = true;
                press.has_awaited_a_change |= std::mem::replace(before, answer) != answer;
            }
            None if has_room => press.answers.push((question, answer)),
            None => {}
        }
    }

    /// The hold that the next action must let finish. Usually that action cuts it short.
    pub fn due_before_action(&self) -> Option<Instant> {
        self.due().filter(|_| self.is_unhurried())
    }

    /// When `switch` will have been up for long enough to be pressed again, if that is waited for.
    pub fn rested_at(&self, switch: Switch) -> Option<Instant> {
        let press =
            self.press.as_ref().filter(|press| press.switch == switch && self.is_unhurried())?;
        Some(press.released_at?.saturating_add(self.fixed.unwrap_or(REST).min(REST)))
    }

    /// A script that waits for the screen goes at the program's pace, and hangs if a click is missed.
    fn is_unhurried(&self) -> bool {
        self.fixed.is_some() || self.press.as_ref().is_some_and(|press| press.has_awaited_a_change)
    }

    fn learn(&mut self, now: Instant) {
        let Some(press) = self.press.as_ref().filter(|_| self.habits.len() < MOST_LINES) else {
            return;
        };
        if press.has_polled || press.first_look.unwrap_or(now) - press.at >= 2 * HOLD - LONGEST_TAP
        {
            self.habits.insert(press.line, Habit::Patient);
        } else if press.has_slept && press.first_look.is_none() {
            self.habits.entry(press.line).or_insert(Habit::Brief);
        }
    }
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEFT: Switch = Switch::Button(MouseButton::Left);
    const SHIFT: Switch = Switch::Key(Key::SHIFT);
    const MS: u64 = 1000;

    fn tap(holds: &mut Holds, now: Instant) {
        holds.take_owed(now);
        holds.pressed(LEFT, now, &Location { file: String::new(), line: 1, column: 0 });
        assert!(holds.defers(LEFT, now));
    }

    /// How long each of two taps of one line is held, if these sleeps follow it.
    fn held_through(sleeps: &[u64], fixed: Option<Duration>) -> [u64; 2] {
        let (mut holds, mut now) = (Holds::new(fixed), 0);
        [(); 2].map(|()| {
            let start = now;
            tap(&mut holds, start);
            for sleep in sleeps {
                holds.will_sleep(now, now + sleep * MS);
                now += sleep * MS;
            }
            (holds.due_before_action().unwrap_or(holds.due().unwrap().min(now)) - start) / MS
        })
    }

    #[test]
    fn a_hold_takes_at_most_half_of_the_wait_however_that_is_sliced() {
        assert_eq!(held_through(&[], None), [0, 0]);
        assert_eq!(held_through(&[10], None), [10, 5]);
        assert_eq!(held_through(&[40], None), [20, 20]);
        assert_eq!(held_through(&[100], None), [50, 50]);
        assert_eq!(held_through(&[5000], None), [50, 50]);
        assert_eq!(held_through(&[10; 10], None), [50, 50]);
        assert_eq!(held_through(&[30, 100], None), [15, 50]);
    }

    #[test]
    fn a_fixed_hold_is_waited_for() {
        let fixed = Some(Duration::from_millis(80));
        assert_eq!([held_through(&[], fixed), held_through(&[40], fixed)], [[80; 2]; 2]);
    }

    #[test]
    fn only_a_wait_for_the_screen_delays_the_next_action() {
        let mut holds = Holds::new(None);
        tap(&mut holds, 0);
        holds.looked(MS, "pixel", 1);
        holds.will_sleep(MS, 30 * MS);
        holds.looked(30 * MS, "other", 2);
        holds.looked(30 * MS, "pixel", 1);
        assert_eq!((holds.due(), holds.due_before_action()), (Some(HOLD), None));
        holds.looked(31 * MS, "pixel", 2);
        assert_eq!(holds.due_before_action(), Some(HOLD));
        holds.take_owed(HOLD);
        assert_eq!([LEFT, SHIFT].map(|switch| holds.rested_at(switch)), [Some(HOLD + REST), None]);
    }

    #[test]
    fn releases_keep_their_order_and_a_scripts_own_hold_is_not_lengthened() {
        let mut holds = Holds::new(None);
        tap(&mut holds, 0);
        assert!(holds.defers(SHIFT, 0));
        assert_eq!(holds.take_owed(MS), [LEFT, SHIFT]);
        holds.pressed(SHIFT, 0, &Location { file: String::new(), line: 2, column: 0 });
        assert!(!holds.defers(LEFT, MS) && !holds.defers(SHIFT, 20 * MS));
    }
}
