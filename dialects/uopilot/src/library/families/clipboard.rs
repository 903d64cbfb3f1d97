//! The clipboard. `errorlevel` gets the number of characters that went in or came out.

use super::*;
use crate::syntax::LONGEST_TEXT;

pub const TABLE: &[Builtin] = &[
    setting("clipboard", &[Rest(Wording::Value)], copy).needing(&[Need::Clipboard]),
    query("clipboard", &[Output, Flags(&["string"]), Remark], paste).needing(&[Need::Clipboard]),
];

fn copy(call: &mut Call) -> Done {
    let text = call.text(0)?;
    call.host.set_clipboard(&text);
    call.set_error_level(text.chars().count() as i64);
    Ok(())
}

fn paste(call: &mut Call) -> Done {
    let text = call.host.clipboard();
    if text.len() > LONGEST_TEXT {
        return Err(call.error("the clipboard holds more than 1 MiB of text"));
    }
    call.set_error_level(text.chars().count() as i64);
    let is_whole_array = call.parts[0].starts_with('%') && !call.parts[0].ends_with(']');
    let rows = match (is_whole_array, call.has(1, "string")) {
        (false, _) => return call.store(0, text),
        _ if text.trim().is_empty() => Vec::new(),
        (true, true) => text.lines().map(|line| vec![line.into()]).collect(),
        (true, false) => vec![text.split_whitespace().map(Value::from).collect()],
    };
    call.store_rows(0, rows)
}
