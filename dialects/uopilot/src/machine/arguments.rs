//! Passing values and arrays to a procedure.
//!
//! An array parameter is a copy that replaces the caller's array when the procedure ends. If it is
//! resized before that, the caller gets it as it was until then.

use std::collections::VecDeque;

use clickhost_sdk::{Halt, Host, quote};

use super::{Machine, Mode, task::Link, value::Value};
use crate::{
    code::Variable,
    library::{next_number, next_word},
    program::Procedure,
    syntax::{Form, Lexer, is_remark},
};

/// One variable may hold several numbers.
const NUMBERS: Form = Form::List { least: 0, most: u8::MAX, keyword: None };

impl Machine {
    /// A number for each `#` parameter, a word for each `$` one and an array for each `%` one.
    /// Missing ones are 0 or empty.
    pub fn arguments(
        &mut self,
        procedure: &Procedure,
        mut text: &str,
        host: &mut Host,
    ) -> Result<(Vec<Value>, Vec<Link>), Halt> {
        let (mut values, mut links, mut spare) = (Vec::new(), Vec::new(), VecDeque::new());
        for &parameter in &procedure.parameters {
            let sigil = self.program.names.name(parameter).chars().next();
            if let Some(number) = spare.pop_front() {
                values.push(Value::Number(number));
                continue;
            }
            let argument;
            (argument, text) =
                next_number(text).filter(|_| sigil == Some('#')).unwrap_or_else(|| next_word(text));
            self.charge(argument.len() * 4 + 16, host)?;
            values.push(match sigil {
                Some('#') => {
                    let expansion = self.substitute(argument, Mode::Formula, host)?;
                    let form =
                        if expansion.text.trim().is_empty() { NUMBERS } else { Form::Number };
                    self.evaluate_text(&expansion, form, host)??;
                    self.evaluate_text(&expansion, NUMBERS, host)??;
                    spare.extend(&self.stack);
                    Value::Number(spare.pop_front().unwrap_or(0))
                }
                Some('$') => Value::from_text(self.substitute(argument, Mode::Text, host)?.text),
                _ if argument.starts_with('%') && !argument.ends_with(']') => {
                    let argument = self.take_variable(&mut Lexer::new(argument), host)?;
                    let name = format!("{}'", self.program.names.name(parameter));
                    links.push(Link { parameter, kept: self.slot(&name, host)?, argument });
                    self.get(argument).clone()
                }
                _ => self.array_value(argument, host)?,
            });
        }
        if !procedure.parameters.is_empty() && !is_remark(text) {
            let surplus = quote(text.trim());
            self.notify_once(format!("the procedure has no parameter for {surplus}"), host);
        }
        Ok((values, links))
    }

    fn links(&self) -> &[Link] {
        let mut calls = self.tasks[self.shared.current].calls.iter().rev();
        calls.find(|call| call.result.is_some()).map_or(&[], |call| &call.links)
    }

    /// Keeps what the caller will get, if this array is a parameter that is about to be resized.
    pub fn part_from_argument(&mut self, array: Variable, host: &Host) -> Result<(), Halt> {
        let is_linked = |link: &&Link| array.script.is_none() && link.parameter == array.slot;
        match self.links().iter().find(is_linked).map(|link| link.kept) {
            Some(slot) if self.variables.own(self.shared.current, slot).is_none() => {
                self.set(Variable { slot, script: None }, self.get(array).clone(), host)
            }
            _ => Ok(()),
        }
    }

    /// The caller's arrays, and what the running procedure has made of them.
    pub fn changed_arrays(&self) -> Vec<(Variable, Value)> {
        let own = |slot| self.variables.own(self.shared.current, slot);
        let changed =
            |link: &Link| Some((link.argument, own(link.kept).or(own(link.parameter))?.clone()));
        self.links().iter().filter_map(changed).collect()
    }
}
