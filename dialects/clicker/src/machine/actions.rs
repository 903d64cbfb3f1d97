//! The mouse, waiting and printing.

use clickhost_sdk::{Answer, Halt, Host, Instant, MouseAction};
use serde::{Deserialize, Serialize};

use super::{Machine, Position, glide::Glide};
use crate::{
    number,
    program::{Action, Operand},
};

/// In seconds. Over thirty years, and far from overflowing a clock.
const LONGEST_WAIT: f64 = 1e9;

// The original program's pauses, in microseconds. A double click gets that of a move.
const PAUSE_AFTER_MOVE: u64 = 100_000;
const PAUSE_AFTER_CLICK: u64 = 200_000;

/// What is left of a command that takes time.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Wait {
    Until(Instant),
    User,
    Glide(Glide),
}

impl Machine {
    /// Waits, and gives what is left after that.
    pub(super) fn go_on(&self, wait: Wait, host: &mut Host) -> Result<Option<Wait>, Halt> {
        match wait {
            Wait::Until(deadline) => host.sleep_until(deadline).map(|()| None),
            Wait::User => host.await_answer("", Answer::SpaceOrEnter).map(|()| None),
            Wait::Glide(glide) => Ok(glide
                .go_on(host)?
                .map(Wait::Glide)
                .or_else(|| self.pace(PAUSE_AFTER_MOVE, host))),
        }
    }

    fn pace(&self, pause: u64, host: &mut Host) -> Option<Wait> {
        self.program.is_paced.then(|| Wait::Until(host.now() + pause))
    }

    #[inline(never)]
    pub(super) fn act(&mut self, action: &Action, host: &mut Host) -> Result<Option<Wait>, Halt> {
        match action {
            Action::Move { relative, x, y, seconds } => {
                let (x, y) = (self.coordinate(x, host)?, self.coordinate(y, host)?);
                let duration = self.duration(seconds, host)?;
                if *relative {
                    return Ok(self.travel_by([x, y], duration, host));
                }
                let to = [self.offset[0].saturating_add(x), self.offset[1].saturating_add(y)];
                return Ok(self.travel(to, duration, host));
            }
            Action::CenterMouse => {
                let screen = host.screen();
                let x = screen.x.saturating_add_unsigned(screen.width / 2);
                let y = screen.y.saturating_add_unsigned(screen.height / 2);
                return Ok(self.travel([x, y], 0, host));
            }
            Action::GoBack => {
                if let Some([x, y]) = self.history.pop().map_err(|problem| host.error(problem))? {
                    host.move_to(x, y);
                    return Ok(self.pace(PAUSE_AFTER_MOVE, host));
                }
            }
            Action::SetOffset => self.offset = pointer(host),
            Action::ClearOffset => self.offset = [0; 2],
            Action::Click(click) => {
                host.click(*click);
                let is_double = matches!(click, MouseAction::DoubleClick(_));
                return Ok(
                    self.pace(if is_double { PAUSE_AFTER_MOVE } else { PAUSE_AFTER_CLICK }, host)
                );
            }
            Action::Wait(seconds) => {
                let duration = self.duration(seconds, host)?;
                return Ok(Some(Wait::Until(host.now() + duration)));
            }
            Action::AwaitUser => {
                host.waiting_for("Space or Enter");
                return Ok(Some(Wait::User));
            }
            Action::Print(text) => host.print(text),
            Action::PrintVariable { name, value } => {
                let value = number::show(self.read(value, host)?);
                host.print(&format!("{name} = {value}\n"));
            }
        }
        Ok(None)
    }

    fn travel(&mut self, to: Position, duration: u64, host: &mut Host) -> Option<Wait> {
        self.remember_place(host);
        if duration == 0 {
            host.move_to(to[0], to[1]);
            return self.pace(PAUSE_AFTER_MOVE, host);
        }
        Some(Wait::Glide(Glide::new(pointer(host), to, duration, host)))
    }

    fn travel_by(&mut self, offset: Position, duration: u64, host: &mut Host) -> Option<Wait> {
        self.remember_place(host);
        if duration == 0 {
            host.move_by(offset[0], offset[1]);
            return self.pace(PAUSE_AFTER_MOVE, host);
        }
        Some(Wait::Glide(Glide::by(offset, duration, host)))
    }

    fn remember_place(&mut self, host: &mut Host) {
        if self.program.goes_back {
            self.history.push(pointer(host));
        }
    }

    fn coordinate(&self, operand: &Operand, host: &mut Host) -> Result<i32, Halt> {
        match self.read(operand, host)? {
            value if value.is_finite() => Ok(value as i32),
            value => Err(host.error(format!("{} is no coordinate", number::show(value)))),
        }
    }

    /// In microseconds. Less than none is none.
    fn duration(&self, seconds: &Operand, host: &mut Host) -> Result<u64, Halt> {
        match self.read(seconds, host)? {
            seconds if seconds.is_nan() => Err(host.error("nan is no number of seconds")),
            seconds => Ok((seconds.clamp(0.0, LONGEST_WAIT) * 1e6).round() as u64),
        }
    }
}

fn pointer(host: &mut Host) -> Position {
    let point = host.pointer();
    [point.x, point.y]
}
