//! The stop and pause keys through the GlobalShortcuts portal. clickhost proposes keys, and the
//! desktop and its user choose.

use xkeysym::Keysym;

use super::{
    Portal,
    bus::{Answer, Bus, Options, Results, field},
};
use crate::{
    desktop::{
        Hearing, Heed, Hotkey, Key, Listener, Modifiers,
        keys::Kind,
        wayland::{
            chords::{self, Chord},
            refusals,
        },
        x11::keysyms::keysym_of,
    },
    failure::{Failure, Result},
};

const GLOBAL_SHORTCUTS: &str = "GlobalShortcuts";

#[derive(Default)]
pub struct Shortcuts {
    listener: Option<Listener>,
    /// `None` until the desktop has been asked.
    bound: Option<Vec<Shortcut>>,
}

struct Shortcut {
    proposed: Hotkey,
    purpose: String,
    /// What the desktop chose, in its own words.
    trigger: String,
}

impl Shortcuts {
    pub fn of(bus: &Bus) -> Option<Self> {
        bus.number(GLOBAL_SHORTCUTS, "version").map(|_| Self::default())
    }

    /// Whether the desktop would keep `key` from programs, while the script holds these others.
    pub fn takes(&self, key: Key, held: Modifiers) -> bool {
        let mut hotkeys = self.bound.iter().flatten().filter_map(Shortcut::hotkey);
        hotkeys.any(|hotkey| hotkey.key() == Some(key) && hotkey.modifiers() == held)
    }

    pub fn substitutions(&self) -> impl Iterator<Item = String> {
        let changed =
            self.bound.iter().flatten().filter(|bound| bound.hotkey() != Some(bound.proposed));
        changed.map(|Shortcut { proposed, purpose, trigger }| {
            format!("the desktop's shortcut to {purpose} is \"{trigger}\", in place of {proposed}")
        })
    }
}

impl Shortcut {
    /// GNOME says "Press <Control>F8", and KDE "Ctrl+F8".
    fn hotkey(&self) -> Option<Hotkey> {
        self.trigger.replace('<', "").replace('>', "+").rsplit(' ').next()?.parse().ok()
    }
}

fn missing() -> Failure {
    refusals::no_stop_key("this desktop has no GlobalShortcuts portal")
}

impl Hearing for Portal {
    fn listen(&mut self, heed: Heed, listener: Listener) -> Result<()> {
        chords::require_only_keys(heed)?;
        self.shortcuts.as_mut().ok_or_else(missing)?.listener = Some(listener);
        Ok(())
    }

    fn reserve(&mut self, keys: &[(Hotkey, &str)]) -> Result<()> {
        let shortcuts = self.shortcuts.as_mut().ok_or_else(missing)?;
        // The desktop remembers its choice by name, so another key needs another name.
        let names = Vec::from_iter(
            keys.iter().map(|(key, purpose)| format!("{purpose} {key}").replace(' ', "-")),
        );
        let heard =
            Vec::from_iter(names.iter().cloned().zip(keys.iter().map(|(key, _)| Chord::of(*key))));
        if let Some(mut listener) = shortcuts.listener.take() {
            self.bus.on_shortcut(move |name| {
                if let Some((_, Some(chord))) = heard.iter().find(|(known, _)| known == name) {
                    chord.tell(&mut listener);
                }
            });
        }
        let given = bind(&mut self.bus, &names, keys)
            .map_err(|failure| refusals::no_stop_key(failure.message))?;
        let bound = names.iter().zip(keys).filter_map(|(name, &(proposed, purpose))| {
            let (_, properties) = given.iter().find(|(bound, _)| bound == name)?;
            let trigger: String = field(properties, "trigger_description")?;
            (!trigger.is_empty()).then(|| Shortcut { proposed, purpose: purpose.into(), trigger })
        });
        shortcuts.bound = Some(bound.collect());
        Ok(())
    }

    fn hears_every_key(&self) -> bool {
        false
    }

    fn can_hear(&self, key: Key) -> Result<()> {
        match &self.shortcuts.as_ref().ok_or_else(missing)?.bound {
            Some(bound) if bound.iter().all(|shortcut| shortcut.proposed.key() != Some(key)) => {
                Err(refusals::no_stop_key("the desktop has given it no shortcut"))
            }
            _ => Ok(()),
        }
    }
}

/// Returns the shortcuts that the desktop has made.
fn bind(
    bus: &mut Bus,
    names: &[String],
    keys: &[(Hotkey, &str)],
) -> Result<Vec<(String, Results)>> {
    let session = bus.create_session(GLOBAL_SHORTCUTS)?;
    let wanted = Vec::from_iter(names.iter().zip(keys).map(|(name, &(key, purpose))| {
        let description = ("description", format!("clickhost: {purpose}").into());
        let trigger = Chord::of(key).map(|chord| chord.portal_prefix() + &keysym_name(chord.key));
        (
            name,
            Options::from([description, ("preferred_trigger", trigger.unwrap_or_default().into())]),
        )
    }));
    let options = bus.options();
    Ok(match bus.request(GLOBAL_SHORTCUTS, "BindShortcuts", &(session, wanted, "", options))? {
        Answer::Given(results) => field(&results, "shortcuts").unwrap_or_default(),
        Answer::Cancelled | Answer::Failed => Vec::new(),
    })
}

fn keysym_name(key: Key) -> String {
    match (Keysym::new(keysym_of(key)).name(), key.0) {
        (Some(name), _) => name.trim_start_matches("XK_").into(),
        (None, Kind::Character(character)) => format!("U{:04X}", u32::from(character)),
        (None, Kind::Named(name)) => name.into(),
    }
}
