//! What the user presses to stop or pause: a key or a side button, perhaps with modifiers.

use std::{fmt, str::FromStr};

use super::{Heed, Key, MouseButton, UserInput};
use crate::failure::{Failure, Status};

/// A key or a side button with the modifiers to hold, parsed from `f8`, `ctrl+p` or `back`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hotkey {
    modifiers: Modifiers,
    trigger: Trigger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Trigger {
    Key(Key),
    Button(MouseButton),
}

/// A set of modifier keys, with a bit for each of [`Key::MODIFIERS`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Modifiers(u8);

impl Modifiers {
    /// Keeps up with those that the user holds.
    pub fn follow(&mut self, input: UserInput) {
        if let UserInput::Key { key, down } = input {
            self.0 = if down { self.0 | bit(key) } else { self.0 & !bit(key) };
        }
    }

    pub fn contains(self, key: Key) -> bool {
        self.0 & bit(key) != 0
    }
}

/// 0 for a key that is no modifier.
fn bit(key: Key) -> u8 {
    Key::MODIFIERS.iter().position(|modifier| *modifier == key).map_or(0, |index| 1 << index)
}

impl Hotkey {
    /// Further modifiers do not matter, so that a stop never goes unheard for a held Shift.
    pub(crate) fn is_pressed_by(self, input: UserInput, held: Modifiers) -> bool {
        let is_trigger = match (input, self.trigger) {
            (UserInput::Key { key, down }, Trigger::Key(wanted)) => down && key.counts_as(wanted),
            (UserInput::Button { button, down }, Trigger::Button(wanted)) => {
                down && button == wanted
            }
            _ => false,
        };
        is_trigger && held.0 & self.modifiers.0 == self.modifiers.0
    }

    /// Whether every press of `other` is one of this too.
    pub(crate) fn shadows(self, other: Self) -> bool {
        self.trigger == other.trigger && other.modifiers.0 & self.modifiers.0 == self.modifiers.0
    }

    pub(crate) fn modifiers(self) -> Modifiers {
        self.modifiers
    }

    /// The key, unless it is a button.
    pub(crate) fn key(self) -> Option<Key> {
        match self.trigger {
            Trigger::Key(key) => Some(key),
            Trigger::Button(_) => None,
        }
    }

    /// What a listener must report for it.
    pub(crate) fn heed(self) -> Heed {
        if self.key().is_some() { Heed::Keys } else { Heed::KeysAndButtons }
    }
}

impl From<Key> for Hotkey {
    fn from(key: Key) -> Self {
        Self { modifiers: Modifiers::default(), trigger: Trigger::Key(key) }
    }
}

impl FromStr for Hotkey {
    type Err = Failure;

    fn from_str(text: &str) -> Result<Self, Failure> {
        let (text, mut modifiers) = (text.to_lowercase(), Modifiers::default());
        let mut rest = text.as_str();
        while let Some((name, after)) =
            rest.split_once('+').filter(|(name, after)| !name.is_empty() && !after.is_empty())
        {
            let modifier = modifier_named(name).ok_or_else(|| {
                Status::Usage.because(format!(
                    "`{name}` is no modifier; there are ctrl, alt, shift and meta"
                ))
            })?;
            (modifiers.0, rest) = (modifiers.0 | bit(modifier), after);
        }
        let trigger = match rest {
            "back" | "mouse4" => Trigger::Button(MouseButton::Back),
            "forward" | "mouse5" => Trigger::Button(MouseButton::Forward),
            _ => Trigger::Key(modifier_named(rest).map_or_else(|| rest.parse(), Ok).map_err(
                |failure: Failure| {
                    failure.status.because(format!(
                        "{failure}, a combination such as ctrl+p, or the mouse's back or forward"
                    ))
                },
            )?),
        };
        Ok(Self { modifiers, trigger })
    }
}

fn modifier_named(name: &str) -> Option<Key> {
    match name {
        "ctrl" | "control" => Some(Key::CONTROL),
        "alt" => Some(Key::ALT),
        "shift" => Some(Key::SHIFT),
        "meta" | "super" | "win" => Some(Key::META),
        _ => None,
    }
}

/// As it is printed on a keyboard.
impl fmt::Display for Hotkey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for key in Key::MODIFIERS.into_iter().filter(|key| self.modifiers.contains(*key)) {
            write!(
                formatter,
                "{}+",
                if key == Key::CONTROL { "Ctrl".into() } else { key.label() }
            )?;
        }
        match self.trigger {
            Trigger::Key(key) => formatter.write_str(&key.label()),
            Trigger::Button(button) => write!(formatter, "the {} button", button.name()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hotkey(text: &str) -> Hotkey {
        text.parse().unwrap()
    }

    #[test]
    fn every_spelling_is_read() {
        for (text, label) in [
            ("ESC", "Esc"),
            ("shift+Ctrl+p", "Ctrl+Shift+P"),
            ("+", "+"),
            ("alt++", "Alt++"),
            ("mouse5", "the forward button"),
        ] {
            assert_eq!(hotkey(text).to_string(), label);
        }
        for wrong in ["ctrl+", "q+p", "ctrl+nothing", ""] {
            assert!(wrong.parse::<Hotkey>().is_err(), "{wrong}");
        }
    }

    #[test]
    fn a_combination_needs_its_modifiers_and_minds_no_others() {
        let edge = |name: &str, down| UserInput::Key { key: name.parse().unwrap(), down };
        let mut held = Modifiers::default();
        for (name, down, is_pressed) in
            [("shift", true, false), ("control", true, true), ("control", false, false)]
        {
            held.follow(edge(name, down));
            assert_eq!(hotkey("ctrl+p").is_pressed_by(edge("p", true), held), is_pressed);
            assert!(hotkey("p").is_pressed_by(edge("p", true), held));
        }
    }
}
