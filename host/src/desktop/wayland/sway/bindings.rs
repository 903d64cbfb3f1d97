//! Hearing keys through bindings. Each names a layout and holds on a locked screen, so sway prefers
//! it to the user's own binding of that key, yet keeps both: there is nothing to put back.

use std::{
    net::Shutdown,
    os::unix::net::UnixStream,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
};

use serde_json::Value;

use super::ipc::{self, Ipc, Request, items};
use crate::{
    control::lock,
    desktop::{
        Key, Listener, UserInput, broken,
        keys::Kind,
        wayland::{
            chords::Chord,
            debts::Debt,
            evdev::{self, XKB_OFFSET},
        },
        x11::keysyms::keysym_of,
    },
    failure::Result,
    os,
};

/// Runs share their bindings, so one that ends tells the others to make theirs again.
const UNBOUND: &str = "clickhost has unbound its keys";

pub struct Bindings {
    shared: Arc<Shared>,
    events: Option<UnixStream>,
}

struct Shared {
    ipc: Ipc,
    bound: Mutex<Bound>,
    has_reloaded: AtomicBool,
}

#[derive(Default)]
struct Bound {
    chords: Vec<Chord>,
    /// The commands that take the bindings away.
    undoing: String,
}

impl Bindings {
    pub fn new(ipc: Ipc) -> Self {
        let shared = Shared { ipc, bound: Mutex::default(), has_reloaded: AtomicBool::new(false) };
        Self { shared: Arc::new(shared), events: None }
    }

    pub fn listen(&mut self, mut listener: Listener) -> Result<()> {
        let mut events = self.shared.ipc.subscribe(r#"["binding", "tick", "workspace"]"#)?;
        self.events = Some(events.try_clone().map_err(broken)?);
        let shared = self.shared.clone();
        os::start_thread(move || {
            while let Ok(event) = ipc::receive(&mut events) {
                match shared.handle(&event) {
                    Ok(None) => {}
                    Ok(Some(chord)) => chord.tell(&mut listener),
                    Err(_) => break,
                }
            }
            if !lock(&shared.bound).chords.is_empty() {
                listener(UserInput::Lost);
            }
        })?;
        Ok(())
    }

    /// Further modifiers do not matter.
    pub fn bind(&mut self, chords: &[Chord]) -> Result<()> {
        for chord in chords.iter().copied().flat_map(Chord::supersets) {
            let bound = &mut lock(&self.shared.bound).chords;
            bound.extend((!bound.contains(&chord)).then_some(chord));
        }
        self.shared.bind()
    }

    /// Whether sway has read its configuration again since this was last asked.
    pub fn take_reload(&self) -> bool {
        self.shared.has_reloaded.swap(false, Ordering::Relaxed)
    }
}

impl Drop for Bindings {
    fn drop(&mut self) {
        let Bound { undoing, .. } = std::mem::take(&mut *lock(&self.shared.bound));
        if !undoing.is_empty() {
            unbind(&self.shared.ipc, &undoing);
            self.shared.debt(&undoing).settle();
        }
        if let Some(events) = &self.events {
            let _ = events.shutdown(Shutdown::Both);
        }
    }
}

pub fn unbind(ipc: &Ipc, undoing: &str) {
    let _ = ipc.run(undoing);
    let _ = ipc.ask(Request::Tick, UNBOUND);
}

impl Shared {
    /// Returns the chord that the event reports.
    fn handle(&self, event: &Value) -> Result<Option<Chord>> {
        let has_reloaded = event["change"] == "reload";
        self.has_reloaded.fetch_or(has_reloaded, Ordering::Relaxed);
        if has_reloaded || event["payload"] == UNBOUND {
            self.bind()?;
        }
        let is_reported = |chord: &Chord| event["binding"]["command"] == report(*chord);
        Ok(lock(&self.bound).chords.iter().copied().find(is_reported))
    }

    /// A binding holds for one mode, one layout and exactly its modifiers.
    fn bind(&self) -> Result<()> {
        let mut bound = lock(&self.bound);
        if bound.chords.is_empty() {
            return Ok(());
        }
        let (modes, layouts) = (self.ipc.ask(Request::BindingModes, "")?, self.layouts()?);
        let (mut doing, mut undoing) = (Vec::new(), Vec::new());
        for mode in items(&modes).iter().filter_map(Value::as_str).map(quote) {
            for &chord in &bound.chords {
                let (held, (command, name)) = (chord.sway_prefix(), trigger(chord.key));
                for layout in &layouts {
                    let binding =
                        format!("{command} --no-warn --locked --inhibited {layout}+{held}{name}");
                    doing.push(format!("mode {mode} {binding} {}", report(chord)));
                    undoing.push(format!("mode {mode} un{binding}"));
                }
            }
        }
        let old = std::mem::replace(&mut bound.undoing, undoing.join(";"));
        self.debt(&bound.undoing).owe();
        if old != bound.undoing {
            self.debt(&old).settle();
        }
        self.ipc.run(&doing.join(";"))
    }

    fn debt<'a>(&'a self, undoing: &'a str) -> Debt<'a> {
        Debt::Bindings { socket: &self.ipc.path, undoing }
    }

    /// The fourth is left to scripts, except on a real keyboard that has so many.
    fn layouts(&self) -> Result<Vec<String>> {
        let inputs = self.ipc.ask(Request::Inputs, "")?;
        let crowded =
            items(&inputs).iter().filter(|input| items(&input["xkb_layout_names"]).len() > 3);
        let fourth = crowded
            .filter_map(|input| input["identifier"].as_str())
            .filter(|device| !device.contains("virtual_keyboard"))
            .map(|device| format!("{} Group4", quote(&format!("--input-device={device}"))));
        Ok((1..=3).map(|layout| format!("Group{layout}")).chain(fourth).collect())
    }
}

/// The symbols of the number pad depend on Num Lock, and those of F13 and beyond are usually others.
fn trigger(key: Key) -> (&'static str, String) {
    let is_beyond_f12 = |name: &str| name.strip_prefix('f').and_then(|n| n.parse().ok()) > Some(12);
    match (key.0, evdev::place_of(key)) {
        (Kind::Named(name), Some(place)) if name.starts_with("numpad") || is_beyond_f12(name) => {
            ("bindcode", (place.code + XKB_OFFSET).to_string())
        }
        _ => ("bindsym", format!("{:#x}", keysym_of(key))),
    }
}

fn report(chord: Chord) -> String {
    format!("nop clickhost {}{:#x}", chord.sway_prefix(), keysym_of(chord.key))
}

fn quote(text: &str) -> String {
    if text.contains('"') { format!("'{text}'") } else { format!("\"{text}\"") }
}
