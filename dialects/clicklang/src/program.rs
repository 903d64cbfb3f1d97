//! Compiled mods.

use std::{collections::BTreeMap, ops::Range};

use crate::assets::Assets;

/// Where a value lives. Variables, constants and the game's own values all have one.
pub type Slot = u32;

/// The slots that the game keeps up to date. Those of its input hold 1 or 0.
pub mod game {
    use super::Slot;

    pub const CLICKS: Slot = 0;
    pub const INTERVAL: Slot = 1;
    pub const GOAL: Slot = 2;
    pub const DELTA_TIME: Slot = 3;
    pub const INT_LIMIT: Slot = 4;
    pub const LEFT_CLICKED: Slot = 5;

    /// The reference variables and their first values, from slot 0.
    pub const VARIABLES: [(&str, f64); 5] = [
        ("clicks", 0.0),
        ("interval", 1.0),
        ("goal", 10.0),
        ("deltatime", 0.0),
        ("intlimit", i32::MAX as f64),
    ];

    /// The conditions on input, from [`LEFT_CLICKED`].
    pub const INPUTS: [&str; 7] = [
        "leftclicked",
        "rightclicked",
        "spacekey",
        "arrowkey.up",
        "arrowkey.down",
        "arrowkey.left",
        "arrowkey.right",
    ];

    /// The names of all these slots, in order.
    pub fn names() -> impl Iterator<Item = &'static str> {
        VARIABLES.into_iter().map(|(name, _)| name).chain(INPUTS)
    }
}

/// One statement. A result goes to the first slot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    Copy(Slot, Slot),
    Add(Slot, Slot, Slot),
    Subtract(Slot, Slot, Slot),
    Multiply(Slot, Slot, Slot),
    Divide(Slot, Slot, Slot),
    Sine(Slot, Slot),
    Cosine(Slot, Slot),
    Absolute(Slot, Slot),
    /// Jumps if `left < right` is `when`.
    JumpOnLess {
        left: Slot,
        right: Slot,
        when: bool,
        target: u32,
    },
    /// Jumps if `left = right` is `when`.
    JumpOnEqual {
        left: Slot,
        right: Slot,
        when: bool,
        target: u32,
    },
    Jump(u32),
    /// Runs an entry of [`Program::files`].
    Call(u32),
    /// Performs an entry of [`Program::actions`].
    Act(u32),
    /// Leaves a `func` file, or ends the mod's turn.
    End,
}

/// A statement that needs more than slots, kept apart so that instructions stay small.
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Win,
    Quit,
    GotoLineIn(Slot),
    Random { target: Slot, bounds: [Slot; 2] },
    Background { channel: usize, value: Slot },
    ClearString,
    Append(Text),
    SetText(Text),
    Log(Text),
    SwitchPerspective,
    MoveCamera([Slot; 5]),
    Add(Box<Placement>),
    ClearObjects,
    PlaySound(Box<str>),
    ShowMenu,
    Save { value: Slot, key: Box<str> },
    Load { target: Slot, default: Slot, key: Box<str> },
}

/// What a command appends, shows or logs.
#[derive(Clone, Debug, PartialEq)]
pub enum Text {
    /// The mod's one string.
    Stored,
    Literal(Box<str>),
    Number(Slot),
    /// The variable's value once it has been set, and until then its name.
    VariableOrWord(Slot, Box<str>),
}

/// The operands of a command that adds to the scene.
#[derive(Clone, Debug, PartialEq)]
pub enum Placement {
    Box { position: [Slot; 3], size: [Slot; 3], color: [Slot; 4] },
    Picture { position: [Slot; 3], size: [Slot; 2], rotation: Slot, file: String },
    Model { position: [Slot; 3], size: [Slot; 3], color: [Slot; 4], file: String },
}

/// A mod's own file or one of its `func` files. Each mod compiles its own copy of the latter.
pub struct File {
    /// As diagnostics name it: empty for the script itself.
    pub path: String,
    /// Its instructions, the last of which is [`Instruction::End`].
    pub code: Range<usize>,
}

/// One `.cttm` file and what it calls.
pub struct Mod {
    pub name: String,
    /// Its entries of [`Program::files`], its own first.
    pub files: Range<usize>,
    /// The first instruction of every frame.
    pub update: usize,
    pub variables: BTreeMap<String, Slot>,
}

/// Every loaded mod, and the assets that they name.
#[derive(Default)]
pub struct Program {
    pub(crate) instructions: Vec<Instruction>,
    /// The line at which each instruction stands. They never descend within a file.
    pub(crate) lines: Vec<u32>,
    pub(crate) actions: Vec<Action>,
    pub(crate) files: Vec<File>,
    pub(crate) mods: Vec<Mod>,
    /// The first value of every slot.
    pub(crate) values: Vec<f64>,
    pub(crate) assets: Assets,
}

impl Program {
    pub(crate) fn file_of(&self, index: usize) -> &File {
        &self.files[self.files.partition_point(|file| file.code.end <= index)]
    }

    /// The line whose statement an instruction carries out.
    pub(crate) fn line_of(&self, index: usize) -> u32 {
        match self.instructions[index] {
            // Only a `while` branches backwards: its test is repeated after its last line.
            Instruction::JumpOnLess { target, .. } | Instruction::JumpOnEqual { target, .. }
                if target as usize <= index =>
            {
                self.lines[target as usize - 1]
            }
            _ => self.lines[index],
        }
    }

    /// The instruction at which `goto line` goes on, or why there is none.
    pub(crate) fn find_line(&self, file: &File, line: f64) -> Result<usize, String> {
        let lines = &self.lines[file.code.clone()];
        let end = lines[lines.len() - 1];
        if line.fract() == 0.0 && (1.0..=f64::from(end)).contains(&line) {
            Ok(file.code.start + lines.partition_point(|other| f64::from(*other) < line))
        } else {
            let (line, last) = (crate::number::format(line), end - 1);
            Err(format!("there is no line {line}: this file has lines 1 to {last}"))
        }
    }
}
