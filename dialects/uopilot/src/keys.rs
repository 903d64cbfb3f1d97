//! Key names, and the notation of `sendex`.

use clickhost_sdk::{Diagnostic, KEY_NAMES, Location, did_you_mean, is_key, quote};

use crate::{
    input::{Input, Switch},
    syntax::fold,
};

const MOST_KEYS: usize = 10_000;
const MODIFIERS: [&str; 4] = ["control", "alt", "shift", "meta"];

/// The host's name for a key as a script writes it, in braces or not.
pub fn named(word: &str) -> Option<String> {
    let braced = word.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let name = fold(braced.unwrap_or(word));
    let key = match &*name {
        "esc" => "escape".into(),
        "spacebar" | " " => "space".into(),
        "ctrl" => "control".into(),
        "win" => "meta".into(),
        name => name.strip_prefix("num_").map_or(name.into(), |digit| format!("numpad{digit}")),
    };
    is_key(&key).then_some(key)
}

/// Like [`named`], where nothing but a key may stand.
pub fn required(word: &str, at: &Location) -> Result<String, Diagnostic> {
    named(word).ok_or_else(|| {
        let message = match word {
            "" => "a key is missing".into(),
            _ => format!("there is no key {}", quote(word)),
        };
        let help = did_you_mean(word.trim_matches(['{', '}']), KEY_NAMES.iter().copied());
        Diagnostic::error(at.clone(), message).with_help(help)
    })
}

/// The key that `send` presses for a word. A bare sign or a word such as `shift` is typed instead.
pub fn for_send(word: &str) -> Option<String> {
    named(word).filter(|key| {
        word.starts_with('{') && word.len() > 1
            || (key.starts_with(char::is_alphanumeric) && !MODIFIERS.contains(&key.as_str()))
    })
}

/// The presses and releases that a `sendex` text stands for.
pub fn sequence(mut text: &str, at: &Location) -> Result<Vec<Input>, Diagnostic> {
    let error = |message: &str| Diagnostic::error(at.clone(), message);
    if text.chars().count() > MOST_KEYS {
        return Err(error(&format!("`sendex` takes at most {MOST_KEYS} characters")));
    }
    let mut inputs = Vec::new();
    let mut modifiers = Vec::new();
    while let Some(character) = text.chars().next() {
        let length = match character {
            // The search starts late so that `{}}` is the closing brace's key.
            '{' => match text.bytes().skip(2).position(|byte| byte == b'}') {
                Some(position) => position + 3,
                None => return Err(error("a `{` has no `}`").with_help("its own key is `{{}`")),
            },
            _ => character.len_utf8(),
        };
        let word;
        (word, text) = text.split_at(length);
        let key = match character {
            '^' | '@' | '~' => {
                let name = MODIFIERS["^@~".find(character).unwrap_or_default()];
                let modifier = Switch::Key(name.into());
                if !modifiers.contains(&modifier) {
                    modifiers.push(modifier);
                }
                continue;
            }
            '\t' => "tab".into(),
            _ if character.is_whitespace() => "space".into(),
            _ if character.is_uppercase() && modifiers.is_empty() => word.into(),
            _ => required(word, at)?,
        };
        inputs.extend(modifiers.iter().cloned().map(Input::Press));
        inputs.push(Input::Tap(key));
        inputs.extend(modifiers.drain(..).rev().map(Input::Release));
    }
    inputs.extend(modifiers.iter().cloned().map(Input::Press));
    inputs.extend(modifiers.into_iter().rev().map(Input::Release));
    Ok(inputs)
}
