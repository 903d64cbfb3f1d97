//! Starting other programs. A dry run only records that.

use std::process::{Command, Stdio};

use super::Gate;
use crate::{
    failure::{Result, Status, plain},
    journal::Op,
    os,
    policy::{grants::Grant, limits},
};

impl Gate {
    pub fn spawn(&mut self, program: String, arguments: Vec<String>) -> Result<Result<(), String>> {
        self.parts.grants.require(&Grant::Exec(program.clone()))?;
        self.take_turn(1)?;
        self.programs.retain_mut(|child| matches!(child.try_wait(), Ok(None)));
        if self.programs.len() >= limits::RUNNING_PROGRAMS {
            return Err(Status::Limit.because(format!(
                "a script may have {} programs running at once",
                limits::RUNNING_PROGRAMS
            )));
        }
        let mut started = Ok(());
        if self.parts.is_real {
            let mut command = Command::new(&program);
            // Standard output is the script's alone, and a child's text would reach the terminal unescaped.
            command
                .args(&arguments)
                .stdin(Stdio::null())
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            os::detach(&mut command);
            started = os::require_intact_arguments(&program, &arguments)
                .and_then(|()| command.spawn())
                .map(|child| self.programs.push(child))
                .map_err(|error| format!("cannot start {program}: {}", plain(error)));
        }
        self.record(Op::Exec { program, arguments, ok: started.is_ok() })?;
        Ok(started)
    }
}
