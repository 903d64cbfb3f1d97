//! Evaluating clauses, whatever the types of their variables.

use clickhost_sdk::{Halt, Host, Point, Rect, limits::SCAN_PIXELS};

use super::{Machine, milliseconds};
use crate::{
    clause::{Function, System, Term},
    options::{Shades, channels},
    value::{Kind, Value},
};

// About how much work takes as long as one statement counts for, so that steps stay short.
const TERMS_A_STATEMENT: usize = 64;
pub const PIXELS_A_STATEMENT: u32 = 256;

impl Machine {
    /// The value of one term. Most are plain numbers, which are not worth a call.
    #[inline(always)]
    pub(super) fn number(&mut self, term: Term, host: &mut Host) -> Result<i32, Halt> {
        match term {
            Term::Number(number) => Ok(number),
            Term::Variable(slot) if self.frame.variables.kind(slot) == Kind::Int => {
                Ok(self.frame.variables.registers[slot as usize])
            }
            _ => self.numbers(&[term], host).map(|[number]| number),
        }
    }

    /// The first `N` numbers of a clause.
    #[inline]
    pub(super) fn numbers<const N: usize>(
        &mut self,
        terms: &[Term],
        host: &mut Host,
    ) -> Result<[i32; N], Halt> {
        self.evaluate(terms, host)?;
        self.stack.take(host)
    }

    /// Leaves a clause's values on the stack.
    pub(super) fn evaluate(&mut self, terms: &[Term], host: &mut Host) -> Result<(), Halt> {
        self.stack.clear();
        host.spend((terms.len() / TERMS_A_STATEMENT) as u32);
        for term in terms.iter().rev() {
            let number = match *term {
                Term::Number(number) => number,
                Term::Variable(slot) if self.frame.variables.kind(slot) == Kind::Int => {
                    self.frame.variables.registers[slot as usize]
                }
                Term::Variable(slot) => {
                    self.push_variable(slot, host);
                    continue;
                }
                Term::System(variable) => self.system(variable, host),
                Term::Input(word) => {
                    let word = self.script().inputs.name(word);
                    self.frame.arguments.iter().any(|given| given == word).into()
                }
                Term::Binary(operator) => {
                    let [left, right] = self.stack.take(host)?;
                    operator.apply(left, right).ok_or_else(|| host.error("division by zero"))?
                }
                Term::Function(function) => {
                    self.apply(function, host)?;
                    continue;
                }
            };
            self.stack.push([number]);
        }
        Ok(())
    }

    #[inline]
    fn push_variable(&mut self, slot: u32, host: &mut Host) {
        match self.frame.variables.get(slot) {
            Value::Int(number) => self.stack.push([number]),
            Value::Boolean(truth) => self.stack.push([truth.into()]),
            Value::Timer(lead) => {
                self.stack.push([milliseconds(host.recent_now()).wrapping_add(lead)])
            }
            Value::Color(color) => self.stack.push(color),
            Value::Screenshot(screenshot) => self.stack.push_screenshot(screenshot),
        }
    }

    fn system(&self, variable: System, host: &mut Host) -> i32 {
        match variable {
            System::MouseX => self.frame.options.to_script(host.pointer())[0],
            System::MouseY => self.frame.options.to_script(host.pointer())[1],
            System::ScreenWidth => host.screen().width as i32,
            System::ScreenHeight => host.screen().height as i32,
            System::Skipped => self.frame.skipped.into(),
            System::ScanX => self.frame.scanned[0],
            System::ScanY => self.frame.scanned[1],
        }
    }

    fn apply(&mut self, function: Function, host: &mut Host) -> Result<(), Halt> {
        let number = match function {
            Function::Not => (self.stack.take(host)? == [0]).into(),
            Function::Random => {
                let [bound] = self.stack.take(host)?;
                host.random().below(bound.unsigned_abs().into()) as i32 * bound.signum()
            }
            Function::Channel(channel) => self.stack.take::<3>(host)?[usize::from(channel)],
            Function::At | Function::ImageColor => {
                let pixel = self.take_pixel(function == Function::ImageColor, host)?;
                self.stack.push(pixel.map(i32::from));
                return Ok(());
            }
            Function::ColorAt | Function::ImageColorAt => {
                let pixel = self.take_pixel(function == Function::ImageColorAt, host)?;
                self.take_shades(host)?.contain(pixel).into()
            }
            Function::ImageChannel(channel) => {
                self.take_pixel(true, host)?[usize::from(channel)].into()
            }
            Function::Scan => {
                let found = self.scan(host)?;
                self.frame.scanned = found.map_or([-1; 2], |at| self.frame.options.to_script(at));
                found.is_some().into()
            }
        };
        self.stack.push([number]);
        Ok(())
    }

    pub(super) fn take_point(&mut self, host: &Host) -> Result<Point, Halt> {
        Ok(self.frame.options.to_screen(self.stack.take(host)?))
    }

    /// A width or height below zero is zero.
    pub(super) fn take_area(&mut self, host: &Host) -> Result<Rect, Halt> {
        let Point { x, y } = self.take_point(host)?;
        let [width, height] = self.stack.take(host)?.map(|length| length.max(0) as u32);
        Ok(Rect { x, y, width, height })
    }

    fn take_shades(&mut self, host: &Host) -> Result<Shades, Halt> {
        Ok(self.frame.options.shades_of(self.stack.take(host)?))
    }

    fn take_pixel(&mut self, of_screenshot: bool, host: &mut Host) -> Result<[u8; 3], Halt> {
        if of_screenshot {
            let screenshot = self.stack.take_screenshot();
            let screenshot = screenshot.ok_or_else(|| host.error("a screenshot is needed here"))?;
            screenshot.pixel(self.take_point(host)?).map_err(|problem| host.error(problem))
        } else {
            let Point { x, y } = self.take_point(host)?;
            Ok(channels(host.pixel(x, y)))
        }
    }

    fn scan(&mut self, host: &mut Host) -> Result<Option<Point>, Halt> {
        let order = self.frame.options.scan_order;
        if let Some(screenshot) = self.stack.take_screenshot() {
            host.spend(size(screenshot.area()) as u32 / PIXELS_A_STATEMENT);
            return Ok(screenshot.scan(&self.take_shades(host)?, order));
        }
        let mut area = self.take_area(host)?;
        let colors = self.take_shades(host)?.range();
        if size(area) > SCAN_PIXELS {
            area = overlap(area, host.screen());
        }
        Ok(colors
            .filter(|_| size(area) > 0)
            .and_then(|colors| host.scan(area, colors, order.into())))
    }
}

pub fn size(area: Rect) -> u64 {
    u64::from(area.width) * u64::from(area.height)
}

fn overlap(one: Rect, other: Rect) -> Rect {
    let (x, y) = (one.x.max(other.x), one.y.max(other.y));
    let beyond = |from: i32, start: i32, length: u32| {
        (i64::from(start) + i64::from(length) - i64::from(from)).max(0) as u32
    };
    let width = beyond(x, one.x, one.width).min(beyond(x, other.x, other.width));
    let height = beyond(y, one.y, one.height).min(beyond(y, other.y, other.height));
    Rect { x, y, width, height }
}
