//! The first pass over a script: its labels, its variables and the types that each can have.

use std::collections::HashMap;

use clickhost_sdk::Names;

use super::{
    MOST_STATEMENTS, MOST_VARIABLES,
    line::{Line, Role, lines},
};
use crate::{SHOUTING, clause::Term, value::Kind};

#[derive(Default)]
pub struct Survey<'a> {
    /// Every name that some line gives a value. Any other word is a constant.
    pub variables: Names,
    usages: Vec<Usage>,
    /// The first of each name.
    pub labels: HashMap<&'a str, Label>,
    /// The same names in the order of the text, so that suggestions are repeatable.
    pub label_names: Vec<&'a str>,
    pub statements: usize,
}

#[derive(Clone, Copy)]
pub struct Label {
    pub statement: u32,
    pub line: u32,
}

/// What a script does with one name.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// A bit for each type that it is given. Before that it is an int like any other name.
    kinds: u8,
    pub counts_a_loop: bool,
}

impl Usage {
    pub fn kinds(self) -> impl Iterator<Item = Kind> {
        Kind::ALL.into_iter().filter(move |kind| self.can_be(*kind))
    }

    pub fn can_be(self, kind: Kind) -> bool {
        self.kinds & 1 << kind as u8 != 0
    }

    /// Its type as far as counting values goes, where that is certain. Every number is an int.
    pub fn shape(self) -> Option<Kind> {
        let mut shapes = self.kinds().map(|kind| if kind.is_number() { Kind::Int } else { kind });
        let first = shapes.next()?;
        shapes.all(|other| other == first).then_some(first)
    }
}

pub fn is_reserved(name: &str) -> bool {
    name.starts_with('.') || name == "input" || Term::keyword(name).is_some()
}

impl<'a> Survey<'a> {
    /// Stops just past a limit, which the second pass reports.
    pub fn of(text: &'a str) -> Self {
        let mut survey = Self::default();
        if SHOUTING {
            // No script can spell this name, and it moves every other to a different slot.
            survey.assign("spare slot", Some(Kind::Int));
        }
        for line in lines(text).filter(Line::is_statement).take(MOST_STATEMENTS + 1) {
            match line.role {
                Role::Label(name) if !survey.labels.contains_key(name) => {
                    let label = Label { statement: survey.statements as u32, line: line.number };
                    survey.labels.insert(name, label);
                    survey.label_names.push(name);
                }
                Role::Command(command) if !line.is_too_long() => {
                    survey.note(command, line);
                }
                _ => {}
            }
            survey.statements += 1;
        }
        survey
    }

    pub fn usage(&self, slot: u32) -> Usage {
        self.usages[slot as usize]
    }

    fn note(&mut self, command: &str, line: Line) -> Option<()> {
        let mut words = line.rest().map(|word| word.text);
        match command {
            "create" => {
                let first = words.next()?;
                match Kind::named(first) {
                    Some(kind) => self.assign(words.next()?, Some(kind)),
                    None => self.assign(first, Some(Kind::Int)),
                }?;
            }
            "for" => self.assign(words.next()?, Some(Kind::Int))?.counts_a_loop = true,
            "loadimage" => _ = self.assign(words.next()?, Some(Kind::Screenshot)),
            "setargto" => _ = self.assign(words.nth(1)?, None),
            "set" | "+=" | "-=" | "*=" | "/=" | "%=" => _ = self.assign(words.next()?, None),
            _ => {}
        }
        Some(())
    }

    /// Notes that `name` gets a value of `kind`, or else of the type that it already has.
    fn assign(&mut self, name: &str, kind: Option<Kind>) -> Option<&mut Usage> {
        if is_reserved(name) || self.variables.len() > MOST_VARIABLES {
            return None;
        }
        let slot = self.variables.intern(name) as usize;
        self.usages.resize(self.variables.len(), Usage::default());
        let usage = &mut self.usages[slot];
        if kind.is_some() || usage.kinds == 0 {
            usage.kinds |= 1 << kind.unwrap_or(Kind::Int) as u8;
        }
        Some(usage)
    }
}
