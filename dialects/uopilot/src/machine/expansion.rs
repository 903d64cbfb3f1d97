//! Substituted text, and its division into tokens or words.

use std::{fmt::Write, ops::Range};

use crate::syntax::{Kind, Lexer, MOST_TOKENS, Token, integer};

/// Substituted text.
#[derive(Default)]
pub struct Expansion {
    pub text: String,
    /// The parts that are one word whatever they hold.
    pub sealed: Vec<(Range<usize>, Kind)>,
}

impl Expansion {
    /// Its tokens, up to one more than a parser accepts.
    pub fn tokens(&self) -> Vec<Token<'_>> {
        let mut tokens = Vec::new();
        let mut start = 0;
        let end = (self.text.len()..self.text.len(), Kind::Other);
        for (range, kind) in self.sealed.iter().chain([&end]) {
            let room = (MOST_TOKENS + 1).saturating_sub(tokens.len());
            tokens.extend(Lexer::starting_at(&self.text[..range.start], start).take(room));
            if *kind == Kind::Other || tokens.len() > MOST_TOKENS {
                break;
            }
            let text = &self.text[range.clone()];
            let number = integer(text.trim());
            let spaced = tokens.last().is_none_or(|last| last.end() < range.start);
            let kind = number.map_or(*kind, Kind::Integer);
            tokens.push(Token { kind, text, start: range.start, spaced });
            start = range.end;
        }
        tokens
    }

    /// Its runs of tokens with no blank between them.
    pub fn words(&self) -> Vec<String> {
        let mut words = Vec::new();
        let mut word: Option<String> = None;
        let mut start = 0;
        for range in self.sealed.iter().map(|(range, _)| Some(range)).chain([None]) {
            for character in
                self.text[start..range.map_or(self.text.len(), |next| next.start)].chars()
            {
                if character.is_whitespace() {
                    words.extend(word.take());
                } else {
                    word.get_or_insert_default().push(character);
                }
            }
            if let Some(range) = range {
                word.get_or_insert_default().push_str(&self.text[range.clone()]);
                start = range.end;
            }
        }
        words.extend(word);
        words
    }

    pub fn plain(text: &str) -> Self {
        Self { text: text.into(), sealed: Vec::new() }
    }

    pub fn starts_sealed(&self) -> bool {
        self.sealed.first().is_some_and(|(range, _)| range.start == 0)
    }

    pub fn push(&mut self, value: impl std::fmt::Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{value}");
    }
}
