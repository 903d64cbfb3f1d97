//! Running a program.

mod actions;
mod glide;
mod history;

use std::rc::Rc;

pub use actions::Wait;
use clickhost_sdk::{Halt, Host};
pub use history::History;

use crate::program::{Command, Operand, Operator, Program, Special};

const MOST_CALLS: usize = 100_000;

/// A position on the screen, as x and y.
pub type Position = [i32; 2];

/// The Clicker interpreter.
pub struct Machine {
    pub(crate) program: Rc<Program>,
    /// The statement to run next.
    pub(crate) next: usize,
    /// By slot. `None` until it is set.
    pub(crate) variables: Vec<Option<f64>>,
    /// By statement: how often a counted jump has been taken since it last fell through.
    pub(crate) jumps_taken: Vec<f64>,
    /// The statements of the calls that have not returned.
    pub(crate) calls: Vec<usize>,
    pub(crate) offset: Position,
    pub(crate) history: History,
    pub(crate) wait: Option<Wait>,
}

impl Machine {
    pub(crate) fn new(program: Rc<Program>) -> Self {
        Self {
            next: 0,
            variables: vec![None; program.variables.len()],
            jumps_taken: vec![0.0; program.statements.len()],
            calls: Vec::new(),
            offset: [0; 2],
            history: History::default(),
            wait: None,
            program,
        }
    }

    pub(crate) fn advance(&mut self, host: &mut Host) -> Result<(), Halt> {
        if let Some(wait) = self.wait {
            self.wait = wait.go_on(host)?;
            return Ok(());
        }
        let program = self.program.clone();
        let mut next = self.next;
        for _ in 0..host.fuel() {
            let here = next;
            let statement = program.statements.get(here).ok_or(Halt::Finished)?;
            host.at(statement.line);
            host.spend(1);
            next += 1;
            match statement.command {
                Command::Assign { slot, ref value } => {
                    self.variables[slot as usize] = Some(self.read(value, host)?);
                }
                Command::Compute { slot, ref left, operator, ref right } => {
                    let (left, right) = (self.read(left, host)?, self.read(right, host)?);
                    self.variables[slot as usize] = Some(match operator {
                        Operator::Add => left + right,
                        Operator::Subtract => left - right,
                        Operator::Multiply => left * right,
                        Operator::Divide if right == 0.0 => {
                            return Err(host.error("division by zero"));
                        }
                        Operator::Divide => left / right,
                    });
                }
                Command::Jump { target, count: None } => next = target as usize,
                Command::Jump { target, count: Some(ref count) } => {
                    let count = self.read(count, host)?;
                    if self.takes_jump(here, count) {
                        next = target as usize;
                    }
                }
                Command::Call { .. } if self.calls.len() >= MOST_CALLS => {
                    return Err(
                        host.error(format!("{MOST_CALLS} calls are waiting for their `return`"))
                    );
                }
                Command::Call { target } => {
                    self.calls.push(here);
                    next = target as usize;
                }
                Command::Return => next = self.calls.pop().map_or(next, |call| call + 1),
                Command::End => return Err(Halt::Finished),
                Command::Action(ref action) => {
                    self.wait = self.act(action, host)?;
                    break;
                }
            }
        }
        self.next = next;
        Ok(())
    }

    #[inline]
    fn takes_jump(&mut self, statement: usize, count: f64) -> bool {
        if count <= 0.0 {
            return true;
        }
        let taken = &mut self.jumps_taken[statement];
        let has_more = *taken + 1.0 <= count - f64::from(self.program.counts_passes);
        *taken = if has_more { *taken + 1.0 } else { 0.0 };
        has_more
    }

    #[inline(always)]
    fn read(&self, operand: &Operand, host: &mut Host) -> Result<f64, Halt> {
        match *operand {
            Operand::Number(number) => Ok(number),
            Operand::Variable(slot) => {
                self.variables[slot as usize].ok_or_else(|| self.unset(slot, host))
            }
            Operand::Special(special) => Ok(self.read_special(special, host).into()),
        }
    }

    #[cold]
    fn read_special(&self, special: Special, host: &mut Host) -> i32 {
        match special {
            Special::MouseX => host.pointer().x,
            Special::MouseY => host.pointer().y,
            Special::OffsetX => self.offset[0],
            Special::OffsetY => self.offset[1],
        }
    }

    #[cold]
    fn unset(&self, slot: u32, host: &Host) -> Halt {
        host.error(format!("the variable `{}` has not been set", self.program.variables.name(slot)))
    }
}
