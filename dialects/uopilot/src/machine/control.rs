//! Starting, stopping, pausing and loading scripts.

use clickhost_sdk::{Halt, Host, Instant};

use super::{
    Machine,
    evaluate::Numbers,
    substitute::Mode,
    task::{Position, Progress, Status},
};
use crate::{
    command::Control,
    compile,
    program::{Parameters, SCRIPT_COUNT, Span, Unit},
    syntax::Form,
};

impl Machine {
    pub(super) fn control(&mut self, control: Control, which: &Numbers, host: &mut Host) {
        let scripts = match which.get(0).map(usize::try_from) {
            _ if which.keyword => 0..SCRIPT_COUNT,
            None => self.shared.current..self.shared.current + 1,
            Some(Ok(script @ ..SCRIPT_COUNT)) => script..script + 1,
            Some(_) => return,
        };
        for script in scripts {
            match (control, self.tasks[script].progress.status) {
                (Control::Start, _) => {
                    self.stop_script(script, host);
                    self.start_script(script, host.now());
                }
                (Control::Stop, _) => self.stop_script(script, host),
                (Control::Pause, Status::Running) => self.set_status(script, Status::Paused),
                (Control::Resume, Status::Paused) => self.set_status(script, Status::Running),
                (Control::Pause | Control::Resume, _) => {}
            }
        }
    }

    /// Starts a stopped script, which keeps its variables.
    pub(super) fn start_script(&mut self, script: usize, now: Instant) {
        if self.tasks[script].home.is_some() {
            let (line_delay, timers) = (self.program.line_delay, [now as i64; 5]);
            self.tasks[script].progress = Progress { line_delay, timers, ..Progress::default() };
            self.rewind(script);
            self.set_status(script, Status::Running);
        }
    }

    pub(super) fn stop_script(&mut self, script: usize, host: &mut Host) {
        self.abandon_agenda(script, host);
        self.rewind(script);
        self.set_status(script, Status::Stopped);
        if script == self.shared.current {
            self.end_turn();
        }
    }

    /// What follows a script's last line. One with no commands would only spin, so it ends.
    pub(super) fn restart(&mut self, unit: &Unit) {
        self.rewind(self.shared.current);
        if unit.statements.len() == 1 {
            self.set_status(self.shared.current, Status::Stopped);
            self.end_turn();
        }
    }

    fn rewind(&mut self, script: usize) {
        let task = &mut self.tasks[script];
        task.position = Position { unit: task.home.unwrap_or_default(), index: 0 };
        task.loops.clear();
        for _ in task.calls.drain(..).filter(|call| call.result.is_some()) {
            self.variables.leave_procedure(script);
        }
    }

    pub(super) fn load_script(
        &mut self,
        unit: &Unit,
        number: Parameters,
        file: Span,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let number = self.number(unit, number, Form::OnlyNumber, host)?;
        let Ok(script @ ..SCRIPT_COUNT) = usize::try_from(number) else {
            return Err(host.error(format!("scripts are numbered from 0 to 99, not {number}")));
        };
        let file = self.file_name(unit.text(file), host)?;
        let home = compile::load_script(&mut self.program, &file, host.location())?;
        self.tasks[script].home = Some(home);
        self.stop_script(script, host);
        Ok(())
    }

    /// The name of a file to load.
    pub(super) fn file_name(&mut self, text: &str, host: &mut Host) -> Result<String, Halt> {
        let file = self.substitute(text, Mode::Name, host)?.text;
        if file.is_empty() { Err(host.error("a file's name is missing")) } else { Ok(file) }
    }
}
