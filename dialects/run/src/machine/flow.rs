//! Calls, loops and sub-scripts.

use std::rc::Rc;

use clickhost_sdk::{Halt, Host};

use super::{Frame, Loop, Machine};
use crate::{
    clause::Term,
    program::{Command, Compiled},
    value::Value,
};

pub const MOST_CALLS: usize = 25_000;
pub const MOST_LOOPS: usize = 10_000;
const MOST_CALLERS: usize = 64;
/// For all running scripts together, since a big one that runs itself has a set at each depth.
const MOST_REGISTERS: usize = 1 << 21;
/// About how many registers can be set up in the time of one statement.
const REGISTERS_A_STATEMENT: usize = 32;

/// A loop's next count, unless that is past the limit.
#[inline]
pub fn next_pass(count: i32, limit: i32, step: i32) -> Option<i32> {
    let next = count.wrapping_add(step);
    (if step < 0 { next >= limit } else { next <= limit }).then_some(next)
}

/// Where the loop at `start` still is, if a jump left it. One in an outer call is still running.
#[inline]
pub fn abandoned(loops: &[Loop], start: u32, calls: usize) -> Option<usize> {
    let mut own = loops.iter().enumerate().rev().take_while(|(_, active)| active.calls >= calls);
    own.find(|(_, active)| active.start == start).map(|(depth, _)| depth)
}

impl Machine {
    pub(super) fn call(&mut self, target: u32, script: &Compiled, host: &Host) -> Result<(), Halt> {
        if self.frame.calls.len() >= MOST_CALLS {
            return Err(host.error(format!("{MOST_CALLS} calls are waiting for their `jumpback`")));
        }
        self.frame.calls.push(script.code.entry(self.frame.next));
        self.frame.next = target;
        Ok(())
    }

    pub(super) fn jump_back(&mut self, script: &Compiled, host: &Host) -> Result<(), Halt> {
        let back =
            self.frame.calls.pop().ok_or_else(|| host.error("`jumpback` without a `call`"))?;
        self.frame.next = script.code.owner(back);
        Ok(())
    }

    pub(super) fn enter_loop(
        &mut self,
        slot: u32,
        range: &[Term],
        script: &Compiled,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let (start, calls) = (self.frame.next - 1, self.frame.calls.len());
        if let Some(depth) = abandoned(&self.frame.loops, start, calls) {
            self.frame.unwind_loops(depth);
        }
        if self.frame.loops.len() >= MOST_LOOPS {
            return Err(host.error(format!("{MOST_LOOPS} loops are running inside each other")));
        }
        let first = self.number(range[0], host)?;
        let (body, hidden) = (script.code.entry(start + 1), self.frame.variables.get(slot));
        self.frame.loops.push(Loop { start, body, slot, calls, hidden });
        self.frame.variables.set(slot, Value::Int(first));
        Ok(())
    }

    pub(super) fn repeat_loop(
        &mut self,
        start: u32,
        script: &Compiled,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let depth = self.depth_of_loop(start, script, host)?;
        self.frame.unwind_loops(depth + 1);
        if let Command::For { slot, range, .. } = &script.statement(start).command {
            let (limit, step) = (self.number(range[1], host)?, self.number(range[2], host)?);
            let count = &mut self.frame.variables.registers[*slot as usize];
            // The variable has its next value by the time that the limit is read.
            let limit =
                if range[1] == Term::Variable(*slot) { count.wrapping_add(step) } else { limit };
            match next_pass(*count, limit, step) {
                Some(next) => (*count, self.frame.next) = (next, start + 1),
                None => self.frame.unwind_loops(depth),
            }
        }
        Ok(())
    }

    pub(super) fn break_loop(
        &mut self,
        start: u32,
        script: &Compiled,
        host: &Host,
    ) -> Result<(), Halt> {
        self.frame.unwind_loops(self.depth_of_loop(start, script, host)?);
        if let Command::For { end, .. } = script.statement(start).command {
            self.frame.next = end + 1;
        }
        Ok(())
    }

    fn depth_of_loop(&self, start: u32, script: &Compiled, host: &Host) -> Result<usize, Halt> {
        self.frame.loops.iter().rposition(|active| active.start == start).ok_or_else(|| {
            let line = script.statement(start).line;
            host.error(format!("the script came here without running the `for` of line {line}"))
        })
    }

    pub(super) fn enter_script(
        &mut self,
        script: u32,
        arguments: &Rc<[String]>,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let size = |frame: &Frame| frame.variables.registers.len();
        if self.callers.len() >= MOST_CALLERS {
            return Err(
                host.error(format!("{MOST_CALLERS} sub-scripts are running inside each other"))
            );
        }
        if self.callers.iter().map(size).sum::<usize>() > MOST_REGISTERS {
            return Err(host.error("the scripts that are running inside each other are too large"));
        }
        let frame = Frame::new(&self.program, script, arguments.clone());
        host.spend((size(&frame) / REGISTERS_A_STATEMENT) as u32);
        self.callers.push(std::mem::replace(&mut self.frame, frame));
        host.in_file(&self.script().file);
        Ok(())
    }
}
