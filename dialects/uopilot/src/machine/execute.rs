//! The general path, which can run any statement.

use clickhost_sdk::{Halt, Host};

use super::{Machine, out_of_room, substitute::Mode, value::Value, variables::Full};
use crate::{
    code::Variable,
    program::{Action, Parameters, Unit},
    syntax::Form,
};

impl Machine {
    /// Runs a statement. The position is already that of the next one.
    pub(super) fn execute(
        &mut self,
        unit: &Unit,
        action: &Action,
        host: &mut Host,
    ) -> Result<(), Halt> {
        match *action {
            Action::Nothing | Action::Case(_) => {}
            Action::Restart => self.restart(unit),
            Action::Test { condition, negated, block } => {
                self.test(unit, condition, negated, unit.block(block), host)?;
            }
            Action::For { counter, bounds, block } => {
                self.begin_for(unit, counter, bounds, unit.block(block), host)?;
            }
            Action::Repeat { count, block } => {
                self.begin_repeat(unit, count, unit.block(block), host)?;
            }
            Action::Switch { value, block } => self.switch(unit, value, unit.block(block), host)?,
            Action::Skip { block } => self.leave(unit, unit.block(block))?,
            Action::EndLoop { block } => self.end_pass(unit, unit.block(block), host)?,
            Action::Break { levels, block } => self.break_out(unit, levels, block, host)?,
            Action::Continue { block } => {
                self.task().position.index = super::loops::closer(unit, unit.block(block))?;
            }
            Action::Jump { label, target, returns } => {
                self.jump(unit, label, target, returns, host)?
            }
            Action::Return => self.return_from_gosub(),
            Action::Call(text) => self.call(unit.text(text), host)?,
            Action::EndProcedure => self.end_procedure(host)?,
            Action::SetNumber { variable, value } => {
                let number = self.number(unit, value, Form::Number, host)?;
                self.set(variable, Value::Number(number), host)?;
            }
            Action::SetText { variable, text } => {
                let text = self.substitute(unit.text(text), Mode::Text, host)?.text;
                self.set(variable, Value::from_text(text), host)?;
            }
            Action::SetElement { array, index, value, is_arithmetic } => {
                let value = self.element_value(unit, value, is_arithmetic, host)?;
                self.set_element(unit, array, index, value, host)?;
            }
            Action::ClearArray(array) => self.set(array, Value::Unset, host)?,
            Action::GetColor { variable, point } => self.get_color(unit, variable, point, host)?,
            Action::GetPointer { x, y, absolute } => self.get_pointer([x, y], absolute, host)?,
            Action::FindColor(ref search) => self.find_color(unit, search, host)?,
            Action::LoadScript { number, file } => self.load_script(unit, number, file, host)?,
            Action::Command(command, parameters) => {
                self.command(unit, command, parameters, host)?;
                if self.task().progress.agenda.is_empty() {
                    self.end_turn();
                } else if self.shared.turn_left == 0 {
                    // The turn lasts until the command's first wait, even if it was about to end.
                    self.shared.turn_left = 1;
                }
            }
        }
        Ok(())
    }

    fn element_value(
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

    fn set_element(
        &mut self,
        unit: &Unit,
        array: Variable,
        index: Parameters,
        value: Value,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let index = self.numbers(unit, index, Form::Index, host)?;
        let from_zero = |position: i64| match position {
            1.. => Ok(usize::try_from(position - 1).unwrap_or(usize::MAX)),
            _ => Err(host.error(format!("arrays count from 1, so {position} is no index"))),
        };
        let element = (from_zero(index.at(0))?, from_zero(index.get(1).unwrap_or(1))?);
        let stored = self.variables.set_element(self.shared.current, array, element, value);
        self.work += stored.map_err(|Full| out_of_room(host))?;
        Ok(())
    }
}
