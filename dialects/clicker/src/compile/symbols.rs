//! Labels and variables, which a line may use before another defines them.

use std::collections::{HashMap, HashSet};

use clickhost_sdk::{Diagnostic, Location, Names, Report, Word};

use crate::program::{Command, Statement};

#[derive(Default)]
pub struct Symbols {
    labels: Names,
    places: HashMap<u32, Place>,
    label_uses: Vec<Use>,
    variables: Names,
    set_variables: HashSet<u32>,
    /// Where each variable is first read, unless an earlier line sets it.
    first_reads: Vec<Use>,
}

struct Place {
    statement: u32,
    line: u32,
}

struct Use {
    slot: u32,
    line: u32,
    column: u32,
}

impl Symbols {
    pub fn len(&self) -> usize {
        self.labels.len() + self.variables.len()
    }

    /// Puts a label after `statements`.
    pub fn place_label(
        &mut self,
        name: Word,
        line: u32,
        statements: &[Statement],
        report: &mut Report,
    ) {
        let place = Place { statement: statements.len() as u32, line };
        let first = self.places.entry(self.labels.intern(name.text)).or_insert(place).line;
        if first != line {
            let message = format!("line {first} already has the label `{}`", name.text);
            report.push(Diagnostic::error(Location::new("", line, name.column), message));
        }
    }

    pub fn use_label(&mut self, name: Word, line: u32) -> u32 {
        let slot = self.labels.intern(name.text);
        self.label_uses.push(Use { slot, line, column: name.column });
        slot
    }

    pub fn set_variable(&mut self, name: &str) -> u32 {
        let slot = self.variables.intern(name);
        self.set_variables.insert(slot);
        slot
    }

    pub fn read_variable(&mut self, name: Word, line: u32) -> u32 {
        self.variables.slot(name.text).unwrap_or_else(|| {
            let slot = self.variables.intern(name.text);
            self.first_reads.push(Use { slot, line, column: name.column });
            slot
        })
    }

    /// Points jumps and calls at statements, reports names that nothing defines, and gives the
    /// names of the variables.
    pub fn resolve(self, statements: &mut [Statement], report: &mut Report) -> Names {
        for statement in statements {
            if let Command::Jump { target, .. } | Command::Call { target } = &mut statement.command
            {
                *target = self.places.get(target).map_or(0, |place| place.statement);
            }
        }
        let is_placed = |slot| self.places.contains_key(&slot);
        report_undefined(&self.label_uses, &self.labels, is_placed, report, |at, name| {
            Diagnostic::error(at, format!("there is no label `{name}`"))
        });
        // Only a warning: the original runs a script until it comes to such a line.
        let is_set = |slot| self.set_variables.contains(&slot);
        report_undefined(&self.first_reads, &self.variables, is_set, report, |at, name| {
            let message = format!("`{name}` is no number and is never set, so this line will fail");
            Diagnostic::warning(at, message)
        });
        self.variables
    }
}

/// Reports each use of a name that is not defined, with a suggestion.
fn report_undefined(
    uses: &[Use],
    names: &Names,
    is_defined: impl Fn(u32) -> bool,
    report: &mut Report,
    describe: fn(Location, &str) -> Diagnostic,
) {
    let defined: Vec<_> = (0..).zip(names.iter()).filter(|(slot, _)| is_defined(*slot)).collect();
    for used in uses.iter().filter(|used| !is_defined(used.slot)) {
        let name = names.name(used.slot);
        let diagnostic = describe(Location::new("", used.line, used.column), name);
        if report.is_full(diagnostic.severity) {
            break;
        }
        let help = report.suggest(name, defined.iter().map(|(_, name)| *name));
        report.push(diagnostic.with_help(help));
    }
}
