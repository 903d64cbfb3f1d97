//! The parts of a script that are for its reader.

/// A line up to the first `//` outside quotes, without the blanks around it.
pub fn without_comment(line: &str) -> &str {
    let bytes = line.as_bytes();
    let mut index = 0;
    while index < bytes.len() {
        match bytes[index] {
            b'/' if bytes.get(index + 1) == Some(&b'/') => break,
            b'"' => index += line[index + 1..].find('"').map_or(1, |length| length + 2),
            _ => index += 1,
        }
    }
    line[..index].trim()
}

/// Whether the text after a command's parameters can be told from a mistyped option: it starts with
/// a sign or a letter that no option has, or with two words.
pub fn is_remark(text: &str) -> bool {
    let text = text.trim_start_matches(['-', '(', ' ', '\t']);
    let mut words = text.split_whitespace();
    match words.next().and_then(|first| first.chars().next()) {
        Some(first) if first.is_ascii_alphabetic() => {
            words.next().is_some_and(|second| second.starts_with(char::is_alphabetic))
        }
        first => first.is_none_or(|first| !first.is_ascii() || matches!(first, '\'' | '/' | '\\')),
    }
}

/// Follows `(*` and `*)` from line to line.
#[derive(Default)]
pub struct BlockComments {
    pub is_open: bool,
}

impl BlockComments {
    /// What the comments leave of the next line.
    pub fn strip<'a>(&mut self, mut line: &'a str) -> &'a str {
        loop {
            if !self.is_open {
                let Some(inside) = line.trim_start().strip_prefix("(*") else { return line };
                (line, self.is_open) = (inside, true);
            }
            let Some((_, after)) = line.split_once("*)") else { return &line[line.len()..] };
            (line, self.is_open) = (after, false);
        }
    }
}
