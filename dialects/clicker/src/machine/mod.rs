//! Running a program.

mod actions;
mod compute;
mod glide;
mod history;

use std::rc::Rc;

pub use actions::Wait;
use clickhost_sdk::{Halt, Host};
use compute::{MOST_CALLS, Snag, read};
pub use history::History;

use crate::program::{Command, Operand, Program, Special};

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

    /// Computes while the fuel lasts, up to and including one statement that does more.
    pub(crate) fn advance(&mut self, host: &mut Host) -> Result<(), Halt> {
        if let Some(wait) = self.wait {
            self.wait = self.go_on(wait, host)?;
            return Ok(());
        }
        let fuel = host.fuel();
        let left = self.compute(fuel);
        host.spend(fuel - left);
        let (program, offset) = (self.program.clone(), self.offset);
        let statement = program.statements.get(self.next).ok_or(Halt::Finished)?;
        host.at(statement.line);
        if left == 0 {
            return Ok(());
        }
        host.spend(1);
        if let Command::Action(action) = &statement.command {
            self.wait = self.act(action, host)?;
            self.next += 1;
        } else {
            let result = self.compute_one(|name| Ok(special(name, offset, host)));
            result.map_err(|snag| self.halt(snag, host))?;
        }
        Ok(())
    }

    fn read(&self, operand: &Operand, host: &mut Host) -> Result<f64, Halt> {
        read(operand, &self.variables, &mut |name| Ok(special(name, self.offset, host)))
            .map_err(|snag| self.halt(snag, host))
    }

    fn halt(&self, snag: Snag, host: &Host) -> Halt {
        host.error(match snag {
            Snag::End => return Halt::Finished,
            Snag::NeedsHost => unreachable!("the statement was run with the host"),
            Snag::Unset(slot) => {
                format!("the variable `{}` has not been set", self.program.variables.name(slot))
            }
            Snag::DivisionByZero => "division by zero".into(),
            Snag::TooManyCalls => format!("{MOST_CALLS} calls are waiting for their `return`"),
        })
    }
}

fn special(name: Special, offset: Position, host: &mut Host) -> f64 {
    f64::from(match name {
        Special::MouseX => host.pointer().x,
        Special::MouseY => host.pointer().y,
        Special::OffsetX => offset[0],
        Special::OffsetY => offset[1],
    })
}
