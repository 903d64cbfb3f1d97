//! The virtual desktop of a dry run: a picture, a pointer, and a scenario that changes them.

pub mod scenario;
mod windows;

use std::{collections::VecDeque, path::Path, sync::mpsc};

use self::{
    scenario::{Change, Scenario, Step},
    windows::VirtualWindow,
};
use super::{
    Clipboard, Desktop, Hearing, Key, Keyboard, Monitors, Pending, Pointer, Screen, Stroke, Windows,
};
use crate::{
    bindings::{Button, Instant, Point, Rect, StageEvent},
    data::feed::{Feed, Flow},
    failure::{Result, Status},
    pixels::picture::{Frame, Picture},
};

pub struct Simulated {
    screen: Picture,
    monitors: Monitors,
    pointer: Point,
    /// Latest first, so that the next one is popped.
    upcoming: Vec<Step>,
    feed: Feed,
    input: Vec<StageEvent>,
    /// Topmost last.
    windows: Vec<VirtualWindow>,
    clipboard: String,
    /// Those that are due and that no question has taken.
    answers: VecDeque<String>,
}

impl Simulated {
    /// The picture in `screen`, or a black 1920×1080.
    pub fn picture(screen: Option<&Path>) -> Result<Picture> {
        screen.map_or_else(|| Ok(Picture::black(1920, 1080)), Picture::read_png)
    }

    pub fn new(screen: Picture, scenario: Scenario, feed: Feed) -> Self {
        let mut upcoming = scenario.steps;
        upcoming.reverse();
        if upcoming.iter().any(|step| matches!(step.change, Change::Feed(_))) {
            feed.reach(Flow::CaughtUp);
        }
        let mut desktop = Self {
            pointer: screen.area().center(),
            monitors: Monitors::one(screen.area()),
            screen,
            upcoming,
            feed,
            input: Vec::new(),
            windows: Vec::new(),
            clipboard: String::new(),
            answers: VecDeque::new(),
        };
        desktop.catch_up(0);
        desktop
    }

    /// Lets a confined script be tried without a scenario: its window is then the whole screen.
    pub fn assume_window(&mut self, title: &str) {
        if self.windows.is_empty() {
            self.apply(Change::Window(title.into(), self.screen.area()));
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
        match change {
            Change::Fill(area, color) => self.screen.fill(area, color),
            Change::Input(event) => {
                if let StageEvent::Pointer(point) = event {
                    self.pointer = self.screen.area().nearest(point);
                }
                self.input.push(event);
            }
            // A scenario is no larger than the feed may be.
            Change::Feed(values) => drop(self.feed.set(values)),
            Change::Window(title, area) => self.put_window(title, area),
            Change::Picture(picture, corner) => self.screen.put(&picture, corner),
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

    fn button(&mut self, _: Button, _: Stroke) -> Result<()> {
        Ok(())
    }

    fn scroll(&mut self, _: bool) -> Result<()> {
        Ok(())
    }
}

impl Keyboard for Simulated {
    fn strike(&mut self, _: Key, _: Stroke) -> Result<()> {
        Ok(())
    }
}

impl Screen for Simulated {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        Ok(self.screen.frame(area))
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
