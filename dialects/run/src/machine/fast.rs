//! The loop that runs register code. It has few locals, so that they stay in registers.

use std::hint::{black_box, cold_path};

use clickhost_sdk::Dispatch;

use super::{
    Frame, Loop, Variables,
    flow::{MOST_CALLS, MOST_LOOPS, abandoned, next_pass},
};
use crate::{
    clause::Binary,
    code::{Code, Instruction, Operation},
    value::{Kind, Value},
};

/// What only some instructions need.
struct Context<'a> {
    code: &'a Code,
    kinds: &'a mut [Kind],
    calls: &'a mut Vec<u32>,
    loops: &'a mut Vec<Loop>,
    /// Where the body of the innermost loop starts.
    loop_body: Option<u32>,
    clock: Option<i32>,
}

struct Processor<'a, 'c> {
    /// Those of a [`Code`].
    instructions: &'a [Instruction],
    /// As many as that code has.
    registers: &'a mut [i32],
    /// Always one of `instructions`.
    place: *const Instruction,
    fuel: u32,
    context: &'a mut Context<'c>,
}

/// Runs from `frame.next` and gives the fuel that is left. If there is any, `frame.next` is a
/// statement that must be run in the general way. `clock` is what timers read, if it is known.
#[inline]
pub fn run(code: &Code, frame: &mut Frame, mut fuel: u32, clock: Option<i32>) -> u32 {
    let mut place = code.entry(frame.next);
    if fuel > 0 && code.instructions()[place as usize].operation != Operation::General {
        let Variables { registers, kinds, .. } = &mut frame.variables;
        let loop_body = frame.loops.last().map(|innermost| innermost.body);
        let (calls, loops) = (&mut frame.calls, &mut frame.loops);
        let mut context = Context { code, kinds, calls, loops, loop_body, clock };
        (place, fuel) = interpret(code, registers, &mut context, place, fuel);
    }
    frame.next = code.owner(place);
    fuel
}

/// Gives the instruction that it stopped at, and the fuel that is left.
#[inline(never)]
fn interpret(
    code: &Code,
    registers: &mut [i32],
    context: &mut Context,
    start: u32,
    fuel: u32,
) -> (u32, u32) {
    let instructions = code.instructions();
    assert!((start as usize) < instructions.len());
    let mut processor = Processor {
        instructions,
        registers: &mut registers[..code.registers().len()],
        place: instructions.as_ptr().wrapping_add(start as usize),
        fuel,
        // Hidden from the optimiser, which would hold every field in a local. Only about five
        // locals stay in registers across wasmtime's epoch check, and the rest cost time.
        context: black_box(context),
    };
    processor.dispatch();
    (processor.index(), processor.fuel)
}

impl Dispatch for Processor<'_, '_> {
    /// `None` if it gives up, or uses the last of the fuel.
    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        // SAFETY: `place` is a checked index, a target, or the successor of an instruction that is
        // not `General`. `Code::new` has made sure that the last two exist.
        let instruction = unsafe { &*self.place };
        let (first, following) = (self.instructions.as_ptr(), self.place.wrapping_add(1));
        let at = |index: u32| first.wrapping_add(index as usize);
        macro_rules! register {
            ($field:ident) => {
                // SAFETY: `Code::new` has compared these fields with the count of registers.
                *unsafe { self.registers.get_unchecked_mut(instruction.$field as usize) }
            };
        }
        macro_rules! store {
            ($value:expr) => {{
                register!(result) = $value;
                following
            }};
        }
        macro_rules! compute {
            ($operator:ident) => {
                store!(Binary::$operator.apply(register!(left), register!(right))?)
            };
        }
        macro_rules! jump_if {
            ($comparison:tt) => {
                if (register!(left)) $comparison (register!(right)) {
                    at(instruction.target)
                } else {
                    // Keeps this a branch. A conditional move would make every later instruction
                    // wait for the comparison.
                    cold_path();
                    following
                }
            };
        }
        self.place = match instruction.operation {
            Operation::General => return None,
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
            Operation::Load => match self.context.kinds.get(instruction.left as usize)? {
                Kind::Timer => store!(self.context.clock?.wrapping_add(register!(left))),
                Kind::Int | Kind::Boolean => store!(register!(left)),
                _ => return None,
            },
            Operation::Store => match self.context.kinds.get(instruction.result as usize)? {
                Kind::Int => store!(register!(left)),
                Kind::Boolean => store!((register!(left) != 0).into()),
                _ => return None,
            },
            Operation::CreateInt => {
                self.retype(instruction.result, Kind::Int)?;
                store!(register!(left))
            }
            Operation::CreateBoolean => {
                self.retype(instruction.result, Kind::Boolean)?;
                store!((register!(left) != 0).into())
            }
            Operation::Jump => at(instruction.target),
            Operation::JumpIfLess => jump_if!(<),
            Operation::JumpIfLessOrEqual => jump_if!(<=),
            Operation::JumpIfEqual => jump_if!(==),
            Operation::JumpIfNotEqual => jump_if!(!=),
            Operation::Call => {
                let (back, calls) = (self.index() + 1, &mut *self.context.calls);
                if calls.len() == calls.capacity() || calls.len() >= MOST_CALLS {
                    return None;
                }
                calls.push(back);
                at(instruction.target)
            }
            Operation::JumpBack => {
                at(self.context.calls.pop_if(|back| (*back as usize) < self.instructions.len())?)
            }
            Operation::Enter => {
                self.context.enter_loop(self.index(), instruction, register!(result))?;
                store!(register!(left))
            }
            Operation::Repeat if self.context.loop_body == Some(instruction.target) => {
                match next_pass(register!(result), register!(left), register!(right)) {
                    Some(count) => {
                        register!(result) = count;
                        at(instruction.target)
                    }
                    None => store!(self.context.leave_loop()?),
                }
            }
            Operation::Repeat => return None,
        };
        self.fuel -= u32::from(instruction.ends_statement);
        (self.fuel > 0).then_some(())
    }
}

impl Processor<'_, '_> {
    #[inline(always)]
    fn index(&self) -> u32 {
        ((self.place.addr() - self.instructions.as_ptr().addr()) / size_of::<Instruction>()) as u32
    }

    /// `None` if the variable holds a colour or a screenshot, which must be dropped.
    #[inline(always)]
    fn retype(&mut self, slot: u32, kind: Kind) -> Option<()> {
        *self.context.kinds.get_mut(slot as usize).filter(|old| old.is_number())? = kind;
        Some(())
    }
}

impl Context<'_> {
    /// `None` unless the loop hides an int, whose value is `hidden`, and ends no other loop.
    #[inline(never)]
    fn enter_loop(&mut self, index: u32, instruction: &Instruction, hidden: i32) -> Option<()> {
        let (start, calls) = (self.code.owner(index), self.calls.len());
        let (slot, body) = (instruction.result, instruction.target);
        if self.kinds[slot as usize] != Kind::Int
            || self.loops.len() >= MOST_LOOPS
            || abandoned(self.loops, start, calls).is_some()
        {
            return None;
        }
        self.loops.push(Loop { start, body, slot, calls, hidden: Value::Int(hidden) });
        self.loop_body = Some(body);
        Some(())
    }

    /// Ends the innermost loop if it hides an int, and gives that. Its own variable is an int too.
    #[inline(never)]
    fn leave_loop(&mut self) -> Option<i32> {
        let Value::Int(hidden) = self.loops.last()?.hidden else { return None };
        self.loops.pop();
        self.loop_body = self.loops.last().map(|innermost| innermost.body);
        Some(hidden)
    }
}
