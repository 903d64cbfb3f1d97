//! A program that fills a monitor and notes what it receives, in that monitor's pixels.
//!
//! It is 16 32 48 until the left button has been pressed, and then 0 160 0. The pixel at 301, 203 is
//! 255 0 255, and its cursor is a red square.

use std::{
    path::Path,
    sync::{Arc, Mutex, MutexGuard},
    thread,
};

use super::{
    notes::Notes,
    window::{Drawing, Window},
};
use crate::support::eventually;

pub struct Witness(Arc<Mutex<Notes>>);

impl Witness {
    pub fn open(socket: &Path, monitor: usize, scale: f64, drawing: Drawing) -> Self {
        let witness = Self(Arc::default());
        let (connection, notes) = (super::connect(socket), witness.0.clone());
        // It ends with the compositor.
        thread::spawn(move || Window::run(&connection, monitor, scale, drawing, notes));
        witness.until("it is shown", |notes| notes.is_shown);
        witness
    }

    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        self.0.lock().unwrap()
    }

    #[track_caller]
    pub fn until(&self, what: &str, holds: impl Fn(&Notes) -> bool) {
        eventually(what, || holds(&self.notes()));
    }

    /// Exactly these, since the last call.
    #[track_caller]
    pub fn receives(&self, events: &[&str]) {
        self.until(&format!("{events:?} arrive"), |notes| {
            notes.events.len() >= events.len()
                || !notes.events.iter().eq(&events[..notes.events.len()])
        });
        let received = std::mem::take(&mut self.notes().events);
        assert_eq!(received, events);
    }

    #[track_caller]
    pub fn reads(&self, text: &str) {
        self.until(&format!("{text} arrives"), |notes| {
            notes.text.len() >= text.len() || !text.starts_with(&notes.text)
        });
        let received = std::mem::take(&mut self.notes().text);
        assert_eq!(received, text);
    }
}
