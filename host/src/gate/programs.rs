//! Starting other programs, and waiting for them. A dry run only records that.

use std::{
    collections::HashMap,
    io,
    process::{Child, Command, Stdio},
    time::Duration,
};

use super::Gate;
use crate::{
    bindings::{Instant, ProgramState},
    failure::{Result, Status, plain},
    journal::Op,
    os,
    policy::{grants::Grant, limits},
    text::printable,
};

const END_POLL: Duration = Duration::from_millis(10);
const NO_STATUS: i32 = -1;

/// They belong to the run and not to a plugin, so their numbers hold across a swap.
#[derive(Default)]
pub struct Programs {
    latest_number: u32,
    running: Vec<(u32, Child)>,
    unjoined: HashMap<u32, Launched>,
}

struct Launched {
    program: String,
    status: Option<i32>,
}

impl Programs {
    fn reap(&mut self) {
        self.running.retain_mut(|(number, child)| {
            let status = match child.try_wait() {
                Ok(None) => return true,
                Ok(Some(status)) => status.code(),
                Err(_) => None,
            };
            if let Some(launched) = self.unjoined.get_mut(number) {
                launched.status = status.or(Some(NO_STATUS));
            }
            false
        });
    }
}

impl Gate {
    /// Gives the program's number, or why it did not start.
    pub fn spawn(
        &mut self,
        program: String,
        arguments: Vec<String>,
    ) -> Result<Result<u32, String>> {
        self.parts.grants.require(&Grant::Exec(program.clone()))?;
        self.take_turn(1)?;
        self.programs.reap();
        if self.programs.running.len() >= limits::RUNNING_PROGRAMS {
            return Err(Status::Limit.because(format!(
                "a script may have {} programs running at once",
                limits::RUNNING_PROGRAMS
            )));
        }
        self.programs.latest_number = self.programs.latest_number.wrapping_add(1);
        let (number, mut started) = (self.programs.latest_number, Ok(()));
        if self.parts.is_real {
            started = start(&program, &arguments)
                .map(|child| self.programs.running.push((number, child)))
                .map_err(|error| format!("cannot start {program}: {}", plain(error)));
        }
        self.record(Op::Exec { program, arguments, ok: started.is_ok() })?;
        Ok(started.map(|()| number))
    }

    pub fn launch(
        &mut self,
        program: String,
        arguments: Vec<String>,
    ) -> Result<Result<u32, String>> {
        if self.programs.unjoined.len() >= limits::UNJOINED_PROGRAMS {
            let most = printable::count(limits::UNJOINED_PROGRAMS as u64, "program");
            return Err(Status::Limit.because(format!("a script may have {most} yet to wait for")));
        }
        // A dry run allows any name, however long.
        let name = printable::shorten(&program, 4096).into_owned();
        let launched = Launched { program: name, status: (!self.parts.is_real).then_some(0) };
        let started = self.spawn(program, arguments)?;
        Ok(started.inspect(|number| drop(self.programs.unjoined.insert(*number, launched))))
    }

    pub fn join(&mut self, number: u32, until: Instant) -> Result<ProgramState> {
        loop {
            self.programs.reap();
            let launched = self.programs.unjoined.get(&number).ok_or_else(|| {
                Status::PluginFault.because(format!(
                    "the plugin waits for program {number}, which it has not launched or has seen end"
                ))
            })?;
            if let Some(status) = launched.status {
                let op = Op::Joined { program: launched.program.clone(), status };
                self.programs.unjoined.remove(&number);
                return self.record(op).map(|()| ProgramState::Ended(status));
            } else if self.now() >= until {
                return Ok(ProgramState::Running);
            } else if !self.sleep(until.min(self.clock.after(END_POLL)))? {
                return Ok(ProgramState::Interrupted);
            }
        }
    }
}

fn start(program: &str, arguments: &[String]) -> io::Result<Child> {
    os::require_intact_arguments(program, arguments)?;
    let mut command = Command::new(program);
    // Standard output is the script's alone, and a child's text would reach the terminal unescaped.
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    os::detach(&mut command);
    command.spawn()
}
