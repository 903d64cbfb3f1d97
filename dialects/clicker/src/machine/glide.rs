//! Moves that take time.

use clickhost_sdk::{Halt, Host, Instant, Rect};
use serde::{Deserialize, Serialize};

use super::Position;

/// In microseconds. Smooth to the eye, and a tenth of the default input rate.
const TICK: u64 = 10_000;

/// A straight move at a steady speed. Where the pointer is depends only on the clock, so a late
/// tick or a swap does not make it last longer.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Glide {
    from: Position,
    to: Position,
    started_at: Instant,
    /// In microseconds, as is `elapsed`.
    duration: u64,
    elapsed: u64,
    /// Whether `from` and `to` are offsets, and each tick sends only its share.
    #[serde(default)]
    is_relative: bool,
}

impl Glide {
    pub fn new(from: Position, to: Position, duration: u64, host: &mut Host) -> Self {
        // A confined script may not move outside its area, even on the way in.
        let area = host.work_area();
        let from = if nearest_within(area, to) == to { nearest_within(area, from) } else { from };
        Self { from, to, started_at: host.now(), duration, elapsed: 0, is_relative: false }
    }

    pub fn by(offset: Position, duration: u64, host: &mut Host) -> Self {
        Self {
            from: [0; 2],
            to: offset,
            started_at: host.now(),
            duration,
            elapsed: 0,
            is_relative: true,
        }
    }

    /// Waits for the next tick and moves. `None` once it has arrived.
    pub fn go_on(mut self, host: &mut Host) -> Result<Option<Self>, Halt> {
        let due = self.elapsed.saturating_add(TICK).min(self.duration);
        host.sleep_until(self.started_at.saturating_add(due))?;
        let before = self.position();
        let latest_tick = host.now().saturating_sub(self.started_at) / TICK * TICK;
        self.elapsed = latest_tick.clamp(due, self.duration);
        let (position, has_arrived) = (self.position(), self.elapsed == self.duration);
        if position != before || has_arrived {
            if self.is_relative {
                host.move_by(position[0] - before[0], position[1] - before[1]);
            } else {
                host.move_to(position[0], position[1]);
            }
        }
        Ok((!has_arrived).then_some(self))
    }

    fn position(&self) -> Position {
        let progress = self.elapsed as f64 / self.duration as f64;
        std::array::from_fn(|axis| {
            let (from, to) = (f64::from(self.from[axis]), f64::from(self.to[axis]));
            (from + (to - from) * progress).round() as i32
        })
    }
}

fn nearest_within(area: Rect, [x, y]: Position) -> Position {
    let clamp = |value: i32, start: i32, length: u32| {
        value.clamp(start, start.saturating_add_unsigned(length.saturating_sub(1)))
    };
    [clamp(x, area.x, area.width), clamp(y, area.y, area.height)]
}
