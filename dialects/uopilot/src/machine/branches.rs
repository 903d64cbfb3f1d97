//! Conditions and `switch`.

use clickhost_sdk::{Halt, Host, Rect};

use super::{Machine, Mode, Watched, later, loops::unclosed};
use crate::{
    code::Code,
    program::{Action, Block, BlockKind, Condition, Span, Unit},
    syntax::{Form, Kind, Lexer, Reserved, fold, missing_feed},
    version::Version,
};

/// The pause in a loop that does nothing but watch a pixel or the feed.
const POLL_MS: i64 = 3;

impl Machine {
    pub fn test(
        &mut self,
        unit: &Unit,
        condition: Condition,
        negated: bool,
        block: &Block,
        host: &mut Host,
    ) -> Result<(), Halt> {
        self.watched = None;
        let holds = match condition {
            Condition::Formula(formula) => self.number(unit, formula, Form::Condition, host)? != 0,
            Condition::Message(text) => self.message_contains(unit.text(text), host)?,
        };
        if holds == negated {
            let target = block.otherwise().ok_or_else(|| unclosed(unit, block))?;
            let task = self.task();
            task.position.index = target;
            if task.progress.announced == task.progress.line {
                task.progress.announced = 0;
            }
        } else if let Some(watched) = self.watched.take()
            && block.kind == BlockKind::While
        {
            let pixel = match (&watched, condition) {
                (&Watched::Pixel { x, y, .. }, Condition::Formula(formula))
                    if reads_one_pixel_only(unit.code(formula.code)) =>
                {
                    Some(Rect { x, y, width: 1, height: 1 })
                }
                _ => None,
            };
            if self.watch(unit, block, watched, negated, host) && self.running.count_ones() == 1 {
                self.awaited = pixel;
            }
        }
        Ok(())
    }

    /// Treats a `while` with no body, or only a `wait`, as a wait for what its condition reads.
    /// True if it sleeps before it looks again.
    fn watch(
        &mut self,
        unit: &Unit,
        block: &Block,
        watched: Watched,
        negated: bool,
        host: &mut Host,
    ) -> bool {
        let is_empty = block.closer == Some(block.opener + 1);
        let only_waits = block.closer == Some(block.opener + 2)
            && matches!(unit.statement(block.opener + 1).action, Action::Builtin(entry, _) if entry.name == "wait");
        if !is_empty && !only_waits {
            return false;
        }
        let progress = &mut self.task().progress;
        if std::mem::replace(&mut progress.announced, progress.line) != progress.line {
            let verb = if negated { "to be" } else { "to stop being" };
            host.waiting_for(&match watched {
                Watched::Game(name) => format!("the feed to change {name}"),
                Watched::Pixel { x, y, colors: [low, high] } if low == high => {
                    format!("pixel {x}, {y} {verb} {low}")
                }
                Watched::Pixel { x, y, colors: [low, high] } => {
                    format!("pixel {x}, {y} {verb} between {low} and {high}")
                }
            });
        }
        let sleeps = is_empty && progress.line_delay == 0;
        if sleeps {
            self.sleep_until(later(host.now(), POLL_MS));
        }
        sleeps
    }

    pub fn switch(
        &mut self,
        unit: &Unit,
        value: Span,
        block: &Block,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let wanted = self.case_value(unit.text(value), Mode::Formula, host)?;
        let mut chosen = None;
        for branch in &block.branches {
            if branch.value.is_empty() {
                chosen = Some(branch);
            } else if self.case_value(unit.text(branch.value), Mode::Text, host)? == wanted {
                chosen = Some(branch);
                break;
            }
        }
        match chosen {
            Some(branch) => self.task().position.index = branch.start,
            None => self.leave(unit, block)?,
        }
        Ok(())
    }

    /// A value in a form that equal numbers share. Only 2.x minds the case of a text.
    fn case_value(&mut self, text: &str, mode: Mode, host: &mut Host) -> Result<String, Halt> {
        let expansion = self.substitute(text, mode, host)?;
        if let Some(number) = self.as_number(&expansion, host)? {
            return Ok(number.to_string());
        }
        match Lexer::new(text).next().map(|first| first.kind) {
            Some(Kind::Reserved(Reserved::Game(variable), _))
                if mode == Mode::Formula && !expansion.starts_sealed() =>
            {
                Err(missing_feed(variable.name(), host.location()).into())
            }
            _ if self.version() == Version::Two => Ok(expansion.text),
            _ => Ok(fold(&expansion.text).into()),
        }
    }
}

fn reads_one_pixel_only(code: &[Code]) -> bool {
    let mut outside =
        code.iter().filter(|step| !step.is_local() && !matches!(step, Code::Options(_)));
    matches!((outside.next(), outside.next()), (Some(Code::Pixel { .. }), None))
}
