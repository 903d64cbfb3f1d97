//! How scripts end, normally or not.

use clickhost_sdk::{Diagnostic, Halt, Host, Location};
use serde::{Deserialize, Serialize};

use super::Machine;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cause {
    Quit,
    QuitAfter,
    MouseMoved,
}

/// An abnormal ending, on its way out through the scripts and their `endingcall`s.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Ending {
    cause: Cause,
    file: String,
    line: u32,
    announced: bool,
}

impl Machine {
    /// Begins an abnormal ending at the current line.
    pub(super) fn abort(&mut self, cause: Cause, host: &mut Host) -> Result<(), Halt> {
        let Location { file, line, .. } = host.location();
        self.interrupt(Ending { cause, file, line, announced: self.frame.options.end_messages });
        if self.jump_to_ending_call() { Ok(()) } else { self.leave_script(host) }
    }

    /// Goes back to the calling script, which ends abnormally if this one did.
    pub(super) fn leave_script(&mut self, host: &mut Host) -> Result<(), Halt> {
        loop {
            let ending = self.frame.ending.take();
            let Some(caller) = self.callers.pop() else {
                return Err(ending.map_or(Halt::Finished, |ending| ending.conclude(host)));
            };
            self.frame = caller;
            host.in_file(&self.script().file);
            host.at(self.script().statement(self.frame.next).line);
            let Some(ending) = ending else { return Ok(()) };
            self.interrupt(ending);
            if self.jump_to_ending_call() {
                return Ok(());
            }
        }
    }

    fn interrupt(&mut self, ending: Ending) {
        // An `endingcall` often closes with `quit`, which must not hide why it ran.
        if ending.cause != Cause::Quit || self.frame.ending.is_none() {
            self.frame.ending = Some(ending);
        }
    }

    fn jump_to_ending_call(&mut self) -> bool {
        let line = self.frame.options.ending_call.take();
        let label = line.and_then(|line| self.script().statement_at(line));
        self.frame.next = label.unwrap_or(self.frame.next);
        label.is_some()
    }
}

impl Ending {
    fn conclude(self, host: &mut Host) -> Halt {
        host.in_file(&self.file);
        host.at(self.line);
        let reason = |message, help| {
            self.announced
                .then(|| Box::new(Diagnostic::error(host.location(), message).with_help(help)))
        };
        match self.cause {
            Cause::MouseMoved => Halt::Stopped(reason(
                "the mouse moved during a pause",
                "that ends a Run script; `optionon mousetolerance 20` lets it move by 20 pixels",
            )),
            Cause::QuitAfter => {
                Halt::Failed(reason("the pixel did not change within the time of `quitafter`", ""))
            }
            Cause::Quit => {
                if self.announced {
                    host.notify("the script quit");
                }
                Halt::Finished
            }
        }
    }
}
