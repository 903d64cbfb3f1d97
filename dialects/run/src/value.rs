//! What a variable holds.

use serde::{Deserialize, Serialize};

use crate::screenshot::Screenshot;

/// A variable's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    Boolean,
    Timer,
    Color,
    Screenshot,
}

impl Kind {
    pub const ALL: [Self; 5] =
        [Self::Int, Self::Boolean, Self::Timer, Self::Color, Self::Screenshot];

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == word)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Boolean => "boolean",
            Self::Timer => "timer",
            Self::Color => "color",
            Self::Screenshot => "screenshot",
        }
    }

    /// Whether a clause sees it as one number.
    pub fn is_number(self) -> bool {
        matches!(self, Self::Int | Self::Boolean | Self::Timer)
    }
}

/// A variable's type and value. A snapshot numbers its screenshots, so that copies stay shared.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Value<S = Screenshot> {
    Int(i32),
    Boolean(bool),
    /// How many milliseconds it is ahead of the script's clock.
    Timer(i32),
    Color([i32; 3]),
    Screenshot(S),
}

impl<S> Value<S> {
    pub fn map_screenshot<T>(self, convert: impl FnOnce(S) -> T) -> Value<T> {
        match self {
            Self::Int(number) => Value::Int(number),
            Self::Boolean(truth) => Value::Boolean(truth),
            Self::Timer(lead) => Value::Timer(lead),
            Self::Color(color) => Value::Color(color),
            Self::Screenshot(screenshot) => Value::Screenshot(convert(screenshot)),
        }
    }
}

/// What a word is worth as a number: its digits, negated by a minus before the first that is not 0.
pub fn digits(word: &str) -> i32 {
    let leading = word.split(|character| matches!(character, '1'..='9')).next().unwrap_or("");
    let magnitude = word
        .bytes()
        .filter(u8::is_ascii_digit)
        .fold(0_i32, |sum, digit| sum.wrapping_mul(10).wrapping_add((digit - b'0').into()));
    if leading.contains('-') { magnitude.wrapping_neg() } else { magnitude }
}
