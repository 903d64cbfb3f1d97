//! Numbers as mods write and see them.

/// Reads a decimal number. Words such as `inf` and `nan` stay free to be names.
pub fn parse(word: &str) -> Option<f64> {
    let digits = word.trim_start_matches(['+', '-', '.']);
    digits.starts_with(|first: char| first.is_ascii_digit()).then(|| word.parse().ok())?
}

/// The shortest text that reads back as `value`.
pub fn format(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if value.is_infinite() {
        if value > 0.0 { "Infinity" } else { "-Infinity" }.into()
    } else if (1e-7..1e21).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
