//! Buttons and the wheel.

use super::{Gate, holds::Switch, switches::Stroke};
use crate::{
    bindings::{MouseAction, SideAction, SideButton},
    desktop::{MouseButton, Notch},
    failure::Result,
    journal::Op,
    policy::grants::Grant,
};

impl Gate {
    pub fn click(&mut self, action: MouseAction) -> Result<()> {
        match action {
            MouseAction::Click(button) => self.use_button(button.into(), &[Stroke::Tap]),
            MouseAction::DoubleClick(button) => {
                self.use_button(button.into(), &[Stroke::Tap, Stroke::Tap])
            }
            MouseAction::Press(button) => self.use_button(button.into(), &[Stroke::Press]),
            MouseAction::Release(button) => self.use_button(button.into(), &[Stroke::Release]),
            MouseAction::Scroll(notches) => self.scroll(notches, [Notch::Up, Notch::Down]),
        }
    }

    pub fn side_click(&mut self, button: SideButton, action: SideAction) -> Result<()> {
        let stroke = match action {
            SideAction::Click => Stroke::Tap,
            SideAction::Press => Stroke::Press,
            SideAction::Release => Stroke::Release,
        };
        self.use_button(button.into(), &[stroke])
    }

    pub fn scroll_sideways(&mut self, notches: i32) -> Result<()> {
        self.scroll(notches, [Notch::Left, Notch::Right])
    }

    fn use_button(&mut self, button: MouseButton, strokes: &[Stroke]) -> Result<()> {
        self.parts.grants.require(&Grant::Mouse)?;
        let switch = Switch::Button(button);
        // These paste in a terminal.
        self.used_terminal |= button != MouseButton::Left;
        self.keep_rate(strokes.len() as u64)?;
        for &stroke in strokes {
            // Letting go is always allowed: refusing would only make the host do it.
            if stroke == Stroke::Release && self.held.contains(switch) {
                self.settle_drag()?;
            } else {
                self.prepare_press(switch)?;
                self.await_pointer()?;
                if stroke == Stroke::Press {
                    self.begin_drag()?;
                }
                self.require_pointer_on_target()?;
            }
            self.warn_if_beyond_screen()?;
            self.strike_on_record(switch, stroke)?;
        }
        self.keep_journal_bounded()
    }

    fn scroll(&mut self, notches: i32, [negative, positive]: [Notch; 2]) -> Result<()> {
        self.parts.grants.require(&Grant::Mouse)?;
        let notch = if notches < 0 { negative } else { positive };
        let result = (0..notches.unsigned_abs()).try_for_each(|_| {
            self.take_turn(1)?;
            self.await_pointer()?;
            self.require_pointer_on_target()?;
            self.warn_if_beyond_screen()?;
            self.parts.desktop.pointer()?.scroll(notch)?;
            self.log_part(Op::notch(notch))
        });
        self.parts.journal.end_parts();
        result.and_then(|()| self.keep_journal_bounded())
    }
}
