//! `clickhost record`.

use std::{
    fs::File,
    io::Write,
    path::Path,
    time::{Duration, Instant},
};

use super::{listening::Listening, terminal};
use crate::{
    Failure, Key, Status,
    bindings::Point,
    desktop::UserInput,
    failure::Result,
    journal::{Op, Record},
    printable,
};

const POLL: Duration = Duration::from_millis(20);
/// A mouse reports up to a thousand times a second, and playing that back would meet the rate limit.
const MOVE_SPACING: Duration = Duration::from_millis(10);

struct Recorder {
    start: Instant,
    lines: String,
    actions: u64,
    pointer: Option<Point>,
    last_move: Instant,
    unwritten_move: Option<(Instant, Point)>,
    /// The release of each key and button that is down.
    releases: Vec<Op>,
}

pub fn record(path: &Path, force: bool, stop_key: Key) -> Result<Status> {
    if path.is_file() && !force {
        return Err(Failure::unwritable(path, "it exists").with_help("--force replaces it"));
    }
    let mut listening = Listening::start(stop_key)?;
    let mut file = File::create(path).map_err(|error| Failure::unwritable(path, error))?;
    let start = Instant::now();
    let mut recorder = Recorder {
        start,
        lines: String::new(),
        actions: 0,
        pointer: None,
        last_move: start,
        unwritten_move: None,
        releases: Vec::new(),
    };
    recorder.write(start, Op::start(None, None));
    recorder.hear(start, UserInput::Pointer(listening.desktop.pointer()?));
    terminal::remark(
        "recording",
        &format!("everything that you click and type, in any window, until {}", stop_key.label()),
    );
    let mut is_stopped = false;
    while !is_stopped {
        is_stopped = listening.control.sleep(POLL).is_err();
        listening.inputs.try_iter().for_each(|(time, input)| recorder.hear(time, input));
        if is_stopped {
            recorder.end();
        }
        file.write_all(std::mem::take(&mut recorder.lines).as_bytes())
            .map_err(|error| Failure::unwritable(path, error))?;
    }
    let (actions, time) =
        (printable::count(recorder.actions, "action"), printable::duration(start.elapsed()));
    let status = listening.finish();
    terminal::remark("recorded", &format!("{actions} in {time}, as {}", path.display()));
    status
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
            UserInput::Key { key, down } => self.edge(time, down, |down| Op::key(key, down)),
            UserInput::Button { button, down } => {
                self.edge(time, down, |down| Op::button(button, down))
            }
            UserInput::Scroll { down } => {
                self.act(time, Op::Scroll { dy: if down { 1 } else { -1 } })
            }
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

    fn end(&mut self) {
        let now = Instant::now();
        self.write_move();
        while let Some(release) = self.releases.pop() {
            self.act(now, release);
        }
        self.write(now, Op::End { status: 0 });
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
            self.act(time, Op::Move { x: point.x, y: point.y });
        }
    }

    fn write(&mut self, time: Instant, op: Op) {
        self.lines +=
            &Record::new(time.duration_since(self.start).as_micros() as u64, op, None).json_line();
    }
}
