//! Keys by the names that plugins, traces and flags use.

use std::{fmt, str::FromStr};

use crate::failure::{Failure, Status};

#[rustfmt::skip]
pub(super) const NAMES: [&str; 65] = [
    "alt", "backspace", "capslock", "control", "delete", "down", "end", "enter", "escape", "home",
    "insert", "left", "meta", "numlock", "pagedown", "pageup", "pause", "printscreen", "right",
    "scrolllock", "shift", "space", "tab", "up",
    "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12",
    "f13", "f14", "f15", "f16", "f17", "f18", "f19", "f20", "f21", "f22", "f23", "f24",
    "numpad0", "numpad1", "numpad2", "numpad3", "numpad4",
    "numpad5", "numpad6", "numpad7", "numpad8", "numpad9",
    "numpadadd", "numpaddecimal", "numpaddivide", "numpadenter", "numpadmultiply", "numpadsubtract",
    "menu",
];

/// A key of the keyboard, parsed from one character or from a name such as `escape` or `f8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(pub(super) Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Character(char),
    /// One of [`NAMES`].
    Named(&'static str),
}

impl Key {
    pub(crate) const CONTROL: Self = Self(Kind::Named("control"));
    pub(crate) const ALT: Self = Self(Kind::Named("alt"));
    pub(crate) const META: Self = Self(Kind::Named("meta"));
    pub(crate) const SHIFT: Self = Self(Kind::Named("shift"));
    pub(crate) const ENTER: Self = Self(Kind::Named("enter"));
    pub(crate) const ESCAPE: Self = Self(Kind::Named("escape"));
    pub(crate) const F8: Self = Self(Kind::Named("f8"));
    pub(crate) const SPACE: Self = Self(Kind::Named("space"));

    pub(crate) const MODIFIERS: [Self; 4] = [Self::CONTROL, Self::ALT, Self::SHIFT, Self::META];

    pub(crate) fn is_modifier(self) -> bool {
        Self::MODIFIERS.contains(&self)
    }

    pub(crate) fn is_on_number_pad(self) -> bool {
        matches!(self.0, Kind::Named(name) if name.starts_with("numpad"))
    }

    /// The key that types a character, if any does.
    pub(crate) fn typing(character: char) -> Option<Self> {
        match character {
            '\n' => Some(Self::ENTER),
            '\t' => Some(Self(Kind::Named("tab"))),
            ' ' => Some(Self::SPACE),
            _ => (!character.is_control()).then_some(Self(Kind::Character(character))),
        }
    }

    /// Whether this press is what someone who waits for `wanted` means. Either Enter will do.
    pub(crate) fn counts_as(self, wanted: Self) -> bool {
        self == wanted || wanted == Self::ENTER && self.0 == Kind::Named("numpadenter")
    }

    /// As it is printed on a keyboard.
    pub(crate) fn label(self) -> String {
        let name = if self == Self::ESCAPE { "esc".into() } else { self.to_string() };
        let mut characters = name.chars();
        characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
    }

    /// Why a listener cannot hear it.
    #[allow(dead_code, reason = "macOS has no listener")]
    pub(crate) fn missing_from_keyboard(self) -> Failure {
        Status::NoDesktop
            .because(format!("the keyboard has no key of its own for {}", self.label()))
    }
}

impl FromStr for Key {
    type Err = Failure;

    fn from_str(text: &str) -> Result<Self, Failure> {
        let mut characters = text.chars();
        let key = match (characters.next(), characters.next()) {
            (Some(only), None) => Self::typing(only),
            _ if text.eq_ignore_ascii_case("esc") => Some(Self::ESCAPE),
            _ => NAMES
                .into_iter()
                .find(|name| name.eq_ignore_ascii_case(text))
                .map(|name| Self(Kind::Named(name))),
        };
        key.ok_or_else(|| {
            Status::Usage.because(format!(
                "`{text}` is no key; give one character or a name such as escape, f8 or pause"
            ))
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::Character(character) => character.fmt(formatter),
            Kind::Named(name) => name.fmt(formatter),
        }
    }
}
