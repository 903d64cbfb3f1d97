//! Where the pointer really is while a window manager holds a click back.
//!
//! To focus on a click, a window manager freezes the pointer until it has seen that click. Later moves
//! are queued, and the server goes on reporting the place of the click. A script would then take its
//! own move, when that arrives, for the user's.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

use crate::bindings::Point;

const LONGEST_FREEZE: Duration = Duration::from_millis(500);
const MOST_CLICKS: usize = 256;

#[derive(Default)]
pub struct PointerLag {
    believed: Option<Point>,
    moved_at: Option<Instant>,
    /// Where the script has clicked since the server last agreed with it.
    clicked: VecDeque<Point>,
}

impl PointerLag {
    pub fn moved(&mut self, target: Point) {
        (self.believed, self.moved_at) = (Some(target), Some(Instant::now()));
    }

    pub fn clicked(&mut self) {
        if let Some(place) = self.believed.filter(|place| self.clicked.back() != Some(place)) {
            self.clicked.drain(..(self.clicked.len() + 1).saturating_sub(MOST_CLICKS));
            self.clicked.push_back(place);
        }
    }

    /// Where the pointer is, or is about to be, given what the server reports.
    pub fn correct(&mut self, reported: Point) -> Point {
        let has_just_moved = self.moved_at.is_some_and(|time| time.elapsed() < LONGEST_FREEZE);
        match self.believed {
            Some(believed)
                if believed != reported && has_just_moved && self.clicked.contains(&reported) =>
            {
                believed
            }
            _ => {
                // The latest click may be frozen still, with a move yet to come.
                self.clicked.retain(|place| *place == reported);
                (self.believed, self.moved_at) = (Some(reported), None);
                reported
            }
        }
    }
}
