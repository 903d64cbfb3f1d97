//! Keys and typed text.

use clickhost_sdk::playback::{Input, Switch};

use super::*;
use crate::{
    keys::{self, Chord},
    library::Parameter,
    machine::Expansion,
    syntax::first_word,
};

const PROSE: &[Parameter] = &[Rest(Wording::Prose)];
const KEYS: &[Parameter] = &[Rest(Wording::Path)];

pub const TABLE: &[Builtin] = &[
    typing("say", PROSE, say).old(),
    typing("send", PROSE, send).reviewed(review_send).old(),
    typing("send217", PROSE, send).reviewed(review_send),
    typing("post", PROSE, send).reviewed(review_send).english(),
    typing("send_down send217_down post_down", KEYS, key_down).reviewed(review_key),
    typing("send_up send217_up post_up", KEYS, key_up).reviewed(review_key),
    typing("sendex", KEYS, sendex).reviewed(review_chords).old().signed(sign),
    typing("macro_send", KEYS, sendex).reviewed(review_chords),
    typing("sendex_down sendex_up", KEYS, hold_chords).reviewed(review_chords),
    function("setlayout", &[Text], set_layout).acting(),
    word("getlayout", |call| {
        Ok(format!("{:08X}", call.machine.shared.layout.unwrap_or(US_LAYOUT)).into())
    }),
];

const US_LAYOUT: u32 = 0x0409;
const MOST_KEYS: usize = 10_000;

const fn typing(
    names: &'static str,
    signature: &'static [Parameter],
    run: fn(&mut Call) -> Done,
) -> Builtin {
    command(names, signature, run).needing(&[Need::Keyboard])
}

/// A modifier that is left down by `{}`.
fn sign(text: &str) -> Option<&str> {
    (text.strip_suffix("{}")?.ends_with(['^', '@', '~'])).then_some(text)
}

fn type_text(call: &mut Call, text: &str) {
    call.plan(Input::typing(text).map(Chore::Input));
}

fn say(call: &mut Call) -> Done {
    let text = call.text(0)?;
    type_text(call, &text);
    call.plan([Chore::Input(Input::Tap("enter".into()))]);
    Ok(())
}

fn send(call: &mut Call) -> Done {
    let text = call.text(0)?;
    match call.machine.version() {
        _ if call.parts[0].starts_with('"') => type_text(call, &text),
        Version::One => send_key_or_text(call, &text)?,
        Version::Two => send_keys_then_text(call, &text)?,
    }
    Ok(())
}

fn send_key_or_text(call: &mut Call, text: &str) -> Done {
    let (word, rest) = first_word(text);
    if let Some(key) = keys::for_send(word, Version::One) {
        let pause = pause(call, rest)?;
        // `send a letter` and `send home again` are text, but no sentence starts with `F5`.
        let is_no_word = word.starts_with('{')
            || (key.len() > 1 && word.ends_with(|last: char| last.is_ascii_digit()));
        if rest.is_empty() || pause.is_some() || is_no_word {
            call.plan([Chore::Input(Input::Tap(key))].into_iter().chain(pause.map(Chore::Wait)));
            return Ok(());
        }
    }
    type_text(call, text);
    Ok(())
}

/// The first word, where braces and all that they hold are one, and the text after it.
fn first_key(text: &str) -> (&str, &str) {
    match keys::braced_length(text.trim_start()) {
        Some(length) => {
            let (word, rest) = text.trim_start().split_at(length);
            (word, split::skip_gap(rest))
        }
        None => first_word(text),
    }
}

/// Braces around one word can only mean a key.
fn braced_key(word: &str, at: &clickhost_sdk::Location) -> Result<Option<String>, Diagnostic> {
    let inside = word.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).map(str::trim);
    let is_name = |name: &&str| {
        !name.is_empty() && name.chars().all(|next| next.is_ascii_alphanumeric() || next == '_')
    };
    inside.filter(is_name).map(|_| keys::required(word, at)).transpose()
}

fn send_keys_then_text(call: &mut Call, mut text: &str) -> Done {
    for count in 0..MOST_KEYS {
        let (word, rest) = first_key(text);
        let key =
            braced_key(word, &call.host.location())?.or_else(|| keys::for_send(word, Version::Two));
        let Some(key) = key else { break };
        call.plan([Chore::Input(Input::Tap(key))]);
        text = rest;
        // A digit after several keys is one more of them.
        let is_time = text.len() < 64 && (count == 0 || text.len() > 1) && is_one_time(text);
        if is_time && let Some(time) = pause(call, text)? {
            call.plan([Chore::Wait(time)]);
            return Ok(());
        }
    }
    type_text(call, text);
    Ok(())
}

/// Whether a text is no more than one number, perhaps with a unit or as a sum.
fn is_one_time(text: &str) -> bool {
    let tokens = Vec::from_iter(Lexer::new(text));
    tokens.windows(2).all(|pair| {
        let is_sign = |kind| matches!(kind, Kind::Arithmetic(_) | Kind::Open | Kind::Close);
        is_sign(pair[0].kind)
            || is_sign(pair[1].kind)
            || crate::syntax::unit(pair[1].text).is_some()
    })
}

/// The time that stands after a key, if one does.
fn pause(call: &mut Call, text: &str) -> Result<Option<i64>, Halt> {
    if !text.starts_with(|first: char| first.is_ascii_digit() || first == '(') {
        return Ok(None);
    }
    let outcome = call.machine.evaluate_text(&Expansion::plain(text), Form::Duration, call.host)?;
    Ok(outcome.ok().and_then(|_| call.machine.stack.pop()))
}

fn review_send(review: &mut Review) -> Checked {
    let (word, _) = first_key(review.parts[0]);
    match review.version {
        _ if !word.starts_with('{') => {}
        Version::Two if review.literal(word).is_some() => _ = braced_key(word, &review.at)?,
        Version::One
            if keys::named(word, Version::One).is_none()
                && keys::named(word, Version::Two).is_some() =>
        {
            let message = format!("in 1.07, {} is no key and is typed as it stands", quote(word));
            review.warn(message, "--set version=2 reads the file as 2.x");
        }
        _ => {}
    }
    Ok(())
}

/// The keys that a text starts with, and the time after them. Only the first can be a digit.
fn held_keys(call: &mut Call) -> Result<(Vec<Switch>, Option<i64>), Halt> {
    let text = call.text(0)?;
    let (word, mut rest) = first_key(&text);
    let mut keys = vec![Switch::Key(keys::required(word, &call.host.location())?)];
    loop {
        let (time, (word, after)) = (pause(call, rest)?, first_key(rest));
        let is_done = time.is_some() || rest.is_empty() || keys.len() == MOST_KEYS;
        if is_done || (!word.starts_with('{') && crate::syntax::is_remark(rest)) {
            return Ok((keys, time));
        }
        keys.push(Switch::Key(keys::required(word, &call.host.location())?));
        rest = after;
    }
}

fn key_down(call: &mut Call) -> Done {
    let (keys, time) = held_keys(call)?;
    call.plan(keys.iter().cloned().map(Input::Press).map(Chore::Input));
    if let Some(time) = time {
        call.plan([Chore::Wait(time)]);
        call.plan(keys.into_iter().rev().map(Input::Release).map(Chore::Input));
    }
    Ok(())
}

fn key_up(call: &mut Call) -> Done {
    let (keys, time) = held_keys(call)?;
    call.plan(keys.into_iter().map(Input::Release).map(Chore::Input).chain(time.map(Chore::Wait)));
    Ok(())
}

fn review_key(review: &mut Review) -> Checked {
    let key = review.literal(first_key(review.parts[0]).0);
    key.map_or(Ok(()), |key| keys::required(&key, &review.at).map(drop))
}

fn switch(key: &str) -> Switch {
    Switch::Key(key.into())
}

fn chords(call: &mut Call) -> Result<Vec<Chord>, Halt> {
    let text = call.path(0)?;
    Ok(keys::chords(&text, &call.host.location())?)
}

fn sendex(call: &mut Call) -> Done {
    let is_new = call.machine.version() == Version::Two;
    if is_new && call.parts[0].is_empty() {
        let held = call.machine.shared.held.iter().filter(|key| *key != "meta");
        let releases = Vec::from_iter(held.map(|key| Chore::Input(Input::Release(switch(key)))));
        call.plan(releases);
    }
    let delay = call.machine.preferences().key_delay;
    for Chord { modifiers, key } in chords(call)? {
        call.plan(modifiers.iter().map(|key| Chore::Input(Input::Press(switch(key)))));
        if key.is_some() || !is_new {
            let pause = (key.is_some() && delay > 0).then_some(Chore::Wait(delay));
            let releases = modifiers.iter().rev().map(|key| Input::Release(switch(key)));
            call.plan(
                key.map(Input::Tap).into_iter().chain(releases).map(Chore::Input).chain(pause),
            );
        }
    }
    Ok(())
}

fn hold_chords(call: &mut Call) -> Done {
    let chords = chords(call)?;
    let keys =
        chords.iter().flat_map(|chord| chord.modifiers.iter().copied().chain(chord.key.as_deref()));
    let switches = Vec::from_iter(keys.map(|key| switch(&fold(key)))).into_iter();
    if call.name.ends_with("down") {
        call.plan(switches.map(Input::Press).map(Chore::Input));
    } else {
        call.plan(switches.rev().map(Input::Release).map(Chore::Input));
    }
    Ok(())
}

fn review_chords(review: &mut Review) -> Checked {
    let text = review.literal(review.parts[0]);
    text.map_or(Ok(()), |text| keys::chords(&text, &review.at).map(drop))
}

/// The host types text whatever the layout, so the layout is only remembered.
fn set_layout(call: &mut Call) -> Given {
    let digits = call.text(0)?;
    let is_fitting =
        (4..=8).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let layout = u32::from_str_radix(&digits, 16).ok().filter(|_| is_fitting);
    call.machine.shared.layout = layout.or(call.machine.shared.layout);
    Ok(layout.is_some().into())
}
