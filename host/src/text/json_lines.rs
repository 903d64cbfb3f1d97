//! One line of a scenario or a feed.

use serde::de::DeserializeOwned;
use serde_json::Value;

/// Parses a line. A blank one is `None`, and an error is a clause such as "expected value at column 3".
pub fn parse<T: DeserializeOwned>(line: &str) -> Result<Option<T>, String> {
    let line = with_plain_blanks(line);
    if line.trim().is_empty() {
        return Ok(None);
    }
    let parsed =
        serde_json::from_str(&line).map(with_whole_numbers).and_then(serde_json::from_value);
    parsed.map(Some).map_err(|error| error.to_string().replace(" at line 1 column", " at column"))
}

/// Programs write 90.0 for 90.
fn with_whole_numbers(value: Value) -> Value {
    match value {
        Value::Number(number) => {
            match number.as_f64().filter(|real| number.is_f64() && (*real as i64) as f64 == *real) {
                Some(whole) => (whole as i64).into(),
                None => number.into(),
            }
        }
        Value::Array(items) => items.into_iter().map(with_whole_numbers).collect(),
        Value::Object(fields) => {
            fields.into_iter().map(|(name, field)| (name, with_whole_numbers(field))).collect()
        }
        other => other,
    }
}

/// Web pages indent with no-break spaces, which JSON does not know. Inside strings they are content.
fn with_plain_blanks(line: &str) -> String {
    let (mut quoted, mut escaped) = (false, false);
    let plain = |character: char| {
        quoted ^= character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
        if !quoted && (character.is_whitespace() || character == '\u{feff}') {
            ' '
        } else {
            character
        }
    };
    line.chars().map(plain).collect()
}

#[test]
fn no_break_spaces_count_only_inside_strings() {
    assert_eq!(
        parse("\u{a0}[\"a\\\"\u{a0}b\",\u{a0}\"c\"]"),
        Ok(Some(["a\"\u{a0}b".to_owned(), "c".to_owned()]))
    );
}
