//! The log, which is standard output.

use super::*;
use crate::syntax::{bracketed, first_word};

pub const TABLE: &[Builtin] = &[
    command("log", &[Rest(Wording::Value)], log),
    setting("logging", &[Rest(Wording::Value)], log),
    command("hint", &[Rest(Wording::Value)], hint),
];

/// Whether a text is nothing but numbers, and no more than `most` of them.
fn is_numbers(mut text: &str, most: usize) -> bool {
    for _ in 0..most {
        text = split::next_number(text).map_or(text, |(_, rest)| rest);
    }
    text.trim().is_empty()
}

fn log(call: &mut Call) -> Done {
    let (word, rest) = first_word(call.parts[0]);
    // These concern UOPilot's own log window and its file.
    let is_option = match &*fold(word) {
        "on" | "off" | "clear" | "close" | "commands" | "save_current" | "clear_current"
        | "clear_all" => rest.is_empty(),
        "mode" => true,
        "open" => rest.is_empty() || (is_numbers(rest, 4) && !is_numbers(rest, 1)),
        "save" => split::words(rest).nth(1).is_none(),
        "level" if !rest.is_empty() && is_numbers(rest, 1) => {
            call.machine.shared.is_muted = call.numbers_in(rest, Form::Number)?.at(0) == 0;
            true
        }
        _ => false,
    };
    if !is_option {
        let line = call.text(0)? + "\n";
        if !call.machine.shared.is_muted {
            call.host.print(&line);
        }
    }
    Ok(())
}

/// A hint's size, colour and place come before its text, which then has brackets of its own.
fn hint(call: &mut Call) -> Done {
    let mut text = call.parts[0];
    if let Some(inside) = bracketed(text) {
        let has_format = split::next_number(inside).is_some() || bracketed(inside).is_some();
        let last = split::words(inside).last().filter(|_| has_format);
        text = last.and_then(bracketed).unwrap_or(inside);
    }
    let line = super::dialogs::with_line_breaks(call.text_in(text)?, call) + "\n";
    call.host.print(&line);
    Ok(())
}
