//! One line of a trace. `docs/formats.md` describes the format.

use serde::Serialize;

use crate::{
    bindings::{Instant, Location, Point, Rect, WindowChange},
    desktop::{Key, MouseButton, Notch},
    text::printable,
};

const TRACE_FORMAT: u32 = 1;

#[derive(Clone, Serialize)]
pub struct Record {
    /// Milliseconds since the script started.
    pub t: f64,
    #[serde(flatten)]
    pub op: Op,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub file: String,
}

#[derive(Clone, PartialEq, Serialize)]
#[serde(tag = "op", rename_all = "lowercase")]
pub enum Op {
    Start {
        format: u32,
        #[serde(skip_serializing_if = "Option::is_none")]
        dialect: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        seed: Option<u64>,
        /// The client area of the window that a recording was made in.
        #[serde(skip_serializing_if = "Option::is_none")]
        area: Option<(i32, i32, u32, u32)>,
    },
    Move {
        x: i32,
        y: i32,
        /// How far, if the move was relative.
        #[serde(skip_serializing_if = "Option::is_none")]
        by: Option<[i32; 2]>,
    },
    Button {
        button: &'static str,
        down: bool,
    },
    Key {
        key: String,
        down: bool,
    },
    Text {
        text: String,
    },
    Scroll {
        dy: i32,
        #[serde(skip_serializing_if = "is_zero")]
        dx: i32,
    },
    Window {
        action: &'static str,
        #[serde(skip_serializing_if = "Option::is_none")]
        title: Option<String>,
        id: Option<u32>,
        #[serde(skip_serializing_if = "Option::is_none")]
        area: Option<(i32, i32, u32, u32)>,
    },
    Clipboard {
        action: &'static str,
    },
    Exec {
        program: String,
        arguments: Vec<String>,
        ok: bool,
    },
    Joined {
        program: String,
        status: i32,
    },
    Feed {
        name: String,
        value: serde_json::Value,
    },
    Save {
        key: String,
        bytes: usize,
    },
    Remove {
        key: String,
    },
    Sound {
        rate: u32,
        channels: u8,
        frames: usize,
    },
    Stage {
        width: u32,
        height: u32,
    },
    Ask {
        message: String,
    },
    Notice {
        text: String,
    },
    Attention,
    Pause,
    Resume,
    Swap {
        ok: bool,
        paused_ms: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: Option<String>,
    },
    End {
        status: u8,
    },
}

impl Record {
    pub fn new(time: Instant, op: Op, at: Option<&Location>) -> Self {
        let at = at.filter(|at| at.line > 0);
        Self {
            t: time as f64 / 1000.0,
            op,
            line: at.map(|at| at.line),
            file: at.map(|at| at.file.clone()).unwrap_or_default(),
        }
    }

    pub fn json_line(&self) -> String {
        printable::json(&serde_json::to_string(self).unwrap_or_default()).into_owned() + "\n"
    }
}

impl Op {
    pub fn start(dialect: Option<&str>, seed: Option<u64>) -> Self {
        Self::Start { format: TRACE_FORMAT, dialect: dialect.map(String::from), seed, area: None }
    }

    pub fn recording_start(window: Option<Rect>) -> Self {
        let area = window.map(|area| (area.x, area.y, area.width, area.height));
        Self::Start { format: TRACE_FORMAT, dialect: None, seed: None, area }
    }

    pub fn move_to(Point { x, y }: Point) -> Self {
        Self::Move { x, y, by: None }
    }

    pub fn notch(notch: Notch) -> Self {
        let (dx, dy) = notch.offset();
        Self::Scroll { dy, dx }
    }

    pub fn button(button: MouseButton, down: bool) -> Self {
        Self::Button { button: button.name(), down }
    }

    pub fn key(key: Key, down: bool) -> Self {
        Self::Key { key: key.to_string(), down }
    }

    pub fn window(action: &'static str, title: Option<&str>, id: Option<u32>) -> Self {
        Self::Window { action, title: title.map(String::from), id, area: None }
    }

    pub fn alteration(id: Option<u32>, change: WindowChange) -> Self {
        let (action, title, area) = match change {
            WindowChange::Place(Rect { x, y, width, height }) => {
                ("place", None, Some((x, y, width, height)))
            }
            WindowChange::Rename(title) => ("rename", Some(title), None),
            WindowChange::Minimize => ("minimize", None, None),
            WindowChange::Maximize => ("maximize", None, None),
            WindowChange::Restore => ("restore", None, None),
        };
        Self::Window { action, title, id, area }
    }
}

fn is_zero(number: &i32) -> bool {
    *number == 0
}
