//! The mouse, the keyboard and printing.

use clickhost_sdk::{
    Button, DateTime, Halt, Host, KeyAction, MouseAction, Point, limits::CALL_BYTES,
};

use super::{Machine, Wait};
use crate::{
    SHOUTING,
    clause::{System, Term},
    program::{Action, Compiled},
    screenshot,
    value::Value,
};

/// In characters. The host paces typing, and a swap can only come between two calls.
const TYPED_AT_ONCE: usize = 64;

impl Machine {
    pub(super) fn act(
        &mut self,
        action: &Action,
        script: &Compiled,
        host: &mut Host,
    ) -> Result<(), Halt> {
        match action {
            Action::Click(button, values) => self.click(*button, values, host)?,
            Action::Move(position) => {
                self.evaluate(position, host)?;
                self.move_pointer(host)?;
            }
            Action::Scroll { up, notches } => {
                let [notches] = self.numbers(notches, host)?;
                if notches != 0 {
                    host.click(MouseAction::Scroll(if *up {
                        notches.wrapping_neg()
                    } else {
                        notches
                    }));
                }
            }
            Action::Pause(values) => self.pause(values, true, host)?,
            Action::PauseNot(values) => self.pause(values, false, host)?,
            Action::AwaitEnter => {
                host.waiting_for("Enter");
                self.wait = Some(Wait::Enter);
            }
            Action::Press(key) => host.key(&KeyAction::Press(key.to_string())),
            Action::Release(key) => host.key(&KeyAction::Release(key.to_string())),
            Action::Print(text) => print(text, host),
            Action::PrintValue(terms) => print(&self.show(terms, host)?, host),
            Action::PrintTimestamp => {
                let DateTime { year, month, day, hour, minute, second } = host.local_time();
                print(&format!("{hour}:{minute:02}:{second:02} {day}/{month}/{year}"), host);
            }
            Action::SaveImage(slot) => {
                self.save_image(*slot, script.variables.name(*slot), host)?
            }
        }
        Ok(())
    }

    fn click(&mut self, button: Button, values: &[Term], host: &mut Host) -> Result<(), Halt> {
        self.evaluate(values, host)?;
        let action = if self.stack.len() > 1 {
            self.move_pointer(host)?;
            MouseAction::Click(button)
        } else {
            match self.stack.take::<1>(host)?[0] {
                ..=1 => MouseAction::Press(button),
                2 => MouseAction::Click(button),
                3.. => MouseAction::Release(button),
            }
        };
        host.click(action);
        Ok(())
    }

    fn move_pointer(&mut self, host: &mut Host) -> Result<(), Halt> {
        let Point { x, y } = self.take_point(host)?;
        host.move_to(x, y);
        Ok(())
    }

    /// Types the next part of `text`, and stays on the statement while there is more.
    pub(super) fn type_text(&mut self, text: &str, host: &mut Host) {
        let typed = std::mem::take(&mut self.typed);
        let part: String = text.get(typed..).unwrap_or("").chars().take(TYPED_AT_ONCE).collect();
        if part.is_empty() {
            return;
        }
        if typed + part.len() < text.len() {
            self.typed = typed + part.len();
            self.frame.next -= 1;
        }
        host.key(&KeyAction::Text(part));
    }

    fn show(&mut self, terms: &[Term], host: &mut Host) -> Result<String, Halt> {
        let value = match *terms {
            [Term::Variable(slot)] => Some(self.frame.variables.get(slot)),
            [Term::System(System::Skipped)] => Some(Value::Boolean(self.frame.skipped)),
            _ => None,
        };
        Ok(match value {
            Some(Value::Boolean(truth)) => truth.to_string(),
            Some(Value::Color([red, green, blue])) => format!("{red}, {green}, {blue}"),
            Some(Value::Screenshot(_)) => "[screenshot]".into(),
            _ => self.numbers::<1>(terms, host)?[0].to_string(),
        })
    }

    fn save_image(&self, slot: u32, name: &str, host: &mut Host) -> Result<(), Halt> {
        let Value::Screenshot(image) = self.frame.variables.get(slot) else {
            return Err(host.error(format!("`{name}` is no screenshot")));
        };
        let file = screenshot::file_name(name);
        match image.to_png() {
            Ok(bytes) if bytes.len() <= CALL_BYTES => host.save(&file, &bytes),
            Ok(_) => {
                return Err(host.error(format!("{file} would be over {} MiB", CALL_BYTES >> 20)));
            }
            Err(error) => return Err(host.error(format!("cannot save {file}: {error}"))),
        }
        Ok(())
    }
}

fn print(text: &str, host: &mut Host) {
    if SHOUTING { host.print(&text.to_uppercase()) } else { host.print(text) }
}
