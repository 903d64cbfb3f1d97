//! Reading the values of a command.

use clickhost_sdk::{Diagnostic, Grant, Severity, Word};

use super::{
    arity::{self, Outcome},
    parser::{Parsed, Parser},
};
use crate::{
    clause::{Clause, Function, KEYWORDS, Term},
    value::{Kind, digits},
};

/// Whether a word is plainly meant as a number or as several, such as `-1,200`.
pub fn is_numeral(word: &str) -> bool {
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
    unsigned.starts_with(|first: char| first.is_ascii_digit())
        && unsigned.bytes().all(|byte| byte.is_ascii_digit() || byte == b',')
}

impl Parser<'_, '_> {
    /// A clause that gives as many numbers as one of `counts`, which are in rising order.
    pub(super) fn values(
        &mut self,
        words: &[Word],
        counts: &[usize],
        form: &str,
    ) -> Parsed<Clause> {
        let (terms, outcome) = self.checked_terms(words, false)?;
        self.count(outcome, counts, form)?;
        Ok(terms)
    }

    pub(super) fn count(&mut self, outcome: Outcome, counts: &[usize], form: &str) -> Parsed<()> {
        let command = self.line.first;
        let most = counts.last().copied().unwrap_or(0);
        match outcome {
            Outcome::Unknown => {}
            Outcome::Numbers(count) if counts.contains(&count) => {}
            Outcome::Numbers(0) => return Err(self.incomplete(form)),
            Outcome::Numbers(count) if count > most => {
                let message = format!("this gives {count} values, and uses only the first {most}");
                let help = "an operator goes before its values, and a comment needs its own line";
                self.doubt(command, &message, help);
            }
            Outcome::Numbers(count) => {
                let values = if count == 1 { "value" } else { "values" };
                let message = format!("this `{}` cannot take {count} {values}", command.text);
                return Err(self.error(command, message).with_help(format!("write {form}")));
            }
            Outcome::Screenshot { .. } => return Err(self.error(command, arity::NOT_A_NUMBER)),
        }
        Ok(())
    }

    /// A clause whose every operator has its values, and what it gives.
    pub(super) fn checked_terms(
        &mut self,
        words: &[Word],
        is_color: bool,
    ) -> Parsed<(Clause, Outcome)> {
        let (mut terms, mut sources) = (Vec::with_capacity(words.len()), Vec::new());
        let mut rest = words.iter().copied();
        while let Some(word) = rest.next() {
            terms.push(match word.text {
                "at" if is_color && terms.is_empty() => Term::Function(Function::At),
                "input" => {
                    let wanted =
                        rest.next().ok_or_else(|| self.error(word, "`input` needs a word"))?;
                    Term::Input(self.context.as_mut().map_or(0, |it| it.inputs.intern(wanted.text)))
                }
                _ => self.term(word)?,
            });
            sources.push(word);
        }
        let checked = arity::check(&terms, self.survey);
        if checked.reads_screen {
            self.need(Grant::Screen);
        }
        let outcome = checked.outcome.map_err(|(index, problem)| {
            let help = if index > 0 && matches!(terms[index], Term::Binary(_)) {
                "an operator goes before its values, as in `< a b`"
            } else {
                ""
            };
            self.error(sources[index], problem).with_help(help)
        })?;
        Ok((terms.into(), outcome))
    }

    pub(super) fn term(&mut self, word: Word) -> Parsed<Term> {
        let variable = || self.survey.variables.slot(word.text).map(Term::Variable);
        if let Some(term) = Term::keyword(word.text).or_else(variable) {
            return Ok(term);
        }
        if word.text == ".timestamp" {
            return Err(self.error(word, "`.timestamp` is only for `printval`"));
        }
        let number = digits(word.text);
        if word.text.starts_with(|first: char| first.is_ascii_digit() || first == '-')
            && word.text.contains(['.', ','])
        {
            self.doubt_numeral(word, number);
        } else if !is_numeral(word.text) {
            self.remark(Severity::Warning, |parser| {
                let keywords = KEYWORDS.iter().map(|(keyword, _)| *keyword);
                let help = match word.text {
                    "at" => "`at X Y` can only be the value of a color".into(),
                    "//" => "a comment needs its own line".into(),
                    name => parser.suggest(name, keywords.chain(parser.survey.variables.iter())),
                };
                let message = format!("`{}` is never set, so it is worth {number}", word.text);
                Diagnostic::warning(parser.at(word), message).with_help(help)
            });
        }
        Ok(Term::Number(number))
    }

    /// `1,200` is a fair way to write a number, unless the command then lacks a value.
    fn doubt_numeral(&mut self, word: Word, number: i32) {
        let mut groups = word.text.trim_start_matches('-').split(',');
        let is_grouped = is_numeral(word.text)
            && groups.next().is_some_and(|first| first.len() <= 3)
            && groups.all(|group| group.len() == 3);
        let is_lone_click = ["left", "right", "middle"].contains(&self.line.first.text);
        if is_grouped && !(is_lone_click && self.line.rest().count() == 1) {
            return;
        }
        let help = if word.text.contains(',') {
            "only spaces separate values, as in `left 700 60`"
        } else {
            "Run has whole numbers only, and its times are in milliseconds"
        };
        let message = format!("`{}` is read as the one number {number}", word.text);
        self.remark(Severity::Warning, |parser| {
            Diagnostic::warning(parser.at(word), message).with_help(help)
        });
    }

    /// Whether a clause can give more than one number.
    pub(super) fn may_give_several(&self, terms: &[Term]) -> bool {
        match arity::check(terms, self.survey).outcome {
            Ok(Outcome::Numbers(count)) => count > 1,
            _ => terms.len() > 1 && terms.iter().any(|term| self.can_be_color(*term)),
        }
    }

    fn can_be_color(&self, term: Term) -> bool {
        matches!(term, Term::Variable(slot) if self.survey.usage(slot).can_be(Kind::Color))
    }
}
