//! Numbers, read and written as Python does.

/// Reads a literal such as `-2`, `.5`, `1e3` or `10_000`.
pub fn parse(word: &str) -> Option<f64> {
    if !word.contains('_') {
        return word.parse().ok();
    }
    let is_digit = |character: char| character.is_ascii_digit();
    let between_digits =
        |(at, _)| word[..at].ends_with(is_digit) && word[at + 1..].starts_with(is_digit);
    word.match_indices('_').all(between_digits).then(|| word.replace('_', "").parse().ok())?
}

/// The shortest text that reads back as the same number.
pub fn show(number: f64) -> String {
    // Rust turns to an exponent at the same sizes as Python, but writes it without sign or padding.
    let text = format!("{number:?}").to_lowercase();
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    let (sign, digits) = exponent.strip_prefix('-').map_or(('+', exponent), |rest| ('-', rest));
    format!("{mantissa}e{sign}{digits:0>2}")
}
