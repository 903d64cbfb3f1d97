//! The inner loop, for the instructions that need no host.

use std::{hint::black_box, slice::Iter};

use clickhost_sdk::Dispatch;

use super::{Cell, MOST_CALLS, Machine};
use crate::program::{File, Instruction, Slot};

/// What only `func` needs.
struct Context<'a> {
    files: &'a [File],
    calls: &'a mut Vec<usize>,
}

struct Processor<'a, 'c> {
    code: &'a [Instruction],
    /// The end of `code`, from the instruction that runs next.
    rest: Iter<'a, Instruction>,
    cells: &'a mut [Cell],
    fuel: u32,
    context: &'a mut Context<'c>,
}

impl Machine {
    /// Gives the fuel that is left. If there is any, the next instruction needs the host.
    #[inline(never)]
    pub(super) fn compute(&mut self, fuel: u32) -> u32 {
        let code = self.program.instructions.as_slice();
        let mut context = Context { files: &self.program.files, calls: &mut self.calls };
        let mut processor = Processor {
            code,
            rest: code[self.next..].iter(),
            cells: &mut self.cells,
            fuel,
            // Hidden from the optimiser, so that its fields take none of the few registers.
            context: black_box(&mut context),
        };
        if fuel > 0 {
            processor.dispatch();
        }
        let left = processor.fuel;
        self.next = processor.index();
        left
    }
}

impl Dispatch for Processor<'_, '_> {
    /// `None` if it gives up, or uses the last of the fuel.
    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        let mut rest = self.rest.clone();
        match *rest.next().expect("every file closes with `End`") {
            Instruction::Copy(to, a) => self.set(to, self.get(a)),
            Instruction::Add(to, a, b) => self.set(to, self.get(a) + self.get(b)),
            Instruction::Subtract(to, a, b) => self.set(to, self.get(a) - self.get(b)),
            Instruction::Multiply(to, a, b) => self.set(to, self.get(a) * self.get(b)),
            Instruction::Divide(to, a, b) => self.set(to, self.get(a) / self.get(b)),
            Instruction::Sine(to, a) => self.set(to, self.get(a).sin()),
            Instruction::Cosine(to, a) => self.set(to, self.get(a).cos()),
            Instruction::Absolute(to, a) => self.set(to, self.get(a).abs()),
            Instruction::JumpOnLess { left, right, when, target } => {
                if (self.get(left) < self.get(right)) == when {
                    rest = self.starting_at(target as usize);
                }
            }
            Instruction::JumpOnEqual { left, right, when, target } => {
                if (self.get(left) == self.get(right)) == when {
                    rest = self.starting_at(target as usize);
                }
            }
            Instruction::Jump(target) => rest = self.starting_at(target as usize),
            Instruction::Call(file) if self.context.calls.len() < MOST_CALLS => {
                rest = self.starting_at(self.context.files[file as usize].code.start);
                self.context.calls.push(self.index());
            }
            Instruction::End => {
                let call = self.context.calls.pop()?;
                rest = self.starting_at(call + 1);
            }
            Instruction::Call(_) | Instruction::Act(_) => return None,
        }
        self.rest = rest;
        self.fuel -= 1;
        (self.fuel > 0).then_some(())
    }
}

impl<'a> Processor<'a, '_> {
    #[inline(always)]
    fn index(&self) -> usize {
        self.code.len() - self.rest.len()
    }

    /// Its bounds check also keeps a test a branch, which the processor predicts. Every later
    /// instruction would wait for a conditional move.
    #[inline(always)]
    fn starting_at(&self, target: usize) -> Iter<'a, Instruction> {
        self.code[target..].iter()
    }

    #[inline(always)]
    fn get(&self, slot: Slot) -> f64 {
        self.cells[slot as usize].value
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, value: f64) {
        self.cells[slot as usize] = Cell { value, is_set: true };
    }
}
