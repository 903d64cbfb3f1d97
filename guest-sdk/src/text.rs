//! Splitting and shortening text.

use std::borrow::Cow;

/// A run of characters that are not white space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word<'a> {
    /// The characters.
    pub text: &'a str,
    /// Where it starts, in characters from 1.
    pub column: u32,
    /// Where it starts, in bytes from 0.
    pub offset: usize,
}

/// The lines of a text with their numbers, from 1.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    (1..).zip(text.lines())
}

/// The words of a line. No-break spaces separate words as ordinary ones do.
pub fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
    let mut characters = (1..).zip(line.char_indices());
    std::iter::from_fn(move || {
        let (column, (offset, _)) = characters.find(|(_, (_, next))| !next.is_whitespace())?;
        let end = characters.find(|(_, (_, next))| next.is_whitespace());
        let end = end.map_or(line.len(), |(_, (end, _))| end);
        Some(Word { text: &line[offset..end], column, offset })
    })
}

/// Script text in backquotes for a message, cut short if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// At most `most` bytes of a text. The middle goes, since a message says most at its ends.
pub(crate) fn shorten(text: &str, most: usize) -> Cow<'_, str> {
    if text.len() <= most {
        return text.into();
    }
    let half = (most - '…'.len_utf8()) / 2;
    let (head, tail) = (text.floor_char_boundary(half), text.ceil_char_boundary(text.len() - half));
    [&text[..head], "…", &text[tail..]].concat().into()
}

/// A text in parts of at most `most` bytes, which must be enough for any of its characters.
pub(crate) fn pieces(mut text: &str, most: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let piece;
        (piece, text) = text.split_at(text.floor_char_boundary(most));
        (!piece.is_empty()).then_some(piece)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_no_break_spaces_separate() {
        let found: Vec<_> = words(" мир\u{a0}x\t12").map(|word| (word.text, word.column)).collect();
        assert_eq!(found, [("мир", 2), ("x", 6), ("12", 8)]);
    }

    #[test]
    fn long_text_is_cut_between_characters() {
        assert_eq!(quote(&"я".repeat(61)), format!("`{}…`", "я".repeat(60)));
        assert_eq!(shorten("абвгдежз", 13), "аб…жз");
        assert_eq!(shorten("абв", 6), "абв");
        assert_eq!(pieces("aяbя", 2).collect::<Vec<_>>(), ["a", "я", "b", "я"]);
    }
}
