//! Where the pointer really is while a window manager holds a click back.
//!
//! To focus on a click, a window manager freezes the pointer until it has seen that click. Later moves
//! are queued, and the server goes on reporting the place of the click. A script would then take its
//! own move, when that arrives, for the user's. The server also gives a queued release the place of
//! the latest move, which turns a click into a drag.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

use x11rb::protocol::xproto::KeyButMask;

use crate::bindings::Point;

const LONGEST_FREEZE: Duration = Duration::from_millis(500);
const MOST_CLICKS: usize = 256;

#[derive(Default)]
pub struct PointerLag {
    believed: Option<Point>,
    moved_at: Option<Instant>,
    /// Where the script has clicked since the server last agreed with it.
    clicked: VecDeque<Point>,
    /// The button that the script let go of last, until the server has it up too.
    released: Option<(KeyButMask, Instant)>,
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

    /// The server tells the state of the first five buttons only.
    pub fn released(&mut self, number: u8) {
        let bit = (number <= 5).then(|| u16::from(KeyButMask::BUTTON1) << (number - 1));
        self.released = bit.map(|bit| (bit.into(), Instant::now()));
    }

    /// Whether the last release is still queued. `down` asks the server which buttons are down.
    pub fn is_release_queued<E>(
        &mut self,
        down: impl FnOnce() -> Result<KeyButMask, E>,
    ) -> Result<bool, E> {
        if let Some((button, time)) = self.released
            && (time.elapsed() >= LONGEST_FREEZE || !down()?.contains(button))
        {
            self.released = None;
        }
        Ok(self.released.is_some())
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
