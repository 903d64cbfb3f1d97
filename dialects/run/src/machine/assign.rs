//! Giving values to variables and options.

use clickhost_sdk::{FileError, Halt, Host, Rect, limits::CALL_BYTES};

use super::{
    Machine,
    evaluate::{PIXELS_A_STATEMENT, size},
    milliseconds,
};
use crate::{
    clause::{self, Term},
    program::{Assignment, Compiled, OptionChange},
    screenshot::{self, Screenshot},
    search_path,
    value::{Kind, Value},
};

impl Machine {
    pub(super) fn assign(
        &mut self,
        slot: u32,
        assignment: &Assignment,
        script: &Compiled,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let kind = self.frame.variables.kind(slot);
        match assignment {
            Assignment::Create(kind, terms) => {
                self.evaluate(terms, host)?;
                let value = self.take_value(*kind, host)?;
                self.frame.create(slot, value);
                return Ok(());
            }
            Assignment::LoadImage { position } => {
                if let Some(image) = self.load_image(script.variables.name(slot), position, host)? {
                    self.frame.create(slot, Value::Screenshot(image));
                }
                return Ok(());
            }
            Assignment::Set(terms) => self.evaluate(terms, host)?,
            Assignment::Argument { prefix } => {
                match clause::from_argument(prefix, &self.frame.arguments) {
                    Some(terms) => self.evaluate(&terms, host)?,
                    None => return Ok(()),
                }
            }
            Assignment::Change(..) if !kind.is_number() => {
                let name = script.variables.name(slot);
                return Err(host.error(format!("`{name}` is a {}, not a number", kind.name())));
            }
            Assignment::Change(operator, terms) => {
                let [amount] = self.numbers(terms, host)?;
                let terms = [Term::Binary(*operator), Term::Variable(slot), Term::Number(amount)];
                self.evaluate(&terms, host)?;
            }
        }
        let value = self.take_value(kind, host)?;
        self.frame.variables.set(slot, value);
        Ok(())
    }

    fn take_value(&mut self, kind: Kind, host: &mut Host) -> Result<Value, Halt> {
        Ok(match kind {
            Kind::Int => Value::Int(self.stack.take::<1>(host)?[0]),
            Kind::Boolean => Value::Boolean(self.stack.take(host)? != [0]),
            Kind::Timer => {
                let [reading] = self.stack.take(host)?;
                Value::Timer(reading.wrapping_sub(milliseconds(host.recent_now())))
            }
            Kind::Color => Value::Color(self.stack.take(host)?),
            Kind::Screenshot => Value::Screenshot(self.take_screenshot(host)?),
        })
    }

    fn take_screenshot(&mut self, host: &mut Host) -> Result<Screenshot, Halt> {
        let source = match self.stack.take_screenshot() {
            Some(whole) if self.stack.len() == 0 => return Ok(whole),
            source => source,
        };
        let area = self.take_area(host)?;
        if size(area) == 0 {
            return Err(host.error("a screenshot needs a width and a height of at least 1"));
        }
        let made = self.album.add(area, || match source {
            Some(source) => {
                host.spend(size(area) as u32 / PIXELS_A_STATEMENT);
                source.crop(area)
            }
            None => Ok(capture(area, host)),
        });
        made.map_err(|problem| host.error(problem))
    }

    /// `None` if there is no such file, which the script goes on without.
    fn load_image(
        &mut self,
        name: &str,
        position: &[Term],
        host: &mut Host,
    ) -> Result<Option<Screenshot>, Halt> {
        let position = self.numbers(position, host)?;
        let file = screenshot::file_name(name);
        let found = host.load(&file).map_or_else(
            || search_path::find(&file, |path| host.read_file(path)).map(|(_, bytes)| bytes),
            Ok,
        );
        let bytes = match found {
            Ok(bytes) => bytes,
            Err(FileError::Missing(message)) => {
                host.notify(&format!(
                    "{message}, nor among the saved images; `{name}` stays as it is"
                ));
                return Ok(None);
            }
            Err(FileError::Unusable(message)) => return Err(host.error(message)),
        };
        let image = self.album.add_png(&bytes, self.frame.options.to_screen(position));
        image.map(Some).map_err(|problem| host.error(format!("cannot load {file}: {problem}")))
    }

    pub(super) fn change_option(
        &mut self,
        change: &OptionChange,
        script: &Compiled,
        host: &mut Host,
    ) -> Result<(), Halt> {
        if let OptionChange::QuitAfter(Some(terms))
        | OptionChange::Variance(terms)
        | OptionChange::MouseTolerance(terms)
        | OptionChange::Offset(terms) = change
        {
            self.evaluate(terms, host)?;
        }
        let (options, stack) = (&mut self.frame.options, &mut self.stack);
        match change {
            OptionChange::QuitAfter(None) => options.quit_after = None,
            OptionChange::QuitAfter(Some(_)) => {
                options.quit_after = Some(stack.take::<1>(host)?[0])
            }
            OptionChange::EndingCall(label) => {
                options.ending_call = label.map(|label| script.statement(label).line);
            }
            OptionChange::Variance(_) => options.variance = stack.take_one_or_all(host)?,
            OptionChange::MouseTolerance(_) => {
                options.mouse_tolerance = stack.take_one_or_all(host)?
            }
            OptionChange::ScanOrder(order) => options.scan_order = *order,
            OptionChange::Offset(_) => options.offset = stack.take(host)?,
            OptionChange::EndMessages(shown) => options.end_messages = *shown,
        }
        Ok(())
    }
}

/// Captures in strips where the area is more than one call carries, as a 4K screen is.
fn capture(area: Rect, host: &mut Host) -> Vec<u8> {
    let rows = (CALL_BYTES as u32 / 3 / area.width).max(1);
    if area.height <= rows {
        return host.capture(area);
    }
    let mut pixels = Vec::with_capacity(size(area) as usize * 3);
    for top in (0..area.height).step_by(rows as usize) {
        let (y, height) = (area.y.saturating_add_unsigned(top), rows.min(area.height - top));
        pixels.extend(host.capture(Rect { y, height, ..area }));
    }
    pixels
}
