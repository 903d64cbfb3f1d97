//! Questions to the user.

use super::*;

pub fn ask(message: &str, _accept: Answer, until: Instant) -> Reply {
    world(|world| {
        if !std::mem::replace(&mut world.is_asking, true) {
            world.record(format!("ask {message}").trim_end().into());
        }
        if world.now < world.answers_from && !world.wait_until(until.min(world.answers_from)) {
            return Reply::Interrupted;
        }
        world.is_asking = world.now < world.answers_from;
        if world.is_asking { Reply::Pending } else { Reply::Answered }
    })
}

pub fn attention(work_window: bool) {
    record(if work_window { "attention window" } else { "attention" }.into());
}

pub fn ask_line(message: &str, until: Instant) -> LineReply {
    world(|world| {
        if !std::mem::replace(&mut world.is_asking, true) {
            world.record(format!("ask {message}").trim_end().into());
        }
        if world.now < world.answers_from && !world.wait_until(until.min(world.answers_from)) {
            return LineReply::Interrupted;
        }
        world.is_asking = false;
        let line = if world.now < world.answers_from { None } else { world.lines.pop_front() };
        line.map_or(LineReply::Declined, LineReply::Given)
    })
}

pub fn last_pause() -> Option<Instant> {
    None
}
