//! From tokens to postfix code: literals, variables and functions.

use super::{
    Form, Kind, Parser, Reserved, Token, fault::Problem, fold, parser::Parsed, with_lower_case,
};
use crate::code::{Code, Variable};

impl<'a> Parser<'a, '_> {
    pub(super) fn operand(&mut self) -> Parsed<'a> {
        let no_number = self.fault(Problem::NoNumber);
        let token = self.peek().ok_or(no_number)?;
        if token.kind == Kind::Open {
            return self.bracketed(Kind::Close, |parser| parser.sum(false));
        }
        self.position += 1;
        let code = match token.kind {
            Kind::Integer(_) if self.has_fraction() => return Err(self.fault(Problem::Fraction)),
            Kind::Integer(value) => Some(Code::Constant(value)),
            Kind::Word
                if self.form == Form::Duration && token.text.starts_with(char::is_numeric) =>
            {
                milliseconds(token.text).map(Code::Constant)
            }
            _ if self.names.is_some() => self.unsubstituted(token)?,
            _ => None,
        };
        self.code.push(code.ok_or(no_number)?);
        Ok(())
    }

    fn has_fraction(&self) -> bool {
        matches!(&self.tokens[self.position..], [point, digits, ..]
            if point.text == "." && !point.spaced && !digits.spaced
                && digits.text.starts_with(char::is_numeric))
    }

    /// An operand that substitution would replace, whose first token has been taken.
    fn unsubstituted(&mut self, token: Token<'a>) -> Parsed<'a, Option<Code>> {
        let next = self.peek().map(|next| next.kind);
        Ok(match token.kind {
            Kind::Variable(_) if token.is_variable('%') => {
                if next != Some(Kind::OpenIndex) {
                    return Ok(None);
                }
                let count = self.bracketed(Kind::CloseIndex, |parser| parser.list(1, 2, None))?;
                self.variable(token).map(|array| Code::Element { array, has_column: count == 2 })
            }
            Kind::Variable(None) => self.variable(token).map(|variable| Code::Own(variable.slot)),
            Kind::Variable(_) => self.variable(token).map(Code::Qualified),
            Kind::Reserved(Reserved::Timer(timer), script) => Some(Code::Timer { timer, script }),
            Kind::Reserved(..) | Kind::Quoted => Some(Code::Textual),
            Kind::Word if next == Some(Kind::Open) => self.function(token)?,
            _ => None,
        })
    }

    fn function(&mut self, name: Token<'a>) -> Parsed<'a, Option<Code>> {
        self.bracketed(Kind::Close, |parser| {
            if name.is_word("random") {
                parser.sum(false).map(|()| Some(Code::Random))
            } else if name.is_word("size") {
                let array = parser.peek().filter(|token| token.is_variable('%'));
                parser.position += usize::from(array.is_some());
                Ok(array.and_then(|array| parser.variable(array)).map(Code::Size))
            } else {
                parser.position = parser.next_outside_brackets(|_| false);
                Ok(name.is_word("findwindow").then_some(Code::Textual))
            }
        })
    }

    fn variable(&self, token: Token) -> Option<Variable> {
        let Kind::Variable(script) = token.kind else { return None };
        Some(Variable { slot: self.names?.slot(&fold(token.name()))?, script })
    }
}

/// The value of a word such as `90s`.
fn milliseconds(word: &str) -> Option<i64> {
    let (digits, suffix) = word.split_at(word.find(|next: char| !next.is_ascii_digit())?);
    Some(digits.parse::<i64>().ok()?.saturating_mul(unit(suffix)?))
}

pub fn unit(word: &str) -> Option<i64> {
    with_lower_case(word, |word| match word {
        "ms" => Some(1),
        "s" | "sec" => Some(1000),
        "m" | "min" => Some(60_000),
        "h" | "hour" => Some(3_600_000),
        _ => None,
    })
}
