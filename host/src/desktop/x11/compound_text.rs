//! Compound Text, in which Xlib programs give a title that Latin-1 cannot hold. It is ISO 2022:
//! escape sequences choose one character set for the bytes below 128 and one for those above.

use encoding_rs::*;

const ESCAPE: u8 = 0x1b;
/// Starts a change of writing direction, which ends with `]`.
const CONTROL_SEQUENCE: u8 = 0x9b;
const END_OF_NAME: u8 = 2;

#[derive(Clone, Copy)]
enum Set {
    Ascii,
    /// With the top bit set and this prefix, each character of so many bytes is one of the encoding.
    Upper {
        encoding: &'static Encoding,
        prefix: &'static [u8],
        width: usize,
    },
    Unknown,
}

pub fn decode(mut bytes: &[u8]) -> String {
    let (mut text, mut halves) = (String::new(), [Set::Ascii, upper(WINDOWS_1252, b"", 1)]);
    while let Some(&first) = bytes.first() {
        let used = match (bytes, halves[usize::from(first >> 7)]) {
            ([ESCAPE, b'%', b'G', rest @ ..], _) => {
                let end = rest.iter().position(|byte| *byte == ESCAPE);
                let utf8 = &rest[..end.unwrap_or(rest.len())];
                text += &String::from_utf8_lossy(utf8);
                3 + utf8.len()
            }
            ([ESCAPE, b'%', b'/', _, high, low, rest @ ..], _) => {
                let length = usize::from(high & 0x7f) << 7 | usize::from(low & 0x7f);
                text += &named_segment(&rest[..length.min(rest.len())]);
                6 + length
            }
            ([ESCAPE, b'%', b'/', ..], _) => bytes.len(),
            ([ESCAPE, rest @ ..], _) => {
                let length =
                    rest.iter().position(|byte| *byte >= b'0').map_or(rest.len(), |last| last + 1);
                if let Some((half, set)) = designation(&rest[..length]) {
                    halves[half] = set;
                }
                1 + length
            }
            ([CONTROL_SEQUENCE, ..], _) => {
                bytes.iter().position(|byte| *byte == b']').map_or(bytes.len(), |end| end + 1)
            }
            ([..=b' ', ..], _) | (_, Set::Ascii) => {
                text.push(char::from(first & 0x7f));
                1
            }
            (_, Set::Upper { encoding, prefix, width }) => {
                let raised = bytes.iter().take(width).map(|byte| byte | 0x80);
                let character: Vec<u8> = prefix.iter().copied().chain(raised).collect();
                text += &encoding.decode_without_bom_handling(&character).0;
                width
            }
            (_, Set::Unknown) => {
                text.push(char::REPLACEMENT_CHARACTER);
                1
            }
        };
        bytes = bytes.get(used..).unwrap_or_default();
    }
    text
}

/// Text in an encoding that X calls `name`.
pub fn decode_named(name: &[u8], bytes: &[u8]) -> Option<String> {
    let name = name.to_ascii_lowercase();
    let name = name.strip_prefix(b"microsoft-").unwrap_or(&name);
    let label = name.strip_suffix(b"-0").unwrap_or(name);
    let encoding = if label == b"big5hkscs" { BIG5 } else { Encoding::for_label(label)? };
    Some(encoding.decode_without_bom_handling(bytes).0.into())
}

fn named_segment(segment: &[u8]) -> String {
    let name_end = segment.iter().position(|byte| *byte == END_OF_NAME);
    name_end
        .and_then(|end| decode_named(&segment[..end], &segment[end + 1..]))
        .unwrap_or_else(|| char::REPLACEMENT_CHARACTER.into())
}

/// The half that an escape sequence sets, and its set.
fn designation(sequence: &[u8]) -> Option<(usize, Set)> {
    Some(match *sequence {
        [half @ (b'(' | b')'), last] => (
            usize::from(half == b')'),
            match last {
                b'B' | b'J' => Set::Ascii,
                b'I' => upper(EUC_JP, b"\x8e", 1),
                _ => Set::Unknown,
            },
        ),
        [b'$', half @ (b'(' | b')'), last] => (
            usize::from(half == b')'),
            match last {
                b'A' => upper(GBK, b"", 2),
                b'B' => upper(EUC_JP, b"", 2),
                b'C' => upper(EUC_KR, b"", 2),
                b'D' => upper(EUC_JP, b"\x8f", 2),
                _ => Set::Unknown,
            },
        ),
        [b'-', last] => {
            (1, iso_8859(last).map_or(Set::Unknown, |encoding| upper(encoding, b"", 1)))
        }
        _ => return None,
    })
}

/// The Windows code pages here have the upper halves of parts 1, 9 and 11.
fn iso_8859(last: u8) -> Option<&'static Encoding> {
    Some(match last {
        b'A' => WINDOWS_1252,
        b'B' => ISO_8859_2,
        b'C' => ISO_8859_3,
        b'D' => ISO_8859_4,
        b'F' => ISO_8859_7,
        b'G' => ISO_8859_6,
        b'H' => ISO_8859_8,
        b'L' => ISO_8859_5,
        b'M' => WINDOWS_1254,
        b'T' => WINDOWS_874,
        b'V' => ISO_8859_10,
        b'Y' => ISO_8859_13,
        b'_' => ISO_8859_14,
        b'b' => ISO_8859_15,
        b'f' => ISO_8859_16,
        _ => return None,
    })
}

fn upper(encoding: &'static Encoding, prefix: &'static [u8], width: usize) -> Set {
    Set::Upper { encoding, prefix, width }
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TITLES: [(&[u8], &str); 6] = [
        (b"caf\xe9 \x1b-L\xbc\xd8\xe0", "café Мир"),
        (b"\x1b$(BF|K\\\x1b(B 2", "日本 2"),
        (b"\x1b$)C\xc7\xd1", "한"),
        (b"a\x1b%G\xf0\x9f\x98\x80\x1b%@b", "a😀b"),
        (b"\x1b%/1\x80\x89koi8-r\x02\xc4\xc1!", "да!"),
        (b"\x9b2]\x1b-H\xe0\x9b]", "א"),
    ];

    #[test]
    fn each_way_to_name_a_set_is_read() {
        for (bytes, title) in TITLES {
            assert_eq!(decode(bytes), title);
        }
    }

    #[test]
    fn a_title_that_is_cut_short_keeps_its_start() {
        for (bytes, title) in TITLES {
            for length in 0..bytes.len() {
                let start = decode(&bytes[..length]);
                assert!(title.starts_with(start.trim_end_matches('\u{fffd}')), "{start}");
            }
        }
    }
}
