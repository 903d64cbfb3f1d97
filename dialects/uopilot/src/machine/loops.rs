//! Beginning, repeating and leaving loops.

use clickhost_sdk::{Diagnostic, Halt, Host, Location};

use super::{Machine, task::Loop, value::Value};
use crate::{
    code::Variable,
    program::{Action, Block, BlockKind, Parameters, Unit},
    syntax::Form,
};

pub const MOST_LOOPS: usize = 10_000;

impl Machine {
    pub fn begin_for(
        &mut self,
        unit: &Unit,
        counter: Variable,
        bounds: Parameters,
        block: &Block,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let bounds = self.numbers(unit, bounds, Form::LOOP_BOUNDS, host)?;
        self.set(counter, Value::Number(bounds.at(0)), host)?;
        let begun = self.new_loop(block, bounds.at(1), bounds.get(2).unwrap_or(1));
        if begun.includes(bounds.at(0)) {
            self.push_loop(unit, begun, host)
        } else {
            self.leave(unit, block)
        }
    }

    pub fn begin_repeat(
        &mut self,
        unit: &Unit,
        count: Parameters,
        block: &Block,
        host: &mut Host,
    ) -> Result<(), Halt> {
        match self.number(unit, count, Form::Number, host)? {
            count @ 1.. => {
                let begun = self.new_loop(block, count, 0);
                self.push_loop(unit, begun, host)
            }
            _ => self.leave(unit, block),
        }
    }

    fn new_loop(&mut self, block: &Block, limit: i64, step: i64) -> Loop {
        Loop { opener: block.opener, calls: self.task().calls.len() as u32, limit, step }
    }

    fn push_loop(&mut self, unit: &Unit, begun: Loop, host: &Host) -> Result<(), Halt> {
        self.forget_loop(begun.opener);
        let loops = &mut self.task().loops;
        if loops.len() >= MOST_LOOPS {
            // A loop that `goto` left is kept in case the script jumps back, but not at this price.
            loops.retain(|other| {
                other.calls < begun.calls || encloses(unit, other.opener, begun.opener)
            });
        }
        if loops.len() >= MOST_LOOPS {
            return Err(host.error(format!("loops nest more than {MOST_LOOPS} deep")));
        }
        loops.push(begun);
        Ok(())
    }

    /// Where a loop of the current call is on the stack.
    fn find_loop(&mut self, opener: u32) -> Option<usize> {
        let task = &self.tasks[self.shared.current];
        let mut own = (task.loops.iter().enumerate().rev())
            .take_while(|(_, other)| other.calls as usize == task.calls.len())
            .inspect(|_| self.work += 1);
        own.find(|(_, other)| other.opener == opener).map(|(depth, _)| depth)
    }

    fn forget_loop(&mut self, opener: u32) {
        if let Some(depth) = self.find_loop(opener) {
            self.task().loops.truncate(depth);
        }
    }

    pub fn end_pass(&mut self, unit: &Unit, block: &Block, host: &Host) -> Result<(), Halt> {
        if block.kind == BlockKind::While {
            self.task().position.index = block.opener;
            return Ok(());
        }
        // A loop that was jumped into has not begun, so its end does nothing.
        let Some(depth) = self.find_loop(block.opener) else { return Ok(()) };
        self.task().loops.truncate(depth + 1);
        let goes_on = if let Action::For { counter, .. } = unit.statement(block.opener).action {
            let now = self.get(counter).number();
            let begun = &self.task().loops[depth];
            let next = now.and_then(|now| begun.after(now));
            let value = next.unwrap_or(begun.limit);
            self.set(counter, Value::Number(value), host)?;
            next.is_some()
        } else {
            let left = &mut self.task().loops[depth].limit;
            *left = left.saturating_sub(1);
            *left > 0
        };
        if goes_on {
            self.task().position.index = block.opener + 1;
        } else {
            self.task().loops.pop();
        }
        Ok(())
    }

    pub fn break_out(
        &mut self,
        unit: &Unit,
        levels: Parameters,
        innermost: u32,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let levels = if levels.text.is_empty() {
            1
        } else {
            self.numbers(unit, levels, Form::OPTIONAL_NUMBER, host)?.get(0).unwrap_or(1)
        };
        let here = self.task().position.index;
        let mut block = unit.block(innermost);
        let mut left = 1;
        let mut outer = block.outer;
        while let Some(next) = outer.filter(|_| left < levels).map(|outer| unit.block(outer)) {
            if next.closer.is_none_or(|closer| closer >= here) {
                (block, left) = (next, left + 1);
            }
            outer = next.outer;
            self.work += 1;
        }
        self.leave(unit, block)
    }

    /// Goes on after a block's end, and forgets the loops that this leaves.
    pub fn leave(&mut self, unit: &Unit, block: &Block) -> Result<(), Halt> {
        let end = closer(unit, block)?;
        let task = self.task();
        let calls = task.calls.len() as u32;
        let is_left =
            |last: &mut Loop| last.calls == calls && (block.opener..end).contains(&last.opener);
        if !matches!(block.kind, BlockKind::If | BlockKind::Procedure) {
            while task.loops.pop_if(is_left).is_some() {}
        }
        task.position.index = end + 1;
        Ok(())
    }
}

pub fn closer(unit: &Unit, block: &Block) -> Result<u32, Halt> {
    block.closer.ok_or_else(|| unclosed(unit, block))
}

pub fn unclosed(unit: &Unit, block: &Block) -> Halt {
    let at = Location::new(&unit.file, unit.statement(block.opener).line, 0);
    Diagnostic::error(at, block.kind.unclosed()).into()
}

/// Whether a statement lies inside the loop that begins at `opener`.
fn encloses(unit: &Unit, opener: u32, index: u32) -> bool {
    let (Action::For { block, .. } | Action::Repeat { block, .. }) = unit.statement(opener).action
    else {
        return false;
    };
    opener < index && unit.block(block).closer.is_none_or(|closer| index < closer)
}
