//! The reserved variables.

use super::Form;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reserved {
    Hour,
    Minute,
    Second,
    /// `timer` is number 0.
    Timer(u8),
    WorkWindow,
    Game(GameVariable),
}

impl Reserved {
    /// The variable with this lower-case name.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "hour" => Self::Hour,
            "min" => Self::Minute,
            "sec" => Self::Second,
            "timer" => Self::Timer(0),
            "timer1" => Self::Timer(1),
            "timer2" => Self::Timer(2),
            "timer3" => Self::Timer(3),
            "timer4" => Self::Timer(4),
            "workwindow" => Self::WorkWindow,
            _ => Self::Game(GameVariable::named(name)?),
        })
    }

    pub fn is_writable(self) -> bool {
        match self {
            Self::Game(variable) => variable.is_writable(),
            _ => matches!(self, Self::Timer(_)),
        }
    }

    /// What `set` takes after its name.
    pub fn form(self) -> Form {
        if matches!(self, Self::Timer(_)) { Form::OPTIONAL_NUMBER } else { Form::Number }
    }

    pub fn is_per_script(self) -> bool {
        !matches!(self, Self::Hour | Self::Minute | Self::Second)
    }
}

/// A value that the feed supplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GameVariable(u8);

/// The two texts, the read-only numbers, then the writable ones from `target` on. The words that
/// only 2.x has are entries of the library.
#[rustfmt::skip]
const GAME_VARIABLES: &[&str] = &[
    "lastmsg", "name",
    "str", "int", "dex", "hits", "mana", "stam", "gold", "wght", "armor",
    "charposx", "charposy", "charposz", "chardir",
    "target", "lastobjectid", "lastobjecttype", "lasttargetid", "lasttargetx", "lasttargety",
    "lasttargetz", "lasttargetkind", "lastliftedid", "lastskill", "lastspell", "laststatictype",
];

impl GameVariable {
    pub const LAST_MESSAGE: Self = Self(0);
    const NAME: Self = Self(1);
    pub const TARGET: Self = Self(15);

    fn named(name: &str) -> Option<Self> {
        let name = match name {
            "coordx" => "charposx",
            "coordy" => "charposy",
            "coordz" => "charposz",
            "ar" => "armor",
            other => other,
        };
        GAME_VARIABLES.iter().position(|known| *known == name).map(|index| Self(index as u8))
    }

    pub fn name(self) -> &'static str {
        GAME_VARIABLES[usize::from(self.0)]
    }

    /// Whether the variable with this name is text.
    pub fn is_text(name: &str) -> bool {
        name == Self::LAST_MESSAGE.name() || name == Self::NAME.name()
    }

    pub fn is_writable(self) -> bool {
        self.0 >= Self::TARGET.0
    }

    pub fn writable_names() -> impl Iterator<Item = &'static str> {
        GAME_VARIABLES[usize::from(Self::TARGET.0)..].iter().copied()
    }
}
