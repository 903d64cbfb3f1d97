//! The countdown and the status line of a real run, which share the terminal with the script's output.

use std::{
    io::{self, IsTerminal, Write},
    sync::{Arc, Mutex, atomic::Ordering},
    time::{Duration, Instant},
};

use super::terminal::{self, ERASE_LINE};
use crate::{
    control::{Control, lock},
    gate::HeardKeys,
    journal::Gauges,
    os,
    text::printable,
};

const BELL: u8 = 7;
const REFRESH: Duration = Duration::from_millis(250);

/// The terminal's last row. Clones share it.
#[derive(Clone, Default)]
pub struct StatusLine(Arc<Mutex<Row>>);

#[derive(Default)]
struct Row {
    shown: String,
    /// The script has printed part of a line, which the status must not overwrite.
    is_taken: bool,
    is_closed: bool,
}

/// Erases the status before it writes.
struct Sharing<W> {
    stream: W,
    status: StatusLine,
}

impl StatusLine {
    pub fn share<W: Write + IsTerminal + Send + 'static>(
        &self,
        stream: W,
    ) -> Box<dyn Write + Send> {
        if stream.is_terminal() {
            Box::new(Sharing { stream, status: self.clone() })
        } else {
            Box::new(stream)
        }
    }

    /// Counts down unless the run is stopped, which its first step then reports.
    pub fn count_down(&self, delay: Duration, control: &Control, keys: HeardKeys) {
        let start = Instant::now();
        while let Some(left) = delay.checked_sub(start.elapsed()).filter(|left| !left.is_zero()) {
            self.show(&format!(
                "starting in {} s · {} cancels",
                left.as_secs_f64().ceil(),
                stop_label(keys)
            ));
            if control.sleep(left.min(REFRESH)).is_err() {
                break;
            }
        }
    }

    /// Keeps the status up to date until the run is stopped.
    pub fn follow(&self, gauges: Arc<Gauges>, control: Control, keys: HeardKeys) {
        let status = self.clone();
        let _ = os::start_thread(move || {
            let (mut elapsed, mut last) = (Duration::ZERO, Instant::now());
            while control.sleep(REFRESH).is_ok() {
                let since = std::mem::replace(&mut last, Instant::now()).elapsed();
                let (state, offer) =
                    if control.is_paused() { ("paused", "resumes") } else { ("running", "pauses") };
                elapsed += if control.is_paused() { Duration::ZERO } else { since };
                let (seconds, line) = (elapsed.as_secs(), gauges.line.load(Ordering::Relaxed));
                status.show(&format!(
                    "{state} {}:{:02} · {}{} · {} stops{}",
                    seconds / 60,
                    seconds % 60,
                    printable::count(gauges.actions.load(Ordering::Relaxed), "action"),
                    if line > 0 { format!(" · line {line}") } else { String::new() },
                    stop_label(keys),
                    keys.pause.map(|key| format!(", {key} {offer}")).unwrap_or_default(),
                ));
            }
        });
    }

    /// Leaves the cursor at the start of an empty row.
    pub fn close(&self) {
        let mut row = lock(&self.0);
        row.is_closed = true;
        row.erase();
        if std::mem::take(&mut row.is_taken) {
            terminal::say("\n");
        }
    }

    fn show(&self, text: &str) {
        let mut row = lock(&self.0);
        if terminal::is_live(&io::stderr()) && !row.is_taken && !row.is_closed && row.shown != text
        {
            terminal::say(&format!(
                "{ERASE_LINE}{}",
                terminal::stderr_paint().with("2", &terminal::fit(text))
            ));
            row.shown = text.into();
        }
    }
}

fn stop_label(keys: HeardKeys) -> String {
    keys.stop.map_or_else(|| "Ctrl-C".into(), |key| key.to_string())
}

impl Row {
    fn erase(&mut self) {
        if !std::mem::take(&mut self.shown).is_empty() {
            terminal::say(ERASE_LINE);
        }
    }
}

impl<W: Write> Write for Sharing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut row = lock(&self.status.0);
        row.erase();
        self.stream.write_all(bytes).and_then(|()| self.stream.flush())?;
        row.is_taken =
            bytes.iter().rfind(|byte| **byte != BELL).map_or(row.is_taken, |last| *last != b'\n');
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
