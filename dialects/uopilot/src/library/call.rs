//! One use of an entry, as its function sees it while the script runs. An index is a parameter's.

use std::rc::Rc;

use clickhost_sdk::{Halt, Host, quote};

use super::{Parameter, signature::hits_name, split};
use crate::{
    code::{Code, Variable},
    machine::{
        MOST_WORK, Machine, Mode, Numbers,
        task::Chore,
        value::{Array, Value},
    },
    syntax::{Form, Kind, Lexer, Parser, integer},
};

pub struct Call<'a> {
    pub machine: &'a mut Machine,
    pub host: &'a mut Host,
    pub name: &'static str,
    pub signature: &'static [Parameter],
    /// The text for each parameter, as it is written.
    pub parts: Vec<&'a str>,
    pub code: &'a [Code],
    /// What the value is for.
    pub mode: Mode,
}

impl Call<'_> {
    pub fn error(&self, message: impl Into<String>) -> Halt {
        self.host.error(message)
    }

    pub fn plan(&mut self, chores: impl IntoIterator<Item = Chore>) {
        self.machine.plan(chores);
    }

    /// Tells the user of a failure that the script goes on from.
    pub fn complain(&mut self, cause: &str) {
        self.machine.notify_once(format!("{}: {cause}", quote(self.name)), self.host);
    }

    /// Counts bytes that were handled. One operation never uses up a line's allowance.
    pub fn charge(&mut self, bytes: usize) -> Result<(), Halt> {
        self.machine.charge(bytes.min(MOST_WORK / 8), self.host)
    }

    pub fn numbers(&mut self, index: usize) -> Result<Numbers, Halt> {
        let text = self.parts[index];
        match self.signature[index] {
            Parameter::Formula(form) => self.machine.numbers_in(text, self.code, form, self.host),
            Parameter::Numbers(least, most) if !text.is_empty() => {
                self.numbers_in(text, Form::Only { least, most })
            }
            _ => Ok(Numbers::default()),
        }
    }

    pub fn numbers_in(&mut self, text: &str, form: Form) -> Result<Numbers, Halt> {
        self.machine.numbers_in(text, &[], form, self.host)
    }

    pub fn number(&mut self, index: usize) -> Result<i64, Halt> {
        self.numbers(index).map(|numbers| numbers.at(0))
    }

    /// The real numbers in a text, or none if something else is among them.
    pub fn reals_in(
        &mut self,
        text: &str,
        least: usize,
        most: usize,
    ) -> Result<Option<Vec<f64>>, Halt> {
        let expansion = self.machine.substitute(text, Mode::Reals, self.host)?;
        let (tokens, mut code) = (expansion.tokens(), Vec::new());
        // A comma is a decimal sign only if there would be too many numbers otherwise.
        for has_decimal_comma in [false, true] {
            code.clear();
            let version = self.machine.version();
            let mut parser = Parser::new(&expansion.text, &tokens, None, &mut code, version);
            match parser.parse(Form::Reals { is_single: most == 1, has_decimal_comma }) {
                Ok(count) if count > most => {}
                Ok(count) if count < least && text.contains(['$', '%']) => return Ok(None),
                Ok(count) if count < least => break,
                Ok(_) => return Ok(Some(self.machine.run_on_reals(&code, self.host)?.0)),
                Err(fault) if fault.is_no_number() => return Ok(None),
                Err(fault) => return Err(fault.diagnostic(self.host.location()).into()),
            }
        }
        let count = if most == 1 { "one number".into() } else { format!("{least} numbers") };
        Err(self.error(format!(
            "{} takes {count}, not {}",
            quote(self.name),
            quote(&expansion.text)
        )))
    }

    pub fn text_in(&mut self, text: &str) -> Result<String, Halt> {
        Ok(self.machine.substitute(text, Mode::Text, self.host)?.text)
    }

    pub fn text(&mut self, index: usize) -> Result<String, Halt> {
        self.text_in(self.parts[index])
    }

    /// A file's name, a title or some keys, where a plain word is never a reserved one.
    pub fn path_in(&mut self, text: &str) -> Result<String, Halt> {
        let is_old = self.machine.version() == crate::version::Version::One;
        Ok(self
            .machine
            .substitute(text, if is_old { Mode::Name } else { Mode::Path }, self.host)?
            .text)
    }

    pub fn path(&mut self, index: usize) -> Result<String, Halt> {
        self.path_in(self.parts[index])
    }

    /// The words of a text, of which a variable is one whatever it holds.
    pub fn words_in(&mut self, text: &str) -> Result<Vec<String>, Halt> {
        split::words(text).map(|word| self.text_in(word)).collect()
    }

    pub fn has(&self, index: usize, flag: &str) -> bool {
        split::words(self.parts[index]).any(|word| word.eq_ignore_ascii_case(flag))
    }

    pub fn variable(&mut self, index: usize) -> Result<Variable, Halt> {
        match (self.signature[index], self.parts[index]) {
            (Parameter::Hits, name) if !name.starts_with('%') => {
                Ok(Variable { slot: self.machine.slot(&hits_name(name), self.host)?, script: None })
            }
            (_, name) => self.machine.take_variable(&mut Lexer::new(name), self.host),
        }
    }

    /// What an array holds. One that was never set is empty.
    pub fn array(&mut self, index: usize) -> Result<Rc<Array>, Halt> {
        self.array_named(self.parts[index])
    }

    pub fn array_named(&mut self, name: &str) -> Result<Rc<Array>, Halt> {
        let variable = self.machine.take_variable(&mut Lexer::new(name), self.host)?;
        let Value::Array(array) = self.machine.get(variable).clone() else {
            return Ok(Rc::default());
        };
        self.charge(array.bytes() / 16).map(|()| array)
    }

    pub fn store_rows(&mut self, index: usize, rows: Vec<Vec<Value>>) -> Result<(), Halt> {
        let array = self.variable(index)?;
        self.machine.set_array(array, Value::from_iter(rows), self.host)
    }

    /// Sets an output, unless it was left out. A `#` variable gets 0 for a text that is no integer.
    pub fn store(&mut self, index: usize, value: impl Into<Value>) -> Result<(), Halt> {
        let (name, value) = (self.parts[index], value.into());
        if name.is_empty() {
            return Ok(());
        }
        let mut lexer = Lexer::new(name);
        let variable = self.machine.take_variable(&mut lexer, self.host)?;
        match (name.as_bytes()[0], lexer.group(Kind::OpenIndex, Kind::CloseIndex)) {
            (_, Some(index)) => {
                let index = self.numbers_in(index, Form::INDEX)?;
                self.machine.set_element(
                    variable,
                    [index.at(0), index.get(1).unwrap_or(1)],
                    value,
                    self.host,
                )
            }
            (b'%', None) => self.store_rows(index, vec![vec![value]]),
            (b'#', None) => {
                let number = value.number().or_else(|| integer(value.to_string().trim()));
                self.machine.set(variable, number.unwrap_or(0).into(), self.host)
            }
            _ => self.machine.set(variable, value, self.host),
        }
    }

    pub fn set_error_level(&mut self, level: i64) {
        self.machine.preferences().error_level = level;
    }
}
