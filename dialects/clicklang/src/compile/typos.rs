//! Finds comments that were meant as commands.

use clickhost_sdk::{Diagnostic, Location, Report, closest, words};

use super::{
    FUNC_EXTENSION,
    commands::{COMMANDS, Statement, parse_line},
    has_extension,
    symbols::Symbols,
};
use crate::program::{Action, Text};

/// Comparing a word with every command is slow, and a file can hold millions of comments.
const MOST_INSPECTED: usize = 20_000;

/// A comment that becomes a statement once its first word is mended.
struct Suspect {
    warning: Diagnostic,
    /// The variables that it would read. Prose reads ones that nothing sets.
    reads: Vec<String>,
}

#[derive(Default)]
pub struct Typos {
    inspected: usize,
    suspects: Vec<Suspect>,
}

impl Typos {
    pub fn inspect(&mut self, comment: &str, path: &str, line: u32) {
        if self.inspected < MOST_INSPECTED && !comment.trim_start().is_empty() {
            self.inspected += 1;
            self.suspects.extend(suspect(comment, path, line));
        }
    }

    /// Warns of the current mod's suspects, now that its variables are known.
    pub fn report(&mut self, symbols: &Symbols, report: &mut Report) {
        for Suspect { warning, reads } in self.suspects.drain(..) {
            if reads.iter().all(|name| symbols.is_assigned(name)) {
                report.push(warning);
            }
        }
    }
}

fn suspect(comment: &str, path: &str, line: u32) -> Option<Suspect> {
    let first = words(comment).next()?;
    // `#quit` is a command that was put aside on purpose.
    if !first.text.starts_with(|start: char| start.is_alphabetic() || start == '[') {
        return None;
    }
    let command = closest(first.text, COMMANDS.iter().map(|(name, _)| *name))?;
    let mended = format!("{command}{}", &comment[first.offset + first.text.len()..]);
    let mut symbols = Symbols::new();
    let parsed = parse_line(&mended, &mut symbols)?.ok().filter(|line| line.surplus.is_none())?;
    // These take any words and have short names, so they would match much prose.
    let is_prose = match parsed.statement {
        Statement::Act(Action::Log(Text::Literal(_))) => true,
        Statement::Func(file) => {
            let same_letters = first.text.len() == command.len()
                && command.chars().all(|letter| first.text.to_lowercase().contains(letter));
            !has_extension(file, FUNC_EXTENSION) && (!same_letters || file.contains(' '))
        }
        _ => false,
    };
    if is_prose {
        return None;
    }
    // "Set the goal" is prose unless `the` is a variable, but "Set speed 5" never is.
    let is_wordy = command.len() <= 3 && !comment.contains(|digit: char| digit.is_ascii_digit());
    let reads =
        symbols.variables().filter(|(_, variable)| is_wordy || variable.first_read.is_some());
    let at = Location::new(path, line, first.column);
    Some(Suspect {
        warning: Diagnostic::mistyped_command(at, first.text, command),
        reads: reads.map(|(name, _)| name.into()).collect(),
    })
}
