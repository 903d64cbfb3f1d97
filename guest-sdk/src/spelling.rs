//! Suggestions for misspelt words.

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

/// A diagnostic's help for a word that is none of a few choices: the closest, or else all of them.
pub fn suggest_or_list(word: &str, choices: &[&str]) -> String {
    match did_you_mean(word, choices.iter().copied()) {
        help if help.is_empty() => format!("the choices are {}", choices.join(", ")),
        help => help,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_near_words_are_suggested() {
        assert_eq!(closest("Mvoe", ["left", "move"]), Some("move"));
        assert_eq!(closest("hello", ["left", "move"]), None);
        assert_eq!(closest("of", ["if"]), None);
    }
}
