//! Real numbers, which scripts keep as text with a decimal comma.

const DIGITS: usize = 15;

/// The number in a text such as `-3`, `2,5`, `2.5` or `1E-9`.
pub fn parse(text: &str) -> Option<f64> {
    let text = text.trim();
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_digit = |character: char| character.is_ascii_digit();
    // Only a capital with a sign is an exponent, so that `12e4` stays the code that it looks like.
    let mantissa = digits.split_once("E-").or(digits.split_once("E+")).map_or(digits, |it| it.0);
    let is_plain = mantissa.chars().all(|next| is_digit(next) || matches!(next, '.' | ','));
    if !(is_plain && digits.starts_with(is_digit) && digits.ends_with(is_digit)) {
        return None;
    }
    text.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether a text is a real number that is not written as an integer.
pub fn is_fraction(text: &str) -> bool {
    text.len() < 64 && text.contains([',', '.', 'E']) && parse(text).is_some()
}

/// A finite number with at most 15 significant digits, or all of them if it is an integer.
pub fn format(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < i64::MAX as f64 {
        return (value as i64).to_string();
    }
    let scientific = format!("{:.*e}", DIGITS - 1, value.abs());
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    let (digits, exponent) = (mantissa.replace('.', ""), exponent.parse().unwrap_or(0i32));
    let (digits, whole, suffix) = match exponent {
        -5..0 => ("0".repeat(-exponent as usize) + &digits, 1, String::new()),
        0..15 => (digits, exponent as usize + 1, String::new()),
        _ => (digits, 1, format!("E{exponent:+}")),
    };
    let (whole, fraction) = (&digits[..whole], digits[whole..].trim_end_matches('0'));
    let sign = if value < 0.0 { "-" } else { "" };
    let comma = if fraction.is_empty() { "" } else { "," };
    format!("{sign}{whole}{comma}{fraction}{suffix}")
}
