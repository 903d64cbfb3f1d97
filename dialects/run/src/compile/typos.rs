//! Finding comments that were probably meant as commands.

use clickhost_sdk::{Diagnostic, Location, Report, closest, is_key};

use super::{
    clauses::is_numeral,
    line::{COMMANDS, Line, Role},
    options::OPTIONS,
    parser::Parser,
    survey::{Survey, is_reserved},
};
use crate::{options::Order, value::Kind};

/// Comparing spellings is slow, and a huge file of comments should still be checked at once.
const MOST_COMPARISONS: u32 = 20_000;

pub struct Typos<'a> {
    file: &'a str,
    survey: &'a Survey<'a>,
    comparisons: u32,
}

impl<'a> Typos<'a> {
    pub fn new(file: &'a str, survey: &'a Survey) -> Self {
        Self { file, survey, comparisons: 0 }
    }

    /// Warns if the first word is nearly a command and the rest is what that command takes.
    pub fn check(&mut self, comment: Line, report: &mut Report) {
        let first = comment.first;
        let at = || Location::new(self.file, comment.number, first.column);
        if let Some((command @ ("type" | "print" | "println"), _)) = first.text.split_once('.') {
            let meant = format!("{command} .TEXT");
            return report.push(Diagnostic::mistyped_command(at(), first.text, &meant));
        }
        if let Some(meant) = self.parted(comment) {
            return report.push(Diagnostic::mistyped_command(at(), first.text, &meant));
        }
        if self.comparisons == MOST_COMPARISONS
            || !first.text.chars().all(char::is_alphabetic)
            || comment.is_too_long()
        {
            return;
        }
        self.comparisons += 1;
        let Some(meant) = closest(first.text, COMMANDS.iter().copied()) else { return };
        let mended = Line { role: Role::Command(meant), ..comment };
        if !self.is_prose(meant, mended) && Parser::accepts(self.survey, mended) {
            report.push(Diagnostic::mistyped_command(at(), first.text, meant));
        }
    }

    /// The start of a line with a blank after its command, if that makes a statement of it. The
    /// original needs no blank there.
    fn parted(&mut self, comment: Line) -> Option<String> {
        let word = comment.first.text;
        if self.comparisons == MOST_COMPARISONS || comment.is_too_long() {
            return None;
        }
        COMMANDS.iter().find_map(|command| {
            let operand = word.strip_prefix(command)?;
            self.comparisons = MOST_COMPARISONS.min(self.comparisons + 1);
            let text = format!("{command} {}", comment.text.trim_start().strip_prefix(command)?);
            let mended = Line::new(comment.number, &text)?;
            let takes_operands = !["jumpback", "end", "break", "return", "quit"].contains(command);
            let is_operator = command.ends_with('=');
            // Words such as `runs` and `setting` start with a command too.
            let is_meant = match *command {
                "run" => false,
                _ => is_operator || takes_operands && !self.is_prose(command, mended),
            };
            (is_meant && Parser::accepts(self.survey, mended))
                .then(|| format!("{command} {operand}"))
        })
    }

    /// Nearly any words are valid values, so the grammar alone would accept sentences.
    fn is_prose(&self, command: &str, line: Line) -> bool {
        let mut words = line.rest().map(|word| word.text);
        let is_value = |word: &str| {
            is_numeral(word) || is_reserved(word) || self.survey.variables.slot(word).is_some()
        };
        match command {
            _ if line.takes_text() => words.next().is_some_and(|word| !word.starts_with('.')),
            "jump" | "call" => !words.all(|word| self.survey.labels.contains_key(word)),
            "press" | "release" => !words.all(is_key),
            "create" => words.next().and_then(Kind::named).is_none(),
            "for" | "setargto" => !words.skip(1).all(is_value),
            "optionon" | "optionoff" => !words.next().is_some_and(|word| OPTIONS.contains(&word)),
            _ => !words.all(|word| is_value(word) || Order::DIRECTIONS.contains(&word)),
        }
    }
}
