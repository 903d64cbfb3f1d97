//! Finding variables by name, and storing values in them.

use std::rc::Rc;

use clickhost_sdk::{Halt, Host, quote};

use super::{
    Machine, Mode, out_of_room,
    value::{Array, Value},
    variables::Full,
};
use crate::{
    code::Variable,
    compile::MOST_ITEMS,
    library,
    program::{Parameters, SCRIPT_COUNT, Unit},
    syntax::{Form, Kind, Lexer, fold},
    version::Version,
};

impl Machine {
    pub fn value_of(&self, name: &str, script: Option<u8>) -> Value {
        let slot = self.program.names.slot(&fold(name));
        slot.map(|slot| self.get(Variable { slot, script }).clone()).unwrap_or_default()
    }

    /// Takes the `.#n` or `.current_script` after a variable, and gives the script that it names.
    pub fn computed_script(&self, lexer: &mut Lexer) -> Option<u8> {
        let suffix = lexer.computed_script().filter(|_| self.version() == Version::Two)?;
        let number = match suffix.kind {
            Kind::Variable(script) => self.value_of(suffix.name(), script).number()?,
            _ => self.shared.current as i64,
        };
        u8::try_from(number).ok().filter(|script| usize::from(*script) < SCRIPT_COUNT)
    }

    /// Takes the variable that comes next.
    pub fn take_variable(&mut self, lexer: &mut Lexer, host: &Host) -> Result<Variable, Halt> {
        let text = lexer.rest();
        let (name, mut script) = match lexer.next() {
            Some(token) if let Kind::Variable(script) = token.kind => (token.name(), script),
            _ => return Err(host.error(format!("expected a variable, found {}", quote(text)))),
        };
        if lexer.clone().computed_script().is_some() {
            let message = || format!("in {}, no script's number follows the dot", quote(text));
            script = Some(self.computed_script(lexer).ok_or_else(|| host.error(message()))?);
        }
        Ok(Variable { slot: self.slot(name, host)?, script })
    }

    /// The slot of a name, which is new if `eval` has only now put it together.
    pub fn slot(&mut self, name: &str, host: &Host) -> Result<u32, Halt> {
        if let Some(slot) = self.program.names.slot(&fold(name)) {
            return Ok(slot);
        }
        if self.program.size.items > MOST_ITEMS || name.len() > 1024 {
            return Err(host.error("there is no room for another name"));
        }
        self.shared.has_new_names = true;
        let program = Rc::make_mut(&mut self.program);
        program.size.items += 1;
        Ok(program.names.intern(&fold(name)))
    }

    pub fn set_number(
        &mut self,
        unit: &Unit,
        variable: Variable,
        value: Parameters,
        host: &mut Host,
    ) -> Result<(), Halt> {
        if value.code.is_empty() || self.run_code(unit.code(value.code), host)?.is_none() {
            let expansion = self.substitute(unit.text(value.text), Mode::Formula, host)?;
            if unit.version == Version::Two && expansion.text.trim().is_empty() {
                return self.set(variable, Value::Number(0), host);
            }
            self.evaluate_text(&expansion, Form::Number, host)??;
        }
        self.set(variable, Value::Number(self.stack[0]), host)
    }

    pub fn element_value(
        &mut self,
        unit: &Unit,
        value: Parameters,
        is_arithmetic: bool,
        host: &mut Host,
    ) -> Result<Value, Halt> {
        if !value.code.is_empty() && self.run_code(unit.code(value.code), host)?.is_some() {
            return Ok(Value::Number(self.stack[0]));
        }
        let expansion = self.substitute(unit.text(value.text), Mode::Text, host)?;
        let number = if is_arithmetic { self.as_number(&expansion, host)? } else { None };
        Ok(number.map_or_else(|| Value::from_text(expansion.text), Value::Number))
    }

    /// Sets the element at a row and a column, which count from 1.
    pub fn set_element(
        &mut self,
        array: Variable,
        [row, column]: [i64; 2],
        value: Value,
        host: &Host,
    ) -> Result<(), Halt> {
        let from_zero = |position: i64| match position {
            1.. => Ok(usize::try_from(position - 1).unwrap_or(usize::MAX)),
            _ => Err(host.error(format!("arrays count from 1, so {position} is no index"))),
        };
        let element = (from_zero(row)?, from_zero(column)?);
        let [rows, columns] = self.get(array).shape();
        if row > rows || column > columns {
            self.part_from_argument(array, host)?;
        }
        let stored = self.variables.set_element(self.shared.current, array, element, value);
        self.work += stored.map_err(|Full| out_of_room(host))?;
        Ok(())
    }

    /// Replaces a whole array.
    pub fn set_array(&mut self, array: Variable, value: Value, host: &Host) -> Result<(), Halt> {
        if self.get(array).shape() != value.shape() {
            self.part_from_argument(array, host)?;
        }
        self.set(array, value, host)
    }

    /// What `set %a` stores for the text after it.
    pub fn array_value(&mut self, text: &str, host: &mut Host) -> Result<Value, Halt> {
        let mut lexer = Lexer::new(text);
        let Some(first) = lexer.peek() else { return Ok(Value::Unset) };
        if first.is_variable('%') {
            let source = self.take_variable(&mut lexer, host)?;
            let index = lexer.group(Kind::OpenIndex, Kind::CloseIndex);
            match index.filter(|_| lexer.rest().is_empty()) {
                None if lexer.rest().is_empty() => return Ok(self.get(source).clone()),
                None => {}
                Some(index) => {
                    let index = self.numbers_in(index, &[], Form::INDEX, host)?;
                    let (source, row) = (self.get(source).array(), index.at(0));
                    match source.map_or(&[][..], |source| source.select(row, index.get(1))) {
                        [cell @ Value::Text(_)] if index.get(1).is_some() => {
                            return Ok(Array::from_text(&cell.to_string()).into());
                        }
                        cells => return Ok(cells.iter().map(|cell| vec![cell.clone()]).collect()),
                    }
                }
            }
        } else if let Some(entry) = lexer.next().and_then(|name| library::value(name.text))
            && let Some(arguments) = entry.take_arguments(&mut lexer, Version::Two)
            && lexer.rest().is_empty()
        {
            return Ok(match entry.call(arguments, &[], Mode::Array, self, host)? {
                array @ Value::Array(_) => array,
                Value::Unset => Array::from_text(text).into(),
                value => Array::from_text(&value.to_string()).into(),
            });
        }
        Ok(Array::from_text(&self.substitute(text, Mode::Text, host)?.text).into())
    }
}
