//! Going through a text that is substituted when it runs: its variables, words and calls.

use clickhost_sdk::quote;

use super::{UnitCompiler, keywords::has_arguments, unit::Compiled};
use crate::{
    library::{self, Entry, Role},
    program::Span,
    syntax::{Kind, Lexer, MOST_NESTING, MOST_TOKENS, Reserved, Token, Wording},
    version::Version,
};

const MOST_CALLS: usize = 1000;

impl<'a> UnitCompiler<'a> {
    /// Checks a text, and leaves its tokens for the parser. There, whatever only substitution can
    /// work out is one token.
    pub(super) fn text(&mut self, text: &'a str, wording: Wording) -> Compiled<Span> {
        self.tokens.clear();
        let mut lexer = Lexer::new(text);
        // Where each of the calls around the current token ends.
        let mut calls: Vec<usize> = Vec::new();
        let mut count = 0;
        while let Some(token) = lexer.next() {
            while calls.pop_if(|end| *end <= token.start).is_some() {}
            let end = match token.kind {
                Kind::Variable(_) => self.variable(token, &lexer, wording)?,
                _ if wording == Wording::Name => None,
                Kind::Word => self.word(token, &lexer, wording, calls.is_empty())?,
                Kind::Reserved(reserved, _) => self.reserved(reserved, token, &lexer, wording),
                _ => None,
            };
            if calls.is_empty() && self.tokens.len() <= MOST_TOKENS {
                let whole =
                    |end| Token { kind: Kind::Computed, text: &text[token.start..end], ..token };
                self.tokens.push(end.map_or(token, whole));
            }
            calls.extend(end);
            count += usize::from(end.is_some());
            if count > MOST_CALLS {
                return Err(
                    self.error(token.text, format!("a line has at most {MOST_CALLS} functions"))
                );
            }
            if calls.len() > MOST_NESTING {
                return Err(
                    self.error(token.text, format!("brackets nest more than {MOST_NESTING} deep"))
                );
            }
        }
        Ok(self.span(text))
    }

    /// Like the next two, it gives where the token's computed value ends, if it starts one.
    fn variable(
        &mut self,
        token: Token<'a>,
        after: &Lexer<'a>,
        wording: Wording,
    ) -> Compiled<Option<usize>> {
        let slot = self.slot(token)?;
        if wording == Wording::Formula {
            self.note_read(slot, token);
        }
        let mut ahead = after.clone();
        if self.unit.version == Version::One || ahead.computed_script().is_none() {
            return Ok(None);
        }
        if token.is_variable('%') && ahead.group(Kind::OpenIndex, Kind::CloseIndex).is_none() {
            // Searching again for each further `[` that never closes would take quadratic time.
            return Ok(ahead
                .rest()
                .starts_with('[')
                .then(|| ahead.position() + ahead.rest().len()));
        }
        Ok(Some(ahead.position()))
    }

    fn reserved(
        &mut self,
        reserved: Reserved,
        token: Token<'a>,
        after: &Lexer<'a>,
        wording: Wording,
    ) -> Option<usize> {
        if wording == Wording::Formula && matches!(reserved, Reserved::Game(_)) {
            self.note_feed(token.text);
        }
        let mut ahead = (reserved == Reserved::WorkWindow).then(|| after.clone())?;
        ahead.skip_empty_brackets();
        Some(ahead.position())
    }

    fn word(
        &mut self,
        token: Token<'a>,
        after: &Lexer<'a>,
        wording: Wording,
        is_outermost: bool,
    ) -> Compiled<Option<usize>> {
        let Some(entry) = library::value(token.text) else {
            return if is_outermost { self.unknown_word(token, after, wording) } else { Ok(()) }
                .map(|()| None);
        };
        if entry.since > self.unit.version {
            return self.foreign_word(entry, token, after, wording).map(|()| None);
        }
        let is_alone = token.start == 0 && after.rest().is_empty();
        let is_plain = match entry.role {
            Role::Function => {
                wording == Wording::Path
                    && entry.is_english
                    && after.peek().is_some_and(|next| next.spaced)
            }
            _ if entry.refusal().is_some() => {
                !(is_outermost && wording == Wording::Formula || is_alone && !entry.is_english)
            }
            _ => wording == Wording::Path && entry.is_english,
        };
        // These two have code of their own.
        let is_size = || matches!(*Vec::from_iter(after.clone().take(3)), [_, array, close] if array.is_variable('%') && close.kind == Kind::Close);
        if is_plain || entry.name == "random" || (entry.name == "size" && is_size()) {
            return Ok(None);
        }
        let mut ahead = after.clone();
        let Some(arguments) = entry.take_arguments(&mut ahead, self.unit.version) else {
            return Ok(None);
        };
        let help = "if it is meant as a word, put it in quotes";
        let is_text = entry.is_english && wording != Wording::Formula;
        self.review(entry, token.text, arguments).map_err(|error| match is_text {
            true => error.with_help(help),
            false => error,
        })?;
        Ok(Some(ahead.position()))
    }

    /// A word that the library lacks must not pass for text where it is called like a function.
    fn unknown_word(
        &mut self,
        token: Token<'a>,
        after: &Lexer<'a>,
        wording: Wording,
    ) -> Compiled<()> {
        let is_call = self.unit.version == Version::Two
            && token.text.is_ascii()
            && after.peek().is_some_and(|next| {
                next.kind == Kind::Open
                    && (!next.spaced || (has_arguments(after.rest()) && token.start == 0))
            });
        let starts_value = || {
            self.tokens.last().is_none_or(|last| {
                matches!(
                    last.kind,
                    Kind::Open | Kind::Logic(_) | Kind::Comparison(_) | Kind::Arithmetic(_)
                )
            })
        };
        if !is_call || !starts_value() || token.is_word("not") {
            return Ok(());
        }
        let message = format!("there is no function {}", quote(token.text));
        match wording {
            Wording::Formula => {
                let help = self.report.suggest(token.text, library::names(Role::Function));
                return Err(self.error(token.text, message).with_help(help));
            }
            Wording::Value
                if token.start == 0
                    && token.text.len() > 1
                    && after.peek().is_some_and(|next| !next.spaced) =>
            {
                self.warn(token.text, message + ", so this is text");
            }
            _ => {}
        }
        Ok(())
    }

    /// A word of 2.x in a file of 1.07 stays a word, which is pointed out unless it reads as one.
    fn foreign_word(
        &mut self,
        entry: &Entry,
        token: Token<'a>,
        after: &Lexer<'a>,
        wording: Wording,
    ) -> Compiled<()> {
        let is_call = after.peek().is_some_and(|next| next.kind == Kind::Open);
        let is_meant = match entry.role {
            Role::Function => is_call && (!entry.is_english || has_arguments(after.rest())),
            _ => !entry.is_english,
        };
        // Only the setting makes such a file 1.07.
        if is_meant && wording == Wording::Formula && self.program.version.is_some() {
            let message = format!("{} belongs to UOPilot 2.x", quote(token.text));
            return Err(self.error(token.text, message).with_help("--set version=1 rules it out"));
        }
        if is_meant && wording != Wording::Path {
            self.warn_of_version(token.text, "it is only a word");
        }
        Ok(())
    }
}
