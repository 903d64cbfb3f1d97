//! The words that start a command.

use crate::{
    keys,
    library::{self, Entry, Parameter, Role},
    program::BlockKind,
    syntax::{Kind, Lexer, Token, with_lower_case},
    version::Version,
};

#[derive(Clone, Copy)]
pub enum Keyword {
    Flow(Flow),
    Set,
    Get,
    Builtin(&'static Entry),
}

#[derive(Clone, Copy)]
pub enum Flow {
    Test { kind: BlockKind, negated: bool },
    Else,
    For,
    Repeat,
    Switch,
    Case,
    Procedure,
    End(BlockKind),
    Break,
    Continue,
    Jump { returns: bool },
    Return,
    Call,
}

/// The commands that a misspelt word is compared with.
#[rustfmt::skip]
pub const COMMON: &[&str] = &[
    "if_not", "else", "end_if", "while", "while_not", "end_while", "for", "end_for", "repeat",
    "end_repeat", "break", "continue", "goto", "gosub", "return", "proc", "end_proc", "call",
    "switch", "case", "end_switch", "set", "wait", "waitfortarget", "end_script", "start_script",
    "stop_script", "pause_script", "resume_script", "load_script", "move", "left", "right",
    "middle", "double_left", "double_right", "left_down", "left_up", "right_down", "right_up",
    "kleft", "kright", "wheel_up", "wheel_down", "drag", "say", "send", "sendex", "send_down",
    "send_up", "msg", "log", "hint", "alarm", "flash", "exec", "terminate", "showwindow",
    "macro_load", "macro_play", "move_smooth", "sendex_down", "sendex_up", "send217", "init_arr",
    "load_array", "save_array", "sort_array", "delete_array", "restart_script", "execandwait",
];

impl Keyword {
    /// The keyword that a line starts with, as its token, and the rest of the line.
    pub fn starting(text: &str) -> Option<(Self, Token<'_>, &str)> {
        let mut lexer = Lexer::new(text);
        let first = lexer.next().filter(|first| first.kind == Kind::Word && !first.spaced)?;
        let keyword = with_lower_case(first.text, |word| match word {
            "set" => Some(Self::Set),
            "get" => Some(Self::Get),
            _ => flow(word).map(Self::Flow),
        });
        let keyword = keyword.or_else(|| {
            let is_line = |entry: &&Entry| {
                entry.role == Role::Function && (entry.acts || lexer.rest().starts_with('('))
            };
            let function = || library::value(first.text).filter(is_line);
            library::command(first.text).or_else(function).map(Self::Builtin)
        })?;
        Some((keyword, first, lexer.rest()))
    }

    pub fn since(self) -> Version {
        match self {
            Self::Flow(Flow::Switch | Flow::Case | Flow::End(BlockKind::Switch)) | Self::Get => {
                Version::Two
            }
            Self::Flow(_) | Self::Set => Version::One,
            Self::Builtin(entry) => entry.since,
        }
    }

    /// Whether a line that starts with it cannot be a sentence, which in 1.07 is a comment.
    pub fn is_evident(self, rest: &str) -> bool {
        let mut lexer = Lexer::new(rest);
        let next = lexer.next();
        let has_parameter = next.is_some_and(|next| {
            matches!(next.kind, Kind::Open | Kind::Variable(_) | Kind::Integer(_) | Kind::Quoted)
                || next.text == "{"
        });
        let is_alone = lexer.peek().is_none();
        match self {
            Self::Flow(Flow::Switch) => {
                has_parameter || next.is_some_and(|next| next.kind != Kind::Word)
            }
            Self::Flow(Flow::Case) => has_parameter || rest.ends_with(':'),
            Self::Get => {
                next.is_some_and(|what| library::query(what.text).is_some_and(|it| !it.is_english))
                    || lexer.any(|token| matches!(token.kind, Kind::Variable(_)))
            }
            Self::Builtin(entry) if entry.is_english => match next {
                None => matches!(entry.signature, [Parameter::Remark]),
                Some(_) if entry.role == Role::Function && !entry.acts => has_arguments(rest),
                Some(next) => has_parameter || (is_alone && is_switch(next.text)),
            },
            _ => true,
        }
    }
}

/// Whether the bracket at the start of a text opens with something that no sentence does.
pub fn has_arguments(text: &str) -> bool {
    Lexer::new(text).nth(1).is_some_and(|first| match first.kind {
        Kind::Word => library::value(first.text).is_some_and(|entry| !entry.is_english),
        kind => matches!(
            kind,
            Kind::Variable(_) | Kind::Integer(_) | Kind::Quoted | Kind::Arithmetic(_)
        ),
    })
}

/// Whether a lone word after a command is a key or turns something on or off.
fn is_switch(word: &str) -> bool {
    let is_state = |word: &str| Some(matches!(word, "on" | "off" | "enable" | "disable"));
    with_lower_case(word, is_state) == Some(true) || keys::named(word, Version::Two).is_some()
}

fn flow(word: &str) -> Option<Flow> {
    Some(match word {
        "if" => Flow::Test { kind: BlockKind::If, negated: false },
        "if_not" => Flow::Test { kind: BlockKind::If, negated: true },
        "while" => Flow::Test { kind: BlockKind::While, negated: false },
        "while_not" => Flow::Test { kind: BlockKind::While, negated: true },
        "else" => Flow::Else,
        "for" => Flow::For,
        "repeat" => Flow::Repeat,
        "proc" => Flow::Procedure,
        "switch" => Flow::Switch,
        "case" => Flow::Case,
        "end_switch" => Flow::End(BlockKind::Switch),
        "end_if" => Flow::End(BlockKind::If),
        "end_while" => Flow::End(BlockKind::While),
        "end_for" => Flow::End(BlockKind::For),
        "end_repeat" => Flow::End(BlockKind::Repeat),
        "end_proc" => Flow::End(BlockKind::Procedure),
        "break" => Flow::Break,
        "continue" => Flow::Continue,
        "goto" => Flow::Jump { returns: false },
        "gosub" => Flow::Jump { returns: true },
        "return" => Flow::Return,
        "call" => Flow::Call,
        _ => return None,
    })
}
