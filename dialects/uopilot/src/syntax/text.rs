//! Small operations on script text.

use std::borrow::Cow;

use super::{Kind, Lexer};

/// The most bytes in a command's line, before and after substitution.
pub const LONGEST_TEXT: usize = 1 << 20;

/// Text in lower case, the form in which names and words are compared.
pub fn fold(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        text.into()
    } else {
        text.to_lowercase().into()
    }
}

/// Looks a word up in a table of keywords without allocating.
pub fn with_lower_case<T>(word: &str, look_up: impl FnOnce(&str) -> Option<T>) -> Option<T> {
    // Most words need no copy, which is slow in WebAssembly.
    if word.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        return look_up(word);
    }
    let mut buffer = [0; 32];
    let lower = buffer.get_mut(..word.len()).filter(|_| word.is_ascii())?;
    lower.copy_from_slice(word.as_bytes());
    lower.make_ascii_lowercase();
    look_up(str::from_utf8(lower).ok()?)
}

/// The first run of characters that are no separators, and the text after it.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(is_separator);
    let (word, rest) = text.split_at(text.find(is_separator).unwrap_or(text.len()));
    (word, rest.trim_start_matches(is_separator))
}

pub(super) fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';')
}

/// The text without its quotes, unless a variable stands in it.
pub fn literal(text: &str) -> Option<String> {
    let mut result = String::new();
    let mut copied = 0;
    for token in Lexer::new(text) {
        match token.kind {
            Kind::Variable(_) => return None,
            Kind::Quoted => {
                result.extend([&text[copied..token.start], token.unquoted()]);
                copied = token.end();
            }
            _ => {}
        }
    }
    Some(result + &text[copied..])
}

/// What stands between the brackets, if one pair of them holds the whole text.
pub fn bracketed(text: &str) -> Option<&str> {
    let mut lexer = Lexer::new(text);
    lexer.group(Kind::Open, Kind::Close).filter(|_| lexer.rest().is_empty()).map(str::trim)
}
