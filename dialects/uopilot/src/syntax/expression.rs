//! From tokens to postfix code: one number.

use super::{
    Form, Kind, Parser, Reserved, Token, fault::Problem, fold, parser::Parsed, time::milliseconds,
};
use crate::{
    code::{Code, Operator, Variable},
    real,
    version::Version,
};

impl<'a> Parser<'a, '_> {
    /// In a list, a minus after a separator that touches its number starts the next parameter.
    pub(super) fn sum(&mut self, listed: bool) -> Parsed<'a> {
        self.product()?;
        while let Some(sign) = self.peek() {
            let Kind::Arithmetic(operator) = sign.kind else { break };
            if let Some(next) = self.tokens.get(self.position + 1)
                && sign.spaced
                && match operator {
                    Operator::Subtract => {
                        (listed && !next.spaced) || self.is_comment(self.position + 1)
                    }
                    Operator::Add => listed && !next.spaced && self.plus_separates,
                    _ => false,
                }
            {
                break;
            }
            self.position += 1;
            self.product()?;
            self.code.push(Code::Apply(operator));
        }
        Ok(())
    }

    /// Whether a token after a dash is prose, as in `wait 50 - let it load`.
    fn is_comment(&self, index: usize) -> bool {
        let token = &self.tokens[index];
        !matches!(self.form, Form::Number | Form::Reals { .. })
            && token.kind == Kind::Word
            && token.text.starts_with(char::is_alphabetic)
            && self.tokens.get(index + 1).is_none_or(|next| next.kind != Kind::Open)
    }

    fn product(&mut self) -> Parsed<'a> {
        self.signed()?;
        while let Some(Kind::Arithmetic(operator @ (Operator::Multiply | Operator::Divide))) =
            self.peek().map(|token| token.kind)
        {
            self.position += 1;
            self.signed()?;
            self.code.push(Code::Apply(operator));
        }
        Ok(())
    }

    fn signed(&mut self) -> Parsed<'a> {
        let mut negative = false;
        while let Some(Kind::Arithmetic(sign @ (Operator::Add | Operator::Subtract))) =
            self.peek().map(|token| token.kind)
        {
            negative ^= sign == Operator::Subtract;
            self.position += 1;
        }
        self.operand()?;
        match self.code.last_mut() {
            Some(Code::Constant(value)) if negative => *value = value.wrapping_neg(),
            _ if negative => self.code.push(Code::Negate),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn operand(&mut self) -> Parsed<'a> {
        let no_number = self.fault(Problem::NoNumber);
        let token = self.peek().ok_or(no_number)?;
        if token.kind == Kind::Open {
            return self.bracketed(Kind::Close, |parser| parser.sum(false));
        }
        self.position += 1;
        let code = match token.kind {
            Kind::Integer(value) => Some(self.literal(token, value)?),
            Kind::Real => real::parse(token.text).map(Code::Real),
            Kind::Word if self.takes_times() && token.text.starts_with(char::is_numeric) => {
                milliseconds(token.text).map(Code::Constant)
            }
            _ if self.names.is_some() => self.unsubstituted(token)?,
            _ => None,
        };
        self.code.push(code.ok_or(no_number)?);
        Ok(())
    }

    /// In a condition, `timer > 5s` would otherwise compare texts.
    fn takes_times(&self) -> bool {
        self.form == Form::Duration
            || (self.form == Form::Condition && self.version == Version::Two)
    }

    /// The number that starts with an integer, which has been taken.
    fn literal(&mut self, whole: Token<'a>, value: i64) -> Parsed<'a, Code> {
        let Some(&[sign @ (b'.' | b','), b'0'..=b'9']) =
            self.text.as_bytes().get(whole.end()..whole.end() + 2)
        else {
            return Ok(Code::Constant(value));
        };
        // A comma is a separator, and so no token.
        let last = self.position + usize::from(sign == b'.');
        let digits = self.tokens.get(last).filter(|_| self.decimal_signs.contains(&sign));
        match digits.and_then(|digits| real::parse(&self.text[whole.start..digits.end()])) {
            Some(real) => {
                self.position = last + 1;
                Ok(Code::Real(real))
            }
            None if sign == b'.' => Err(self.fault(Problem::Fraction)),
            None => Ok(Code::Constant(value)),
        }
    }

    /// An operand that substitution would replace, whose first token has been taken.
    fn unsubstituted(&mut self, token: Token<'a>) -> Parsed<'a, Option<Code>> {
        let next = self.peek().map(|next| next.kind);
        Ok(match token.kind {
            Kind::Variable(_) if token.is_variable('%') => {
                if next != Some(Kind::OpenIndex) {
                    return Ok(None);
                }
                let has_column = self.bracketed(Kind::CloseIndex, Self::index)?;
                self.variable(token).map(|array| Code::Element { array, has_column })
            }
            Kind::Variable(None) => self.variable(token).map(|variable| Code::Own(variable.slot)),
            Kind::Variable(_) => self.variable(token).map(Code::Qualified),
            Kind::Reserved(Reserved::Timer(timer), script) => Some(Code::Timer { timer, script }),
            Kind::Reserved(..) | Kind::Quoted | Kind::Computed => Some(Code::Textual),
            Kind::Word if next == Some(Kind::Open) => self.function(token)?,
            _ => None,
        })
    }

    /// Reads a row and perhaps a column, and gives whether there was a column.
    fn index(&mut self) -> Parsed<'a, bool> {
        let signs = std::mem::take(&mut self.decimal_signs);
        let count = self.list(1, 2, None);
        self.decimal_signs = signs;
        Ok(count? == 2)
    }

    /// The two functions that have code of their own.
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
                Ok(None)
            }
        })
    }

    fn variable(&self, token: Token) -> Option<Variable> {
        let Kind::Variable(script) = token.kind else { return None };
        Some(Variable { slot: self.names?.slot(&fold(token.name()))?, script })
    }
}
