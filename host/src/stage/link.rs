//! What passes between the script's thread and the window's.

use std::sync::{Arc, Mutex, Weak, mpsc};

use crate::{
    bindings::{Point, Rgb, StageEvent},
    control::{Control, lock},
    failure::Failure,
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

/// Every stage that has been opened, for when the window thread can no longer say what became of them.
static STAGES: Mutex<Vec<Weak<Shared>>> = Mutex::new(Vec::new());

impl Shared {
    pub fn new(size: (u32, u32), control: Control) -> Arc<Self> {
        let stage = Arc::new(Self {
            size,
            control,
            next_frame: Mutex::default(),
            events: Mutex::default(),
        });
        let mut stages = lock(&STAGES);
        stages.retain(|stage| stage.strong_count() > 0);
        stages.push(Arc::downgrade(&stage));
        stage
    }
}

/// Ends the run of every stage.
pub fn lose_display() {
    for stage in lock(&STAGES).iter().filter_map(Weak::upgrade) {
        stage.control.stop_because(Failure::lost_desktop());
    }
}
