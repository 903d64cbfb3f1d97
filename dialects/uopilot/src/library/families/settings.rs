//! What `set` changes for one script, and the words that read it back.

use super::{mouse::click_delay, *};
use crate::{library::Parameter, machine::later};

const NUMBER: &[Parameter] = &[Formula(Form::Number)];
const TIME: &[Parameter] = &[Formula(Form::Duration)];

pub const TABLE: &[Builtin] = &[
    setting("linedelay", TIME, |call| {
        call.machine.task().progress.line_delay = later(0, call.number(0)?);
        Ok(())
    }),
    word("linedelay", |call| Ok(((call.machine.task().progress.line_delay / 1000) as i64).into())),
    setting("mouseclickdelay", TIME, |call| {
        call.machine.preferences().click_delay = Some(call.number(0)?.max(0));
        Ok(())
    }),
    word("mouseclickdelay", |call| Ok(click_delay(call).into())),
    setting("sendexdelay emptylinedelay", TIME, set_number),
    setting("clickoffsetx clickoffsety findoffsetx findoffsety errorlevel", NUMBER, set_number),
    word(
        "sendexdelay emptylinedelay clickoffsetx clickoffsety findoffsetx findoffsety errorlevel",
        |call| Ok((*number(call)).into()),
    ),
    setting("delimiter", &[Rest(Wording::Value)], set_delimiter),
    word("delimiter", |call| Ok(call.machine.delimiter().into())).english(),
    // These concern only UOPilot's own window and process.
    setting(
        "showscriptprocessing showtimervar stopscrunknowncommand priority promptpos_x promptpos_y \
         hotkeystart hotkeypause",
        &[Rest(Wording::Name)],
        |_| Ok(()),
    ),
];

const LONGEST_DELIMITER: usize = 256;

fn number<'a>(call: &'a mut Call) -> &'a mut i64 {
    let (preferences, axis) = (call.machine.preferences(), usize::from(call.name.ends_with('y')));
    match call.name {
        "sendexdelay" => &mut preferences.key_delay,
        "emptylinedelay" => &mut preferences.empty_line_delay,
        "clickoffsetx" | "clickoffsety" => &mut preferences.click_offset[axis],
        "findoffsetx" | "findoffsety" => &mut preferences.find_offset[axis],
        _ => &mut preferences.error_level,
    }
}

fn set_number(call: &mut Call) -> Done {
    let value = call.number(0)?;
    *number(call) = value;
    Ok(())
}

fn set_delimiter(call: &mut Call) -> Done {
    let text = call.text(0)?;
    let delimiter =
        text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(&text);
    if delimiter.len() > LONGEST_DELIMITER {
        return Err(call.error(format!("a delimiter has at most {LONGEST_DELIMITER} bytes")));
    }
    call.machine.preferences().delimiter = Some(delimiter.into());
    Ok(())
}
