//! Windows-1251, in which UOPilot numbers its characters.

/// The characters from 0x80 to 0xBF. The Russian alphabet follows them.
const UPPER: &str =
    "ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\u{98}™љ›њќћџ\u{a0}ЎўЈ¤Ґ¦§Ё©Є«¬\u{ad}®Ї°±Ііґµ¶·ё№є»јЅѕї";

pub fn character(byte: u8) -> char {
    let character = match byte {
        ..0x80 => Some(byte.into()),
        0x80..0xc0 => UPPER.chars().nth(usize::from(byte - 0x80)),
        0xc0.. => char::from_u32(u32::from('А') + u32::from(byte - 0xc0)),
    };
    character.unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub fn byte(character: char) -> Option<u8> {
    match character {
        ..'\u{80}' => Some(character as u8),
        'А'..='я' => Some((u32::from(character) - u32::from('А')) as u8 + 0xc0),
        _ => UPPER.chars().position(|other| other == character).map(|index| index as u8 + 0x80),
    }
}
