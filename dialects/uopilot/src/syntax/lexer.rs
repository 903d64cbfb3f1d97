//! From text to tokens.

use super::{Reserved, text::is_separator, with_lower_case};
use crate::{
    code::{Comparison, Operator},
    program::SCRIPT_COUNT,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Integer(i64),
    Word,
    /// Text in quotes, or a substituted value that stays one word.
    Quoted,
    /// A substituted real number.
    Real,
    /// A call or a word whose value only substitution gives. The compiler makes one token of it.
    Computed,
    /// The substituted value of `lastmsg`.
    Message,
    /// `#name`, `$name` or `%name`, and the script after its dot.
    Variable(Option<u8>),
    Reserved(Reserved, Option<u8>),
    Arithmetic(Operator),
    Logic(Operator),
    Comparison(Comparison),
    Open,
    Close,
    OpenIndex,
    CloseIndex,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// Its offset in bytes.
    pub start: usize,
    /// Whether a separator comes before it.
    pub spaced: bool,
}

impl<'a> Token<'a> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.kind == Kind::Word && self.text.eq_ignore_ascii_case(word)
    }

    pub fn is_variable(&self, sigil: char) -> bool {
        matches!(self.kind, Kind::Variable(_)) && self.text.starts_with(sigil)
    }

    /// A variable's sigil and name, without the script's number.
    pub fn name(&self) -> &'a str {
        match self.kind {
            Kind::Variable(Some(_)) => self.text.split('.').next().unwrap_or_default(),
            _ => self.text,
        }
    }

    pub fn unquoted(&self) -> &'a str {
        self.text.trim_matches('"')
    }
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::starting_at(text, 0)
    }

    pub fn starting_at(text: &'a str, position: usize) -> Self {
        Self { text, position }
    }

    pub fn peek(&self) -> Option<Token<'a>> {
        self.clone().next()
    }

    /// The offset just after the last token.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The text after the last token.
    pub fn rest(&self) -> &'a str {
        self.text[self.position..].trim_start()
    }

    /// If a balanced pair of these brackets comes next, moves past it and gives what it holds.
    pub fn group(&mut self, open: Kind, close: Kind) -> Option<&'a str> {
        let mut ahead = self.clone();
        let start = ahead.next().filter(|token| token.kind == open)?.end();
        let mut depth = 1;
        let last = ahead.find(|token| {
            depth += i32::from(token.kind == open) - i32::from(token.kind == close);
            depth == 0
        })?;
        *self = ahead;
        Some(&self.text[start..last.start])
    }

    /// Like [`Self::group`] for round brackets, where the end of the text may stand for the last one.
    pub fn open_group(&mut self) -> Option<&'a str> {
        let start = self.peek().filter(|token| token.kind == Kind::Open)?.end();
        self.group(Kind::Open, Kind::Close).or_else(|| {
            self.position = self.text.len();
            Some(&self.text[start..])
        })
    }

    /// Moves past a `()` that comes next.
    pub fn skip_empty_brackets(&mut self) {
        let mut ahead = self.clone();
        if [Kind::Open, Kind::Close]
            .iter()
            .all(|kind| ahead.next().is_some_and(|it| it.kind == *kind))
        {
            *self = ahead;
        }
    }

    /// If a dot and a wanted token come next, with no blank, moves past them and gives that token.
    pub fn suffix(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<Token<'a>> {
        let is_dotted = self.text.as_bytes().get(self.position) == Some(&b'.');
        let mut ahead = is_dotted.then(|| Self::starting_at(self.text, self.position + 1))?;
        let token = ahead.next().filter(|token| !token.spaced && wanted(token))?;
        *self = ahead;
        Some(token)
    }

    /// After a variable, takes what names its script in `#v.#n` or `#v.current_script`.
    pub fn computed_script(&mut self) -> Option<Token<'a>> {
        self.suffix(|it| it.is_variable('#') || it.is_variable('$') || it.is_word("current_script"))
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest = &self.text[self.position..];
        let rest = rest.strip_prefix(' ').unwrap_or(rest);
        let rest = match rest.as_bytes().first()? {
            first if first.is_ascii_graphic() && !matches!(first, b',' | b';') => rest,
            _ => rest.trim_start_matches(is_separator),
        };
        let start = self.text.len() - rest.len();
        let (kind, length) = match word_length(rest) {
            0 => symbol(rest)?,
            length => word(rest, length),
        };
        let spaced = start > self.position;
        self.position = start + length;
        Some(Token { kind, text: &rest[..length], start, spaced })
    }
}

/// A decimal or `0x` hexadecimal integer, with a minus sign or none.
pub fn integer(text: &str) -> Option<i64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let magnitude = match digits.as_bytes() {
        [b'0', b'x' | b'X', first, ..] if *first != b'+' => {
            u64::from_str_radix(&digits[2..], 16).ok()?
        }
        // 2^63 is admitted so that the smallest integer can be read back after its minus sign.
        [b'0'..=b'9', ..] => digits.parse().ok().filter(|value| *value <= 1 << 63)?,
        _ => return None,
    } as i64;
    Some(if digits.len() < text.len() { magnitude.wrapping_neg() } else { magnitude })
}

fn word_length(text: &str) -> usize {
    // Unicode's tables are slow, so ASCII and the Russian letters are settled without them.
    let ascii =
        text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    let is_letter = |next| matches!(next, 'А'..='я' | '_') || next.is_alphanumeric();
    text.find(|next| !is_letter(next)).unwrap_or(text.len())
}

fn word(text: &str, length: usize) -> (Kind, usize) {
    let word = &text[..length];
    let kind = integer(word).map(Kind::Integer).or_else(|| {
        with_lower_case(word, |word| match word {
            "and" => Some(Kind::Logic(Operator::And)),
            "or" => Some(Kind::Logic(Operator::Or)),
            "xor" => Some(Kind::Logic(Operator::Xor)),
            _ => Reserved::named(word).map(|reserved| Kind::Reserved(reserved, None)),
        })
    });
    match kind {
        Some(Kind::Reserved(reserved, _)) if reserved.is_per_script() => {
            let (script, length) = script_suffix(text, length);
            (Kind::Reserved(reserved, script), length)
        }
        _ => (kind.unwrap_or(Kind::Word), length),
    }
}

/// The script in a `.N` at `start`, and where the token then ends.
fn script_suffix(text: &str, start: usize) -> (Option<u8>, usize) {
    let digits = text[start..].strip_prefix('.').map_or("", |rest| &rest[..word_length(rest)]);
    match digits.parse::<u8>() {
        Ok(script) if usize::from(script) < SCRIPT_COUNT => {
            (Some(script), start + 1 + digits.len())
        }
        _ => (None, start),
    }
}

fn symbol(text: &str) -> Option<(Kind, usize)> {
    Some(match text.as_bytes() {
        [b'#' | b'$' | b'%', ..] => match word_length(&text[1..]) {
            0 => (Kind::Other, 1),
            length => {
                let (script, length) = script_suffix(text, length + 1);
                (Kind::Variable(script), length)
            }
        },
        [b'"', ..] => text[1..].find('"').map_or((Kind::Other, 1), |end| (Kind::Quoted, end + 2)),
        [b'<', b'>', ..] | [b'!', b'=', ..] => (Kind::Comparison(Comparison::UNEQUAL), 2),
        [b'=', b'=', ..] => (Kind::Comparison(Comparison::EQUAL), 2),
        [b'<', b'=', ..] => (Kind::Comparison(Comparison::AT_MOST), 2),
        [b'>', b'=', ..] => (Kind::Comparison(Comparison::AT_LEAST), 2),
        // Before a digit or a `#`, this is `<` and a minus sign.
        [b'<', b'-'] | [b'<', b'-', b' ' | b'\t' | b'"' | b'$' | b'%', ..] => {
            (Kind::Comparison(Comparison::CONTAINS), 2)
        }
        [b'-', b'>', ..] => (Kind::Comparison(Comparison::CONTAINED), 2),
        [b'&', b'&', ..] => (Kind::Logic(Operator::And), 2),
        [b'|', b'|', ..] => (Kind::Logic(Operator::Or), 2),
        [b'=', ..] => (Kind::Comparison(Comparison::EQUAL), 1),
        [b'<', ..] => (Kind::Comparison(Comparison::LESS), 1),
        [b'>', ..] => (Kind::Comparison(Comparison::GREATER), 1),
        [b'+', ..] => (Kind::Arithmetic(Operator::Add), 1),
        [b'-', ..] => (Kind::Arithmetic(Operator::Subtract), 1),
        [b'*', ..] => (Kind::Arithmetic(Operator::Multiply), 1),
        [b'/', ..] => (Kind::Arithmetic(Operator::Divide), 1),
        [b'(', ..] => (Kind::Open, 1),
        [b')', ..] => (Kind::Close, 1),
        [b'[', ..] => (Kind::OpenIndex, 1),
        [b']', ..] => (Kind::CloseIndex, 1),
        _ => (Kind::Other, text.chars().next()?.len_utf8()),
    })
}
