//! From tokens to postfix code: numbers and lists of them.

use clickhost_sdk::Names;

use super::{Fault, Kind, Token, fault::Problem, operand::unit};
use crate::code::{Code, Operator};

pub const MOST_NESTING: usize = 32;
pub const MOST_TOKENS: usize = 10_000;

/// What a command's parameters are. Except where stated, words after them are a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Number,
    /// One number and nothing else.
    OnlyNumber,
    /// Milliseconds, where numbers may carry a unit.
    Duration,
    /// From `least` to `most` numbers, and perhaps a keyword after the required ones.
    List {
        least: u8,
        most: u8,
        keyword: Option<&'static str>,
    },
    /// One or two numbers and nothing else.
    Index,
    /// Colours and `LOW-HIGH` ranges, each as two numbers.
    Colors,
    Condition,
}

impl Form {
    pub const OPTIONAL_NUMBER: Self = Self::List { least: 0, most: 1, keyword: None };
    pub const LOOP_BOUNDS: Self = Self::List { least: 2, most: 3, keyword: None };
    pub const POINT: Self = Self::List { least: 2, most: 2, keyword: Some("abs") };
}

pub(super) type Parsed<'a, T = ()> = Result<T, Fault<'a>>;

pub struct Parser<'a, 'b> {
    pub(super) text: &'a str,
    /// Shortened while a part of them is parsed.
    pub(super) tokens: &'b [Token<'a>],
    pub(super) position: usize,
    /// The program's variables when compiling. After substitution there are none.
    pub(super) names: Option<&'b Names>,
    pub(super) code: &'b mut Vec<Code>,
    pub(super) form: Form,
    depth: usize,
}

impl<'a, 'b> Parser<'a, 'b> {
    pub fn new(
        text: &'a str,
        tokens: &'b [Token<'a>],
        names: Option<&'b Names>,
        code: &'b mut Vec<Code>,
    ) -> Self {
        Self { text, tokens, position: 0, names, code, form: Form::Number, depth: 0 }
    }

    /// Appends the code for the next parameters, and gives how many values it leaves.
    pub fn parse(&mut self, form: Form) -> Parsed<'a, usize> {
        if self.tokens.len() > MOST_TOKENS {
            return Err(self.fault(Problem::TooLong));
        }
        self.form = form;
        let mut count = 1;
        match form {
            Form::Number => self.sum(false)?,
            Form::OnlyNumber => self.sum(true)?,
            Form::Duration => self.duration()?,
            Form::List { least, most, keyword } => count = self.list(least, most, keyword)?,
            Form::Index => count = self.list(1, 2, None)?,
            Form::Colors => count = self.colors()?,
            Form::Condition => self.condition()?,
        }
        match self.peek().map(|token| token.kind) {
            Some(Kind::Close) => Err(self.fault(Problem::Leftover)),
            Some(_) if matches!(form, Form::OnlyNumber | Form::Index) => {
                Err(self.fault(Problem::Leftover))
            }
            _ => Ok(count),
        }
    }

    /// Takes the tokens up to the next separator, as text.
    pub fn word(&mut self) -> &'a str {
        let rest = &self.tokens[self.position..];
        let Some(first) = rest.first() else { return "" };
        let length = 1 + rest[1..].iter().take_while(|token| !token.spaced).count();
        self.position += length;
        &self.text[first.start..rest[length - 1].end()]
    }

    pub fn peek(&self) -> Option<Token<'a>> {
        self.tokens.get(self.position).copied()
    }

    pub(super) fn fault(&self, problem: Problem) -> Fault<'a> {
        Fault { problem, token: self.peek() }
    }

    fn take(&mut self, wanted: impl FnOnce(&Token) -> bool) -> bool {
        let found = self.tokens.get(self.position).is_some_and(wanted);
        self.position += usize::from(found);
        found
    }

    /// Tries a reading, and undoes it if it fails.
    pub(super) fn attempt<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Parsed<'a, T>,
    ) -> Parsed<'a, T> {
        let (position, length) = (self.position, self.code.len());
        read(self).inspect_err(|_| {
            self.position = position;
            self.code.truncate(length);
        })
    }

    /// Reads what stands between the opening bracket that comes next and its `close`.
    pub(super) fn bracketed<T>(
        &mut self,
        close: Kind,
        read: impl FnOnce(&mut Self) -> Parsed<'a, T>,
    ) -> Parsed<'a, T> {
        if self.depth == MOST_NESTING {
            return Err(self.fault(Problem::TooDeep));
        }
        let unclosed = self.fault(Problem::Unclosed);
        self.position += 1;
        self.depth += 1;
        let inside = read(self);
        self.depth -= 1;
        let inside = inside?;
        if self.take(|token| token.kind == close) { Ok(inside) } else { Err(unclosed) }
    }

    pub(super) fn list(&mut self, least: u8, most: u8, keyword: Option<&str>) -> Parsed<'a, usize> {
        for _ in 0..least {
            self.sum(true)?;
        }
        let mut count = least;
        loop {
            if self.take(|token| keyword.is_some_and(|keyword| token.is_word(keyword))) {
                self.code.push(Code::Keyword);
            }
            if count == most {
                break;
            }
            let is_variable =
                self.peek().is_some_and(|next| matches!(next.kind, Kind::Variable(_)));
            match self.attempt(|parser| parser.sum(true)) {
                Ok(()) => count += 1,
                Err(fault) if is_variable || fault.is_final() => return Err(fault),
                Err(_) => break,
            }
        }
        Ok(count.into())
    }

    fn colors(&mut self) -> Parsed<'a, usize> {
        let mut count = 0;
        while count == 0 || self.peek().is_some() {
            self.operand()?;
            if self.take(|token| token.kind == Kind::Arithmetic(Operator::Subtract)) {
                self.operand()?;
            } else {
                self.code.push(Code::Duplicate);
            }
            count += 2;
        }
        Ok(count)
    }

    fn duration(&mut self) -> Parsed<'a> {
        self.sum(false)?;
        if let Some(factor) = self.peek().and_then(|token| unit(token.text)) {
            self.position += 1;
            self.code.extend([Code::Constant(factor), Code::Apply(Operator::Multiply)]);
        }
        Ok(())
    }

    /// In a list, a minus after a separator that touches its number starts the next parameter.
    pub(super) fn sum(&mut self, listed: bool) -> Parsed<'a> {
        self.product()?;
        while let Some(sign) = self.peek() {
            let Kind::Arithmetic(operator) = sign.kind else { break };
            if let Some(next) = self.tokens.get(self.position + 1)
                && operator == Operator::Subtract
                && sign.spaced
                && ((listed && !next.spaced) || self.is_comment(self.position + 1))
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
        self.form != Form::Number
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

    /// The index of the next wanted token or unmatched `)` that is in no further brackets.
    pub(super) fn next_outside_brackets(&self, wanted: impl Fn(Kind) -> bool) -> usize {
        let mut depth = 0;
        let passed = self.tokens[self.position..].iter().take_while(|token| {
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            depth > 0 || (depth == 0 && !wanted(token.kind))
        });
        self.position + passed.count()
    }
}
