//! What can be wrong with parameters.

use clickhost_sdk::{Diagnostic, Location, quote};

use super::{Kind, MOST_NESTING, MOST_TOKENS, Reserved, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Problem {
    NoNumber,
    Fraction,
    Leftover,
    NoOption,
    Unclosed,
    TooDeep,
    TooLong,
    NoCondition,
    MissingSide,
    Negation,
}

/// A problem and its token, or none at the end of the text. The parser tries readings and drops
/// them, so the message is made only on request.
#[derive(Clone, Copy, Debug)]
pub struct Fault<'a> {
    pub(super) problem: Problem,
    pub token: Option<Token<'a>>,
}

impl Fault<'_> {
    /// Whether no other reading of the text could succeed.
    pub(super) fn is_final(&self) -> bool {
        matches!(self.problem, Problem::TooDeep | Problem::TooLong)
    }

    /// Whether the text has something other than a number where one belongs.
    pub fn is_no_number(&self) -> bool {
        matches!(self.problem, Problem::NoNumber | Problem::Leftover)
    }

    pub fn diagnostic(&self, at: Location) -> Diagnostic {
        let found = quote(self.token.map_or("", |token| token.text));
        let (message, help) = match (self.problem, self.token.map(|token| token.kind)) {
            (Problem::NoNumber, None) => ("a number is missing".into(), ""),
            (Problem::NoNumber, Some(Kind::Reserved(Reserved::Game(variable), _))) => {
                return missing_feed(variable.name(), at);
            }
            (Problem::NoNumber, Some(Kind::Variable(_))) if found.starts_with("`%") => {
                (format!("the array {found} needs an index"), "write it as in `%list [1]`")
            }
            (Problem::NoNumber, Some(Kind::Variable(_))) => {
                (format!("{found} has no value"), "give it one with `set` first")
            }
            (Problem::NoNumber, _) => (format!("expected a number, found {found}"), ""),
            (Problem::Fraction, _) => ("numbers are whole, so they take no point".into(), ""),
            (Problem::Leftover, _) => (format!("did not expect {found} here"), ""),
            (Problem::NoOption, _) => (
                format!("{found} is no parameter of this command"),
                "if it is a comment, start it with //",
            ),
            (Problem::Unclosed, _) => {
                (format!("this {found} is not closed where it should be"), "")
            }
            (Problem::TooDeep, _) => (format!("brackets nest more than {MOST_NESTING} deep"), ""),
            (Problem::TooLong, _) => {
                (format!("the parameters have more than {MOST_TOKENS} words and signs"), "")
            }
            (Problem::NoCondition, _) => (
                "expected a condition".into(),
                "write a comparison such as `#n < 5`, or `X Y COLOUR`, or `lastmsg TEXT`",
            ),
            (Problem::MissingSide, _) => (format!("{found} needs a value on each side"), ""),
            (Problem::Negation, _) => {
                ("`not` is not supported".into(), "use `if_not` or `while_not`")
            }
        };
        Diagnostic::error(at, message).with_help(help)
    }
}

/// The error for using a game variable without a feed.
pub fn missing_feed(name: &str, at: Location) -> Diagnostic {
    Diagnostic::error(
        at,
        format!("`{name}` is a game variable, and there is no --feed to supply it"),
    )
    .with_help(format!(
        "pass --feed FILE with JSON lines that name it, or write \"{name}\" for the word"
    ))
}
