//! From parameters to numbers: by their code if that can run, and otherwise by substitution.

use clickhost_sdk::{Halt, Host};

use super::{
    Machine,
    calculate::{apply, inspect_array},
    expansion::Expansion,
    substitute::Mode,
};
use crate::{
    code::{Code, Operator},
    program::{Parameters, Unit},
    syntax::{Form, Parser},
};

/// The most numbers that any command's list has.
const MOST_NUMBERS: usize = 6;

/// The numbers of a list, and whether its keyword came with them.
pub struct Numbers {
    values: [i64; MOST_NUMBERS],
    count: usize,
    pub keyword: bool,
}

impl Numbers {
    /// A number that the list's form requires.
    pub fn at(&self, index: usize) -> i64 {
        self.values[index]
    }

    pub fn get(&self, index: usize) -> Option<i64> {
        self.all().get(index).copied()
    }

    pub fn all(&self) -> &[i64] {
        &self.values[..self.count]
    }
}

impl Machine {
    pub(super) fn number(
        &mut self,
        unit: &Unit,
        parameters: Parameters,
        form: Form,
        host: &mut Host,
    ) -> Result<i64, Halt> {
        self.numbers(unit, parameters, form, host).map(|numbers| numbers.at(0))
    }

    pub(super) fn numbers(
        &mut self,
        unit: &Unit,
        parameters: Parameters,
        form: Form,
        host: &mut Host,
    ) -> Result<Numbers, Halt> {
        let keyword = self.evaluate(unit, parameters, form, host)?;
        let mut numbers = Numbers { values: [0; MOST_NUMBERS], count: 0, keyword };
        for (place, value) in numbers.values.iter_mut().zip(&self.stack) {
            *place = *value;
            numbers.count += 1;
        }
        Ok(numbers)
    }

    /// Leaves the parameters' values on the stack, and gives whether the keyword was among them.
    pub(super) fn evaluate(
        &mut self,
        unit: &Unit,
        parameters: Parameters,
        form: Form,
        host: &mut Host,
    ) -> Result<bool, Halt> {
        if !parameters.code.is_empty()
            && let Some(keyword) = self.run_code(unit.code(parameters.code), host)?
        {
            return Ok(keyword);
        }
        let expansion = self.substitute(unit.text(parameters.text), Mode::Formula, host)?;
        self.evaluate_text(&expansion, form, host)?
    }

    /// Like [`Self::evaluate`] for substituted text. The inner error is a mismatch with the form.
    pub(super) fn evaluate_text(
        &mut self,
        expansion: &Expansion,
        form: Form,
        host: &mut Host,
    ) -> Result<Result<bool, Halt>, Halt> {
        let (tokens, mut code) = (expansion.tokens(), Vec::new());
        match Parser::new(&expansion.text, &tokens, None, &mut code).parse(form) {
            Ok(_) => Ok(Ok(self.run_code(&code, host)?.unwrap_or_default())),
            Err(fault) => Ok(Err(fault.diagnostic(host.location()).into())),
        }
    }

    /// The number that substituted text is as a whole, if it is one.
    pub(super) fn as_number(
        &mut self,
        text: &Expansion,
        host: &mut Host,
    ) -> Result<Option<i64>, Halt> {
        Ok(self.evaluate_text(text, Form::OnlyNumber, host)?.ok().and_then(|_| self.stack.pop()))
    }

    /// Gives whether the code has the keyword, or none if a variable in it is no integer.
    pub(super) fn run_code(
        &mut self,
        code: &[Code],
        host: &mut Host,
    ) -> Result<Option<bool>, Halt> {
        self.stack.clear();
        self.work += code.len() * 4;
        let mut keyword = false;
        for &code in code {
            let cells = &self.variables.scopes[self.shared.current].cells;
            if apply(code, cells, &mut self.stack).is_some() {
                continue;
            }
            let value = match code {
                Code::Keyword => {
                    keyword = true;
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
        Ok(Some(keyword))
    }

    pub(super) fn timer(&self, timer: u8, script: Option<u8>, host: &mut Host) -> i64 {
        let task = &self.tasks[script.map_or(self.shared.current, usize::from)];
        (host.recent_now() as i64).saturating_sub(task.progress.timers[usize::from(timer)]) / 1000
    }
}

pub fn random(bound: i64, host: &mut Host) -> i64 {
    host.random().below(bound.max(0) as u64) as i64
}
