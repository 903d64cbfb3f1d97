//! Reads a scenario. `docs/formats.md` describes the format.

use std::{collections::HashMap, path::Path, sync::Arc};

use encoding_rs::Encoding;
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::{
    bindings::{Button, Instant, Point, Rect, StageEvent},
    data::{feed, folders},
    desktop::Key,
    failure::{Result, Status},
    pixels::picture::Picture,
    policy::limits,
    text::{encoding, json_lines, printable},
};

#[derive(Default)]
pub struct Scenario {
    /// In the order of their times.
    pub(super) steps: Vec<Step>,
    pub guess_note: Option<String>,
}

pub struct Step {
    pub due: Instant,
    pub change: Change,
}

pub enum Change {
    Fill(Rect, [u8; 3]),
    Input(StageEvent),
    Feed(Vec<(String, String)>),
    Window(String, Rect),
    Picture(Arc<Picture>, Point),
    Clipboard(String),
    Answer(String),
}

/// The pictures that a scenario names, each read once.
struct Pictures<'a> {
    folder: &'a Path,
    read: HashMap<String, Arc<Picture>>,
}

impl Pictures<'_> {
    fn get(&mut self, name: String) -> Result<Arc<Picture>, String> {
        if let Some(picture) = self.read.get(&name) {
            return Ok(picture.clone());
        }
        let path = self.folder.join(name.replace('\\', "/"));
        let picture = Arc::new(Picture::read_png(&path).map_err(|failure| failure.message)?);
        self.read.insert(name, picture.clone());
        if self.read.values().map(|picture| picture.area().pixel_count()).sum::<u64>()
            > limits::SCAN_PIXELS
        {
            let most = printable::count(limits::SCAN_PIXELS, "pixel");
            return Err(format!("a scenario's pictures may have {most} in all"));
        }
        Ok(picture)
    }
}

type Area = (i32, i32, u32, u32);

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object such as {\"t\":0,\"pointer\":[10,20]}")]
struct Line {
    t: f64,
    fill: Option<Area>,
    rgb: Option<[u8; 3]>,
    pointer: Option<(i32, i32)>,
    button: Option<String>,
    key: Option<String>,
    down: Option<bool>,
    feed: Option<Map<String, Value>>,
    window: Option<String>,
    area: Option<Area>,
    picture: Option<String>,
    at: Option<(i32, i32)>,
    clipboard: Option<String>,
    answer: Option<String>,
}

pub fn read(path: &Path, chosen: Option<&'static Encoding>) -> Result<Scenario> {
    let bad = |line: usize, cause: String| {
        Status::Usage.because(format!(
            "{}:{line}: cannot use this line of the scenario: {cause}",
            path.display()
        ))
    };
    let bytes = limits::read_at_most(path, limits::SCRIPT_BYTES, "a scenario")?;
    let decoded =
        encoding::decode_companion(&bytes, chosen).map_err(|error| bad(error.line, error.cause))?;
    let mut steps = Vec::new();
    let mut pictures = Pictures { folder: folders::parent(path), read: HashMap::new() };
    for (number, line) in (1..).zip(decoded.text.lines()) {
        let parsed = json_lines::parse::<Line>(line)
            .and_then(|line| line.map(|line| line.into_steps(&mut pictures)).transpose());
        steps.extend(parsed.map_err(|cause| bad(number, cause))?.into_iter().flatten());
    }
    steps.sort_by_key(|step| step.due);
    Ok(Scenario {
        steps,
        guess_note: decoded.guessed.map(|guessed| encoding::guess_note(path.display(), guessed)),
    })
}

impl Line {
    fn into_steps(self, pictures: &mut Pictures) -> Result<Vec<Step>, String> {
        if self.t < 0.0 {
            return Err("`t` is negative".into());
        }
        let rect = |(x, y, width, height): Area| Rect { x, y, width, height };
        let is_down = || self.down.ok_or("`button` and `key` need `down`");
        let mut changes = Vec::new();
        if let Some(area) = self.fill {
            changes.push(Change::Fill(rect(area), self.rgb.ok_or("`fill` needs `rgb`")?));
        }
        if let Some((x, y)) = self.pointer {
            changes.push(Change::Input(StageEvent::Pointer(Point { x, y })));
        }
        if let Some(name) = &self.button {
            let button = Button::ALL
                .into_iter()
                .find(|button| button.name().eq_ignore_ascii_case(name))
                .ok_or("`button` is left, right or middle")?;
            changes.push(Change::Input(if is_down()? {
                StageEvent::ButtonDown(button)
            } else {
                StageEvent::ButtonUp(button)
            }));
        }
        if let Some(name) = &self.key {
            let key = name.parse::<Key>().map_err(|failure| failure.message)?.to_string();
            changes.push(Change::Input(if is_down()? {
                StageEvent::KeyDown(key)
            } else {
                StageEvent::KeyUp(key)
            }));
        }
        if let Some(values) = self.feed {
            changes.push(Change::Feed(feed::values_of(values)?));
        }
        if let Some(title) = self.window {
            changes.push(Change::Window(title, rect(self.area.ok_or("`window` needs `area`")?)));
        }
        if let Some(name) = self.picture {
            let (x, y) = self.at.ok_or("`picture` needs `at`")?;
            changes.push(Change::Picture(pictures.get(name)?, Point { x, y }));
        }
        changes.extend(self.clipboard.map(Change::Clipboard));
        changes.extend(self.answer.map(Change::Answer));
        if changes.is_empty() {
            return Err(
                "it has none of `fill`, `picture`, `pointer`, `button`, `key`, `feed`, `window`, `clipboard` and `answer`".into()
            );
        }
        Ok(changes
            .into_iter()
            .map(|change| Step { due: (self.t * 1000.0).round() as Instant, change })
            .collect())
    }
}
