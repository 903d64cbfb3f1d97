//! The forms that parameters take.

/// What numeric parameters are. Except where stated, words after them are a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Number,
    /// One number and nothing else.
    OnlyNumber,
    /// Milliseconds, where numbers may carry a unit.
    Duration,
    /// From `least` to `most` numbers, and perhaps a keyword after the required ones.
    List {
        least: u8,
        most: u8,
        keyword: Option<&'static str>,
    },
    /// From `least` to `most` numbers and nothing else.
    Only {
        least: u8,
        most: u8,
    },
    /// A point, random offsets, a window, a wheel's count, and [`Options`].
    Pointer {
        is_wheel: bool,
        has_modifiers: bool,
    },
    /// Real numbers and nothing else, where a comma is a decimal sign or else a separator.
    Reals {
        is_single: bool,
        has_decimal_comma: bool,
    },
    /// Colours, ranges and tests of channels, each as three numbers: what it tests, and two ends.
    /// That is 0 for the whole colour, 1 to 3 for a channel, and 4 to 6 for one joined by `+`.
    Colors,
    Condition,
}

impl Form {
    pub const OPTIONAL_NUMBER: Self = Self::List { least: 0, most: 1, keyword: None };
    pub const LOOP_BOUNDS: Self = Self::List { least: 2, most: 3, keyword: None };
    pub const INDEX: Self = Self::Only { least: 1, most: 2 };

    /// Whether a word after the numbers can be an option, so that an unknown one is a mistake.
    pub fn has_options(self) -> bool {
        matches!(self, Self::Pointer { .. } | Self::List { keyword: Some(_), .. })
    }
}

/// The words that came with some numbers, a bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options(u8);

impl Options {
    /// The form's own keyword: `abs` or `all`.
    pub const KEYWORD: Self = Self(1);
    pub const NO_OFFSET: Self = Self(2);
    /// What a click can hold down: Shift, Ctrl, and the left, right and middle buttons.
    const MODIFIERS: &str = "~^lrm";

    /// The modifiers in a word, if it has nothing else.
    pub fn modifiers(word: &str) -> Option<Self> {
        let mut signs = word.chars().map(|sign| Self::MODIFIERS.find(sign.to_ascii_lowercase()));
        signs.try_fold(0, |bits, index| Some(bits | 4 << index?)).filter(|bits| *bits > 0).map(Self)
    }

    pub fn has(self, option: Self) -> bool {
        self.0 & option.0 != 0
    }

    pub fn has_modifier(self, sign: &str) -> bool {
        Self::modifiers(sign).is_some_and(|modifier| self.has(modifier))
    }

    #[must_use]
    pub fn with(self, more: Self) -> Self {
        Self(self.0 | more.0)
    }
}

/// What kind of text a command takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wording {
    /// Numbers and conditions.
    Formula,
    /// Text that is stored or printed, where functions are usual.
    Value,
    /// Text for people, where `copy (of it)` is no sign of version 2.
    Prose,
    /// File names, titles and keys, where a plain word stays as it is.
    Path,
    /// Labels and programs' arguments, where only variables mean anything.
    Name,
}
