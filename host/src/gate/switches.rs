//! Pressing and letting go, for keys and buttons alike.

use super::{Gate, holds::Switch};
use crate::{desktop::Key, failure::Result, journal::Op};

/// What is done to a key or a button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Press,
    Release,
    Tap,
}

impl Stroke {
    /// True for going down, false for coming up.
    fn edges(self) -> &'static [bool] {
        match self {
            Self::Press => &[true],
            Self::Release => &[false],
            Self::Tap => &[true, false],
        }
    }
}

/// What the script has pressed and not released, in order.
#[derive(Clone, Default)]
pub struct Held(Vec<Switch>);

impl Held {
    pub fn contains(&self, switch: Switch) -> bool {
        self.0.contains(&switch)
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.0
            .iter()
            .filter_map(|switch| if let Switch::Key(key) = switch { Some(*key) } else { None })
    }

    pub fn has_keys(&self) -> bool {
        self.keys().next().is_some()
    }

    pub fn has_buttons(&self) -> bool {
        self.0.iter().any(|switch| matches!(switch, Switch::Button(_)))
    }

    fn remove(&mut self, switch: Switch) -> bool {
        self.0.extract_if(.., |held| *held == switch).count() > 0
    }
}

impl Gate {
    /// Ends the last tap, and lets `switch` rest if it was the one.
    pub(super) fn prepare_press(&mut self, switch: Switch) -> Result<()> {
        self.end_hold()?;
        self.holds.rested_at(switch).map_or(Ok(()), |rested| self.wait_whole(rested))
    }

    /// Never waits, so that nothing can come between the confinement's verdict and the action.
    pub(super) fn strike(&mut self, switch: Switch, stroke: Stroke) -> Result<()> {
        if stroke == Stroke::Tap && self.held.remove(switch) {
            self.send(switch, false)?;
        }
        if stroke != Stroke::Release && !self.held.contains(switch) {
            // Counted first, so that it is released even if sending fails halfway.
            self.held.0.push(switch);
            self.send(switch, true)?;
            self.holds.pressed(switch, self.clock.now(), &self.position);
        }
        if stroke != Stroke::Press {
            if !self.holds.defers(switch, self.clock.now()) {
                self.send(switch, false)?;
            }
            self.held.remove(switch);
        }
        Ok(())
    }

    /// As [`Self::strike`], with a record for each edge.
    pub(super) fn strike_on_record(&mut self, switch: Switch, stroke: Stroke) -> Result<()> {
        self.strike(switch, stroke)?;
        stroke
            .edges()
            .iter()
            .filter_map(|down| record_of(switch, *down))
            .for_each(|op| self.log(op));
        Ok(())
    }

    /// Sends the releases that are owed, since another action is to follow.
    pub(super) fn end_hold(&mut self) -> Result<()> {
        if let Some(due) = self.holds.due_before_action() {
            self.wait_whole(due)?;
        }
        self.pay_releases()
    }

    /// One release that fails does not keep the others from being tried.
    pub(super) fn pay_releases(&mut self) -> Result<()> {
        if self.holds.due().is_none() {
            return Ok(());
        }
        let owed = self.holds.take_owed(self.clock.now());
        owed.into_iter().map(|switch| self.send(switch, false)).fold(Ok(()), Result::and)
    }

    /// Returns what was held. Buttons go first, so that a click keeps its modifiers to the end.
    pub(super) fn release_held(&mut self) -> Held {
        let _ = self.pay_releases();
        let mut held = std::mem::take(&mut self.held);
        held.0.sort_by_key(|switch| matches!(switch, Switch::Button(_)));
        for &switch in held.0.iter().rev() {
            let _ = self.send(switch, false);
            record_of(switch, false).into_iter().for_each(|op| self.note(op));
        }
        held
    }

    pub(super) fn press_again(&mut self, held: Held) -> Result<()> {
        for switch in held.0 {
            match switch {
                Switch::Button(_) => self.require_pointer_on_target()?,
                Switch::Key(_) | Switch::Typed(_) => self.require_focus()?,
            }
            self.held.0.push(switch);
            self.send(switch, true)?;
            record_of(switch, true).into_iter().for_each(|op| self.note(op));
        }
        Ok(())
    }

    fn send(&mut self, switch: Switch, down: bool) -> Result<()> {
        let desktop = &mut self.parts.desktop;
        match switch {
            Switch::Button(button) => desktop.pointer()?.button(button, down),
            Switch::Key(key) => desktop.keyboard()?.key(key, down),
            Switch::Typed(key) if down => desktop.keyboard()?.begin_typing(key),
            Switch::Typed(_) => desktop.keyboard()?.end_typing(),
        }
    }
}

/// A text has one record for all of its characters.
fn record_of(switch: Switch, down: bool) -> Option<Op> {
    match switch {
        Switch::Button(button) => Some(Op::button(button, down)),
        Switch::Key(key) => Some(Op::key(key, down)),
        Switch::Typed(_) => None,
    }
}
