//! Units of time.

use super::with_lower_case;

/// The value of a word such as `90s`.
pub fn milliseconds(word: &str) -> Option<i64> {
    let (digits, suffix) = word.split_at(word.find(|next: char| !next.is_ascii_digit())?);
    Some(digits.parse::<i64>().ok()?.saturating_mul(unit(suffix)?))
}

pub fn unit(word: &str) -> Option<i64> {
    with_lower_case(word, |word| match word {
        "ms" => Some(1),
        "s" | "sec" => Some(1000),
        "m" | "min" => Some(60_000),
        "h" | "hour" => Some(3_600_000),
        _ => None,
    })
}
