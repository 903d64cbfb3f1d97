//! Finding where an argument ends, before anything in it is substituted.

use super::{Role, table};
use crate::{
    code::Operator,
    syntax::{Kind, Lexer, Token},
    version::Version,
};

fn is_gap(character: char) -> bool {
    character.is_whitespace() || character == ','
}

/// A text without the blanks and commas at its start.
pub fn skip_gap(text: &str) -> &str {
    text.trim_start_matches(is_gap)
}

/// The first word, which may be empty, and the text after it. Quoted text, a call and an array's
/// element are parts of a word whatever blanks they hold.
pub fn next_word(text: &str) -> (&str, &str) {
    let text = skip_gap(text);
    let (mut lexer, mut end) = (Lexer::new(text), 0);
    while let Some(token) = lexer.peek() {
        // The lexer also skips semicolons, which here are ordinary signs.
        if let Some(gap) = text[end..token.start].find(is_gap) {
            return text.split_at(end + gap);
        }
        if token.kind == Kind::Open {
            lexer.open_group();
        } else {
            lexer.next();
            take_attached(token, &mut lexer);
        }
        end = lexer.position();
    }
    text.split_at(text[end..].find(is_gap).map_or(text.len(), |gap| end + gap))
}

/// The words of a text.
pub fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let word;
        (word, text) = next_word(text);
        (!word.is_empty()).then_some(word)
    })
}

/// Moves past what belongs to a token, and gives whether they can stand for a number together.
fn take_attached(token: Token, lexer: &mut Lexer) -> bool {
    match token.kind {
        Kind::Variable(_) => {
            lexer.computed_script();
            let is_indexed = token.is_variable('%') && lexer.rest().starts_with('[');
            if is_indexed && lexer.group(Kind::OpenIndex, Kind::CloseIndex).is_none() {
                // An index that never closes takes the rest, which is then searched only once.
                lexer.for_each(drop);
            }
            is_indexed || !token.is_variable('%')
        }
        Kind::Word => table::value(token.text).is_some_and(|entry| {
            let is_word = entry.role == Role::Word;
            !(is_word && entry.refusal().is_some())
                && entry.take_arguments(lexer, Version::Two).is_some()
        }),
        Kind::Reserved(..) => {
            lexer.skip_empty_brackets();
            true
        }
        kind => matches!(kind, Kind::Integer(_) | Kind::Quoted),
    }
}

/// The expression that a text starts with, if it does, and the text after it.
pub fn next_number(text: &str) -> Option<(&str, &str)> {
    let text = skip_gap(text);
    let mut lexer = Lexer::new(text);
    loop {
        let token = lexer.peek()?;
        let is_operand = match token.kind {
            Kind::Arithmetic(Operator::Add | Operator::Subtract) => {
                lexer.next();
                continue;
            }
            Kind::Open => lexer.group(Kind::Open, Kind::Close).is_some(),
            _ => take_attached(lexer.next()?, &mut lexer),
        };
        if !is_operand {
            return None;
        }
        let mut ahead = lexer.clone();
        match ahead.next() {
            Some(sign @ Token { kind: Kind::Arithmetic(operator), .. }) => {
                let is_touching = ahead.peek().is_some_and(|next| !next.spaced);
                if operator == Operator::Subtract && sign.spaced && is_touching {
                    break;
                }
                lexer = ahead;
            }
            Some(next) if next.spaced || next.kind == Kind::Open || next.is_variable('%') => break,
            Some(Token { kind: Kind::Variable(_), .. }) => {}
            Some(_) => return None,
            None => break,
        }
    }
    Some(text.split_at(lexer.position()))
}

/// The brackets that a text starts with, if it does, and the text after them.
pub fn next_group(text: &str) -> Option<(&str, &str)> {
    let text = skip_gap(text);
    let mut lexer = Lexer::new(text);
    lexer.group(Kind::Open, Kind::Close).map(|_| text.split_at(lexer.position()))
}
