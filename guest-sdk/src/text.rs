//! Splitting source text, and suggestions for misspelt words.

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

/// The candidate that `word` most likely misspells, if any is close. Case is ignored.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The bounds keep a huge script with many mistakes from taking quadratic time.
    const LONGEST_WORD: usize = 64;
    const MOST_CANDIDATES: usize = 1000;
    if word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let length = word.chars().count();
    let tolerance = match length {
        0..=2 => 0,
        3..=7 => 1,
        _ => 2,
    };
    candidates
        .into_iter()
        .take(MOST_CANDIDATES)
        .filter(|candidate| {
            candidate.len() <= LONGEST_WORD
                && candidate.chars().count().abs_diff(length) <= tolerance
        })
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A diagnostic's help that suggests the [`closest`] candidate, or an empty one.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    closest(word, candidates).map(|meant| format!("did you mean `{meant}`?")).unwrap_or_default()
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
    fn only_near_words_are_suggested() {
        assert_eq!(closest("Mvoe", ["left", "move"]), Some("move"));
        assert_eq!(closest("hello", ["left", "move"]), None);
        assert_eq!(closest("of", ["if"]), None);
    }
}
