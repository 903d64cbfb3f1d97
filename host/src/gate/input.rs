//! The mouse and the keyboard. Each action waits its turn, and only then meets the confinement, so
//! that it is judged by the desktop that it will act on.

use std::{sync::atomic::Ordering, time::Duration};

use super::Gate;
use crate::{
    bindings::{Button, KeyAction, MouseAction, Point, Rect},
    desktop::{Key, Pointer, Stroke},
    failure::{Result, Status},
    journal::Op,
    policy::grants::Grant,
    text::printable,
};

const MOST_HELD_KEYS: usize = 16;
const CLICK_POLL: Duration = Duration::from_micros(100);

/// What the script has pressed and not released, in order.
#[derive(Clone, Default)]
pub struct Held {
    buttons: Vec<Button>,
    keys: Vec<Key>,
}

impl Held {
    pub fn has_keys(&self) -> bool {
        !self.keys.is_empty()
    }
}

impl Gate {
    pub fn move_to(&mut self, target: Point) -> Result<()> {
        self.parts.grants.require(&Grant::Mouse)?;
        self.take_mouse_turn(1)?;
        self.put_pointer(target)?;
        self.record(Op::Move { x: target.x, y: target.y })
    }

    pub fn click(&mut self, action: MouseAction) -> Result<()> {
        self.parts.grants.require(&Grant::Mouse)?;
        match action {
            MouseAction::Click(button) => self.use_button(button, &[Stroke::Tap]),
            MouseAction::DoubleClick(button) => {
                self.use_button(button, &[Stroke::Tap, Stroke::Tap])
            }
            MouseAction::Press(button) => self.use_button(button, &[Stroke::Press]),
            MouseAction::Release(button) => self.use_button(button, &[Stroke::Release]),
            MouseAction::Scroll(notches) => self.scroll(notches),
        }?;
        self.keep_journal_bounded()
    }

    pub fn key(&mut self, action: &KeyAction) -> Result<()> {
        self.parts.grants.require(&Grant::Keyboard)?;
        match action {
            KeyAction::Tap(name) => self.use_key(name, Stroke::Tap),
            KeyAction::Press(name) => self.use_key(name, Stroke::Press),
            KeyAction::Release(name) => self.use_key(name, Stroke::Release),
            KeyAction::Text(text) => self.type_text(text),
        }?;
        self.keep_journal_bounded()
    }

    /// Returns what was held. One release that fails does not keep the others from being tried.
    pub(super) fn release_held(&mut self) -> Held {
        let held = std::mem::take(&mut self.held);
        for &button in held.buttons.iter().rev() {
            let _ = self.parts.desktop.pointer().and_then(|it| it.button(button, Stroke::Release));
            self.note(Op::button(button, false));
        }
        for &key in held.keys.iter().rev() {
            let _ = self.parts.desktop.keyboard().and_then(|it| it.strike(key, Stroke::Release));
            self.note(Op::key(key, false));
        }
        held
    }

    pub(super) fn press_again(&mut self, held: Held) -> Result<()> {
        for key in held.keys {
            self.require_focus()?;
            self.held.keys.push(key);
            self.parts.desktop.keyboard()?.strike(key, Stroke::Press)?;
            self.note(Op::key(key, true));
        }
        for button in held.buttons {
            self.require_pointer_on_target()?;
            self.held.buttons.push(button);
            self.parts.desktop.pointer()?.button(button, Stroke::Press)?;
            self.note(Op::button(button, true));
        }
        Ok(())
    }

    pub(super) fn put_pointer(&mut self, target: Point) -> Result<()> {
        let reachable = self.parts.desktop.monitors().nearest(target);
        self.require_inside(Rect::pixel(target), || format!("a move to {target}"))?;
        if reachable != target {
            self.require_inside(Rect::pixel(reachable), || format!("a move to {reachable}"))?;
        }
        self.parts.desktop.pointer()?.move_to(reachable)
    }

    /// Waits until the rate allows more actions, and counts them.
    pub(super) fn take_turn(&mut self, actions: u64) -> Result<()> {
        self.wait_whole(self.throttle.due())?;
        self.throttle.spend(self.clock.now(), actions);
        self.parts.journal.gauges.actions.fetch_add(actions, Ordering::Relaxed);
        Ok(())
    }

    fn use_button(&mut self, button: Button, strokes: &[Stroke]) -> Result<()> {
        self.take_mouse_turn(strokes.len() as u64)?;
        // Letting go is always allowed: refusing would only make the host do it.
        if strokes != [Stroke::Release] || !self.held.buttons.contains(&button) {
            self.require_pointer_on_target()?;
        }
        // These two paste in a terminal.
        self.used_terminal |= button != Button::Left;
        for &stroke in strokes {
            strike(&mut self.held.buttons, button, stroke, || {
                self.parts.desktop.pointer()?.button(button, stroke)
            })?;
            stroke.edges().iter().for_each(|&down| self.log(Op::button(button, down)));
        }
        Ok(())
    }

    fn use_key(&mut self, name: &str, stroke: Stroke) -> Result<()> {
        let unknown = |_| {
            Status::PluginFault.because(format!(
                "the plugin named a key that does not exist: `{}`",
                printable::shorten(name, 40)
            ))
        };
        let key: Key = name.parse().map_err(unknown)?;
        self.take_key_turn(key)?;
        let is_held = self.held.keys.contains(&key);
        if stroke == Stroke::Press && !is_held && self.held.keys.len() == MOST_HELD_KEYS {
            return Err(
                Status::Limit.because(format!("a script may hold {MOST_HELD_KEYS} keys at once"))
            );
        }
        if stroke != Stroke::Release || !is_held {
            self.require_focus()?;
        }
        strike(&mut self.held.keys, key, stroke, || {
            self.parts.desktop.keyboard()?.strike(key, stroke)
        })?;
        stroke.edges().iter().for_each(|&down| self.log(Op::key(key, down)));
        Ok(())
    }

    fn scroll(&mut self, notches: i32) -> Result<()> {
        let result = (0..notches.unsigned_abs()).try_for_each(|_| {
            self.take_mouse_turn(1)?;
            self.require_pointer_on_target()?;
            self.parts.desktop.pointer()?.scroll(notches > 0)?;
            self.log_part(Op::Scroll { dy: notches.signum() })
        });
        self.parts.journal.end_parts();
        result
    }

    fn type_text(&mut self, text: &str) -> Result<()> {
        if let Some(control) = text.chars().find(|character| Key::typing(*character).is_none()) {
            return Err(Status::ScriptError.because(format!(
                "the text holds the control character U+{:04X}, which cannot be typed",
                u32::from(control)
            )));
        }
        let result = text
            .chars()
            .filter_map(|character| Some((character, Key::typing(character)?)))
            .try_for_each(|(character, key)| {
                self.take_key_turn(key)?;
                self.require_focus()?;
                self.parts.desktop.keyboard()?.type_key(key)?;
                self.log_part(Op::Text { text: character.into() })
            });
        self.parts.journal.end_parts();
        result
    }

    fn take_mouse_turn(&mut self, actions: u64) -> Result<()> {
        while self.parts.desktop.pointer()?.is_lagging()? {
            self.wait_whole(self.clock.after(CLICK_POLL))?;
        }
        self.take_turn(actions)
    }

    /// Whoever moves the pointer after the run could spoil its last click too.
    pub(super) fn await_last_click(&mut self) {
        while self.parts.desktop.pointer().and_then(Pointer::is_lagging).unwrap_or(false)
            && self.parts.control.sleep(CLICK_POLL).is_ok()
        {}
    }

    fn take_key_turn(&mut self, key: Key) -> Result<()> {
        self.used_terminal = true;
        let delay = self.parts.desktop.keyboard()?.time_until_ready(key)?;
        if delay > Duration::ZERO {
            self.wait_whole(self.clock.after(delay))?;
        }
        self.take_turn(1)
    }

    /// Notches and characters go one by one, and the journal gets one record of those that did go.
    fn log_part(&mut self, part: Op) -> Result<()> {
        self.effects += 1;
        self.parts.journal.record_part(self.clock.now(), part, &self.position);
        self.keep_journal_bounded()
    }
}

/// Counts `thing` as held from before it is sent, so that it is released even if sending fails halfway.
fn strike<T: PartialEq + Copy>(
    held: &mut Vec<T>,
    thing: T,
    stroke: Stroke,
    send: impl FnOnce() -> Result<()>,
) -> Result<()> {
    if stroke != Stroke::Release && !held.contains(&thing) {
        held.push(thing);
    }
    send()?;
    held.retain(|other| stroke == Stroke::Press || *other != thing);
    Ok(())
}
