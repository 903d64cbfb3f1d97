//! Running a program.

mod actions;
mod assign;
mod ending;
mod evaluate;
mod fast;
mod flow;
mod frame;
mod stack;
mod wait;

use std::rc::Rc;

use clickhost_sdk::{Halt, Host, Instant};
pub use ending::Ending;
pub use frame::{Frame, Loop, Variables};
pub use wait::Wait;

use crate::{
    program::{Command, Compiled, Program},
    screenshot::Album,
};

/// The Run interpreter.
pub struct Machine {
    pub(crate) program: Rc<Program>,
    /// The script that is running.
    pub(crate) frame: Frame,
    /// The scripts that wait for it, with the main one first.
    pub(crate) callers: Vec<Frame>,
    pub(crate) wait: Option<Wait>,
    /// How many bytes of the next statement's text have been typed.
    pub(crate) typed: usize,
    pub(crate) album: Album,
    stack: stack::Stack,
}

/// The script's clock as timers count it. It wraps like any other number.
fn milliseconds(clock: Instant) -> i32 {
    (clock / 1000) as i32
}

impl Machine {
    pub(crate) fn new(program: Rc<Program>) -> Self {
        Self {
            frame: Frame::new(&program, 0, program.arguments.clone()),
            program,
            callers: Vec::new(),
            wait: None,
            typed: 0,
            album: Album::default(),
            stack: stack::Stack::default(),
        }
    }

    pub(crate) fn advance(&mut self, host: &mut Host) -> Result<(), Halt> {
        let program = self.program.clone();
        while host.fuel() > 0 {
            if self.wait.is_some() {
                return self.keep_waiting(host);
            }
            let script = &program.scripts[self.frame.script as usize];
            let (fuel, clock) = (host.fuel(), host.cached_now().map(milliseconds));
            let fuel_left = fast::run(&script.code, &mut self.frame, fuel, clock);
            host.spend(fuel - fuel_left);
            let statement = script.statement(self.frame.next);
            host.at(statement.line);
            if fuel_left > 0 {
                host.spend(1);
                self.frame.next += 1;
                self.execute(&statement.command, script, host)?;
            }
        }
        Ok(())
    }

    /// Runs any statement, whatever the types. `frame.next` is already the one after it.
    fn execute(
        &mut self,
        command: &Command,
        script: &Compiled,
        host: &mut Host,
    ) -> Result<(), Halt> {
        match command {
            Command::Nothing => {}
            Command::Action(action) => self.act(action, script, host)?,
            Command::Assign(slot, assignment) => self.assign(*slot, assignment, script, host)?,
            Command::Option(change) => self.change_option(change, script, host)?,
            Command::Type(text) => self.type_text(text, host),
            Command::Jump(target) => self.frame.next = *target,
            Command::Call(target) => self.call(*target, script, host)?,
            Command::JumpBack => self.jump_back(script, host)?,
            Command::If { condition, otherwise } => {
                if self.numbers(condition, host)? == [0] {
                    self.frame.next = *otherwise;
                }
            }
            Command::For { slot, range, .. } => self.enter_loop(*slot, range, script, host)?,
            Command::End { start } => self.repeat_loop(*start, script, host)?,
            Command::Break { start } => self.break_loop(*start, script, host)?,
            Command::Run { script, arguments } => self.enter_script(*script, arguments, host)?,
            Command::Return => self.leave_script(host)?,
            Command::Quit => self.abort(ending::Cause::Quit, host)?,
        }
        Ok(())
    }

    fn script(&self) -> &Compiled {
        &self.program.scripts[self.frame.script as usize]
    }
}
