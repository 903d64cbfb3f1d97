//! Pairing brackets, and each `for` with its `end`.

use clickhost_sdk::{Diagnostic, Location, Report};

use super::line::{Line, Role};
use crate::program::{Command, Statement};

/// Brackets and loops nest independently of each other.
pub struct Blocks<'a> {
    file: &'a str,
    brackets: Vec<Open>,
    loops: Vec<Open>,
    after_if: bool,
}

struct Open {
    statement: u32,
    line: u32,
    column: u32,
    after_if: bool,
}

impl<'a> Blocks<'a> {
    pub fn new(file: &'a str) -> Self {
        Self { file, brackets: Vec::new(), loops: Vec::new(), after_if: false }
    }

    /// Takes in the last of `statements`, which was compiled from `line`.
    pub fn link(&mut self, line: Line, statements: &mut [Statement], report: &mut Report) {
        let here = statements.len() as u32 - 1;
        let after_if = std::mem::replace(&mut self.after_if, line.role == Role::Command("if"));
        let open = Open { statement: here, line: line.number, column: line.first.column, after_if };
        let at = || Location::new(self.file, line.number, line.first.column);
        let mut point = |from: u32, to: u32| {
            if let Command::If { otherwise: place, .. }
            | Command::For { end: place, .. }
            | Command::End { start: place }
            | Command::Break { start: place } = &mut statements[from as usize].command
            {
                *place = to;
            }
        };
        if after_if {
            point(here - 1, here + 1);
        }
        match line.role {
            // Until a line follows, there is nothing to skip.
            Role::Command("if") => point(here, here + 1),
            Role::Opener => self.brackets.push(open),
            Role::Closer => match self.brackets.pop() {
                Some(open) if open.after_if => point(open.statement - 1, here + 1),
                Some(_) => {}
                None => report.push(Diagnostic::warning(at(), "this bracket closes nothing")),
            },
            Role::Command("for") => self.loops.push(open),
            Role::Command("end") => match self.loops.pop() {
                Some(open) => {
                    point(open.statement, here);
                    point(here, open.statement);
                }
                None => report.push(
                    Diagnostic::error(at(), "this `end` has no `for`")
                        .with_help("`return` ends a script"),
                ),
            },
            Role::Command("break") => match self.loops.last() {
                Some(open) => point(here, open.statement),
                None => report.push(Diagnostic::error(at(), "this `break` is in no `for` loop")),
            },
            _ => {}
        }
    }

    pub fn finish(self, report: &mut Report) {
        let at = |open: &Open| Location::new(self.file, open.line, open.column);
        for open in &self.brackets {
            let remark = if open.after_if { Diagnostic::error } else { Diagnostic::warning };
            report.push(remark(at(open), "this bracket is never closed"));
        }
        for open in &self.loops {
            report.push(Diagnostic::error(at(open), "this `for` has no `end`"));
        }
    }
}
