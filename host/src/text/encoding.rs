//! Text files as people save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{code_page, printable};

/// Text in which every line ends with a line feed.
pub struct Decoded {
    pub text: String,
    /// The code page, if it had to be guessed.
    pub guessed: Option<&'static Encoding>,
}

/// Why bytes are not text.
pub struct Undecodable {
    pub line: usize,
    pub cause: String,
}

/// Decodes a file that goes with a script. Programs write these, mostly as UTF-8 whatever the script
/// is in, so the user's choice counts only where a guess would be needed.
pub fn decode_companion(
    bytes: &[u8],
    chosen: Option<&'static Encoding>,
) -> Result<Decoded, Undecodable> {
    decode(bytes, None)
        .ok()
        .filter(|decoded| decoded.guessed.is_none() || chosen.is_none())
        .map_or_else(|| decode(bytes, chosen), Ok)
}

/// Decodes by the byte-order mark, or else as `chosen`, or else as the bytes suggest.
pub fn decode(bytes: &[u8], chosen: Option<&'static Encoding>) -> Result<Decoded, Undecodable> {
    let marked = Encoding::for_bom(bytes);
    let body = &bytes[marked.map_or(0, |(_, length)| length)..];
    let known = marked.map(|(encoding, _)| encoding).or(chosen).or_else(|| unicode_form(body));
    let encoding =
        known.map_or_else(|| code_page::guess(body).map_err(|pages| ambiguous(body, pages)), Ok)?;
    let (text, malformed) = encoding.decode_without_bom_handling(body);
    let text = normalize(&text);
    let line_of = |character: char| {
        text.split(character).next().unwrap_or_default().matches('\n').count() + 1
    };
    if text.contains('\0') {
        return Err(Undecodable {
            line: line_of('\0'),
            cause: "it holds a zero byte, so it is no text file".into(),
        });
    }
    if malformed {
        let cause =
            format!("it is not valid {}; name the right encoding with --encoding", encoding.name());
        return Err(Undecodable { line: line_of(char::REPLACEMENT_CHARACTER), cause });
    }
    Ok(Decoded { text, guessed: known.is_none().then_some(encoding) })
}

/// Shows the first line in doubt in both readings, so that the user can tell at a glance.
fn ambiguous(bytes: &[u8], pages: [&'static Encoding; 2]) -> Undecodable {
    let texts = pages.map(|page| normalize(&page.decode_without_bom_handling(bytes).0));
    let mut lines = (1..).zip(texts[0].lines().zip(texts[1].lines()));
    let (line, (one, other)) =
        lines.find(|(_, (one, other))| one != other).unwrap_or((1, ("", "")));
    let [one, other] = [(pages[0], one), (pages[1], other)].map(|(page, text)| {
        format!("`{}` in {}", printable::shorten(text.trim(), 60), page.name())
    });
    let cause = format!(
        "its encoding is ambiguous: this is {one}, and {other}; name the right one with --encoding"
    );
    Undecodable { line, cause }
}

/// Tells the user of a guess, which is never made silently.
pub fn guess_note(file: impl std::fmt::Display, guessed: &'static Encoding) -> String {
    format!("reading {file} as {}; --encoding overrides that", guessed.name())
}

/// Unifies line ends, and drops a doubled mark and the end-of-file byte of DOS editors.
pub fn normalize(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let mut text = if text.contains('\r') {
        // CR CR LF is what a second conversion to Windows line ends leaves.
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    text
}

/// UTF-16, by its mark or by the zero halves of its spaces, digits and line ends.
pub fn utf16_form(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return (marked != UTF_8).then_some(marked);
    }
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros =
        |start: usize| sample.iter().skip(start).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let dominate = |these: usize, others: usize| these > sample.len() / 20 && these > others * 8;
    dominate(odd, even).then_some(UTF_16LE).or(dominate(even, odd).then_some(UTF_16BE))
}

fn unicode_form(bytes: &[u8]) -> Option<&'static Encoding> {
    utf16_form(bytes).or_else(|| {
        let (mut sound, mut broken) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            if !chunk.valid().is_ascii() {
                sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
            }
            broken += chunk.invalid().len();
        }
        // Damaged UTF-8 is reported as that, since reading it as a code page would garble all of it.
        (broken == 0 || sound > broken).then_some(UTF_8)
    })
}

#[cfg(test)]
mod tests {
    use encoding_rs::{WINDOWS_1251, WINDOWS_1252};

    use super::*;

    fn text(bytes: &[u8]) -> String {
        decode(bytes, None).map_err(|error| error.cause).unwrap().text
    }

    #[test]
    fn short_words_find_their_code_page() {
        for (word, page) in [
            ("да", WINDOWS_1251),
            ("ёж", WINDOWS_1251),
            ("café", WINDOWS_1252),
            ("Größe", WINDOWS_1252),
            ("ação", WINDOWS_1252),
            ("5\u{a0}€", WINDOWS_1252),
        ] {
            assert_eq!(text(&page.encode(&format!("say {word}")).0), format!("say {word}\n"));
        }
    }

    #[test]
    fn utf16_needs_no_mark() {
        let units = || "say привет мир\r\n".encode_utf16();
        assert_eq!(
            text(&units().flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
            "say привет мир\n"
        );
        assert_eq!(
            text(&units().flat_map(u16::to_be_bytes).collect::<Vec<_>>()),
            "say привет мир\n"
        );
    }

    #[test]
    fn damaged_utf8_names_its_line() {
        let bytes = ["a\nпривет\n".as_bytes(), b"\xff\n"].concat();
        assert_eq!(decode(&bytes, None).err().map(|error| error.line), Some(3));
    }

    #[test]
    fn every_line_end_becomes_one_line_feed() {
        assert_eq!(text(b"a\r\nb\rc\r\r\n\nd\x1a"), "a\nb\nc\n\nd\n");
    }
}
