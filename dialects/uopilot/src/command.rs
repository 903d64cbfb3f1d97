//! The commands that take plain parameters and leave the flow of the script alone.

use clickhost_sdk::{Grant, MouseAction};

use crate::syntax::{Form, GameVariable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// A move, and what follows it.
    Mouse(Option<MouseAction>),
    Wheel {
        down: bool,
    },
    Drag,
    Say,
    Send,
    Sendex,
    KeyDown,
    KeyUp,
    Wait,
    WaitForTarget,
    Print,
    Message,
    Alarm,
    Flash,
    Exec,
    Terminate,
    ShowWindow,
    LoadMacro,
    PlayMacro,
    EndScript,
    Control(Control),
    SetTimer {
        timer: u8,
        script: Option<u8>,
    },
    SetLineDelay,
    SetWorkWindow,
    SetGame {
        variable: GameVariable,
        script: Option<u8>,
    },
}

/// What one script can do to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Start,
    Stop,
    Pause,
    Resume,
}

impl Command {
    /// The form of its parameters, or none if they are text.
    pub fn form(self, has_parameters: bool) -> Option<Form> {
        Some(match self {
            Self::Mouse(_) => Form::List { least: 2, most: 4, keyword: Some("abs") },
            Self::Wheel { .. } => Form::List { least: 2, most: 5, keyword: Some("abs") },
            Self::Drag => Form::List { least: 4, most: 5, keyword: Some("all") },
            Self::Wait | Self::SetLineDelay => Form::Duration,
            Self::WaitForTarget if has_parameters => Form::Duration,
            Self::Control(Control::Start) | Self::SetWorkWindow | Self::SetGame { .. } => {
                Form::Number
            }
            Self::Control(_) => Form::List { least: 0, most: 1, keyword: Some("all") },
            Self::ShowWindow | Self::PlayMacro | Self::SetTimer { .. } => Form::OPTIONAL_NUMBER,
            _ => return None,
        })
    }

    /// The grant that it needs whatever its parameters.
    pub fn grant(self) -> Option<Grant> {
        Some(match self {
            Self::Mouse(_) | Self::Wheel { .. } | Self::Drag => Grant::Mouse,
            Self::Say | Self::Send | Self::Sendex | Self::KeyDown | Self::KeyUp => Grant::Keyboard,
            Self::Terminate | Self::ShowWindow | Self::SetWorkWindow => Grant::Windows,
            Self::Alarm => Grant::Stage,
            Self::LoadMacro => Grant::Files,
            _ => return None,
        })
    }
}
