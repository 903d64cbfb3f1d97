//! The mouse on X11.

use std::{
    collections::HashMap,
    sync::Arc,
    time::{Duration, Instant},
};

use x11rb::protocol::xproto::{
    BUTTON_PRESS_EVENT, BUTTON_RELEASE_EVENT, ConnectionExt, EventMask, MOTION_NOTIFY_EVENT,
};

use super::{
    buttons::{self, ButtonMap, WHEEL_DOWN, WHEEL_UP},
    pointer_lag::PointerLag,
    server::{Change, Server},
};
use crate::{
    bindings::{Button, Point},
    desktop::{Pointer, Stroke},
    failure::{Result, Status},
};

/// No event tells that a window manager has started, or that one device's buttons have changed.
const SETUP_LIFETIME: Duration = Duration::from_millis(100);

pub struct XPointer {
    server: Arc<Server>,
    setup: Option<Setup>,
    /// The physical button that was pressed for each held one, since the map may change before the release.
    held: HashMap<u8, u8>,
    lag: PointerLag,
}

struct Setup {
    read_at: Instant,
    device: Option<u16>,
    buttons: ButtonMap,
    has_window_manager: bool,
}

impl XPointer {
    pub fn new(server: Arc<Server>) -> Self {
        Self { server, setup: None, held: HashMap::new(), lag: PointerLag::default() }
    }

    fn setup(&mut self) -> Result<&Setup> {
        let has_changed = self.server.take_change(Change::Buttons);
        let device = match self.setup.take() {
            Some(setup) if !has_changed && setup.read_at.elapsed() < SETUP_LIFETIME => {
                return Ok(self.setup.insert(setup));
            }
            Some(setup) => setup.device,
            None => {
                let mut devices = self.server.devices()?.into_iter();
                devices
                    .find(|device| device.is_synthetic && !device.is_keyboard)
                    .map(|device| device.id)
            }
        };
        let root = self.server.connection.get_window_attributes(self.server.root)?;
        let buttons = ButtonMap::read(&self.server, device)?;
        let has_window_manager =
            root.reply()?.all_event_masks.contains(EventMask::SUBSTRUCTURE_REDIRECT);
        Ok(self.setup.insert(Setup {
            read_at: Instant::now(),
            device,
            buttons,
            has_window_manager,
        }))
    }

    /// A tap is one write: if a window manager lets an earlier click through while this one is down,
    /// the server merges the two.
    fn strike(&mut self, logical: u8, stroke: Stroke) -> Result<()> {
        let physical = match self.held.remove(&logical) {
            Some(physical) => physical,
            None => self.setup()?.buttons.physical(logical).ok_or_else(|| {
                Status::NoDesktop
                    .because(format!("the X server's pointer mapping has switched button {logical} off"))
                    .with_help("`xmodmap -pp` shows the mapping, and `xmodmap -e 'pointer = default'` resets it")
            })?,
        };
        self.lag.clicked();
        if stroke == Stroke::Press {
            self.held.insert(logical, physical);
        } else if self.setup.as_ref().is_some_and(|setup| setup.has_window_manager) {
            self.lag.released(logical);
        }
        for &down in stroke.edges() {
            let kind = if down { BUTTON_PRESS_EVENT } else { BUTTON_RELEASE_EVENT };
            self.server.fake(kind, physical, Point::ORIGIN)?;
        }
        self.server.send()
    }
}

impl Pointer for XPointer {
    fn position(&mut self) -> Result<Point> {
        let reply = self.server.connection.query_pointer(self.server.root)?.reply()?;
        Ok(self.lag.correct(Point { x: reply.root_x.into(), y: reply.root_y.into() }))
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        self.lag.moved(target);
        self.server.fake(MOTION_NOTIFY_EVENT, 0, target)?;
        self.server.send()
    }

    fn button(&mut self, button: Button, stroke: Stroke) -> Result<()> {
        self.strike(buttons::number_of(button), stroke)
    }

    fn scroll(&mut self, down: bool) -> Result<()> {
        self.strike(if down { WHEEL_DOWN } else { WHEEL_UP }, Stroke::Tap)
    }

    fn is_lagging(&mut self) -> Result<bool> {
        let server = &self.server;
        self.lag
            .is_release_queued(|| Ok(server.connection.query_pointer(server.root)?.reply()?.mask))
    }
}
