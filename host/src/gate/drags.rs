//! Moving with a button held. Programs begin a drag only after some motion, and accept a drop only
//! after more over its target, so a jump from start to end does nothing.

use std::time::Duration;

use super::Gate;
use crate::{
    bindings::{Instant, Point},
    failure::Result,
};

/// In microseconds: long enough for a game to see where the button went down.
const GRIP: u64 = 40_000;
/// A drag that has gone no further than this is an unsteady click.
const SHORTEST_STEP: u32 = 4;
const MOST_STEPS: u32 = 12;
const STEP_TIME: Duration = Duration::from_millis(10);
const HOVERS: u32 = 3;
const HOVER_TIME: Duration = Duration::from_millis(30);

/// The motion since the first button went down.
#[derive(Default)]
pub struct Drag {
    gripped_at: Instant,
    distance: u32,
    steps: u32,
    /// A game had the mouse already, so nothing can be dropped, and a needless move could turn it.
    is_captured: bool,
}

impl Gate {
    pub(super) fn begin_drag(&mut self) -> Result<()> {
        if !self.held.has_buttons() {
            let is_captured = self.parts.desktop.pointer()?.is_captured()?;
            self.drag = Drag {
                gripped_at: self.clock.now().saturating_add(GRIP),
                distance: 0,
                steps: 0,
                is_captured,
            };
        }
        Ok(())
    }

    pub(super) fn is_dragging(&self) -> bool {
        self.parts.is_real && self.held.has_buttons()
    }

    /// Has `step` go from each offset to the next, and returns the last, which is short of `offset`.
    /// Only a drag's first steps take time, so that drawing and gliding keep their pace.
    pub(super) fn drag_along(
        &mut self,
        offset: Point,
        step: impl Fn(&mut Self, Point, Point) -> Result<()>,
    ) -> Result<Point> {
        self.drag.distance = self.drag.distance.saturating_add(offset.reach());
        let (steps, mut before) = ((offset.reach() / SHORTEST_STEP).min(MOST_STEPS), Point::ORIGIN);
        if steps > 0 {
            self.wait_whole(self.drag.gripped_at)?;
        }
        for index in 1..steps {
            let [x, y] = [offset.x, offset.y]
                .map(|whole| (i64::from(whole) * i64::from(index) / i64::from(steps)) as i32);
            step(self, std::mem::replace(&mut before, Point { x, y }), Point { x, y })?;
            if self.drag.steps < MOST_STEPS {
                self.drag.steps += 1;
                self.wait_whole(self.clock.after(STEP_TIME))?;
            }
        }
        Ok(before)
    }

    /// Lingers over the end of a drag, with motion of no length, until its target has had time to accept.
    pub(super) fn settle_drag(&mut self) -> Result<()> {
        if std::mem::take(&mut self.drag.distance) < SHORTEST_STEP || self.drag.is_captured {
            return Ok(());
        }
        for _ in 0..HOVERS {
            self.wait_whole(self.clock.after(HOVER_TIME))?;
            let pointer = self.parts.desktop.pointer()?;
            pointer.position().and_then(|here| pointer.move_to(here))?;
        }
        self.wait_whole(self.clock.after(HOVER_TIME))
    }
}
