//! The loop that runs register code. It calls nothing, so that its state stays in registers.

use std::hint::cold_path;

use super::{
    Frame,
    flow::{MOST_CALLS, next_pass},
};
use crate::{
    clause::Binary,
    code::{Code, Operation},
    value::Kind,
};

/// Runs from `frame.next` and gives the fuel that is left. If there is any, `frame.next` is a
/// statement that must be run in the general way. `clock` is what timers read, if it is known.
#[inline(never)]
pub fn run(code: &Code, frame: &mut Frame, mut fuel: u32, clock: Option<i32>) -> u32 {
    let instructions = code.instructions();
    let registers = &mut frame.variables.registers[..code.registers().len()];
    let kinds = &mut frame.variables.kinds;
    let loop_body = frame.loops.last().map(|innermost| innermost.body);
    let calls = &mut frame.calls;
    let mut place = code.entry(frame.next);
    while fuel > 0 {
        // SAFETY: `place` is an entry, a target, a checked return address or the successor of an
        // instruction that is not `General`. `Code::new` has made sure that all of those exist.
        let instruction = unsafe { instructions.get_unchecked(place as usize) };
        macro_rules! register {
            ($field:ident) => {
                // SAFETY: `Code::new` has compared these fields with the length of `registers`.
                *unsafe { registers.get_unchecked_mut(instruction.$field as usize) }
            };
        }
        macro_rules! store {
            ($value:expr) => {{
                let value = $value;
                register!(result) = value;
                place + 1
            }};
        }
        macro_rules! compute {
            ($operator:ident) => {
                match Binary::$operator.apply(register!(left), register!(right)) {
                    Some(value) => store!(value),
                    None => break,
                }
            };
        }
        macro_rules! jump_if {
            ($comparison:tt) => {
                if (register!(left)) $comparison (register!(right)) {
                    instruction.target
                } else {
                    // Keeps this a branch. A conditional move would make every later instruction
                    // wait for the comparison.
                    cold_path();
                    place + 1
                }
            };
        }
        place = match instruction.operation {
            Operation::General => break,
            Operation::Add => compute!(Add),
            Operation::Subtract => compute!(Subtract),
            Operation::Multiply => compute!(Multiply),
            Operation::Divide => compute!(Divide),
            Operation::Remainder => compute!(Remainder),
            Operation::Less => compute!(Less),
            Operation::LessOrEqual => compute!(LessOrEqual),
            Operation::Equal => compute!(Equal),
            Operation::NotEqual => compute!(NotEqual),
            Operation::And => compute!(And),
            Operation::Or => compute!(Or),
            Operation::Load => match (kinds.get(instruction.left as usize), clock) {
                (Some(Kind::Timer), Some(clock)) => store!(clock.wrapping_add(register!(left))),
                (Some(Kind::Int | Kind::Boolean), _) => store!(register!(left)),
                _ => break,
            },
            Operation::Store => match kinds.get(instruction.result as usize) {
                Some(Kind::Int) => store!(register!(left)),
                Some(Kind::Boolean) => store!((register!(left) != 0).into()),
                _ => break,
            },
            Operation::CreateInt => match kinds.get_mut(instruction.result as usize) {
                Some(kind) if kind.is_number() => {
                    *kind = Kind::Int;
                    store!(register!(left))
                }
                _ => break,
            },
            Operation::CreateBoolean => match kinds.get_mut(instruction.result as usize) {
                Some(kind) if kind.is_number() => {
                    *kind = Kind::Boolean;
                    store!((register!(left) != 0).into())
                }
                _ => break,
            },
            Operation::Jump => instruction.target,
            Operation::JumpIfLess => jump_if!(<),
            Operation::JumpIfLessOrEqual => jump_if!(<=),
            Operation::JumpIfEqual => jump_if!(==),
            Operation::JumpIfNotEqual => jump_if!(!=),
            Operation::Call => {
                if calls.len() == calls.capacity() || calls.len() >= MOST_CALLS {
                    break;
                }
                calls.push(place + 1);
                instruction.target
            }
            Operation::JumpBack => match calls.pop_if(|back| (*back as usize) < instructions.len())
            {
                Some(back) => back,
                None => break,
            },
            Operation::Repeat => {
                match next_pass(register!(result), register!(left), register!(right)) {
                    Some(count) if loop_body == Some(instruction.target) => {
                        register!(result) = count
                    }
                    _ => break,
                }
                instruction.target
            }
        };
        fuel -= u32::from(instruction.ends_statement);
    }
    frame.next = code.owner(place);
    fuel
}
