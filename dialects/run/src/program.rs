//! A compiled script and the scripts that it runs.

use std::rc::Rc;

use clickhost_sdk::{Button, Names, statement_at};

use crate::{
    clause::{Binary, Clause},
    code::Code,
    options::Order,
    value::Kind,
};

/// Every script that a run can reach.
pub struct Program {
    /// The main script comes first.
    pub(crate) scripts: Vec<Compiled>,
    pub(crate) arguments: Rc<[String]>,
}

/// One file.
pub struct Compiled {
    /// Its path, which is empty for the main script.
    pub file: String,
    /// In the order of their lines, without comments, and with a `Return` after the last.
    pub statements: Vec<Statement>,
    pub variables: Names,
    /// The words that `input` asks about.
    pub inputs: Names,
    pub code: Code,
}

impl Compiled {
    /// The number of the statement on a line.
    pub fn statement_at(&self, line: u32) -> Option<u32> {
        statement_at(&self.statements, line, |statement| statement.line)
    }

    pub fn statement(&self, number: u32) -> &Statement {
        &self.statements[number as usize]
    }
}

pub struct Statement {
    pub line: u32,
    pub command: Command,
}

/// What a line does. Places to go to are numbers of statements.
pub enum Command {
    /// A label or a bracket, which matters only as the line that an `if` skips.
    Nothing,
    Action(Action),
    Assign(u32, Assignment),
    Option(OptionChange),
    Jump(u32),
    Call(u32),
    JumpBack,
    If {
        condition: Clause,
        otherwise: u32,
    },
    /// `range` has three terms: the first value, the limit and the step.
    For {
        slot: u32,
        range: Clause,
        end: u32,
    },
    End {
        start: u32,
    },
    Break {
        start: u32,
    },
    Run {
        script: u32,
        arguments: Rc<[String]>,
    },
    Type(Box<str>),
    Return,
    Quit,
}

/// A command that only acts on the world or waits for it.
pub enum Action {
    Click(Button, Clause),
    Move(Clause),
    Scroll { up: bool, notches: Clause },
    Pause(Clause),
    PauseNot(Clause),
    AwaitEnter,
    Press(Box<str>),
    Release(Box<str>),
    Print(Box<str>),
    PrintValue(Clause),
    PrintTimestamp,
    SaveImage(u32),
}

/// Where a variable's new value comes from.
pub enum Assignment {
    Create(Kind, Clause),
    Set(Clause),
    Change(Binary, Clause),
    Argument { prefix: Box<str> },
    LoadImage { position: Clause },
}

/// Turning an option off is a change to a fixed value.
pub enum OptionChange {
    QuitAfter(Option<Clause>),
    EndingCall(Option<u32>),
    Variance(Clause),
    MouseTolerance(Clause),
    ScanOrder(Order),
    Offset(Clause),
    EndMessages(bool),
}
