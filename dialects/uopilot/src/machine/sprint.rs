//! The inner loop, for statements that touch nothing but the script's own integers.

use super::{Machine, calculate::calculate, task::Loop, value::Value, variables::Cell};
use crate::program::Shortcut;

impl Machine {
    /// Runs up to `most` statements by their shortcuts, and gives how many. A statement that needs
    /// anything more is left untouched for the general path.
    pub(super) fn sprint(&mut self, most: u32) -> u32 {
        let task = &mut self.tasks[self.shared.current];
        let unit = &*self.program.units[task.position.unit];
        let scope = &mut self.variables.scopes[self.shared.current];
        let depth = scope.depth();
        let (cells, stack) = (scope.cells.as_mut_slice(), &mut self.stack);
        let shortcuts = unit.shortcuts.as_slice();
        let calls = task.calls.len() as u32;
        // No shortcut begins or ends a loop, so the innermost one stays the same throughout.
        let mut idle = Loop { opener: u32::MAX, calls, limit: 0, step: 0 };
        let innermost =
            task.loops.last_mut().filter(|last| last.calls == calls).unwrap_or(&mut idle);

        let mut index = task.position.index;
        let mut left = most;
        while left > 0 {
            let Some(shortcut) = shortcuts.get(index as usize) else { break };
            index = match *shortcut {
                Shortcut::None => break,
                Shortcut::Jump(target) => target,
                Shortcut::Add { target, source, amount } => {
                    let Some(value) = read(cells, source) else { break };
                    let Some(place) = writable(cells, target, depth) else { break };
                    *place = value.wrapping_add(amount);
                    index + 1
                }
                Shortcut::Assign { target, code } => {
                    let Some(value) = calculate(unit.code(code), cells, stack) else { break };
                    let Some(place) = writable(cells, target, depth) else { break };
                    *place = value;
                    index + 1
                }
                Shortcut::CompareConstant { left, comparison, right, otherwise } => {
                    let Some(left) = read(cells, left) else { break };
                    if comparison.accepts(left.cmp(&right)) { index + 1 } else { leave(otherwise) }
                }
                Shortcut::CompareVariables { left, comparison, right, otherwise } => {
                    let Some((left, right)) = read(cells, left).zip(read(cells, right)) else {
                        break;
                    };
                    if comparison.accepts(left.cmp(&right)) { index + 1 } else { leave(otherwise) }
                }
                Shortcut::Test { code, negated, otherwise } => {
                    let Some(value) = calculate(unit.code(code), cells, stack) else { break };
                    if (value != 0) != negated { index + 1 } else { leave(otherwise) }
                }
                Shortcut::EndFor { opener, counter } if opener == innermost.opener => {
                    let Some(place) = writable(cells, counter, depth) else { break };
                    let Some(next) = innermost.after(*place) else { break };
                    *place = next;
                    opener + 1
                }
                Shortcut::EndRepeat { opener }
                    if opener == innermost.opener && innermost.limit > 1 =>
                {
                    innermost.limit -= 1;
                    opener + 1
                }
                Shortcut::EndFor { .. } | Shortcut::EndRepeat { .. } => break,
            };
            left -= 1;
        }
        task.position.index = index;
        most - left
    }
}

#[inline(always)]
fn read(cells: &[Cell], slot: u32) -> Option<i64> {
    cells.get(slot as usize)?.value.number()
}

#[inline(always)]
fn writable(cells: &mut [Cell], slot: u32, depth: u32) -> Option<&mut i64> {
    match cells.get_mut(slot as usize)? {
        Cell { depth: owner, value: Value::Number(number) } if *owner == depth => Some(number),
        _ => None,
    }
}

/// Keeps a test a branch, which the processor predicts, rather than a select, which it waits for.
#[inline(always)]
fn leave(target: u32) -> u32 {
    std::hint::cold_path();
    target
}
