//! Keys and text.

use std::time::Duration;

use super::{Gate, holds::Switch, switches::Stroke};
use crate::{
    bindings::KeyAction,
    desktop::Key,
    failure::{Result, Status},
    journal::Op,
    policy::grants::Grant,
    text::printable,
};

const MOST_HELD_KEYS: usize = 16;
pub const MODIFIER_POLL: Duration = Duration::from_millis(10);

impl Gate {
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

    fn use_key(&mut self, name: &str, stroke: Stroke) -> Result<()> {
        let unknown = |_| {
            Status::PluginFault.because(format!(
                "the plugin named a key that does not exist: `{}`",
                printable::shorten(name, 40)
            ))
        };
        let key: Key = name.parse().map_err(unknown)?;
        let (switch, is_held) = (Switch::Key(key), self.held.contains(Switch::Key(key)));
        if stroke == Stroke::Press && !is_held && self.held.keys().count() == MOST_HELD_KEYS {
            return Err(
                Status::Limit.because(format!("a script may hold {MOST_HELD_KEYS} keys at once"))
            );
        }
        if stroke == Stroke::Release && is_held {
            self.keep_rate(1)?;
        } else {
            self.take_key_turn(switch, key, stroke)?;
        }
        self.strike_on_record(switch, stroke)
    }

    fn type_text(&mut self, text: &str) -> Result<()> {
        if let Some(control) = text.chars().find(|character| Key::typing(*character).is_none()) {
            return Err(Status::ScriptError.because(format!(
                "the text holds the control character U+{:04X}, which cannot be typed",
                u32::from(control)
            )));
        }
        let mut keys =
            text.chars().filter_map(|character| Some((character, Key::typing(character)?)));
        let result = keys.try_for_each(|(character, key)| {
            self.take_key_turn(Switch::Typed(key), key, Stroke::Tap)?;
            self.strike(Switch::Typed(key), Stroke::Tap)?;
            self.log_part(Op::Text { text: character.into() })
        });
        self.parts.journal.end_parts();
        result
    }

    fn take_key_turn(&mut self, switch: Switch, key: Key, stroke: Stroke) -> Result<()> {
        self.used_terminal = true;
        self.take_turn(1)?;
        if stroke != Stroke::Release {
            self.prepare_press(switch)?;
            let delay = self.parts.desktop.keyboard()?.time_until_ready(key)?;
            if delay > Duration::ZERO {
                self.wait_whole(self.clock.after(delay))?;
            }
            self.await_users_modifiers()?;
        }
        self.require_focus()
    }

    /// They would make shortcuts of the script's keys, and they are the user's to let go of.
    fn await_users_modifiers(&mut self) -> Result<()> {
        let Some(modifier) = self.parts.desktop.keyboard()?.users_modifier()? else {
            return Ok(());
        };
        self.tell_of_users_modifier(modifier);
        self.waits_for(&format!("you to let go of {}", modifier.label()));
        while self.parts.desktop.keyboard()?.users_modifier()?.is_some() {
            self.wait_whole(self.clock.after(MODIFIER_POLL))?;
        }
        Ok(())
    }

    pub(super) fn tell_of_users_modifier(&self, modifier: Key) {
        self.remark(
            "waiting",
            &format!(
                "{} is held down, which would change the script's keys; let go of it",
                modifier.label()
            ),
        );
    }
}
