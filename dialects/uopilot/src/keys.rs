//! Key names, and the notation of `sendex`.

use clickhost_sdk::{Diagnostic, KEY_NAMES, Location, did_you_mean, is_key, quote};

use crate::{
    syntax::{fold, integer},
    version::Version,
};

const MOST_KEYS: usize = 10_000;
pub const MODIFIERS: [&str; 4] = ["control", "alt", "shift", "meta"];

/// The host's name for a key as a script writes it, in braces or not.
pub fn named(word: &str, version: Version) -> Option<String> {
    let braced = word.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let trimmed = braced.map(str::trim).filter(|name| version == Version::Two && !name.is_empty());
    let name = fold(trimmed.or(braced).unwrap_or(word));
    if let Some(code @ 10..) = trimmed.and_then(integer) {
        return coded(code);
    }
    let key = match (&*name, version) {
        ("esc", _) => "escape".into(),
        ("spacebar" | " ", _) => "space".into(),
        ("ctrl", _) => "control".into(),
        ("win", _) | ("windowsleft" | "windowsright", Version::Two) => "meta".into(),
        ("applications", Version::Two) => "menu".into(),
        ("num_/", Version::Two) => "numpaddivide".into(),
        ("num_*", Version::Two) => "numpadmultiply".into(),
        ("num_-", Version::Two) => "numpadsubtract".into(),
        ("num_+", Version::Two) => "numpadadd".into(),
        (name, _) => name.strip_prefix("num_").map_or(name.into(), |key| format!("numpad{key}")),
    };
    // The host has more names than 1.07, where `send menu` types a word.
    let is_new = key == "menu" || (key.starts_with("numpad") && key.len() > "numpad0".len());
    let is_word = is_new && (version == Version::One || (word.len() == 4 && key == "menu"));
    (is_key(&key) && !is_word).then_some(key)
}

/// The key with a Windows key code.
fn coded(code: i64) -> Option<String> {
    let nth =
        |names: &str, first: i64| names.split(' ').nth((code - first) as usize).map(Into::into);
    match code {
        13 => Some("enter".into()),
        16..=20 => nth("shift control alt pause capslock", 16),
        27 => Some("escape".into()),
        32..=40 => nth("space pageup pagedown end home left up right down", 32),
        44..=46 => nth("printscreen insert delete", 44),
        48..=57 | 65..=90 => Some(char::from(code as u8).to_ascii_lowercase().into()),
        91..=93 => nth("meta meta menu", 91),
        96..=105 => Some(format!("numpad{}", code - 96)),
        106..=107 => nth("numpadmultiply numpadadd", 106),
        109..=111 => nth("numpadsubtract numpaddecimal numpaddivide", 109),
        112..=135 => Some(format!("f{}", code - 111)),
        144..=145 => nth("numlock scrolllock", 144),
        160..=165 => nth("shift shift control control alt alt", 160),
        186..=192 => nth("; = , - . / `", 186),
        219..=222 => nth("[ \\ ] '", 219),
        _ => None,
    }
}

/// Like [`named`], where nothing but a key may stand.
pub fn required(word: &str, at: &Location) -> Result<String, Diagnostic> {
    named(word, Version::Two).ok_or_else(|| {
        let message = match word {
            "" => "a key is missing".into(),
            _ => format!("there is no key {}", quote(word)),
        };
        let help = did_you_mean(word.trim_matches(['{', '}']), KEY_NAMES.iter().copied());
        Diagnostic::error(at.clone(), message).with_help(help)
    })
}

/// The key that `send` presses for a word. A bare sign is typed instead, and so is a word such as
/// `win` or, in 1.07, `shift`.
pub fn for_send(word: &str, version: Version) -> Option<String> {
    let is_word = |key: &str| match version {
        Version::One => MODIFIERS.contains(&key),
        Version::Two => ["win", "meta", "control"].contains(&&*fold(word)),
    };
    named(word, version).filter(|key| {
        word.starts_with('{') && word.len() > 1
            || (key.starts_with(char::is_alphanumeric) && !is_word(key))
    })
}

/// The length of the braces and their key at the start of a text, if they close.
pub fn braced_length(text: &str) -> Option<usize> {
    // The search starts late so that `{}}` is the closing brace's key.
    let end = text.bytes().skip(2).position(|byte| byte == b'}');
    end.filter(|_| text.starts_with('{')).map(|position| position + 3)
}

/// A key in `sendex` notation, with the modifiers before it. The last chord may have no key.
#[derive(Default)]
pub struct Chord {
    pub modifiers: Vec<&'static str>,
    pub key: Option<String>,
}

pub fn chords(mut text: &str, at: &Location) -> Result<Vec<Chord>, Diagnostic> {
    let error = |message: &str| Diagnostic::error(at.clone(), message);
    if text.chars().count() > MOST_KEYS {
        return Err(error(&format!("`sendex` takes at most {MOST_KEYS} characters")));
    }
    let (mut chords, mut next) = (Vec::new(), Chord::default());
    while let Some(character) = text.chars().next() {
        let is_empty = text.starts_with("{}") && !text.starts_with("{}}");
        let length = match character {
            '{' if is_empty => 2,
            '{' => braced_length(text)
                .ok_or_else(|| error("a `{` has no `}`").with_help("its own key is `{{}`"))?,
            _ => character.len_utf8(),
        };
        let word;
        (word, text) = text.split_at(length);
        next.key = match character {
            '^' | '@' | '~' => {
                let modifier = MODIFIERS["^@~".find(character).unwrap_or_default()];
                if !next.modifiers.contains(&modifier) {
                    next.modifiers.push(modifier);
                }
                continue;
            }
            '{' if is_empty => None,
            '\t' => Some("tab".into()),
            _ if character.is_whitespace() => Some("space".into()),
            _ if character.is_uppercase() && next.modifiers.is_empty() => Some(word.into()),
            _ => Some(required(word, at)?),
        };
        chords.push(std::mem::take(&mut next));
    }
    chords.extend((!next.modifiers.is_empty()).then_some(next));
    Ok(chords)
}
