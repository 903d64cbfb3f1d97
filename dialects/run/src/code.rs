//! Register code: the shortcut for arithmetic and control flow.
//!
//! A statement changes nothing but temporaries before its last instruction, so any instruction can
//! give up and leave the whole statement to be run in the general way.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Always gives up.
    General,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    /// Reads the variable `left`, whose type is not known beforehand.
    Load,
    /// Sets the variable `result`, whose type is not known beforehand, to `left`.
    Store,
    CreateInt,
    CreateBoolean,
    Jump,
    JumpIfLess,
    JumpIfLessOrEqual,
    JumpIfEqual,
    JumpIfNotEqual,
    Call,
    JumpBack,
    /// Begins a loop over `result` from `left`. Its body is at `target`.
    Enter,
    /// Ends a pass of the loop over `result`, with the limit `left` and the step `right`.
    Repeat,
}

/// Fields that an operation does not use are 0.
#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub operation: Operation,
    /// Only the last instruction of a statement takes fuel, so none stops halfway.
    pub ends_statement: bool,
    pub result: u32,
    pub left: u32,
    pub right: u32,
    pub target: u32,
}

/// Instructions that are known to stay within themselves and their registers.
pub struct Code {
    instructions: Vec<Instruction>,
    registers: Vec<i32>,
    entries: Vec<u32>,
    owners: Vec<u32>,
}

impl Code {
    /// `entries` has the instruction where each statement starts, and `owners` the statement of each
    /// instruction. Panics if the compiler made code that is unsafe to run without bounds checks.
    pub fn new(
        instructions: Vec<Instruction>,
        registers: Vec<i32>,
        entries: Vec<u32>,
        owners: Vec<u32>,
    ) -> Self {
        let is_place = |index: u32| (index as usize) < instructions.len();
        let is_sound = |instruction: &Instruction| {
            let highest = instruction.result.max(instruction.left).max(instruction.right);
            (highest as usize) < registers.len() && is_place(instruction.target)
        };
        assert!(instructions.iter().all(is_sound) && entries.iter().copied().all(is_place));
        assert!(instructions.last().is_some_and(|last| last.operation == Operation::General));
        Self { instructions, registers, entries, owners }
    }

    /// Every target is one of them, and the last never goes on to the next.
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    /// The first value of every register that an instruction names: the variables, by slot, then
    /// temporaries and constants.
    pub fn registers(&self) -> &[i32] {
        &self.registers
    }

    /// Where a statement starts. One without instructions starts where it leads.
    pub fn entry(&self, statement: u32) -> u32 {
        self.entries[statement as usize]
    }

    pub fn owner(&self, instruction: u32) -> u32 {
        self.owners[instruction as usize]
    }
}
