//! A place in some tokens, and the steps that every part of the grammar takes from there.

use clickhost_sdk::Names;

use super::{Fault, Form, Kind, Token, fault::Problem};
use crate::{code::Code, version::Version};

pub const MOST_NESTING: usize = 32;
pub const MOST_TOKENS: usize = 10_000;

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
    pub(super) version: Version,
    /// Whether a point or a comma between digits makes one real number of them.
    pub(super) decimal_signs: &'static [u8],
    /// Whether a plus that touches its number starts the next parameter, as a minus does.
    pub(super) plus_separates: bool,
    depth: usize,
}

impl<'a, 'b> Parser<'a, 'b> {
    pub fn new(
        text: &'a str,
        tokens: &'b [Token<'a>],
        names: Option<&'b Names>,
        code: &'b mut Vec<Code>,
        version: Version,
    ) -> Self {
        Self {
            text,
            tokens,
            position: 0,
            names,
            code,
            form: Form::Number,
            version,
            decimal_signs: b"",
            plus_separates: false,
            depth: 0,
        }
    }

    /// Takes the tokens up to the next separator, as text.
    pub(super) fn word(&mut self) -> &'a str {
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

    pub(super) fn take(&mut self, wanted: impl FnOnce(&Token) -> bool) -> bool {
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
