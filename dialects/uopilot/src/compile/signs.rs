//! What shows that a file is written for 2.x.
//!
//! A sign is a command or syntax that 1.07 lacks. A word that could be part of a sentence, whether
//! in a comment or in a text to type, is never one.

use std::cell::LazyCell;

use clickhost_sdk::numbered_lines;

use super::keywords::{Flow, Keyword, has_arguments};
use crate::{
    code::{Comparison, Operator},
    library::{self, Entry, Parameter, Role},
    program::BlockKind,
    syntax::{
        BlockComments, Form, GameVariable, Kind, Lexer, Reserved, Token, Wording, first_word,
        without_comment,
    },
    version::Version,
};

/// The first sign of 2.x, with the number of its line.
pub fn first_sign(source: &str) -> Option<(u32, &str)> {
    let last_closing =
        LazyCell::new(|| source.rfind("*)").map(|offset| source.as_ptr().addr() + offset));
    numbered_lines(source).find_map(|(number, line)| {
        let line = line.trim_start();
        let sign = if line.starts_with("(*") {
            // A comment of one whole line is a comment in 1.07 too.
            let mut comments = BlockComments::default();
            let has_command = Keyword::starting(without_comment(comments.strip(line))).is_some();
            let is_closed_later =
                comments.is_open && *last_closing > Some(line.as_ptr().addr() + 1);
            (has_command || is_closed_later).then_some("(*")
        } else {
            in_line(without_comment(line))
        };
        Some((number, sign?))
    })
}

fn in_line(text: &str) -> Option<&str> {
    let (keyword, word, rest) = Keyword::starting(text)?;
    if keyword.since() == Version::Two {
        return keyword.is_evident(rest).then_some(word.text);
    }
    match keyword {
        Keyword::Flow(Flow::Test { kind: BlockKind::If | BlockKind::While, .. }) => {
            in_formula(rest, true)
        }
        Keyword::Flow(Flow::For | Flow::Repeat) => in_formula(rest, false),
        Keyword::Flow(Flow::Procedure) => {
            let parameter = Lexer::new(first_word(rest).1).next()?;
            matches!(parameter.kind, Kind::Variable(_)).then_some(text)
        }
        Keyword::Set => in_set(text, rest),
        Keyword::Builtin(entry) => {
            entry.sign.and_then(|sign| sign(rest)).or_else(|| match *entry.signature {
                [Parameter::Formula(Form::List { least: 0, .. })] => None,
                [Parameter::Formula(_)] => in_formula(rest, false),
                [Parameter::Rest(Wording::Prose)] => in_text(rest, Wording::Prose),
                _ => None,
            })
        }
        _ => None,
    }
}

fn in_set<'a>(line: &'a str, rest: &'a str) -> Option<&'a str> {
    let mut lexer = Lexer::new(rest);
    let name = lexer.next()?;
    match name.kind {
        Kind::Variable(_) if lexer.computed_script().is_some() => Some(line),
        Kind::Variable(_) if name.is_variable('$') => in_text(lexer.rest(), Wording::Value),
        Kind::Variable(_) if name.is_variable('#') => match lexer.rest() {
            "" => Some(line),
            value => in_formula(value, false),
        },
        Kind::Variable(_) => match lexer.group(Kind::OpenIndex, Kind::CloseIndex) {
            Some(index) => {
                in_formula(index, false).or_else(|| in_text(lexer.rest(), Wording::Value))
            }
            None => (!lexer.rest().is_empty() && !lexer.rest().starts_with('[')).then_some(line),
        },
        Kind::Reserved(Reserved::Timer(0) | Reserved::Game(_), _) => None,
        Kind::Reserved(Reserved::Timer(_), _) => Some(name.text),
        _ => library::setting(name.text).map(|_| name.text),
    }
}

fn new_entry(word: &str) -> Option<&'static Entry> {
    library::value(word).filter(|entry| entry.since == Version::Two)
}

/// Whether a formula has only variables, numbers, `and`, `or` and the signs of 1.07. Most do, and
/// this is much quicker than dividing them into tokens.
fn is_plainly_old(text: &str) -> bool {
    let is_plain = |byte: &u8| byte.is_ascii_digit() || b"+*/()[]".contains(byte);
    text.as_bytes().split(|byte| matches!(byte, b' ' | b',')).all(|word| match word {
        [b'#', name @ ..] => name.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_'),
        b"and" | b"or" | b"=" | b"<" | b">" | b"<>" | b"-" => true,
        _ => word.iter().all(is_plain),
    })
}

/// Looks at numbers or tests, each up to the first word of a comment.
fn in_formula(text: &str, is_condition: bool) -> Option<&str> {
    const MESSAGE: Reserved = Reserved::Game(GameVariable::LAST_MESSAGE);
    let mut lexer = (!is_plainly_old(text)).then(|| Lexer::new(text))?;
    let (mut previous, mut wants_value) = (None::<Token>, true);
    let (mut in_prose, mut is_compared, mut has_text) = (false, false, false);
    while let Some(token) = lexer.next() {
        wants_value = previous.is_none_or(|previous| match previous.kind {
            Kind::Arithmetic(Operator::Subtract) => !token.spaced,
            // A bracket after a value may hold a comment.
            Kind::Open => wants_value,
            kind => matches!(kind, Kind::Logic(_) | Kind::Comparison(_) | Kind::Arithmetic(_)),
        });
        let is_sign = match token.kind {
            Kind::Reserved(MESSAGE, _)
                if previous.is_none() && !matches!(lexer.peek()?.kind, Kind::Comparison(_)) =>
            {
                return None;
            }
            Kind::Logic(_) if is_condition => {
                (in_prose, is_compared, has_text) = (false, false, false);
                matches!(token.text, "&&" | "||")
            }
            Kind::Comparison(comparison) if is_condition && !is_compared => {
                (in_prose, is_compared) = (false, true);
                !matches!(comparison, Comparison::LESS | Comparison::GREATER)
                    && !matches!(token.text, "=" | "<>")
            }
            _ if in_prose => false,
            Kind::Quoted => wants_value,
            Kind::Reserved(reserved, _) => {
                has_text |=
                    matches!(reserved, Reserved::Game(it) if GameVariable::is_text(it.name()));
                matches!(reserved, Reserved::Timer(1..) | Reserved::WorkWindow)
            }
            Kind::Variable(_) => {
                has_text |= !token.is_variable('#');
                lexer.computed_script().is_some()
            }
            Kind::Word => {
                let is_call = lexer.peek().is_some_and(|next| next.kind == Kind::Open);
                in_prose = token.text.starts_with(char::is_alphabetic) && !token.is_word("random");
                let is_sign = new_entry(token.text).is_some_and(|entry| match entry.role {
                    Role::Function => {
                        is_call && (wants_value || is_evident_call(entry, &lexer, Wording::Value))
                    }
                    _ => !entry.is_english || (wants_value && !(is_compared && has_text)),
                });
                has_text |= in_prose;
                is_sign
            }
            _ => false,
        };
        if is_sign {
            return Some(token.text);
        }
        previous = Some(token);
    }
    None
}

/// Whether a function's name and the bracket that the lexer is at cannot be words of a sentence.
fn is_evident_call(entry: &Entry, lexer: &Lexer, wording: Wording) -> bool {
    let Some(bracket) = lexer.peek().filter(|next| next.kind == Kind::Open) else { return false };
    let takes_array = lexer.clone().nth(1).is_some_and(|first| first.is_variable('%'));
    let is_usual = !bracket.spaced || wording == Wording::Value || takes_array;
    !entry.is_english || (is_usual && has_arguments(lexer.rest()))
}

fn in_text(text: &str, wording: Wording) -> Option<&str> {
    let mut lexer = Lexer::new(text);
    if wording == Wording::Value {
        // A value that is one quoted text, one call or one made-up word is no sentence.
        let first = lexer.next()?;
        let is_new = match (first.kind, new_entry(first.text)) {
            (_, Some(entry)) if entry.role == Role::Function => lexer.open_group().is_some(),
            (_, Some(entry)) => !entry.is_english,
            (kind, None) => matches!(
                kind,
                Kind::Quoted | Kind::Reserved(Reserved::Timer(1..) | Reserved::WorkWindow, _)
            ),
        };
        if is_new && lexer.peek().is_none() {
            return Some(first.text);
        }
    }
    let mut lexer = text.contains('(').then(|| Lexer::new(text))?;
    while let Some(token) = lexer.next() {
        let entry = new_entry(token.text).filter(|entry| entry.role == Role::Function);
        if entry.is_some_and(|entry| is_evident_call(entry, &lexer, wording)) {
            return Some(token.text);
        }
    }
    None
}
