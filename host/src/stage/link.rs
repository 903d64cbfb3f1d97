//! What passes between the script's thread and the window's.

use std::sync::{Arc, Mutex, mpsc};

use crate::{
    bindings::{Point, Rgb, StageEvent},
    control::Control,
};

/// What the script's thread and the window's thread both see.
pub struct Shared {
    pub size: (u32, u32),
    pub control: Control,
    pub next_frame: Mutex<Option<Vec<Rgb>>>,
    pub events: Mutex<Vec<StageEvent>>,
}

pub enum Request {
    Open {
        stage: Arc<Shared>,
        title: String,
        center: Point,
        reply: mpsc::Sender<Result<(), String>>,
    },
    Show(Arc<Shared>),
    Close(Arc<Shared>),
}
