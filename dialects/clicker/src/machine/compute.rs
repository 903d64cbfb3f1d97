//! Arithmetic and jumps.

use clickhost_sdk::Dispatch;

use super::Machine;
use crate::program::{Command, Operand, Operator, Special, Statement};

pub const MOST_CALLS: usize = 100_000;

/// Why a statement was left undone.
#[derive(Clone, Copy)]
pub enum Snag {
    /// It is an action, or reads a special variable.
    NeedsHost,
    Unset(u32),
    DivisionByZero,
    TooManyCalls,
    End,
}

/// `S` reads a special variable.
struct Processor<'a, S> {
    statements: &'a [Statement],
    counts_passes: bool,
    variables: &'a mut [Option<f64>],
    jumps_taken: &'a mut [f64],
    calls: &'a mut Vec<usize>,
    next: usize,
    fuel: u32,
    special: S,
}

impl Machine {
    /// Runs statements up to one that meets a snag, and gives the fuel that is left.
    #[inline(never)]
    pub(super) fn compute(&mut self, fuel: u32) -> u32 {
        let mut processor = self.processor(fuel, |_| Err(Snag::NeedsHost));
        processor.dispatch();
        let left = processor.fuel;
        self.next = processor.next;
        left
    }

    /// Runs the next statement, with `special` to read the special variables.
    pub(super) fn compute_one(
        &mut self,
        special: impl FnMut(Special) -> Result<f64, Snag>,
    ) -> Result<(), Snag> {
        self.next = self.processor(1, special).run_next()?;
        Ok(())
    }

    #[inline(always)]
    fn processor<S>(&mut self, fuel: u32, special: S) -> Processor<'_, S> {
        Processor {
            statements: &self.program.statements,
            counts_passes: self.program.counts_passes,
            variables: &mut self.variables,
            jumps_taken: &mut self.jumps_taken,
            calls: &mut self.calls,
            next: self.next,
            fuel,
            special,
        }
    }
}

impl<S: FnMut(Special) -> Result<f64, Snag>> Dispatch for Processor<'_, S> {
    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        let left = self.fuel.checked_sub(1)?;
        self.next = self.run_next().ok()?;
        self.fuel = left;
        Some(())
    }
}

impl<S: FnMut(Special) -> Result<f64, Snag>> Processor<'_, S> {
    /// Gives the statement that follows.
    #[inline(always)]
    fn run_next(&mut self) -> Result<usize, Snag> {
        let (here, special) = (self.next, &mut self.special);
        match self.statements.get(here).ok_or(Snag::End)?.command {
            Command::Assign { slot, ref value } => {
                self.variables[slot as usize] = Some(read(value, self.variables, special)?);
            }
            Command::Compute { slot, ref left, operator, ref right } => {
                let (left, right) =
                    (read(left, self.variables, special)?, read(right, self.variables, special)?);
                self.variables[slot as usize] = Some(match operator {
                    Operator::Add => left + right,
                    Operator::Subtract => left - right,
                    Operator::Multiply => left * right,
                    Operator::Divide if right == 0.0 => return Err(Snag::DivisionByZero),
                    Operator::Divide => left / right,
                });
            }
            Command::Jump { target, count: None } => return Ok(target as usize),
            Command::Jump { target, count: Some(ref count) } => {
                let count = read(count, self.variables, special)?;
                if self.takes_jump(here, count) {
                    return Ok(target as usize);
                }
            }
            Command::Call { .. } if self.calls.len() >= MOST_CALLS => {
                return Err(Snag::TooManyCalls);
            }
            Command::Call { target } => {
                self.calls.push(here);
                return Ok(target as usize);
            }
            Command::Return => return Ok(self.calls.pop().unwrap_or(here) + 1),
            Command::End => return Err(Snag::End),
            Command::Action(_) => return Err(Snag::NeedsHost),
        }
        Ok(here + 1)
    }

    #[inline(always)]
    fn takes_jump(&mut self, statement: usize, count: f64) -> bool {
        if count <= 0.0 {
            return true;
        }
        let taken = &mut self.jumps_taken[statement];
        // A fraction of a pass is a whole one, and a fraction of a jump is none.
        let has_more =
            if self.counts_passes { *taken + 1.0 < count } else { *taken + 1.0 <= count };
        *taken = if has_more { *taken + 1.0 } else { 0.0 };
        has_more
    }
}

#[inline(always)]
pub fn read(
    operand: &Operand,
    variables: &[Option<f64>],
    special: &mut impl FnMut(Special) -> Result<f64, Snag>,
) -> Result<f64, Snag> {
    match *operand {
        Operand::Number(number) => Ok(number),
        Operand::Variable(slot) => variables[slot as usize].ok_or(Snag::Unset(slot)),
        Operand::Special(name) => special(name),
    }
}
