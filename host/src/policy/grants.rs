//! What the user allows.

use std::{collections::BTreeSet, fmt, str::FromStr};

use crate::{
    failure::{Failure, Result, Status},
    os,
};

/// Something that a script may be allowed to do.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Grant {
    /// Moving, clicking and scrolling.
    Mouse,
    /// Pixels, scans and screenshots.
    Screen,
    /// Reading beneath the root folder.
    Files,
    /// The script's private store.
    Storage,
    /// A window of its own, and sound.
    Stage,
    /// Keys and text.
    Keyboard,
    /// Finding, raising, altering and closing other programs' windows.
    Windows,
    /// Starting exactly this program. Denying the empty name denies every program.
    Exec(String),
    /// Reading and replacing the clipboard's text.
    Clipboard,
}

const NAMED: [(&str, Grant); 8] = [
    ("mouse", Grant::Mouse),
    ("screen", Grant::Screen),
    ("files", Grant::Files),
    ("storage", Grant::Storage),
    ("stage", Grant::Stage),
    ("keyboard", Grant::Keyboard),
    ("windows", Grant::Windows),
    ("clipboard", Grant::Clipboard),
];

impl Grant {
    /// Whether a script has this without asking.
    pub fn is_default(&self) -> bool {
        !matches!(self, Self::Keyboard | Self::Windows | Self::Clipboard | Self::Exec(_))
    }

    pub(crate) fn meaning(&self) -> String {
        match self {
            Self::Mouse => "move and click the mouse".into(),
            Self::Screen => "read the screen".into(),
            Self::Files => "read files in its folder".into(),
            Self::Storage => "keep values between runs".into(),
            Self::Stage => "open a window or play sound".into(),
            Self::Keyboard => "press keys and type".into(),
            Self::Windows => "find, move or close other windows".into(),
            Self::Clipboard => "read or replace the clipboard".into(),
            Self::Exec(program) => format!("start the program {program}"),
        }
    }

    pub(crate) fn flag(&self) -> String {
        format!("--allow {}", os::shell_word(&self.to_string()))
    }
}

impl FromStr for Grant {
    type Err = Failure;

    fn from_str(text: &str) -> Result<Self> {
        if let Some(program) = text.strip_prefix("exec=").or((text == "exec").then_some("")) {
            return Ok(Self::Exec(program.into()));
        }
        NAMED.into_iter().find(|(name, _)| *name == text).map(|(_, grant)| grant).ok_or_else(|| {
            let names = NAMED.map(|(name, _)| name).join(", ");
            Status::Usage
                .because(format!("`{text}` is no grant; the grants are {names} and exec=PROGRAM"))
        })
    }
}

impl fmt::Display for Grant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exec(program) => write!(formatter, "exec={program}"),
            _ => formatter.write_str(
                NAMED.iter().find(|(_, grant)| grant == self).map_or("", |(name, _)| name),
            ),
        }
    }
}

/// The default grants, plus those allowed, less those denied.
#[derive(Clone, Debug, Default)]
pub struct Grants {
    allowed: BTreeSet<Grant>,
    denied: BTreeSet<Grant>,
    everything: bool,
}

impl Grants {
    /// Adds a grant, unless it is denied too.
    pub fn allow(&mut self, grant: Grant) {
        self.allowed.insert(grant);
    }

    /// Takes a grant away, whatever allows it.
    pub fn deny(&mut self, grant: Grant) {
        self.denied.insert(grant);
    }

    /// Whether the script has a grant.
    pub fn has(&self, grant: &Grant) -> bool {
        (self.everything || grant.is_default() || self.allowed.contains(grant))
            && !self.is_denied(grant)
    }

    pub(crate) fn is_denied(&self, grant: &Grant) -> bool {
        self.denied.contains(grant)
            || matches!(grant, Grant::Exec(_)) && self.denied.contains(&Grant::Exec(String::new()))
    }

    /// The grants of a dry run, in which nothing is real.
    pub(crate) fn all_but_denied(&self) -> Self {
        Self { everything: true, ..self.clone() }
    }

    pub(crate) fn require(&self, grant: &Grant) -> Result<()> {
        if self.has(grant) {
            return Ok(());
        }
        let remedy = match (self.is_denied(grant), grant.is_default()) {
            (true, true) => format!("--deny {grant} forbids it"),
            (true, false) => format!("--deny forbids it, even with {}", grant.flag()),
            (false, _) => format!("that needs {}", grant.flag()),
        };
        Err(Status::Refused
            .because(format!("the script wants to {}, and {remedy}", grant.meaning())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exec(program: &str) -> Grant {
        Grant::Exec(program.into())
    }

    #[test]
    fn deny_wins_even_in_a_dry_run() {
        let mut grants = Grants::default();
        grants.deny(Grant::Keyboard);
        grants.allow(Grant::Keyboard);
        grants.deny("exec".parse().unwrap());
        let dry = grants.all_but_denied();
        assert!(
            !grants.has(&Grant::Keyboard) && !dry.has(&Grant::Keyboard) && !dry.has(&exec("ls"))
        );
        assert!(dry.has(&Grant::Windows) && !grants.has(&Grant::Windows));
    }

    #[test]
    fn exec_allows_exactly_one_spelling() {
        let mut grants = Grants::default();
        grants.allow("exec=ls".parse().unwrap());
        assert_eq!(
            ["ls", "./ls", "LS", "ls -l", ""].map(|name| grants.has(&exec(name))),
            [true, false, false, false, false]
        );
    }
}
