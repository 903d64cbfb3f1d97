//! The state of the fake host.

use std::{
    cell::RefCell,
    collections::{BTreeMap, VecDeque},
};

use crate::{Instant, Point, Rect, Rgb, Sound, StageEvent};

pub(super) const SCREEN: Rect = Rect { x: 0, y: 0, width: 1920, height: 1080 };

/// Something that happens on the fake desktop at a set time.
#[derive(Clone, Debug)]
pub enum Happening {
    /// A rectangle changes colour.
    Fill(Rect, Rgb),
    /// The user moves the pointer.
    Pointer(Point),
    /// The feed gives a name a value.
    Feed(String, String),
    /// The user does something in the plugin's own window.
    Stage(StageEvent),
    /// A window with this title and client area opens. Windows are numbered from 1.
    Window(String, Rect),
}

#[derive(Clone, Default)]
pub(super) struct World {
    pub now: Instant,
    pub time_limit: Instant,
    /// Latest first, so that the next one is popped.
    pub upcoming: Vec<(Instant, Happening)>,
    pub interrupt_waits: bool,
    pub just_interrupted: bool,
    pub fills: Vec<(Rect, Rgb)>,
    pub pointer: (i32, i32),
    pub work_area: Option<Rect>,
    pub windows: Vec<(String, Rect)>,
    pub files: BTreeMap<String, Vec<u8>>,
    pub storage: BTreeMap<String, Vec<u8>>,
    pub feed: BTreeMap<String, String>,
    pub feed_connected: bool,
    pub stage_events: Vec<StageEvent>,
    pub frame: Vec<Rgb>,
    pub sounds: Vec<Sound>,
    pub output: String,
    pub events: Vec<(Instant, String)>,
    pub waiting_for: String,
    pub answers_from: Instant,
    pub is_asking: bool,
    /// What the user will type, a line for each question.
    pub lines: VecDeque<String>,
    pub clipboard: String,
    pub script_folder: String,
    pub further_monitors: Vec<Rect>,
    /// How long each program runs, and its status.
    pub programs: BTreeMap<String, (u64, i32)>,
    /// When each launched program ends and its status, until that has been collected.
    pub launched: Vec<Option<(Instant, i32)>>,
}

thread_local! {
    pub(super) static WORLD: RefCell<World> = RefCell::default();
}

impl World {
    pub fn advance_to(&mut self, time: Instant) {
        self.now = self.now.max(time);
        while let Some((_, happening)) = self.upcoming.pop_if(|(due, _)| *due <= self.now) {
            match happening {
                Happening::Fill(area, color) => self.fills.push((area, color)),
                Happening::Pointer(point) => self.pointer = (point.x, point.y),
                Happening::Feed(name, value) => drop(self.feed.insert(name.to_lowercase(), value)),
                Happening::Stage(event) => self.stage_events.push(event),
                Happening::Window(title, area) => self.windows.push((title, area)),
            }
        }
    }

    /// False if the wait is interrupted, which every other one is while swapping.
    pub fn wait_until(&mut self, deadline: Instant) -> bool {
        self.just_interrupted =
            self.interrupt_waits && !self.just_interrupted && deadline > self.now;
        let deadline = deadline.min(self.time_limit);
        self.advance_to(if self.just_interrupted {
            self.now.midpoint(deadline).min(deadline.saturating_sub(1000))
        } else {
            deadline
        });
        !self.just_interrupted
    }

    pub fn record(&mut self, event: String) {
        self.events.push((self.now, event));
    }

    pub fn pixel(&self, x: i64, y: i64) -> Rgb {
        let covering = self.fills.iter().rev().find(|(area, _)| area.contains(x, y));
        covering.filter(|_| SCREEN.contains(x, y)).map_or(0, |(_, color)| *color)
    }
}
