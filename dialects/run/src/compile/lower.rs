//! From statements to register code.

use std::collections::HashMap;

use super::survey::Survey;
use crate::{
    SHOUTING,
    clause::{Binary, Function, Term},
    code::{Code, Instruction, Operation},
    program::{Assignment, Command, Statement},
    value::{Kind, digits},
};

/// Whether an `if` and the `jump` after it become one instruction.
const FUSES_JUMPS: bool = !SHOUTING;
/// Unused instructions before the first statement.
const PADDING: usize = if SHOUTING { 7 } else { 0 };

/// How many values a clause may have pending. Deeper ones are left to the general way.
const TEMPORARIES: u32 = 16;
/// A longer clause is charged extra fuel, which only the general way does.
const LONGEST_CLAUSE: usize = 64;
/// After this many, a statement gets one instruction, so that a huge script fits in memory.
const MOST_INSTRUCTIONS: usize = 500_000;

const GENERAL: Instruction = Instruction {
    operation: Operation::General,
    ends_statement: false,
    result: 0,
    left: 0,
    right: 0,
    target: 0,
};

struct Lowering<'a> {
    statements: &'a [Statement],
    survey: &'a Survey<'a>,
    /// Their targets are statements until all are made.
    instructions: Vec<Instruction>,
    registers: Vec<i32>,
    constants: HashMap<i32, u32>,
}

pub fn lower(statements: &[Statement], survey: &Survey) -> Code {
    let mut registers: Vec<_> = survey.variables.iter().map(digits).collect();
    registers.resize(registers.len() + TEMPORARIES as usize, 0);
    let instructions = vec![GENERAL; PADDING];
    let mut lowering =
        Lowering { statements, survey, instructions, registers, constants: HashMap::new() };
    let (mut entries, mut owners) = (Vec::with_capacity(statements.len()), vec![0; PADDING]);
    let mut fused = Vec::new();
    for (number, statement) in (0..).zip(statements) {
        entries.push(lowering.instructions.len() as u32);
        let is_fused = fused.last().is_some_and(|(jump, _)| *jump == number);
        if !is_fused && !matches!(statement.command, Command::Nothing) {
            let target = lowering.statement(number, &statement.command);
            fused.extend(target.map(|target| (number + 1, target)));
            owners.resize(lowering.instructions.len(), number);
        }
    }
    for (jump, target) in fused {
        entries[jump as usize] = entries[target as usize];
    }
    for instruction in &mut lowering.instructions {
        instruction.target = entries[instruction.target as usize];
    }
    Code::new(lowering.instructions, lowering.registers, entries, owners)
}

impl Lowering<'_> {
    /// Adds a statement's instructions. If they include the `jump` after it, gives that one's target.
    fn statement(&mut self, number: u32, command: &Command) -> Option<u32> {
        let start = self.instructions.len();
        let jump = match (command, self.statements.get(number as usize + 1)) {
            (Command::If { .. }, Some(Statement { command: Command::Jump(target), .. })) => {
                Some(*target).filter(|_| FUSES_JUMPS)
            }
            _ => None,
        };
        let last =
            (start < MOST_INSTRUCTIONS).then(|| self.shortcut(number, command, jump)).flatten();
        if last.is_none() {
            self.instructions.truncate(start);
        }
        self.instructions.push(Instruction { ends_statement: true, ..last.unwrap_or(GENERAL) });
        last.and(jump)
    }

    /// Adds all but the last instruction of a command and gives that one, if the command has any.
    fn shortcut(
        &mut self,
        number: u32,
        command: &Command,
        jump: Option<u32>,
    ) -> Option<Instruction> {
        let go = |operation, target| Some(Instruction { operation, target, ..GENERAL });
        match command {
            Command::Jump(target) => go(Operation::Jump, *target),
            Command::Call(target) => go(Operation::Call, *target),
            Command::JumpBack => go(Operation::JumpBack, 0),
            Command::If { condition, otherwise } => {
                self.branch(condition, jump.is_some(), jump.unwrap_or(*otherwise))
            }
            Command::For { slot, range, .. } => {
                let left = self.operand(range[0], 0)?;
                Some(Instruction { result: *slot, left, ..go(Operation::Enter, number + 1)? })
            }
            Command::End { start } => {
                let Command::For { slot, range, .. } = &self.statements[*start as usize].command
                else {
                    return None;
                };
                // Register code reads the limit before it steps the variable.
                if range[1] == Term::Variable(*slot) {
                    return None;
                }
                let (left, right) = (self.operand(range[1], 0)?, self.operand(range[2], 1)?);
                Some(Instruction {
                    result: *slot,
                    left,
                    right,
                    ..go(Operation::Repeat, start + 1)?
                })
            }
            Command::Assign(slot, assignment) => self.assign(*slot, assignment),
            _ => None,
        }
    }

    fn assign(&mut self, slot: u32, assignment: &Assignment) -> Option<Instruction> {
        let usage = self.survey.usage(slot);
        let (operation, value) = match assignment {
            Assignment::Set(value) => (Operation::Store, self.clause(value)?),
            Assignment::Change(operator, value) => {
                let terms = [&[Term::Binary(*operator), Term::Variable(slot)], &**value].concat();
                (Operation::Store, self.clause(&terms)?)
            }
            // While a loop hides a variable, `create` reaches past the register.
            Assignment::Create(..) if usage.counts_a_loop => return None,
            Assignment::Create(Kind::Int, value) => (Operation::CreateInt, self.clause(value)?),
            Assignment::Create(Kind::Boolean, value) => {
                (Operation::CreateBoolean, self.clause(value)?)
            }
            _ => return None,
        };
        let fits_as_it_is = |kind| match kind {
            Kind::Int => true,
            Kind::Boolean => operation == Operation::Store && self.is_truth(value),
            _ => false,
        };
        if !usage.kinds().all(fits_as_it_is) {
            return Some(Instruction { operation, result: slot, left: value, ..GENERAL });
        }
        let computation = self.take_computation(value).unwrap_or_else(|| Instruction {
            operation: Operation::Add,
            left: value,
            right: self.constant(0),
            ..GENERAL
        });
        Some(Instruction { result: slot, ..computation })
    }

    /// An instruction that goes to `target` if the condition's truth is `when`.
    fn branch(&mut self, condition: &[Term], when: bool, target: u32) -> Option<Instruction> {
        if let [Term::Function(Function::Not), negated @ ..] = condition
            && negated.len() < LONGEST_CLAUSE
        {
            return self.branch(negated, !when, target);
        }
        let value = self.clause(condition)?;
        let is_comparison = |made: &Instruction| {
            use Operation::{Equal, Less, LessOrEqual, NotEqual};
            matches!(made.operation, Less | LessOrEqual | Equal | NotEqual)
        };
        let (comparison, left, right) = match self.computation(value).filter(is_comparison) {
            Some(made) => {
                self.instructions.pop();
                (made.operation, made.left, made.right)
            }
            None => (Operation::NotEqual, value, self.constant(0)),
        };
        let (operation, left, right) = match (comparison, when) {
            (Operation::Less, true) => (Operation::JumpIfLess, left, right),
            (Operation::Less, false) => (Operation::JumpIfLessOrEqual, right, left),
            (Operation::LessOrEqual, true) => (Operation::JumpIfLessOrEqual, left, right),
            (Operation::LessOrEqual, false) => (Operation::JumpIfLess, right, left),
            (Operation::Equal, true) | (Operation::NotEqual, false) => {
                (Operation::JumpIfEqual, left, right)
            }
            _ => (Operation::JumpIfNotEqual, left, right),
        };
        Some(Instruction { operation, left, right, target, ..GENERAL })
    }

    /// The register that holds a clause's value, supposing that every variable is one number.
    fn clause(&mut self, terms: &[Term]) -> Option<u32> {
        if terms.len() > LONGEST_CLAUSE {
            return None;
        }
        let mut stack = Vec::new();
        for term in terms.iter().rev() {
            let (operator, left, right) = match *term {
                Term::Binary(operator) => (operator, stack.pop()?, stack.pop()?),
                Term::Function(Function::Not) => (Binary::Equal, stack.pop()?, self.constant(0)),
                operand => {
                    stack.push(self.operand(operand, stack.len())?);
                    continue;
                }
            };
            let (operation, left, right) = match operator {
                Binary::Add => (Operation::Add, left, right),
                Binary::Subtract => (Operation::Subtract, left, right),
                Binary::Multiply => (Operation::Multiply, left, right),
                Binary::Divide => (Operation::Divide, left, right),
                Binary::Remainder => (Operation::Remainder, left, right),
                Binary::Less => (Operation::Less, left, right),
                Binary::LessOrEqual => (Operation::LessOrEqual, left, right),
                Binary::Greater => (Operation::Less, right, left),
                Binary::GreaterOrEqual => (Operation::LessOrEqual, right, left),
                Binary::Equal => (Operation::Equal, left, right),
                Binary::NotEqual => (Operation::NotEqual, left, right),
                Binary::And => (Operation::And, left, right),
                Binary::Or => (Operation::Or, left, right),
            };
            let result = self.temporary(stack.len())?;
            self.instructions.push(Instruction { operation, result, left, right, ..GENERAL });
            stack.push(result);
        }
        stack.pop().filter(|_| stack.is_empty())
    }

    fn operand(&mut self, term: Term, depth: usize) -> Option<u32> {
        let is_plain = |kind| matches!(kind, Kind::Int | Kind::Boolean);
        match term {
            Term::Number(number) => Some(self.constant(number)),
            Term::Variable(slot) if self.survey.usage(slot).kinds().all(is_plain) => Some(slot),
            Term::Variable(left) => {
                let (operation, result) = (Operation::Load, self.temporary(depth)?);
                self.instructions.push(Instruction { operation, result, left, ..GENERAL });
                Some(result)
            }
            _ => None,
        }
    }

    /// The instruction that has just computed a clause's value, unless that needed none.
    fn computation(&self, value: u32) -> Option<Instruction> {
        self.instructions.last().copied().filter(|_| self.temporary(0) == Some(value))
    }

    fn take_computation(&mut self, value: u32) -> Option<Instruction> {
        self.computation(value).and_then(|_| self.instructions.pop())
    }

    /// Whether a clause's value is sure to be 0 or 1.
    fn is_truth(&self, value: u32) -> bool {
        use Operation::{And, Equal, Less, LessOrEqual, NotEqual, Or};
        let made = self.computation(value).map(|made| made.operation);
        matches!(made, Some(Less | LessOrEqual | Equal | NotEqual | And | Or))
    }

    fn temporary(&self, depth: usize) -> Option<u32> {
        (depth < TEMPORARIES as usize).then(|| (self.survey.variables.len() + depth) as u32)
    }

    fn constant(&mut self, number: i32) -> u32 {
        *self.constants.entry(number).or_insert_with(|| {
            self.registers.push(number);
            self.registers.len() as u32 - 1
        })
    }
}
