//! Telling statements from comments.

use clickhost_sdk::{Word, numbered_lines, words};

#[rustfmt::skip]
pub const COMMANDS: &[&str] = &[
    "left", "right", "middle", "move", "scroll", "pause", "pausenot", "type", "press", "release",
    "jump", "call", "jumpback", "if", "for", "end", "break", "run", "return", "quit",
    "create", "set", "setargto", "+=", "-=", "*=", "/=", "%=", "saveimage", "loadimage",
    "optionon", "optionoff", "print", "println", "printval",
];

/// In bytes. It bounds the work of one statement, and does not apply to text.
pub const LONGEST_COMMAND: usize = 4096;

const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role<'a> {
    Comment,
    Label(&'a str),
    Opener,
    Closer,
    Command(&'static str),
}

/// A line that is not blank.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: u32,
    pub text: &'a str,
    pub first: Word<'a>,
    pub role: Role<'a>,
}

pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    numbered_lines(text).filter_map(|(number, text)| Line::new(number, text))
}

impl<'a> Line<'a> {
    pub fn new(number: u32, text: &'a str) -> Option<Self> {
        let first = words(text).next()?;
        let role = if let Some(name) = first.text.strip_prefix(':') {
            Role::Label(name)
        } else if first.text.starts_with(OPENERS) {
            let is_aside = first.text.len() > 1 && text.trim_end().ends_with(CLOSERS);
            if is_aside { Role::Comment } else { Role::Opener }
        } else if first.text.starts_with(CLOSERS) {
            Role::Closer
        } else {
            let command = COMMANDS.iter().find(|command| **command == first.text);
            command.map_or(Role::Comment, |command| Role::Command(command))
        };
        Some(Self { number, text, first, role })
    }

    pub fn is_statement(&self) -> bool {
        self.role != Role::Comment
    }

    pub fn takes_text(&self) -> bool {
        matches!(self.role, Role::Command("type" | "print" | "println"))
    }

    pub fn is_too_long(&self) -> bool {
        !self.takes_text() && self.text.trim().len() > LONGEST_COMMAND
    }

    /// The words after the first.
    pub fn rest(&self) -> impl Iterator<Item = Word<'a>> + use<'a> {
        words(self.text).skip(1)
    }
}
