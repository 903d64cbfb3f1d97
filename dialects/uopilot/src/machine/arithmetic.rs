//! Runs postfix code, and the text that is left when substitution is done.

use std::cmp::Ordering;

use clickhost_sdk::{Halt, Host};

use super::{
    Machine,
    calculate::{apply, inspect_array},
    expansion::Expansion,
};
use crate::{
    code::{Code, Operator},
    syntax::{Form, Options, Parser},
};

impl Machine {
    /// Leaves the text's values on the stack. The inner error is a mismatch with the form.
    pub fn evaluate_text(
        &mut self,
        expansion: &Expansion,
        form: Form,
        host: &mut Host,
    ) -> Result<Result<Options, Halt>, Halt> {
        let (tokens, mut code) = (expansion.tokens(), Vec::new());
        let mut parser = Parser::new(&expansion.text, &tokens, None, &mut code, self.version());
        if let Err(fault) = parser.parse(form) {
            return Ok(Err(fault.diagnostic(host.location()).into()));
        }
        if !code.iter().any(|code| matches!(code, Code::Real(_))) {
            return Ok(Ok(self.run_code(&code, host)?.unwrap_or_default()));
        }
        let (reals, options) = self.run_on_reals(&code, host)?;
        if reals.iter().any(|real| !real.is_finite()) {
            return Err(host.error("division by zero"));
        }
        self.stack = reals.into_iter().map(|real| real as i64).collect();
        Ok(Ok(options))
    }

    /// The number that substituted text is as a whole, if it is one.
    pub fn as_number(&mut self, text: &Expansion, host: &mut Host) -> Result<Option<i64>, Halt> {
        Ok(self.evaluate_text(text, Form::OnlyNumber, host)?.ok().and_then(|_| self.stack.pop()))
    }

    /// Gives the options among the numbers, or none if a variable in the code is no integer.
    pub fn run_code(&mut self, code: &[Code], host: &mut Host) -> Result<Option<Options>, Halt> {
        self.stack.clear();
        self.work += code.len() * 4;
        let mut options = Options::default();
        for &code in code {
            let cells = &self.variables.scopes[self.shared.current].cells;
            if apply(code, cells, &mut self.stack).is_some() {
                continue;
            }
            let value = match code {
                Code::Options(more) => {
                    options = options.with(more);
                    continue;
                }
                Code::Apply(Operator::Divide) => return Err(host.error("division by zero")),
                Code::Qualified(variable) => self.get(variable).number(),
                Code::Element { array, .. } | Code::Size(array) if array.script.is_some() => {
                    let array = self.variables.get(self.shared.current, array);
                    inspect_array(code, array, &mut self.stack).and_then(|()| self.stack.pop())
                }
                Code::Timer { timer, script } => Some(self.timer(timer, script, host)),
                Code::Random => self.stack.pop().map(|bound| random(bound, host)),
                Code::Pixel { absolute } => {
                    let Some(&operands) = self.stack.last_chunk() else { return Ok(None) };
                    self.stack.truncate(self.stack.len() - operands.len());
                    Some(self.pixel_matches(operands, absolute, host)?.into())
                }
                _ => None,
            };
            let Some(value) = value else { return Ok(None) };
            self.stack.push(value);
        }
        Ok(Some(options))
    }

    /// Runs the code of substituted text, which has no variables, without truncating anything.
    pub fn run_on_reals(
        &mut self,
        code: &[Code],
        host: &mut Host,
    ) -> Result<(Vec<f64>, Options), Halt> {
        self.work += code.len() * 4;
        let (mut stack, mut options) = (Vec::new(), Options::default());
        for &code in code {
            let top = stack.last().copied().unwrap_or_default();
            let mut pop = || stack.pop().unwrap_or_default();
            let value = match code {
                Code::Constant(value) => value as f64,
                Code::Real(value) => value,
                Code::Duplicate => top,
                Code::Negate => -pop(),
                Code::Apply(operator) => {
                    let (right, left) = (pop(), pop());
                    apply_to_reals(operator, left, right)
                }
                Code::Compare(comparison) => {
                    let (right, left) = (pop(), pop());
                    comparison.accepts(left.partial_cmp(&right).unwrap_or(Ordering::Less)).into()
                }
                Code::Pixel { absolute } => {
                    let [second, first, y, x] = [(); 4].map(|()| pop() as i64);
                    self.pixel_matches([x, y, first, second], absolute, host)?.into()
                }
                Code::Options(more) => {
                    options = options.with(more);
                    continue;
                }
                _ => continue,
            };
            stack.push(value);
        }
        Ok((stack, options))
    }

    pub fn timer(&self, timer: u8, script: Option<u8>, host: &mut Host) -> i64 {
        let task = &self.tasks[script.map_or(self.shared.current, usize::from)];
        (host.recent_now() as i64).saturating_sub(task.progress.timers[usize::from(timer)]) / 1000
    }
}

fn apply_to_reals(operator: Operator, left: f64, right: f64) -> f64 {
    match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left / right,
        logic => logic.apply(left as i64, right as i64).unwrap_or_default() as f64,
    }
}

pub fn random(bound: i64, host: &mut Host) -> i64 {
    host.random().below(bound.max(0) as u64) as i64
}
