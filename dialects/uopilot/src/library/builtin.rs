//! A row of a family's table.

use clickhost_sdk::{Diagnostic, Grant, Halt};

use super::{Parameter, Review, call::Call};
use crate::{machine::value::Value, version::Version};

pub type Done = Result<(), Halt>;
/// [`Value::Unset`] leaves the name in the text as it is written.
pub type Given = Result<Value, Halt>;
pub type Check = fn(&mut Review) -> Result<(), Diagnostic>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// Starts a line.
    Command,
    /// Has arguments in brackets, and is replaced by its value.
    Function,
    /// Is replaced by its value.
    Word,
    /// Follows `set`.
    Setting,
    /// Follows `get`.
    Query,
}

#[derive(Clone, Copy)]
pub enum Run {
    Action(fn(&mut Call) -> Done),
    Value(fn(&mut Call) -> Given),
    /// Why it is not offered.
    Refused(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Mouse,
    Screen,
    Files,
    Storage,
    Stage,
    Keyboard,
    Windows,
    Clipboard,
    Feed,
}

impl Need {
    pub fn grant(self) -> Option<Grant> {
        Some(match self {
            Self::Mouse => Grant::Mouse,
            Self::Screen => Grant::Screen,
            Self::Files => Grant::Files,
            Self::Storage => Grant::Storage,
            Self::Stage => Grant::Stage,
            Self::Keyboard => Grant::Keyboard,
            Self::Windows => Grant::Windows,
            Self::Clipboard | Self::Feed => return None,
        })
    }
}

#[derive(Clone, Copy)]
pub struct Builtin {
    /// In lower case, with blanks between them.
    pub names: &'static str,
    pub role: Role,
    pub signature: &'static [Parameter],
    pub run: Run,
    pub needs: &'static [Need],
    pub since: Version,
    /// Whether its names are ordinary words, which a sentence could hold.
    pub is_english: bool,
    /// Whether a function does something, so that it can be a line of its own.
    pub acts: bool,
    /// Checks more than the signature can, before the script runs.
    pub review: Option<Check>,
    /// Finds syntax that only 2.x has among the parameters of a command of 1.07.
    pub sign: Option<fn(&str) -> Option<&str>>,
}

type Signature = &'static [Parameter];

pub const fn command(
    names: &'static str,
    signature: Signature,
    run: fn(&mut Call) -> Done,
) -> Builtin {
    Builtin::new(names, Role::Command, signature, Run::Action(run))
}

pub const fn function(
    names: &'static str,
    signature: Signature,
    run: fn(&mut Call) -> Given,
) -> Builtin {
    Builtin::new(names, Role::Function, signature, Run::Value(run))
}

pub const fn word(names: &'static str, run: fn(&mut Call) -> Given) -> Builtin {
    Builtin::new(names, Role::Word, &[], Run::Value(run))
}

pub const fn setting(
    names: &'static str,
    signature: Signature,
    run: fn(&mut Call) -> Done,
) -> Builtin {
    Builtin::new(names, Role::Setting, signature, Run::Action(run))
}

pub const fn query(
    names: &'static str,
    signature: Signature,
    run: fn(&mut Call) -> Done,
) -> Builtin {
    Builtin::new(names, Role::Query, signature, Run::Action(run))
}

pub const fn refused(names: &'static str, role: Role, reason: &'static str) -> Builtin {
    Builtin::new(names, role, &[], Run::Refused(reason))
}

impl Builtin {
    const fn new(names: &'static str, role: Role, signature: Signature, run: Run) -> Self {
        Self {
            names,
            role,
            signature,
            run,
            needs: &[],
            since: Version::Two,
            is_english: false,
            acts: false,
            review: None,
            sign: None,
        }
    }

    /// Marks what 1.07 has too.
    pub const fn old(self) -> Self {
        Self { since: Version::One, ..self }
    }

    pub const fn english(self) -> Self {
        Self { is_english: true, ..self }
    }

    pub const fn acting(self) -> Self {
        Self { acts: true, ..self }
    }

    pub const fn taking(self, signature: Signature) -> Self {
        Self { signature, ..self }
    }

    pub const fn needing(self, needs: &'static [Need]) -> Self {
        Self { needs, ..self }
    }

    pub const fn reviewed(self, review: Check) -> Self {
        Self { review: Some(review), ..self }
    }

    pub const fn signed(self, sign: fn(&str) -> Option<&str>) -> Self {
        Self { sign: Some(sign), ..self }
    }
}
