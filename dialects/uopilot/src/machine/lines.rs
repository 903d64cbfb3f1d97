//! Lines that a script puts together while it runs.

use clickhost_sdk::{Halt, Host};

use super::Machine;
use crate::{compile, program::Action, syntax::Lexer};

impl Machine {
    /// Runs a line as if it stood in the place of the current one.
    pub fn run_line(&mut self, line: &str, host: &mut Host) -> Result<(), Halt> {
        self.charge(line.len() * 8 + 256, host)?;
        let (version, names) = (self.version(), self.program.names.len());
        let unit = compile::line(&mut self.program, line, version, host.location())?;
        self.shared.has_new_names |= self.program.names.len() > names;
        self.nested(host, |machine, host| match unit.statement(0).action {
            Action::Jump { label, returns, .. } => {
                machine.jump(&machine.unit().clone(), unit.text(label), None, returns, host)
            }
            ref action => machine.execute(&unit, action, host),
        })
    }

    /// Runs `set` for a text that starts with a variable such as `#v.#n`.
    pub fn set_elsewhere(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        let mut lexer = Lexer::new(text);
        let variable = self.take_variable(&mut lexer, host)?;
        let script = variable.script.map_or(self.shared.current, usize::from);
        let line =
            format!("set {}.{script} {}", self.program.names.name(variable.slot), lexer.rest());
        self.run_line(&line, host)
    }
}
