//! Jumps, subroutines and procedures.

use clickhost_sdk::{Diagnostic, Halt, Host, did_you_mean, quote};

use super::{
    Machine,
    substitute::Mode,
    task::{Call, Position},
    value::Value,
};
use crate::{
    code::Variable,
    program::{PROCEDURE_SCRIPT, Procedure, Span, Unit},
    syntax::{Form, Parser, first_word, fold},
};

pub const MOST_CALLS: usize = 10_000;

impl Machine {
    pub(super) fn jump(
        &mut self,
        unit: &Unit,
        label: Span,
        target: Option<u32>,
        returns: bool,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let target = match target {
            Some(target) => target,
            None => {
                let text = self.substitute(unit.text(label), Mode::Name, host)?.text;
                let name = fold(first_word(&text).0.trim_start_matches(':'));
                *unit.labels.get(&*name).ok_or_else(|| {
                    let help = did_you_mean(&name, unit.labels.keys().map(|label| &**label));
                    let message = format!("there is no label {}", quote(&name));
                    Diagnostic::error(host.location(), message).with_help(help)
                })?
            }
        };
        if returns {
            self.push_call(None, host)?;
        }
        self.task().position.index = target;
        Ok(())
    }

    fn push_call(&mut self, result: Option<u32>, host: &Host) -> Result<(), Halt> {
        let task = self.task();
        if task.calls.len() >= MOST_CALLS {
            let message = format!("calls nest more than {MOST_CALLS} deep");
            let help = "a subroutine that is left by `goto` stays open; leave it by `return`";
            return Err(Diagnostic::error(host.location(), message).with_help(help).into());
        }
        let caller = Position { index: task.position.index - 1, ..task.position };
        task.calls.push(Call { caller, result });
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

    pub(super) fn return_from_gosub(&mut self) {
        let calls = &self.task().calls;
        if calls.last().is_some_and(|call| call.result.is_none()) {
            let depth = calls.len() - 1;
            self.return_to(depth);
        }
    }

    pub(super) fn call(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        let (name, arguments) = first_word(text);
        let name = self.substitute(name, Mode::Name, host)?.text;
        let program = self.program.clone();
        let places = [Some(self.task().position.unit), self.tasks[PROCEDURE_SCRIPT].home];
        let (unit, procedure) = (places.into_iter().flatten())
            .find_map(|unit| Some((unit, program.units[unit].procedures.get(&*fold(&name))?)))
            .ok_or_else(|| host.error(format!("there is no procedure {}", quote(&name))))?;
        let values = self.arguments(procedure, arguments, host)?;
        self.push_call(Some(procedure.result), host)?;
        self.task().position = Position { unit, index: procedure.opener + 1 };
        self.variables.enter_procedure(self.shared.current);
        for (slot, value) in procedure.parameters.iter().zip(values) {
            self.set(Variable { slot: *slot, script: None }, value, host)?;
        }
        Ok(())
    }

    /// A number for each `#` parameter and a word for each `$` one. Missing ones are 0 or empty.
    fn arguments(
        &mut self,
        procedure: &Procedure,
        text: &str,
        host: &mut Host,
    ) -> Result<Vec<Value>, Halt> {
        const ARGUMENT: Form = Form::List { least: 1, most: 1, keyword: None };
        if procedure.parameters.is_empty() {
            return Ok(Vec::new());
        }
        let expansion = self.substitute(text, Mode::Text, host)?;
        let (tokens, mut code) = (expansion.tokens(), Vec::new());
        let mut parser = Parser::new(&expansion.text, &tokens, None, &mut code);
        let mut values = Vec::new();
        for slot in &procedure.parameters {
            values.push(if self.program.names.name(*slot).starts_with('$') {
                Value::from_text(parser.word().into())
            } else if parser.peek().is_none() {
                Value::Number(0)
            } else {
                parser.parse(ARGUMENT).map_err(|fault| fault.diagnostic(host.location()))?;
                Value::Unset
            });
        }
        self.work += values.len() * 16;
        self.run_code(&code, host)?;
        for (value, number) in values.iter_mut().filter(|value| !value.is_set()).zip(&self.stack) {
            *value = Value::Number(*number);
        }
        Ok(values)
    }

    pub(super) fn end_procedure(&mut self, host: &Host) -> Result<(), Halt> {
        let script = self.shared.current;
        let mut calls = self.task().calls.iter().enumerate().rev();
        let Some((depth, slot)) = calls.find_map(|(depth, call)| Some((depth, call.result?)))
        else {
            return Ok(());
        };
        let result = self.program.names.slot("$result");
        let result = result.and_then(|result| self.variables.own(script, result).cloned());
        self.variables.leave_procedure(script);
        self.return_to(depth);
        result.map_or(Ok(()), |result| self.set(Variable { slot, script: None }, result, host))
    }
}
