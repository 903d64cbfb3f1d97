//! Jumps, subroutines and procedures.

use clickhost_sdk::{Diagnostic, Halt, Host, did_you_mean, quote};

use super::{
    Machine, Mode,
    task::{Call, Link, Position},
};
use crate::{
    code::Variable,
    program::{PROCEDURE_SCRIPT, Unit},
    syntax::{first_word, fold},
};

pub const MOST_CALLS: usize = 10_000;

impl Machine {
    pub fn jump(
        &mut self,
        unit: &Unit,
        label: &str,
        target: Option<u32>,
        returns: bool,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let target = match target {
            Some(target) => target,
            None => {
                let text = self.substitute(label, Mode::Name, host)?.text;
                let name = fold(first_word(&text).0.trim_start_matches(':'));
                *unit.labels.get(&*name).ok_or_else(|| {
                    let help = did_you_mean(&name, unit.labels.keys().map(|label| &**label));
                    let message = format!("there is no label {}", quote(&name));
                    Diagnostic::error(host.location(), message).with_help(help)
                })?
            }
        };
        if returns {
            self.push_call(None, Vec::new(), host)?;
        }
        self.task().position.index = target;
        Ok(())
    }

    fn push_call(
        &mut self,
        result: Option<u32>,
        links: Vec<Link>,
        host: &Host,
    ) -> Result<(), Halt> {
        let task = self.task();
        if task.calls.len() >= MOST_CALLS {
            let message = format!("calls nest more than {MOST_CALLS} deep");
            let help = "a subroutine that is left by `goto` stays open; leave it by `return`";
            return Err(Diagnostic::error(host.location(), message).with_help(help).into());
        }
        let caller = Position { index: task.position.index - 1, ..task.position };
        task.calls.push(Call { caller, result, links });
        Ok(())
    }

    /// Goes back to the statement after the call at this depth, and drops all that began since.
    fn return_to(&mut self, depth: usize) {
        let task = self.task();
        let caller = task.calls[depth].caller;
        task.position = Position { index: caller.index + 1, ..caller };
        task.calls.truncate(depth);
        while task.loops.pop_if(|last| last.calls as usize > depth).is_some() {}
    }

    pub fn return_from_gosub(&mut self) {
        let calls = &self.task().calls;
        if calls.last().is_some_and(|call| call.result.is_none()) {
            let depth = calls.len() - 1;
            self.return_to(depth);
        }
    }

    pub fn call(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        let (name, arguments) = first_word(text);
        let name = self.substitute(name, Mode::Name, host)?.text;
        let places = [Some(self.task().position.unit), self.tasks[PROCEDURE_SCRIPT].home];
        let key = fold(&name);
        let unit = (places.into_iter().flatten())
            .find(|unit| self.program.units[*unit].procedures.contains_key(&*key))
            .ok_or_else(|| host.error(format!("there is no procedure {}", quote(&name))))?;
        let file = self.program.units[unit].clone();
        let procedure = &file.procedures[&*key];
        let (values, links) = self.arguments(procedure, arguments, host)?;
        self.push_call(Some(procedure.result), links, host)?;
        self.task().position = Position { unit, index: procedure.opener + 1 };
        self.variables.enter_procedure(self.shared.current);
        for (slot, value) in procedure.parameters.iter().zip(values) {
            self.set(Variable { slot: *slot, script: None }, value, host)?;
        }
        Ok(())
    }

    pub fn end_procedure(&mut self, host: &Host) -> Result<(), Halt> {
        let script = self.shared.current;
        let mut calls = self.task().calls.iter().enumerate().rev();
        let Some((depth, slot)) = calls.find_map(|(depth, call)| Some((depth, call.result?)))
        else {
            return Ok(());
        };
        let result = self.program.names.slot("$result");
        let result = result.and_then(|result| self.variables.own(script, result).cloned());
        let arrays = self.changed_arrays();
        self.variables.leave_procedure(script);
        self.return_to(depth);
        for (array, value) in arrays {
            self.set(array, value, host)?;
        }
        result.map_or(Ok(()), |result| self.set(Variable { slot, script: None }, result, host))
    }
}
