//! From parameters to numbers: by their code if that can run, and otherwise by substitution.

use clickhost_sdk::{Halt, Host};

use super::{Machine, Mode};
use crate::{
    code::Code,
    program::{Parameters, Unit},
    syntax::{Form, Options},
};

/// The most numbers that any command's list has.
const MOST_NUMBERS: usize = 7;

/// The numbers of a list, and the words that came with them.
#[derive(Default)]
pub struct Numbers {
    values: [i64; MOST_NUMBERS],
    count: usize,
    pub options: Options,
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

    pub fn has_keyword(&self) -> bool {
        self.options.has(Options::KEYWORD)
    }
}

impl Machine {
    pub fn number(
        &mut self,
        unit: &Unit,
        parameters: Parameters,
        form: Form,
        host: &mut Host,
    ) -> Result<i64, Halt> {
        self.numbers(unit, parameters, form, host).map(|numbers| numbers.at(0))
    }

    pub fn numbers(
        &mut self,
        unit: &Unit,
        parameters: Parameters,
        form: Form,
        host: &mut Host,
    ) -> Result<Numbers, Halt> {
        self.numbers_in(unit.text(parameters.text), unit.code(parameters.code), form, host)
    }

    /// The code may be empty.
    pub fn numbers_in(
        &mut self,
        text: &str,
        code: &[Code],
        form: Form,
        host: &mut Host,
    ) -> Result<Numbers, Halt> {
        let mut numbers =
            Numbers { options: self.evaluate(text, code, form, host)?, ..Numbers::default() };
        for (place, value) in numbers.values.iter_mut().zip(&self.stack) {
            *place = *value;
            numbers.count += 1;
        }
        Ok(numbers)
    }

    /// Like [`Self::numbers_in`] for any count of numbers, which it leaves on the stack.
    pub fn evaluate(
        &mut self,
        text: &str,
        code: &[Code],
        form: Form,
        host: &mut Host,
    ) -> Result<Options, Halt> {
        if !code.is_empty()
            && let Some(options) = self.run_code(code, host)?
        {
            return Ok(options);
        }
        let expansion = self.substitute(text, Mode::Formula, host)?;
        self.evaluate_text(&expansion, form, host)?
    }
}
