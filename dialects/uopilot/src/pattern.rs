//! Regular expressions, matched on Windows-1251 bytes as in the original. That also spares the
//! component Unicode's tables.

use std::{fmt::Write, ops::Range};

use fancy_regex::{BytesMode, Error, RegexBuilder, RuntimeError};

use crate::code_page;

const LONGEST_PATTERN: usize = 1000;
const LONGEST_SUBJECT: usize = 1 << 16;
/// A search passes over the subject at most once for each step back, and does work in proportion to
/// the automaton's size for each character. So both limits shrink as the subject grows.
const STEP_BUDGET: usize = 1 << 25;
const AUTOMATON_BUDGET: usize = 1 << 28;
const MOST_STEPS: usize = 200_000;
const LARGEST_AUTOMATON: usize = 1 << 17;
/// The one byte that the code page leaves free stands for whatever the pattern does not name.
const FOREIGN: u8 = 0x98;

/// The characters of the first match, counted from 0.
pub fn find(pattern: &str, subject: &str) -> Result<Option<Range<usize>>, String> {
    if pattern.chars().count() > LONGEST_PATTERN || subject.chars().count() > LONGEST_SUBJECT {
        return Err(format!(
            "`regexp` takes {LONGEST_PATTERN} characters of pattern and {LONGEST_SUBJECT} of text"
        ));
    }
    let alphabet = Alphabet::new(pattern, subject)?;
    let bytes: Vec<u8> = subject.chars().map(|character| alphabet.byte(character)).collect();
    let expression = RegexBuilder::new(&alphabet.escaped(pattern))
        .bytes_mode(BytesMode::Ascii)
        .backtrack_limit((STEP_BUDGET / (bytes.len() + 1)).min(MOST_STEPS))
        .delegate_size_limit((AUTOMATON_BUDGET / (bytes.len() + 1)).min(LARGEST_AUTOMATON))
        .max_prog_size(10 * LONGEST_PATTERN)
        .build()
        .map_err(|error| format!("the regular expression cannot be used: {error}"))?;
    match expression.find(bytes.as_slice()) {
        Ok(found) => Ok(found.map(|found| found.range())),
        Err(Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)) => {
            Err("the regular expression takes too many steps on this text".into())
        }
        Err(error) => Err(format!("the regular expression failed: {error}")),
    }
}

/// The code page, and bytes that are lent to the pattern's characters from outside it.
struct Alphabet(Vec<(char, u8)>);

impl Alphabet {
    fn new(pattern: &str, subject: &str) -> Result<Self, String> {
        let mut is_used = [false; 256];
        let bytes = pattern.chars().chain(subject.chars()).filter_map(code_page::byte);
        bytes.chain([FOREIGN]).for_each(|byte| is_used[usize::from(byte)] = true);
        let mut foreign: Vec<_> =
            pattern.chars().filter(|character| code_page::byte(*character).is_none()).collect();
        foreign.sort_unstable();
        foreign.dedup();
        let free = (0x80..0xc0).filter(|byte| !is_used[usize::from(*byte)]);
        let lent: Vec<_> = foreign.iter().copied().zip(free).collect();
        if lent.len() < foreign.len() {
            return Err(
                "the regular expression has too many characters outside Windows-1251".into()
            );
        }
        Ok(Self(lent))
    }

    fn byte(&self, character: char) -> u8 {
        let lent = || self.0.iter().find(|(other, _)| *other == character).map(|(_, byte)| *byte);
        code_page::byte(character).or_else(lent).unwrap_or(FOREIGN)
    }

    fn escaped(&self, pattern: &str) -> String {
        let (mut escaped, mut follows_backslash) = (String::new(), false);
        for character in pattern.chars() {
            if character.is_ascii() {
                escaped.push(character);
            } else {
                let backslash = if follows_backslash { "" } else { "\\" };
                // Writing to a string cannot fail.
                let _ = write!(escaped, "{backslash}x{:02X}", self.byte(character));
            }
            follows_backslash = character == '\\' && !follows_backslash;
        }
        escaped
    }
}
