//! Runs the postfix code that needs only a script's own variables.

use super::{value::Value, variables::Cell};
use crate::code::Code;

/// The value of some code, if all of it can run.
#[inline(never)]
pub fn calculate(code: &[Code], cells: &[Cell], stack: &mut Vec<i64>) -> Option<i64> {
    stack.clear();
    for code in code {
        apply(*code, cells, stack)?;
    }
    stack.pop()
}

/// Runs one operation, unless it is not local, meets a value that is no integer, or divides by 0.
#[inline(always)]
pub fn apply(code: Code, cells: &[Cell], stack: &mut Vec<i64>) -> Option<()> {
    let value_of = |slot: u32| cells.get(slot as usize).map_or(&Value::Unset, |cell| &cell.value);
    match code {
        Code::Constant(value) => stack.push(value),
        Code::Own(slot) => stack.push(value_of(slot).number()?),
        Code::Duplicate => stack.push(*stack.last()?),
        Code::Negate => *stack.last_mut()? = stack.last()?.wrapping_neg(),
        Code::Apply(operator) => {
            let (right, left) = (stack.pop()?, stack.last_mut()?);
            *left = operator.apply(*left, right)?;
        }
        Code::Compare(comparison) => {
            let (right, left) = (stack.pop()?, stack.last_mut()?);
            *left = comparison.accepts((*left).cmp(&right)).into();
        }
        Code::Element { array, .. } | Code::Size(array) if array.script.is_none() => {
            inspect_array(code, value_of(array.slot), stack)?;
        }
        _ => return None,
    }
    Some(())
}

/// Runs [`Code::Element`] or [`Code::Size`] on the array that it names.
pub fn inspect_array(code: Code, array: &Value, stack: &mut Vec<i64>) -> Option<()> {
    let Code::Element { has_column, .. } = code else {
        stack.push(array.array().map_or(0, |array| array.size()));
        return Some(());
    };
    let column = if has_column { stack.pop() } else { None };
    let row = stack.last_mut()?;
    let [only] = array.array()?.select(*row, column) else { return None };
    *row = only.number()?;
    Some(())
}
