//! The virtual keyboard's keymap: a US one, whose spare keys bear the other characters in use.

use std::{
    fmt::Write,
    ops::Range,
    time::{Duration, Instant},
};

use crate::desktop::{Key, wayland::evdev::XKB_OFFSET, x11::keysyms::keysym_of};

/// Keys that hardly a keyboard has, yet low enough for Xwayland.
const SPARE_KEYCODES: Range<u32> = 208..247;
/// X11 programs look keys up late, so a spare key keeps its character for this long.
const LOOKUP_TIME: Duration = Duration::from_millis(300);
/// Every program compiles each new keymap, and one that falls far behind is disconnected.
const COMPILING_TIME: Duration = Duration::from_millis(10);
/// The last of XKB's four layouts. It types what the first does.
pub const LAST_LAYOUT: u32 = 3;

#[derive(Default)]
pub struct OwnKeymap {
    spares: Vec<Spare>,
}

struct Spare {
    key: Key,
    used_at: Instant,
}

impl OwnKeymap {
    /// The kernel's code of the spare key that bears `key`.
    pub fn code_of(&self, key: Key) -> Option<u32> {
        self.spares.iter().position(|spare| spare.key == key).map(code_at)
    }

    /// Puts `key` on a spare key that is not down, unless it is on one. Returns the code.
    pub fn lend(&mut self, key: Key, down: &[u32]) -> u32 {
        let present = self.spares.iter().position(|spare| spare.key == key);
        let index = present.unwrap_or_else(|| self.next_spare(down));
        let spare = Spare { key, used_at: Instant::now() };
        match self.spares.get_mut(index) {
            Some(old) => *old = spare,
            None => self.spares.push(spare),
        }
        code_at(index)
    }

    pub fn time_until_lendable(&self, down: &[u32]) -> Duration {
        let old = self.spares.get(self.next_spare(down));
        let unread = old.map(|spare| LOOKUP_TIME.saturating_sub(spare.used_at.elapsed()));
        unread.unwrap_or_default().max(COMPILING_TIME)
    }

    pub fn settling_time(&self) -> Duration {
        let latest = self.spares.iter().map(|spare| spare.used_at).max();
        latest.map(|at| LOOKUP_TIME.saturating_sub(at.elapsed())).unwrap_or_default()
    }

    pub fn text(&self) -> String {
        let mut keys = String::new();
        for number in 13..=24 {
            let _ = writeln!(keys, "key <FK{number}> {{ [F{number}] }};");
        }
        for (keycode, spare) in SPARE_KEYCODES.zip(&self.spares) {
            let _ = writeln!(keys, "key <I{keycode}> {{ [{:#x}] }};", keysym_of(spare.key));
        }
        // A keymap has as many layouts as any one key has, and the other keys repeat their own.
        format!(
            "xkb_keymap {{
                xkb_keycodes {{ include \"evdev+aliases(qwerty)\" }};
                xkb_types {{ include \"complete\" }};
                xkb_compat {{ include \"complete\" }};
                xkb_symbols {{
                    include \"pc+us\"
                    key <I{}> {{ [VoidSymbol], [VoidSymbol], [VoidSymbol], [VoidSymbol] }};
                    {keys}
                }};
            }};\0",
            SPARE_KEYCODES.end
        )
    }

    /// An unused one, or else the one that has rested longest.
    fn next_spare(&self, down: &[u32]) -> usize {
        let free = (0..SPARE_KEYCODES.len()).filter(|index| !down.contains(&code_at(*index)));
        free.min_by_key(|index| self.spares.get(*index).map(|spare| spare.used_at)).unwrap_or(0)
    }
}

fn code_at(index: usize) -> u32 {
    SPARE_KEYCODES.start + index as u32 - XKB_OFFSET
}
