//! The inner loop, for statements that touch nothing but the script's own integers.

use std::{hint::black_box, slice::Iter};

use clickhost_sdk::Dispatch;

use super::{Machine, calculate::calculate, task::Loop, value::Value, variables::Cell};
use crate::program::{Shortcut, Span, Unit};

/// What only some shortcuts need.
struct Context<'a> {
    unit: &'a Unit,
    stack: &'a mut Vec<i64>,
    /// No shortcut begins or ends a loop, so this stays the same throughout.
    innermost: Option<&'a mut Loop>,
}

struct Sprinter<'a, 'c> {
    shortcuts: &'a [Shortcut],
    /// The end of `shortcuts`, from the one that runs next.
    rest: Iter<'a, Shortcut>,
    cells: &'a mut [Cell],
    depth: u32,
    fuel: u32,
    context: &'a mut Context<'c>,
}

impl Machine {
    /// Runs up to `most` statements by their shortcuts, and gives how many. A statement that needs
    /// anything more is left untouched for the general path. `most` is at least 1.
    pub fn sprint(&mut self, most: u32) -> u32 {
        let task = &mut self.tasks[self.shared.current];
        let unit = &*self.program.units[task.position.unit];
        let scope = &mut self.variables.scopes[self.shared.current];
        let (calls, depth) = (task.calls.len() as u32, scope.depth());
        let innermost = task.loops.last_mut().filter(|last| last.calls == calls);
        let mut context = Context { unit, stack: &mut self.stack, innermost };
        let left;
        (task.position.index, left) =
            interpret(&mut scope.cells, depth, &mut context, task.position.index, most);
        most - left
    }
}

/// Gives the statement that it stopped at, and the fuel that is left.
#[inline(never)]
fn interpret(
    cells: &mut [Cell],
    depth: u32,
    context: &mut Context,
    start: u32,
    fuel: u32,
) -> (u32, u32) {
    let shortcuts = context.unit.shortcuts.as_slice();
    let rest = shortcuts[start as usize..].iter();
    // Hidden from the optimiser, so that its fields take none of the few registers.
    let context = black_box(context);
    let mut sprinter = Sprinter { shortcuts, rest, cells, depth, fuel, context };
    sprinter.dispatch();
    ((shortcuts.len() - sprinter.rest.len()) as u32, sprinter.fuel)
}

impl Dispatch for Sprinter<'_, '_> {
    /// `None` if it gives up, or uses the last of the fuel.
    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        let mut rest = self.rest.clone();
        match *rest.next().expect("the last statement has no shortcut") {
            Shortcut::None => return None,
            Shortcut::Jump(target) => rest = self.starting_at(target),
            Shortcut::Increase { target, amount } => {
                let number = self.writable(target)?;
                *number = number.wrapping_add(amount);
            }
            Shortcut::Add { target, source, amount } => {
                *self.writable(target)? = self.read(source)?.wrapping_add(amount);
            }
            Shortcut::Assign { target, code } => *self.writable(target)? = self.calculate(code)?,
            Shortcut::CompareConstant { left, accepted, otherwise } => {
                if !accepted.contains(self.read(left)?) {
                    rest = self.starting_at(otherwise);
                }
            }
            Shortcut::CompareVariables { left, comparison, right, otherwise } => {
                if !comparison.accepts(self.read(left)?.cmp(&self.read(right)?)) {
                    rest = self.starting_at(otherwise);
                }
            }
            Shortcut::Test { code, negated, otherwise } => {
                if (self.calculate(code)? != 0) == negated {
                    rest = self.starting_at(otherwise);
                }
            }
            Shortcut::EndFor { opener, counter } => {
                rest = self.starting_at(opener + 1);
                let now = self.read(counter)?;
                *self.writable(counter)? = self.innermost(opener)?.after(now)?;
            }
            Shortcut::EndRepeat { opener } => {
                rest = self.starting_at(opener + 1);
                self.innermost(opener).filter(|begun| begun.limit > 1)?.limit -= 1;
            }
        }
        self.rest = rest;
        self.fuel -= 1;
        (self.fuel > 0).then_some(())
    }
}

impl<'a> Sprinter<'a, '_> {
    /// Its bounds check also keeps a test a branch, which the processor predicts. Every later
    /// statement would wait for a conditional move.
    #[inline(always)]
    fn starting_at(&self, target: u32) -> Iter<'a, Shortcut> {
        self.shortcuts[target as usize..].iter()
    }

    #[inline(always)]
    fn read(&self, slot: u32) -> Option<i64> {
        self.cells.get(slot as usize)?.value.number()
    }

    #[inline(always)]
    fn writable(&mut self, slot: u32) -> Option<&mut i64> {
        match self.cells.get_mut(slot as usize)? {
            Cell { depth, value: Value::Number(number) } if *depth == self.depth => Some(number),
            _ => None,
        }
    }

    #[inline(always)]
    fn calculate(&mut self, code: Span) -> Option<i64> {
        calculate(self.context.unit.code(code), self.cells, self.context.stack)
    }

    #[inline(always)]
    fn innermost(&mut self, opener: u32) -> Option<&mut Loop> {
        self.context.innermost.as_deref_mut().filter(|innermost| innermost.opener == opener)
    }
}
