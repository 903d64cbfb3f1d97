//! A compiled script, with all the scripts and macros that it loads.

use std::{collections::HashMap, ops::Range, rc::Rc};

use clickhost_sdk::{Names, playback::Recording, statement_at};
use rustc_hash::FxHashMap;

use crate::{
    code::{Code, Comparison, Interval, Variable},
    color::RangeKind,
    layout::Layout,
    library::Entry,
    syntax::{Reserved, fold},
    version::Version,
};

/// Scripts are numbered from 0 to 99.
pub const SCRIPT_COUNT: usize = 100;
/// The script whose procedures every other one can call.
pub const PROCEDURE_SCRIPT: usize = 99;

/// A UOPilot script, ready to run.
#[derive(Clone, Default)]
pub struct Program {
    /// Variables in lower case, with their sigils. Every script has its own value for each.
    pub(crate) names: Names,
    /// The main script comes first.
    pub(crate) units: Vec<Rc<Unit>>,
    pub(crate) recordings: HashMap<String, Rc<Recording>>,
    /// Script numbers, and the units that they hold at the start.
    pub(crate) numbered: Vec<(usize, usize)>,
    /// In microseconds.
    pub(crate) line_delay: u64,
    pub(crate) color_range: Option<RangeKind>,
    /// The version that the user chose for every file.
    pub(crate) version: Option<Version>,
    /// The main script's file, without its folder.
    pub(crate) name: String,
    pub(crate) layout: Layout,
    /// Whether any line needs the `storage` grant.
    pub(crate) uses_storage: bool,
    pub(crate) size: Size,
}

/// What counts against the limits that keep a program within a plugin's memory.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub bytes: usize,
    /// Commands, labels, variable names and macro records.
    pub items: usize,
    pub codes: usize,
}

impl Program {
    pub(crate) fn unit_of(&self, file: &str) -> Option<usize> {
        self.units.iter().position(|unit| unit.file == file)
    }

    /// Whether a unit's file has this name, whatever the folders, with its extension or without.
    pub(crate) fn is_named(&self, unit: usize, name: &str) -> bool {
        let last = |path: &str| fold(path.rsplit(['/', '\\']).next().unwrap_or(path)).into_owned();
        let file = last(if unit == 0 { &self.name } else { &self.units[unit].file });
        let name = last(name);
        file == name || file.rsplit_once('.').is_some_and(|(stem, _)| stem == name)
    }
}

/// One file.
#[derive(Default)]
pub struct Unit {
    /// Empty for the main script.
    pub file: String,
    pub source: Box<str>,
    /// One for each command line, and [`Action::Restart`] at the end.
    pub statements: Vec<Statement>,
    /// One for each statement.
    pub shortcuts: Vec<Shortcut>,
    pub code: Vec<Code>,
    pub blocks: Vec<Block>,
    pub labels: FxHashMap<Box<str>, u32>,
    pub procedures: FxHashMap<Box<str>, Procedure>,
    pub version: Version,
}

impl Unit {
    pub fn text(&self, span: Span) -> &str {
        &self.source[span.range()]
    }

    #[inline]
    pub fn code(&self, span: Span) -> &[Code] {
        &self.code[span.range()]
    }

    pub fn block(&self, block: u32) -> &Block {
        &self.blocks[block as usize]
    }

    pub fn statement(&self, index: u32) -> &Statement {
        &self.statements[index as usize]
    }

    pub fn statement_at(&self, line: u32) -> Option<u32> {
        statement_at(&self.statements, line, |statement| statement.line)
    }
}

/// A part of a unit's source or code.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Parameters as written, and as code that serves while every variable in them is an integer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parameters {
    pub text: Span,
    /// Empty if only substitution will do.
    pub code: Span,
}

pub struct Statement {
    pub line: u32,
    pub action: Action,
}

/// What a statement does. Each `block` is an index into [`Unit::blocks`].
pub enum Action {
    Nothing,
    Restart,
    /// `if` or `while`.
    Test {
        condition: Condition,
        negated: bool,
        block: u32,
    },
    For {
        counter: Variable,
        bounds: Parameters,
        block: u32,
    },
    Repeat {
        count: Parameters,
        block: u32,
    },
    Switch {
        value: Span,
        block: u32,
    },
    /// `else` or `proc`, which go on after the block's end.
    Skip {
        block: u32,
    },
    EndLoop {
        block: u32,
    },
    EndProcedure,
    Break {
        levels: Parameters,
        block: u32,
    },
    Continue {
        block: u32,
    },
    /// `goto` or `gosub`. Without a target the label is computed, or missing.
    Jump {
        label: Span,
        target: Option<u32>,
        returns: bool,
    },
    Return,
    Call(Span),
    SetNumber {
        variable: Variable,
        value: Parameters,
    },
    SetText {
        variable: Variable,
        text: Span,
    },
    SetElement {
        array: Variable,
        index: Parameters,
        value: Parameters,
        is_arithmetic: bool,
    },
    /// All of an array at once.
    SetArray {
        array: Variable,
        value: Span,
    },
    /// A timer or a game variable.
    SetReserved {
        variable: Reserved,
        script: Option<u8>,
        value: Parameters,
    },
    /// A `set` whose variable has a computed script number. It is compiled when that is known.
    SetElsewhere(Span),
    /// The code is that of the entry's formula, if it has one.
    Builtin(&'static Entry, Parameters),
}

#[derive(Clone, Copy)]
pub enum Condition {
    Formula(Parameters),
    /// `lastmsg TEXT`.
    Message(Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    If,
    While,
    For,
    Repeat,
    Switch,
    Procedure,
}

impl BlockKind {
    pub fn word(self) -> &'static str {
        ["if", "while", "for", "repeat", "switch", "proc"][self as usize]
    }

    pub fn unclosed(self) -> String {
        format!("this `{0}` has no `end_{0}`", self.word())
    }
}

/// The statements that open, divide and close a block.
pub struct Block {
    pub kind: BlockKind,
    pub opener: u32,
    /// Its `else` or its cases.
    pub branches: Vec<Branch>,
    pub closer: Option<u32>,
    /// The loop or switch that `break` leaves next.
    pub outer: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Branch {
    /// The first statement that it runs.
    pub start: u32,
    /// What a `case` matches.
    pub value: Span,
}

impl Block {
    /// Where a false condition leads.
    pub fn otherwise(&self) -> Option<u32> {
        self.branches.first().map(|branch| branch.start).or(self.closer.map(|closer| closer + 1))
    }
}

pub struct Procedure {
    pub opener: u32,
    pub parameters: Vec<u32>,
    /// The slot of `$NAME`, which gets the result.
    pub result: u32,
}

/// How a statement runs while its variables are set, are integers and need no shadowing.
#[derive(Clone, Copy)]
pub enum Shortcut {
    None,
    Jump(u32),
    Increase { target: u32, amount: i64 },
    Add { target: u32, source: u32, amount: i64 },
    Assign { target: u32, code: Span },
    CompareConstant { left: u32, accepted: Interval, otherwise: u32 },
    CompareVariables { left: u32, comparison: Comparison, right: u32, otherwise: u32 },
    Test { code: Span, negated: bool, otherwise: u32 },
    EndFor { opener: u32, counter: u32 },
    EndRepeat { opener: u32 },
}
