//! The virtual desktop of a dry run: a picture, a pointer, and a scenario that changes them.

pub mod scenario;
mod still;
mod windows;

use std::{collections::VecDeque, sync::mpsc};

pub use self::still::Still;
use self::{
    scenario::{Change, Scenario, Step},
    windows::VirtualWindow,
};
use super::{
    Clipboard, Desktop, Hearing, Key, Keyboard, Monitors, MouseButton, Notch, Pending, Pointer,
    Screen, Windows,
};
use crate::{
    bindings::{Instant, Point, Rect, StageEvent},
    data::feed::{Feed, Flow},
    failure::{Result, Status},
    pixels::picture::{Frame, Picture},
};

pub struct Simulated {
    /// Of all within the monitors' bounds.
    screen: Picture,
    monitors: Monitors,
    pointer: Point,
    /// Latest first, so that the next one is popped.
    upcoming: Vec<Step>,
    feed: Feed,
    input: Vec<StageEvent>,
    /// Topmost last.
    windows: Vec<VirtualWindow>,
    can_confine: Result<()>,
    clipboard: String,

    /// Those that are due and that no question has taken.
    answers: VecDeque<String>,
}

impl Simulated {
    pub fn new(still: Still, scenario: Scenario, feed: Feed) -> Self {
        let mut upcoming = scenario.steps;
        upcoming.reverse();
        if upcoming.iter().any(|step| matches!(step.change, Change::Feed(_))) {
            feed.reach(Flow::CaughtUp);
        }
        let mut desktop = Self {
            pointer: still.pointer,
            monitors: still.monitors,
            screen: still.picture,
            can_confine: still.can_confine,
            upcoming,
            feed,
            input: Vec::new(),
            windows: still.windows,
            clipboard: String::new(),
            answers: VecDeque::new(),
        };
        desktop.catch_up(0);
        desktop
    }

    /// Lets a confined script be tried without a scenario: its window is then the whole screen.
    pub fn assume_window(&mut self, title: &str) {
        if self.windows.is_empty() {
            self.apply(Change::Window(title.into(), self.monitors.main()));
        }
    }

    /// Lets the scenario reach `now`.
    pub fn catch_up(&mut self, now: Instant) {
        while let Some(step) = self.upcoming.pop_if(|step| step.due <= now) {
            self.apply(step.change);
        }
    }

    /// What the scenario's user has done since the last call.
    pub fn take_scripted_input(&mut self) -> Vec<StageEvent> {
        std::mem::take(&mut self.input)
    }

    /// When the scenario's user has a line for a question, if ever again.
    pub fn next_answer_due(&self) -> Option<Instant> {
        if !self.answers.is_empty() {
            return Some(0);
        }
        self.upcoming
            .iter()
            .rfind(|step| matches!(step.change, Change::Answer(_)))
            .map(|step| step.due)
    }

    pub fn take_answer(&mut self) -> Option<String> {
        self.answers.pop_front()
    }

    fn apply(&mut self, change: Change) {
        let origin = self.monitors.bounds().origin();
        match change {
            Change::Fill(area, color) => self.screen.fill(area.counted_from(origin), color),
            Change::Input(event) => {
                if let StageEvent::Pointer(point) = event {
                    self.pointer = self.monitors.nearest(point);
                }
                self.input.push(event);
            }
            // A scenario is no larger than the feed may be.
            Change::Feed(values) => drop(self.feed.set(values)),
            Change::Window(title, area) => self.put_window(title, area),
            Change::Picture(picture, corner) => self.screen.put(&picture, corner.minus(origin)),
            Change::Clipboard(text) => self.clipboard = text,
            Change::Answer(text) => self.answers.push_back(text),
        }
    }
}

impl Desktop for Simulated {
    fn monitors(&mut self) -> &Monitors {
        &self.monitors
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Ok(self)
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        Ok(self)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Ok(self)
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Ok(self)
    }

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard> {
        Ok(self)
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Err(Status::NoDesktop.because("a virtual desktop has no user"))
    }

    fn summary(&mut self) -> String {
        "virtual".into()
    }
}

impl Pointer for Simulated {
    fn position(&mut self) -> Result<Point> {
        Ok(self.pointer)
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        self.pointer = target;
        Ok(())
    }

    fn button(&mut self, _: MouseButton, _: bool) -> Result<()> {
        Ok(())
    }

    fn scroll(&mut self, _: Notch) -> Result<()> {
        Ok(())
    }
}

impl Keyboard for Simulated {
    fn begin_typing(&mut self, _: Key) -> Result<()> {
        Ok(())
    }

    fn key(&mut self, _: Key, _: bool) -> Result<()> {
        Ok(())
    }
}

impl Screen for Simulated {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        Ok(Frame { area, ..self.screen.frame(area.counted_from(self.monitors.bounds().origin())) })
    }

    fn method(&mut self) -> &'static str {
        "memory"
    }
}

impl Clipboard for Simulated {
    fn paste(&mut self) -> Pending<String> {
        at_once(self.clipboard.clone())
    }

    fn copy(&mut self, text: String) -> Pending<()> {
        self.clipboard = text;
        at_once(())
    }
}

fn at_once<T>(answer: T) -> Pending<T> {
    let (sender, pending) = mpsc::channel();
    let _ = sender.send(Ok(answer));
    pending
}
