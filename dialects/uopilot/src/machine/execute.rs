//! The general path, which can run any statement.

use clickhost_sdk::{Halt, Host};

use super::{Machine, Mode, value::Value};
use crate::{
    program::{Action, Unit},
    syntax::{Form, Reserved},
};

impl Machine {
    /// Runs a statement. The position is already that of the next one.
    pub fn execute(&mut self, unit: &Unit, action: &Action, host: &mut Host) -> Result<(), Halt> {
        match *action {
            Action::Nothing => {}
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
                self.jump(unit, unit.text(label), target, returns, host)?
            }
            Action::Return => self.return_from_gosub(),
            Action::Call(text) => self.call(unit.text(text), host)?,
            Action::EndProcedure => self.end_procedure(host)?,
            Action::SetNumber { variable, value } => {
                self.set_number(unit, variable, value, host)?
            }
            Action::SetText { variable, text } => {
                let text = self.substitute(unit.text(text), Mode::Text, host)?.text;
                self.set(variable, Value::from_text(text), host)?;
            }
            Action::SetElement { array, index, value, is_arithmetic } => {
                let value = self.element_value(unit, value, is_arithmetic, host)?;
                let index = self.numbers(unit, index, Form::INDEX, host)?;
                self.set_element(array, [index.at(0), index.get(1).unwrap_or(1)], value, host)?;
            }
            Action::SetArray { array, value } => {
                let value = self.array_value(unit.text(value), host)?;
                self.set_array(array, value, host)?;
            }
            Action::SetReserved { variable, script, value } => {
                let number = self.number(unit, value, variable.form(), host)?;
                self.set_reserved(variable, script, number, host);
                self.end_turn();
            }
            Action::SetElsewhere(text) => self.set_elsewhere(unit.text(text), host)?,
            Action::Builtin(entry, parameters) => {
                let (text, code) = (unit.text(parameters.text), unit.code(parameters.code));
                entry.call(text, code, Mode::Text, self, host)?;
                if self.task().progress.agenda.is_empty() {
                    self.end_turn();
                } else {
                    self.keep_turn();
                }
            }
        }
        Ok(())
    }

    fn set_reserved(
        &mut self,
        variable: Reserved,
        script: Option<u8>,
        value: i64,
        host: &mut Host,
    ) {
        if let Reserved::Game(variable) = variable {
            self.set_game_value(variable.name(), script, value, host);
        } else if let Reserved::Timer(timer) = variable {
            let task = &mut self.tasks[script.map_or(self.shared.current, usize::from)];
            task.progress.timers[usize::from(timer)] =
                (host.now() as i64).saturating_sub(value.saturating_mul(1000));
        }
    }
}
