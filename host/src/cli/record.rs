//! `clickhost record`.

use std::{
    fs::File,
    io::{
        Write, {self},
    },
    path::Path,
    time::{Duration, Instant},
};

use super::{listening::Listening, target::Target, terminal};
use crate::{
    bindings::Point,
    data::folders,
    desktop::{Key, UserInput},
    failure::{Failure, Result, Status},
    journal::{Op, Record},
    text::printable,
};

const POLL: Duration = Duration::from_millis(20);
/// A mouse reports up to a thousand times a second, and playing that back would meet the rate limit.
const MOVE_SPACING: Duration = Duration::from_millis(10);

/// From Ctrl-C in the terminal to the signal.
const SIGNAL_DELAY: Duration = Duration::from_millis(500);

struct Recorder {
    start: Instant,
    lines: String,
    actions: u64,
    pointer: Option<Point>,
    last_move: Instant,
    unwritten_move: Option<(Instant, Point)>,
    /// The release of each key and button that is down.
    releases: Vec<Op>,
    /// Where in `lines` Control last went down, and when it was last in use. If Ctrl-C ends the
    /// recording, that chord is no part of it.
    control_chord: Option<(usize, Instant)>,
}

pub fn record(target: &Target, path: &Path, force: bool, stop_key: Key) -> Result<Status> {
    if path.is_file() && !force {
        return Err(Failure::unwritable(path, "it exists").with_help("--force replaces it"));
    }
    let mut listening = Listening::start("record", target, stop_key)?;
    let mut file = create_private(path).map_err(|error| Failure::unwritable(path, error))?;
    let start = Instant::now();
    let mut recorder = Recorder {
        start,
        lines: String::new(),
        actions: 0,
        pointer: None,
        last_move: start,
        unwritten_move: None,
        releases: Vec::new(),
        control_chord: None,
    };
    recorder.write(start, Op::start(None, None));
    recorder.hear(start, UserInput::Pointer(listening.desktop.pointer()?.position()?));
    let place =
        target.private_desktop().map_or("in any window".into(), |name| format!("on {name}"));
    terminal::remark(
        "recording",
        &format!("everything that you click and type, {place}, until {}", stop_key.label()),
    );
    let mut is_stopped = false;
    while !is_stopped {
        let stop = listening.control.sleep(POLL).err();
        is_stopped = stop.is_some();
        listening.inputs.try_iter().for_each(|(time, input)| recorder.hear(time, input));
        if let Some(stop) = stop {
            recorder.end(stop.status);
        }
        file.write_all(recorder.take_lines().as_bytes())
            .map_err(|error| Failure::unwritable(path, error))?;
    }
    let (actions, time) =
        (printable::count(recorder.actions, "action"), printable::duration(start.elapsed()));
    let status = listening.finish();
    terminal::remark("recorded", &format!("{actions} in {time}, as {}", path.display()));
    status
}

/// A recording holds whatever was typed, passwords too.
fn create_private(path: &Path) -> io::Result<File> {
    if path.exists() && !path.is_file() {
        return File::create(path);
    }
    Ok(tempfile::NamedTempFile::new_in(folders::parent(path))?.persist(path)?)
}

impl Recorder {
    fn hear(&mut self, time: Instant, input: UserInput) {
        match input {
            UserInput::Pointer(point) => {
                self.unwritten_move = Some((time, point));
                if self.pointer.is_none() || time.duration_since(self.last_move) >= MOVE_SPACING {
                    self.write_move();
                }
            }
            UserInput::Key { key, down } => {
                if key == Key::CONTROL && (down || self.control_chord.is_some()) {
                    self.write_move();
                    let start = self
                        .control_chord
                        .filter(|_| !down || self.holds_control())
                        .map_or(self.lines.len(), |(start, _)| start);
                    self.control_chord = Some((start, time));
                }
                self.edge(time, down, |down| Op::key(key, down));
            }
            UserInput::Button { button, down } => {
                self.edge(time, down, |down| Op::button(button, down))
            }
            UserInput::Scroll(notch) => self.act(time, Op::notch(notch)),
            UserInput::Lost => {}
        }
    }

    /// Leaves out the release of the Enter that started the recording, and a held key's repeats.
    fn edge(&mut self, time: Instant, down: bool, op: impl Fn(bool) -> Op) {
        match (self.releases.iter().position(|release| *release == op(false)), down) {
            (None, true) => self.releases.push(op(false)),
            (Some(index), false) => drop(self.releases.remove(index)),
            _ => return,
        }
        self.act(time, op(down));
    }

    fn holds_control(&self) -> bool {
        self.releases.contains(&Op::key(Key::CONTROL, false))
    }

    /// The lines that can no longer be taken back.
    fn take_lines(&mut self) -> String {
        if self
            .control_chord
            .is_some_and(|(_, time)| self.holds_control() || time.elapsed() < SIGNAL_DELAY)
        {
            return String::new();
        }
        self.control_chord = None;
        std::mem::take(&mut self.lines)
    }

    fn end(&mut self, status: Status) {
        let now = Instant::now();
        self.write_move();
        if let Some((start, _)) = self.control_chord.take().filter(|_| status == Status::Stopped) {
            self.lines.truncate(start);
            self.releases.retain(
                |release| !matches!(release, Op::Key { key, .. } if key == "control" || key == "c"),
            );
        }
        while let Some(release) = self.releases.pop() {
            self.act(now, release);
        }
        self.write(now, Op::End { status: status.code() });
    }

    fn act(&mut self, time: Instant, op: Op) {
        self.write_move();
        self.actions += 1;
        self.write(time, op);
    }

    fn write_move(&mut self) {
        if let Some((time, point)) =
            self.unwritten_move.take().filter(|(_, point)| self.pointer != Some(*point))
        {
            (self.pointer, self.last_move) = (Some(point), time);
            self.act(time, Op::move_to(point));
        }
    }

    fn write(&mut self, time: Instant, op: Op) {
        self.lines +=
            &Record::new(time.duration_since(self.start).as_micros() as u64, op, None).json_line();
    }
}
