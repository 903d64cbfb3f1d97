//! The keyboard through the RemoteDesktop portal. It has the user's layout, and the desktop drops
//! any other character without a word, so each is looked up first.

use std::env;

use super::Portal;
use crate::{
    desktop::{
        Key, Keyboard, Modifiers, UserInput,
        keys::Kind,
        wayland::{
            evdev,
            keymap::{Keymap, Symbol},
        },
    },
    failure::{Failure, Result, Status},
};

const BY_CODE: &str = "NotifyKeyboardKeycode";
const BY_SYMBOL: &str = "NotifyKeyboardKeysym";
const LAYOUT_VARIABLE: &str = "CLICKHOST_LAYOUT";

#[derive(Default)]
pub struct Keys {
    keymap: Option<Result<Keymap>>,
    /// With the code that each went down with, since the keymap may change.
    down: Vec<(Key, u32)>,
    /// The method and the number that end the character that is being typed.
    typing: Option<(&'static str, u32)>,
}

impl Portal {
    fn keymap(&mut self) -> Result<&Keymap> {
        self.display.catch_up()?;
        if let Some(text) = self.display.take_keymap() {
            self.keys.keymap = Some(Keymap::compile(&text));
        }
        let unknown =
            || Status::NoDesktop.because("the compositor does not tell the keyboard layout");
        self.keys.keymap.as_ref().ok_or_else(unknown)?.as_ref().map_err(Clone::clone)
    }

    fn code_of(&mut self, key: Key) -> Result<u32> {
        let borne = match key.0 {
            Kind::Character(character) => self.keymap()?.find(character).flatten().next(),
            Kind::Named(_) => None,
        };
        let code = borne.map(|symbol| symbol.code).or(evdev::place_of(key).map(|place| place.code));
        code.ok_or_else(|| not_in_layout(key))
    }

    /// Only a program that has the focus is told which layout is active.
    fn symbol_of(&mut self, key: Key, character: char) -> Result<Symbol> {
        let found = Vec::from_iter(self.keymap()?.find(character));
        let stated = env::var(LAYOUT_VARIABLE).ok().filter(|number| !number.is_empty());
        if let Some(number) = stated {
            let active =
                number.parse().ok().and_then(|number: usize| found.get(number.checked_sub(1)?));
            let no_layout = || {
                Status::Usage.because(format!(
                    "{LAYOUT_VARIABLE} is `{number}`, and the keyboard's layouts are 1 to {}",
                    found.len()
                ))
            };
            return active.ok_or_else(no_layout)?.ok_or_else(|| not_in_layout(key));
        }
        let first = found.iter().position(Option::is_some).ok_or_else(|| not_in_layout(key))?;
        found[first].filter(|_| !found.contains(&None)).ok_or_else(|| {
            Status::NoDesktop
                .because(format!(
                    "only some of your keyboard layouts can type `{key}`, and the desktop does not \
                     say which is active"
                ))
                .with_help(format!(
                    "switch to layout number {0}, and say so with {LAYOUT_VARIABLE}={0}",
                    first + 1
                ))
        })
    }

    fn strike(&self, (method, number): (&str, u32), down: bool) -> Result<()> {
        self.notify(method, number as i32, u32::from(down))
    }

    /// The desktop would take it for the user's, and keep it from the program.
    fn require_unbound(&self, key: Key) -> Result<()> {
        let mut held = Modifiers::default();
        self.keys.down.iter().for_each(|&(key, _)| held.follow(UserInput::Key { key, down: true }));
        if self.shortcuts.as_ref().is_some_and(|shortcuts| shortcuts.takes(key, held)) {
            return Err(Status::Usage
                .because(format!(
                    "the script presses {}, which the desktop keeps for clickhost",
                    key.label()
                ))
                .with_help(
                    "choose another with --stop-key or --pause-key, or in the desktop's shortcuts",
                ));
        }
        Ok(())
    }
}

impl Keyboard for Portal {
    fn key(&mut self, key: Key, down: bool) -> Result<()> {
        if !down {
            let held = self.keys.down.extract_if(.., |(other, _)| *other == key).next();
            return held.map_or(Ok(()), |(_, code)| self.strike((BY_CODE, code), false));
        }
        self.require_unbound(key)?;
        let code = self.code_of(key)?;
        self.keys.down.push((key, code));
        self.strike((BY_CODE, code), true)
    }

    fn begin_typing(&mut self, key: Key) -> Result<()> {
        self.require_unbound(key)?;
        let stroke = match key.0 {
            Kind::Character(character) => (BY_SYMBOL, self.symbol_of(key, character)?.keysym),
            Kind::Named(_) => (BY_CODE, self.code_of(key)?),
        };
        // A key that is down would type nothing.
        self.key(key, false)?;
        self.keys.typing = Some(stroke);
        self.strike(stroke, true)
    }

    fn end_typing(&mut self) -> Result<()> {
        self.keys.typing.take().map_or(Ok(()), |stroke| self.strike(stroke, false))
    }
}

fn not_in_layout(key: Key) -> Failure {
    Status::NoDesktop
        .because(format!("`{key}` cannot be typed: this desktop types only what the keyboard layout has"))
        .with_help("switch to a layout that has it, or use `clickhost desktop`, where any text can be typed")
}
