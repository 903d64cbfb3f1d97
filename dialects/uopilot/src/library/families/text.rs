//! Text. Positions count characters from 1.

use super::*;
use crate::{
    code_page,
    library::Parameter,
    machine::MOST_WORK,
    pattern, real,
    syntax::{LONGEST_TEXT, integer},
};

const TEXT: &[Parameter] = &[Rest(Wording::Value)];

pub const TABLE: &[Builtin] = &[
    function("posex", &[Text, Text, Numbers(0, 1)], position),
    function("copy", &[Text, Numbers(2, 2)], copy).english(),
    function("delete", &[Text, Numbers(2, 2)], delete).english(),
    function("insert", &[Text, Text, Numbers(1, 1)], insert).english(),
    function("string_replace", &[Text, Text, Text, Optional(&Text)], replace),
    function("string_count", &[Text, Rest(Wording::Value)], count),
    function("string_lower", TEXT, |call| Ok(call.text(0)?.to_lowercase().into())),
    function("string_upper", TEXT, |call| Ok(call.text(0)?.to_uppercase().into())),
    function("trim", TEXT, |call| Ok(call.text(0)?.trim().into())).english(),
    function("ltrim", TEXT, |call| Ok(call.text(0)?.trim_start().into())),
    function("rtrim", TEXT, |call| Ok(call.text(0)?.trim_end().into())),
    function("string_letters", TEXT, |call| Ok(call.text(0)?.replace(is_digit, "").into())),
    function("string_digits", TEXT, digits),
    function("chr", &[Numbers(1, 1)], character),
    function("ord", TEXT, |call| Ok(call.text(0)?.chars().next().map_or(0, code).into())),
    function("hex2dec", TEXT, |call| Ok(hexadecimal(call.text(0)?.trim()).unwrap_or(-1).into())),
    function("dec2hex", &[Numbers(1, 1)], |call| Ok(format!("{:X}", call.number(0)?).into())),
    function("chartohex", TEXT, bytes_in_hexadecimal),
    function("is_real", TEXT, |call| Ok(is_number(&call.text(0)?).into())),
    function("is_string", TEXT, |call| Ok((!is_number(&call.text(0)?)).into())),
    function("regexp", &[Output, Output, Text, Rest(Wording::Name)], regular_expression).acting(),
    query("word", &[Output, Numbers(1, 1), Rest(Wording::Value)], get_word).english(),
    query("number", &[Output, Output, Rest(Wording::Value)], get_number).english(),
];

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// The offset after this many characters, or the end.
fn offset(text: &str, characters: i64) -> usize {
    let characters = usize::try_from(characters.max(0)).unwrap_or(usize::MAX);
    text.char_indices().nth(characters).map_or(text.len(), |(offset, _)| offset)
}

fn position(call: &mut Call) -> Given {
    let (part, text) = (call.text(0)?, call.text(1)?);
    let start = offset(&text, call.numbers(2)?.get(0).unwrap_or(1).saturating_sub(1));
    let found = text[start..].find(&part).filter(|_| !part.is_empty());
    Ok(found.map_or(0, |found| text[..start + found].chars().count() + 1).into())
}

fn copy(call: &mut Call) -> Given {
    let (text, numbers) = (call.text(0)?, call.numbers(1)?);
    let rest = &text[offset(&text, numbers.at(0).saturating_sub(1))..];
    Ok(rest[..offset(rest, numbers.at(1))].into())
}

fn delete(call: &mut Call) -> Given {
    let (mut text, numbers) = (call.text(0)?, call.numbers(1)?);
    if numbers.at(0) > 0 {
        let start = offset(&text, numbers.at(0) - 1);
        text.drain(start..start + offset(&text[start..], numbers.at(1)));
    }
    Ok(text.into())
}

fn insert(call: &mut Call) -> Given {
    let (part, mut text) = (call.text(0)?, call.text(1)?);
    text.insert_str(offset(&text, call.number(2)?.saturating_sub(1)), &part);
    Ok(text.into())
}

/// Lower case in which every character keeps its offset.
fn aligned_fold(text: &str) -> String {
    let lower = |character: char| {
        character.to_lowercase().next().filter(|lower| lower.len_utf8() == character.len_utf8())
    };
    text.chars().map(|character| lower(character).unwrap_or(character)).collect()
}

fn replace(call: &mut Call) -> Given {
    let (text, old, new) = (call.text(0)?, aligned_fold(&call.text(1)?), call.text(2)?);
    let most = if old.is_empty() {
        0
    } else if call.parts[3].is_empty() {
        1
    } else {
        usize::MAX
    };
    let (mut result, mut copied) = (String::new(), 0);
    for (start, _) in aligned_fold(&text).match_indices(&old).take(most) {
        result.extend([&text[copied..start], &new]);
        copied = start + old.len();
        if result.len() > LONGEST_TEXT {
            return Err(call.error("`string_replace` would give more than 1 MiB"));
        }
    }
    Ok((result + &text[copied..]).into())
}

fn count(call: &mut Call) -> Given {
    let (part, text) = (call.text(0)?, call.text(1)?);
    Ok(if part.is_empty() { 0 } else { text.matches(&part).count() }.into())
}

fn digits(call: &mut Call) -> Given {
    let digits: String = call.text(0)?.matches(is_digit).collect();
    Ok(if digits.is_empty() { Value::Number(-1) } else { digits.into() })
}

/// A character that Windows-1251 lacks has its Unicode number.
fn code(character: char) -> i64 {
    code_page::byte(character).map_or(u32::from(character).into(), i64::from)
}

fn character(call: &mut Call) -> Given {
    let code = call.number(0)?;
    let beyond = || u32::try_from(code).ok().and_then(char::from_u32);
    let character = u8::try_from(code).ok().map(code_page::character).or_else(beyond);
    Ok(character.map_or(Value::Number(-1), |character| character.to_string().into()))
}

fn bytes_in_hexadecimal(call: &mut Call) -> Given {
    let byte = |character| code_page::byte(character).unwrap_or(b'?');
    Ok(String::from_iter(call.text(0)?.chars().map(|next| format!("{:02X}", byte(next)))).into())
}

fn hexadecimal(word: &str) -> Option<i64> {
    let digits = word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or(word);
    let value = u64::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
    value.map(|value| value as i64)
}

fn is_number(text: &str) -> bool {
    real::parse(text).is_some() || integer(text.trim()).is_some()
}

fn regular_expression(call: &mut Call) -> Given {
    let subject = call.text(2)?;
    let expression = call.machine.substitute(call.parts[3], Mode::Name, call.host)?.text;
    call.charge(MOST_WORK / 64)?;
    let found = pattern::find(&expression, &subject).map_err(|cause| call.error(cause))?;
    match &found {
        Some(range) => {
            call.store(0, range.start + 1)?;
            call.store(1, String::from_iter(subject.chars().take(range.end).skip(range.start)))?;
        }
        None => (0..2).try_for_each(|output| call.store(output, -1i64))?,
    }
    Ok(found.is_some().into())
}

fn get_word(call: &mut Call) -> Done {
    let (place, text) = (call.number(1)?, call.text(2)?);
    let count = usize::try_from(place.unsigned_abs()).unwrap_or(usize::MAX);
    let mut words = clickhost_sdk::words(&text);
    let part = match place {
        0 => None,
        1.. => words.nth(count - 1).map(|word| word.text),
        _ => words.nth(count).map(|word| &text[word.offset..]),
    };
    call.store(0, part.unwrap_or_default())
}

fn get_number(call: &mut Call) -> Done {
    let text = call.text(2)?;
    let mut words = (1usize..).zip(text.split_whitespace());
    let found =
        words.find_map(|(place, word)| Some((integer(word).or_else(|| hexadecimal(word))?, place)));
    let (number, place) = found.unwrap_or_else(|| (-1, text.split_whitespace().count()));
    call.store(0, number)?;
    call.store(1, place)
}
