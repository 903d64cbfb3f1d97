//! Comment lines that look like mistyped commands.

use std::collections::HashMap;

use clickhost_sdk::closest;

use super::keywords;
use crate::{
    keys,
    syntax::{Kind, Lexer, Token, fold},
    version::Version,
};

/// What each word seen so far would be a misspelling of.
#[derive(Default)]
pub struct Typos<'a>(HashMap<&'a str, Option<&'static str>>);

impl<'a> Typos<'a> {
    const MOST_WORDS: usize = 500;

    /// The command that a line was probably meant to be, given its first word and the rest.
    pub fn meant(&mut self, word: Token<'a>, mut rest: Lexer<'a>) -> Option<&'static str> {
        let second = rest.next();
        if word.is_word("end") {
            let joined = format!("end_{}", fold(second.filter(|_| rest.peek().is_none())?.text));
            return keywords::COMMON.iter().copied().find(|command| *command == joined);
        }
        let is_like_command = word.text.contains('_')
            || second.is_none_or(|second| match second.kind {
                Kind::Integer(_) | Kind::Variable(_) => true,
                Kind::Reserved(..) => {
                    rest.peek().is_some_and(|third| matches!(third.kind, Kind::Comparison(_)))
                }
                _ if rest.peek().is_some() => false,
                _ => {
                    second.text.starts_with(char::is_numeric)
                        || keys::named(second.text, Version::One).is_some()
                }
            });
        if !is_like_command || !word.text.is_ascii() {
            return None;
        }
        if self.0.len() >= Self::MOST_WORDS {
            return self.0.get(word.text).copied().flatten();
        }
        let commands = keywords::COMMON.iter().copied();
        let meant = (*self.0.entry(word.text).or_insert_with(|| closest(word.text, commands)))?;
        // A lone word is a heading unless the command that it resembles can stand alone too.
        let stands_alone = meant.contains('_')
            || matches!(meant, "else" | "break" | "continue" | "return" | "alarm" | "flash");
        (second.is_some() || stands_alone).then_some(meant)
    }
}
