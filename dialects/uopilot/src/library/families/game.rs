//! What the feed supplies, beyond the reserved variables of 1.07.

use super::*;
use crate::{library::Parameter, machine::later, program::SCRIPT_COUNT};

/// The script's number after a dot, and an index.
const SUFFIX: &[Parameter] = &[Rest(Wording::Name)];

pub const TABLE: &[Builtin] = &[
    command("waitfortarget", &[Rest(Wording::Formula)], await_target).reviewed(review_time).old(),
    word("hitsmax manamax stammax wghtmax arun", value).taking(SUFFIX).needing(&[Need::Feed]),
    word("war hidden luck damage followers skills", value).taking(SUFFIX).english(),
];

const TARGET_WAIT_MS: i64 = 10_000;

/// Whether a text is a comment where an optional number could stand.
fn is_prose(text: &str) -> bool {
    let mut tokens = Lexer::new(text).skip_while(|token| token.text == "-");
    tokens.next().is_some_and(|first| {
        first.kind == Kind::Word && first.text.starts_with(char::is_alphabetic)
    }) && tokens.next().is_none_or(|second| second.kind != Kind::Open)
}

fn review_time(review: &mut Review) -> Checked {
    let mut tokens = Lexer::new(review.parts[0]);
    match (tokens.next(), tokens.next()) {
        (Some(first), Some(point))
            if matches!(first.kind, Kind::Integer(_)) && point.text == "." && !point.spaced =>
        {
            Err(review.error("numbers are whole, so they take no point"))
        }
        _ => Ok(()),
    }
}

fn await_target(call: &mut Call) -> Done {
    let time = match call.parts[0] {
        text if text.is_empty() || is_prose(text) => TARGET_WAIT_MS,
        text => call.numbers_in(text, Form::Duration)?.at(0),
    };
    let until = later(call.host.now(), time);
    call.host.waiting_for("the feed to set target to 1");
    call.plan([Chore::AwaitTarget { until }]);
    Ok(())
}

/// Without a value from the feed, it stays a word in text.
fn value(call: &mut Call) -> Given {
    let (script, index) = call.parts[0].split_once('[').unwrap_or((call.parts[0], ""));
    let script = script.trim().strip_prefix('.').and_then(|number| number.parse::<u8>().ok());
    let script = script.filter(|script| usize::from(*script) < SCRIPT_COUNT);
    let name = match index.strip_suffix(']') {
        Some(index) => {
            let index = call.numbers_in(index, Form::OnlyNumber)?.at(0);
            format!("{}[{index}]", call.name)
        }
        None => call.name.into(),
    };
    let value = match call.mode.is_numeric() {
        true => Some(call.machine.required_game_value(&name, script, call.host)?),
        false => call.machine.game_value(&name, script, call.host),
    };
    Ok(value.map(Value::from).unwrap_or_default())
}
