//! The words that start a command.

use clickhost_sdk::{Button, MouseAction};

use crate::{
    command::{Command, Control},
    program::BlockKind,
};

#[derive(Clone, Copy)]
pub enum Keyword {
    Flow(Flow),
    Set,
    Get,
    Log,
    LoadScript,
    Plain(Command),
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
    "macro_load", "macro_play",
];

/// A lower-case word's meaning, and whether it came with version 2.
pub fn look_up(word: &str) -> Option<(Keyword, bool)> {
    let old = flow(word).map(Keyword::Flow).or_else(|| plain(word).map(Keyword::Plain));
    match old {
        Some(keyword) => Some((keyword, false)),
        None if word == "set" => Some((Keyword::Set, false)),
        None => click(word).or_else(|| Some((version_2(word)?, true))),
    }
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

fn plain(word: &str) -> Option<Command> {
    Some(match word {
        "move" => Command::Mouse(None),
        "drag" => Command::Drag,
        "say" => Command::Say,
        "send" => Command::Send,
        "sendex" => Command::Sendex,
        "wait" => Command::Wait,
        "waitfortarget" => Command::WaitForTarget,
        "msg" => Command::Message,
        "alarm" => Command::Alarm,
        "flash" => Command::Flash,
        "exec" => Command::Exec,
        "terminate" => Command::Terminate,
        "macro_load" => Command::LoadMacro,
        "macro_play" => Command::PlayMacro,
        "end_script" => Command::EndScript,
        "start_script" => Command::Control(Control::Start),
        "stop_script" => Command::Control(Control::Stop),
        "pause_script" => Command::Control(Control::Pause),
        "resume_script" => Command::Control(Control::Resume),
        _ => return None,
    })
}

fn version_2(word: &str) -> Option<Keyword> {
    Some(match word {
        "switch" => Keyword::Flow(Flow::Switch),
        "case" => Keyword::Flow(Flow::Case),
        "end_switch" => Keyword::Flow(Flow::End(BlockKind::Switch)),
        "get" => Keyword::Get,
        "log" => Keyword::Log,
        "load_script" => Keyword::LoadScript,
        "hint" => Keyword::Plain(Command::Print),
        "wheel_up" => Keyword::Plain(Command::Wheel { down: false }),
        "wheel_down" => Keyword::Plain(Command::Wheel { down: true }),
        "send_down" => Keyword::Plain(Command::KeyDown),
        "send_up" => Keyword::Plain(Command::KeyUp),
        "showwindow" => Keyword::Plain(Command::ShowWindow),
        _ => return None,
    })
}

fn click(word: &str) -> Option<(Keyword, bool)> {
    let (name, action): (_, fn(Button) -> MouseAction) = match word.split_once('_') {
        None => (word, MouseAction::Click),
        Some(("double", name)) => (name, MouseAction::DoubleClick),
        Some((name, "down")) => (name, MouseAction::Press),
        Some((name, "up")) => (name, MouseAction::Release),
        Some(_) => return None,
    };
    let button = match name.strip_prefix('k').unwrap_or(name) {
        "left" => Button::Left,
        "right" => Button::Right,
        "middle" => Button::Middle,
        _ => return None,
    };
    let keyword = Keyword::Plain(Command::Mouse(Some(action(button))));
    Some((keyword, !matches!(name, "left" | "right")))
}
