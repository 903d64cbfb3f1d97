//! Asking the user for a line of text. It may be a password, so it never goes into the journal.

use super::Gate;
use crate::{
    bindings::{Instant, LineReply},
    failure::{Result, Status},
    journal::Op,
    policy::limits,
};

impl Gate {
    pub fn ask_line(&mut self, message: &str, until: Instant) -> Result<LineReply> {
        if self.prompt.as_deref() != Some(message) {
            self.open_prompt(message)?;
        }
        let reply =
            if self.parts.is_real { self.typed_line(until) } else { self.scripted_line(until) }?;
        if reply != LineReply::Interrupted {
            self.prompt = None;
            self.effects += 1;
        }
        match reply {
            LineReply::Given(line) if line.len() > limits::ANSWER_BYTES => {
                let most = limits::size(limits::ANSWER_BYTES);
                Err(Status::Limit.because(format!("an answer may have {most} at most")))
            }
            reply => Ok(reply),
        }
    }

    fn open_prompt(&mut self, message: &str) -> Result<()> {
        self.take_turn(0)?;
        (self.prompt, self.question) = (Some(message.into()), None);
        if self.parts.is_real {
            // Before the question shows, or a quick answer would be discarded as typed ahead.
            self.used_terminal = true;
            self.parts.inbox.open()?;
        }
        let mut lines = message.lines();
        lines.by_ref().take(limits::PROMPT_LINES).for_each(|line| self.say_for_script(line));
        if lines.next().is_some() {
            self.say_for_script("…");
        }
        if self.parts.is_real {
            self.point_to_terminal()?;
            self.remark("waiting", "type an answer for the script here, and press Enter");
        }
        self.record(Op::Ask { message: message.into() })
    }

    fn typed_line(&mut self, until: Instant) -> Result<LineReply> {
        let has_news = |gate: &Self| gate.parts.inbox.has_line() || gate.parts.inbox.is_closed();
        let is_due = self.wait(until, |gate| has_news(gate) || gate.is_swap_waiting())?;
        // Asked first, since the last line may come just before the end.
        let is_closed = self.parts.inbox.is_closed();
        Ok(match self.parts.inbox.take_line() {
            Some(line) => LineReply::Given(line),
            None if is_due || is_closed => LineReply::Declined,
            None => LineReply::Interrupted,
        })
    }

    fn scripted_line(&mut self, until: Instant) -> Result<LineReply> {
        let Some(due) = self.simulated().and_then(|desktop| desktop.next_answer_due()) else {
            return Ok(LineReply::Declined);
        };
        if !self.sleep(due.min(until))? {
            return Ok(LineReply::Interrupted);
        }
        let answer = self.simulated().and_then(|desktop| desktop.take_answer());
        Ok(answer.map_or(LineReply::Declined, LineReply::Given))
    }
}
