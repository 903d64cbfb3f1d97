//! Keeps a stranger's text from acting on the user's terminal.

use std::{borrow::Cow, fmt::Write};

const LONGEST_LINE: usize = 1000;

/// Control characters, and those that make text read in another order than it has.
fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escape<'a>(text: &'a str, keep: &[char], spell: impl Fn(&mut String, char)) -> Cow<'a, str> {
    let must_escape = |character: char| is_active(character) && !keep.contains(&character);
    if !text.contains(must_escape) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if must_escape(character) {
            spell(&mut escaped, character)
        } else {
            escaped.push(character)
        }
    }
    escaped.into()
}

/// A script's output, with only its tabs and line ends left active.
pub fn output(text: &str) -> Cow<'_, str> {
    escape(text, &['\n', '\t'], |escaped, character| escaped.extend(character.escape_default()))
}

/// Text for one line of a message, so that it cannot pose as another line or bury the rest.
pub fn line(text: &str) -> String {
    escape(&shorten(text, LONGEST_LINE), &[], |escaped, character| {
        escaped.extend(character.escape_default())
    })
    .into_owned()
}

/// JSON with the same meaning. JSON itself escapes only the ASCII controls.
pub fn json(text: &str) -> Cow<'_, str> {
    escape(text, &['\n'], |escaped, character| {
        let _ = write!(escaped, "\\u{:04x}", u32::from(character));
    })
}

/// At most `most` characters, and an ellipsis if there were more.
pub fn shorten(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// A count and its noun: "1 click", "12,000 clicks".
pub fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A number with its thousands set off.
pub fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// A length of time, to a precision that suits it.
pub fn duration(length: std::time::Duration) -> String {
    match length.as_secs() {
        0..60 => format!("{:.1} s", length.as_secs_f64()),
        seconds @ 60..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_become_visible_and_text_stays() {
        assert_eq!(output("é\t\x1b[2J\r\u{9b}\u{202e}\n"), "é\t\\u{1b}[2J\\r\\u{9b}\\u{202e}\n");
        assert_eq!(line("a\nerror: b"), "a\\nerror: b");
        assert_eq!(json("\"\u{9b}я\"\n"), "\"\\u009bя\"\n");
    }

    #[test]
    fn counts_read_well() {
        assert_eq!([count(1, "click"), count(1_002_003, "click")], ["1 click", "1,002,003 clicks"]);
    }
}
