//! A compiled script.

use clickhost_sdk::{MouseAction, Names};

/// A script with its names and jumps resolved.
pub struct Program {
    /// In the order of their lines, without labels.
    pub(crate) statements: Vec<Statement>,
    pub(crate) variables: Names,
    /// Whether the count of a jump includes the pass that led to it.
    pub(crate) counts_passes: bool,
    /// Whether moves and clicks are followed by the pauses that the original program makes.
    pub(crate) is_paced: bool,
    /// Whether anything reads the history of moves. If not, none is kept.
    pub(crate) goes_back: bool,
}

pub struct Statement {
    pub line: u32,
    pub command: Command,
}

/// What a line does. A target is the number of a statement, or one past the last.
// A tag of its own is quicker to read than one packed into an action's.
#[repr(u8)]
pub enum Command {
    Assign { slot: u32, value: Operand },
    Compute { slot: u32, left: Operand, operator: Operator, right: Operand },
    Jump { target: u32, count: Option<Operand> },
    Call { target: u32 },
    Return,
    End,
    Action(Action),
}

/// A command that involves the desktop, the clock or the user.
pub enum Action {
    Move { relative: bool, x: Operand, y: Operand, seconds: Operand },
    CenterMouse,
    GoBack,
    SetOffset,
    ClearOffset,
    Click(MouseAction),
    Wait(Operand),
    AwaitUser,
    Print(Box<str>),
    PrintVariable { name: Box<str>, value: Operand },
}

#[derive(Clone, Copy)]
pub enum Operand {
    Number(f64),
    /// By its slot.
    Variable(u32),
    Special(Special),
}

/// A variable that can only be read.
#[derive(Clone, Copy)]
pub enum Special {
    MouseX,
    MouseY,
    OffsetX,
    OffsetY,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}
