//! Keycodes on loan, for characters that the layout lacks.
//!
//! Programs look a keycode up when they get round to its event, so a borrowed one is left alone for
//! a while after each use.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use x11rb::{protocol::xproto::ConnectionExt, wrapper::ConnectionExt as _};
use xkeysym::key;

use super::{keymap::Keymap, keysyms::keysym_of, server::Server};
use crate::{
    desktop::{Key, keys::Kind},
    failure::{Result, Status},
};

const SETTLING: Duration = Duration::from_millis(300);
/// Some programs take 8 for no key at all.
const FIRST_KEYCODE: u8 = 9;
/// Keys that hardly a keyboard has and no desktop acts on, for when no keycode is unused.
const OBSCURE: [u32; 10] = [
    key::XF86_Xfer,
    key::XF86_DOS,
    key::XF86_Finance,
    key::XF86_Shop,
    key::XF86_Send,
    key::XF86_Reply,
    key::XF86_MailForward,
    key::XF86_Go,
    key::XF86_Phone,
    key::XF86_Game,
];

struct Loan {
    last_used: Instant,
    /// What the key gave before, or 0.
    original: u32,
}

#[derive(Default)]
pub struct Loans {
    loans: HashMap<u8, Loan>,
    /// Those of the user's keyboards. A loan changes them too, so it must be of a key that they can spare.
    other_layouts: Option<Vec<Keymap>>,
}

impl Loans {
    /// Gives `key` a keycode that is not down.
    pub fn borrow_for(
        &mut self,
        server: &Server,
        layout: &Keymap,
        key: Key,
        is_down: impl Fn(u8) -> bool,
    ) -> Result<()> {
        let keycode = self.next(server, layout, is_down)?.ok_or_else(|| {
            Status::NoDesktop
                .because(format!(
                    "the keyboard layout lacks `{key}`, and has no spare key to type it with"
                ))
                .with_help("add a layout that has it, or wait for another run that types to end")
        })?;
        let original = layout.only_keysym(keycode).unwrap_or(0);
        self.loans.entry(keycode).or_insert(Loan { last_used: Instant::now(), original });
        let levels = if layout.has_shift() { both_cases(key) } else { [key; 2] };
        server.connection.change_keyboard_mapping(1, keycode, 2, &levels.map(keysym_of))?;
        Ok(())
    }

    /// How long until another key can be borrowed without spoiling one that was typed.
    pub fn time_until_free(
        &mut self,
        server: &Server,
        layout: &Keymap,
        is_down: impl Fn(u8) -> bool,
    ) -> Result<Duration> {
        if self.loans.is_empty() {
            return Ok(Duration::ZERO);
        }
        let next = self.next(server, layout, is_down)?;
        Ok(next
            .and_then(|keycode| self.loans.get(&keycode))
            .map(Loan::time_left)
            .unwrap_or_default())
    }

    pub fn used(&mut self, keycode: u8) {
        self.loans.entry(keycode).and_modify(|loan| loan.last_used = Instant::now());
    }

    pub fn settling_time(&self) -> Duration {
        self.loans.values().map(Loan::time_left).max().unwrap_or_default()
    }

    pub fn give_back(&mut self, server: &Server) -> Result<()> {
        if self.loans.is_empty() {
            return Ok(());
        }
        for (keycode, loan) in self.loans.drain() {
            server.connection.change_keyboard_mapping(1, keycode, 2, &[loan.original, 0])?;
        }
        Ok(server.connection.sync()?)
    }

    fn next(
        &mut self,
        server: &Server,
        layout: &Keymap,
        is_down: impl Fn(u8) -> bool,
    ) -> Result<Option<u8>> {
        let others = self.other_layouts.take().map_or_else(|| users_layouts(server), Ok)?;
        let others = self.other_layouts.insert(others);
        let spare = |keysyms: &[u32]| {
            layout.keycodes().filter(|keycode| *keycode >= FIRST_KEYCODE).find(|&keycode| {
                let keysym = layout.only_keysym(keycode);
                keysym.is_some_and(|keysym| keysyms.contains(&keysym))
                    && others.iter().all(|other| other.only_keysym(keycode) == keysym)
            })
        };
        let idle = self.loans.iter().filter(|(keycode, _)| !is_down(**keycode));
        let longest_idle = idle.min_by_key(|(_, loan)| loan.last_used).map(|(keycode, _)| *keycode);
        let has_unused =
            self.loans.values().any(|loan| loan.original == 0) && longest_idle.is_some();
        Ok(spare(&[0]).or_else(|| spare(&OBSCURE).filter(|_| !has_unused)).or(longest_idle))
    }
}

impl Loan {
    fn time_left(&self) -> Duration {
        SETTLING.saturating_sub(self.last_used.elapsed())
    }
}

fn users_layouts(server: &Server) -> Result<Vec<Keymap>> {
    let keyboards =
        server.devices()?.into_iter().filter(|device| device.is_keyboard && !device.is_synthetic);
    keyboards.map(|keyboard| Keymap::read(server, keyboard.id)).collect()
}

/// A letter's two cases share a borrowed key, which halves the borrowing.
fn both_cases(key: Key) -> [Key; 2] {
    let Kind::Character(character) = key.0 else { return [key; 2] };
    let cases = [character.to_lowercase().to_string(), character.to_uppercase().to_string()]
        .map(|case| case.parse::<char>().ok());
    match cases {
        [Some(lower), Some(upper)] if character == lower || character == upper => {
            [lower, upper].map(|case| Key(Kind::Character(case)))
        }
        _ => [key; 2],
    }
}
