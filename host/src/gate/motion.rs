//! Moving the pointer.

use std::collections::HashSet;

use super::Gate;
use crate::{
    bindings::{Location, Point, Rect},
    desktop::Device,
    failure::Result,
    journal::Op,
    policy::grants::Grant,
};

const LONGEST_OFFSET: i32 = 1_000_000;
const MOST_WARNED_LINES: usize = 1000;

/// Moves that asked for a place which the screen does not have.
#[derive(Default)]
pub struct Overshoots {
    /// Where the last move was to go and where it ended, if those differ.
    latest: Option<(Point, Point)>,
    warned: HashSet<Location>,
}

impl Gate {
    pub fn move_to(&mut self, target: Point) -> Result<()> {
        self.take_move_turn()?;
        let reachable = self.admit_move(target)?;
        if self.is_dragging() {
            let from = self.pointer()?;
            self.drag_along(reachable.minus(from), |gate, _, offset| {
                // The way there may lead through a gap, or start where the user has left the pointer.
                match gate.admit_move(from.plus(offset)) {
                    Ok(point) => gate.parts.desktop.pointer()?.move_to(point),
                    Err(_) => Ok(()),
                }
            })?;
            self.put_pointer(target)?;
        } else {
            self.parts.desktop.pointer()?.move_to(reachable)?;
        }
        self.overshoots.latest = (reachable != target).then_some((target, reachable));
        self.record(Op::move_to(target))
    }

    pub fn move_by(&mut self, offset: Point) -> Result<()> {
        self.take_move_turn()?;
        self.require_pointer_here()?;
        let [x, y] = [offset.x, offset.y].map(|part| part.clamp(-LONGEST_OFFSET, LONGEST_OFFSET));
        let (offset, from) = (Point { x, y }, self.pointer()?);
        let mut gone = Point::ORIGIN;
        if self.is_dragging() {
            gone = self.drag_along(offset, |gate, before, after| {
                let here = gate.pointer()?;
                gate.nudge(here, after.minus(before))
            })?;
        }
        let here = if gone == Point::ORIGIN { from } else { self.pointer()? };
        self.nudge(here, offset.minus(gone))?;
        let target = from.plus(offset);
        self.record(Op::Move { x: target.x, y: target.y, by: Some([x, y]) })
    }

    pub(super) fn put_pointer(&mut self, target: Point) -> Result<()> {
        let reachable = self.admit_move(target)?;
        self.parts.desktop.pointer()?.move_to(reachable)
    }

    /// Scripts are often written for a larger screen, and on its edge are the buttons that close windows.
    pub(super) fn warn_if_beyond_screen(&mut self) -> Result<()> {
        let Some((target, reached)) = self.overshoots.latest else { return Ok(()) };
        let warned = &self.overshoots.warned;
        if warned.contains(&self.position)
            || warned.len() == MOST_WARNED_LINES
            || self.pointer()? != reached
        {
            return Ok(());
        }
        self.overshoots.warned.insert(self.position.clone());
        let Rect { width, height, .. } = self.parts.desktop.monitors().bounds();
        self.warn_at_line(format!(
            "{target} is beyond the screen of {width}×{height}, so this lands on its edge at {reached}"
        ));
        Ok(())
    }

    fn take_move_turn(&mut self) -> Result<()> {
        self.parts.grants.require(&Grant::Mouse)?;
        self.take_turn(1)?;
        self.has_moved_pointer = true;

        self.await_pointer()?;
        self.require_ungrabbed(Device::Pointer)
    }

    /// Where an allowed move ends, since the pointer stays on a monitor.
    fn admit_move(&mut self, target: Point) -> Result<Point> {
        let reachable = self.parts.desktop.monitors().nearest(target);
        self.require_inside(Rect::pixel(target), || format!("a move to {target}"))?;
        if reachable != target {
            self.require_inside(Rect::pixel(reachable), || format!("a move to {reachable}"))?;
        }
        Ok(reachable)
    }

    fn nudge(&mut self, from: Point, offset: Point) -> Result<()> {
        let target = from.plus(offset);
        let admitted = self.admit_move(target);
        let pointer = self.parts.desktop.pointer()?;
        self.overshoots.latest = None;
        if admitted.as_ref().is_ok_and(|reachable| *reachable == target) {
            return pointer.move_by(offset);
        }
        if !pointer.is_captured()? {
            let reachable = admitted?;
            self.overshoots.latest = Some((target, reachable));
            return pointer.move_to(reachable);
        }
        // Only the captor gets the motion, and it keeps the pointer in. That is checked, not trusted.
        pointer.move_by(offset)?;
        let landed = pointer.position()?;
        self.admit_move(landed).map(drop).or_else(|refusal| {
            self.parts.desktop.pointer()?.move_to(from)?;
            Err(refusal)
        })
    }
}
