//! Which code page a text is in that is not Unicode.
//!
//! A statistical detector is right about a paragraph and often wrong about a word, and a word is all
//! that many scripts have. So a short text is Russian or Western if it is spelled like that, a long one
//! is what the detector says, and what lies between is not guessed at.

use std::collections::HashSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, ISO_8859_2, ISO_8859_7, ISO_8859_8, ISO_8859_13, SHIFT_JIS,
    WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1255, WINDOWS_1257,
};

const SAMPLE_BYTES: usize = 1 << 16;
/// Evidence is counted in the bytes above 127 of distinct words. With less than this, a text that is
/// spelled like Russian or a Western language is taken for it, whatever the detector says.
const TO_DOUBT: usize = 12;
/// With this much, the detector decides a text that is spelled like neither.
const TO_DETECT: usize = 16;
/// With this much it decides any text.
const TO_OVERRULE: usize = 40;

const WESTERN_ALPHABETS: [&str; 7] =
    ["àâçéèêëîïôùûüÿœ", "äöüßé", "áéíóúüñ", "àáâãçéêíóôõúü", "àèéìíòóùúïüç", "åäöé", "åæøé"];
const PUNCTUATION: &str = "\u{a0}«»„“”‘’–—…№€£§°©®™·•×±¿¡ºª²³½";

/// The code page, or else the two that the bytes may be in.
pub fn guess(bytes: &[u8]) -> Result<&'static Encoding, [&'static Encoding; 2]> {
    let sample = foreign_words(bytes);
    let evidence = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let detected = detect(&sample);
    let familiar = russian_or_western(bytes, detected);
    let read_as = |page: &'static Encoding| page.decode_without_bom_handling(&sample).0;
    let text = read_as(familiar);
    if text == read_as(detected) {
        return Ok(familiar);
    }
    let is_well_spelled =
        if familiar == WINDOWS_1251 { is_russian(&text) } else { is_western(&text) };
    let is_double_byte = [GBK, SHIFT_JIS, EUC_KR, BIG5].contains(&detected);
    match evidence {
        TO_OVERRULE.. => Ok(detected),
        ..TO_DOUBT if is_well_spelled => Ok(familiar),
        _ if is_well_spelled && has_russian_frequencies(&text) => Ok(familiar),
        TO_DETECT.. if !is_well_spelled => Ok(detected),
        // Accents are sparse, so each says more than a byte of another script does.
        TO_DOUBT.. if !is_well_spelled && !is_double_byte && familiar == WINDOWS_1252 => {
            Ok(detected)
        }
        _ => Err([detected, familiar]),
    }
}

/// Each word that is not plain ASCII, once. No code page has a blank or a quote as a second byte.
fn foreign_words(bytes: &[u8]) -> Vec<u8> {
    let (mut seen, mut sample) = (HashSet::new(), Vec::new());
    let words = bytes.split(|byte| *byte <= b' ' || b"\"#$%,.".contains(byte));
    for word in words.filter(|word| !word.is_ascii() && seen.insert(*word)) {
        if sample.len() >= SAMPLE_BYTES {
            break;
        }
        sample.extend_from_slice(word);
        sample.push(b' ');
    }
    sample
}

fn detect(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    // One word can be the whole file, and a character that is cut in two must not count against its page.
    detector.feed(&sample[..sample.len().min(2 * SAMPLE_BYTES)], false);
    let detected = detector.guess(None, Utf8Detection::Deny);
    // These pairs share most letters, and scripts are written on Windows.
    let twins = [
        (ISO_8859_2, WINDOWS_1250),
        (ISO_8859_7, WINDOWS_1253),
        (ISO_8859_8, WINDOWS_1255),
        (ISO_8859_13, WINDOWS_1257),
    ];
    let read_as = |page: &'static Encoding| page.decode_without_bom_handling(sample).0;
    let is_twin = |(iso, windows): &(&'static Encoding, &'static Encoding)| {
        *iso == detected && read_as(iso) == read_as(windows)
    };
    twins.into_iter().find(is_twin).map_or(detected, |(_, windows)| windows)
}

/// Russian words are all high bytes, while accents sit among ASCII letters.
fn russian_or_western(bytes: &[u8], detected: &'static Encoding) -> &'static Encoding {
    let is_high_letter = |byte: u8| byte >= 0xc0 || matches!(byte, 0xa8 | 0xb8);
    let lean = |pair: &[u8]| match (is_high_letter(pair[0]), is_high_letter(pair[1])) {
        (true, true) => 1,
        (true, false) if pair[1].is_ascii_alphabetic() => -1,
        (false, true) if pair[0].is_ascii_alphabetic() => -1,
        _ => 0,
    };
    let is_cyrillic = match bytes.windows(2).map(lean).sum::<i64>() {
        0 => {
            detected == WINDOWS_1251
                || !is_western(&WINDOWS_1252.decode(bytes).0)
                    && is_russian(&WINDOWS_1251.decode(bytes).0)
        }
        leaning => leaning > 0,
    };
    if is_cyrillic { WINDOWS_1251 } else { WINDOWS_1252 }
}

fn is_russian(text: &str) -> bool {
    let is_vowel = |letter: char| "аеёиоуыэюя".contains(letter);
    let may_follow = |before: char, letter: char| match letter {
        'ь' | 'ъ' | 'ы' => before != ' ' && !is_vowel(before) && !"йьъ".contains(before),
        'й' => before == ' ' || is_vowel(before),
        _ => before != 'ъ' || "еёюя".contains(letter),
    };
    foreign_spellings(text).is_some_and(|words| {
        words.iter().all(|word| {
            let mut pairs = std::iter::once(' ').chain(word.chars()).zip(word.chars());
            word.chars().all(|letter| matches!(letter, 'а'..='я' | 'ё' | 'і' | 'ї' | 'є'))
                && (word.chars().count() < 5
                    || word.contains(|letter| is_vowel(letter) || letter == 'і'))
                && (word.chars().count() == 1
                    || pairs.all(|(before, letter)| may_follow(before, letter)))
        })
    })
}

/// Ten letters make up two thirds of Russian, and far less of Greek or Hebrew that is read as Russian.
fn has_russian_frequencies(text: &str) -> bool {
    let letters = text.chars().filter(|letter| !letter.is_ascii()).flat_map(char::to_lowercase);
    2 * letters.clone().filter(|letter| "оеаинтсрвл".contains(*letter)).count() > letters.count()
}

/// Whether all of its accented letters are of one language, and stand among plain ones.
fn is_western(text: &str) -> bool {
    foreign_spellings(text).is_some_and(|words| {
        let is_spelled_with = |alphabet: &str, word: &String| {
            let accented = word.chars().filter(|letter| !letter.is_ascii());
            accented.clone().all(|letter| alphabet.contains(letter))
                && accented.count() <= word.chars().count() / 2 + 1
        };
        WESTERN_ALPHABETS
            .iter()
            .any(|alphabet| words.iter().all(|word| is_spelled_with(alphabet, word)))
    })
}

/// The words that are not ASCII, in lower case. `None` if one has stray capitals or symbols.
fn foreign_spellings(text: &str) -> Option<Vec<String>> {
    let characters: Vec<char> = text.chars().collect();
    let splits_word = |three: &[char]| {
        three[0].is_alphabetic()
            && three[2].is_alphabetic()
            && PUNCTUATION.contains(three[1])
            && !"\u{a0}’–—…·".contains(three[1])
    };
    let is_between_words = |character: char| {
        character.is_ascii() && !character.is_alphabetic() || PUNCTUATION.contains(character)
    };
    let spelling = |word: &str| {
        // Names such as `maxHP` have a second part.
        let part = word.trim_start_matches(char::is_lowercase);
        let has_one_case =
            !part.contains(char::is_lowercase) || !part.chars().skip(1).any(char::is_uppercase);
        (has_one_case && word.chars().all(char::is_alphabetic)).then(|| word.to_lowercase())
    };
    if characters.windows(3).any(splits_word) {
        return None;
    }
    text.split(is_between_words).filter(|word| !word.is_ascii()).map(spelling).collect()
}
