//! The mouse on X11.

use std::{
    collections::HashMap,
    sync::Arc,
    time::{Duration, Instant},
};

use x11rb::{
    NONE,
    connection::Connection,
    protocol::xproto::{BUTTON_PRESS_EVENT, ConnectionExt, EventMask, MOTION_NOTIFY_EVENT},
};

use super::{
    buttons::{self, ButtonMap},
    debt::Debt,
    grabs::GrabProbe,
    listener::{OwnPresses, Press},
    pointer_lag::PointerLag,
    server::{Change, Server},
};
use crate::{
    bindings::Point,
    desktop::{Device, MouseButton, Notch, Pointer},
    failure::{Result, Status},
};

/// No event tells that a window manager has started, or that one device's buttons have changed.
const SETUP_LIFETIME: Duration = Duration::from_millis(100);

const ABSOLUTE: u8 = 0;
const RELATIVE: u8 = 1;

pub struct XPointer {
    server: Arc<Server>,
    grabs: GrabProbe,
    setup: Option<Setup>,
    /// The physical button that was pressed for each held one, since the map may change before the release.
    held: HashMap<u8, u8>,
    lag: PointerLag,
    own_presses: OwnPresses,
}

struct Setup {
    read_at: Instant,
    device: Option<u16>,
    buttons: ButtonMap,
    has_window_manager: bool,
}

impl XPointer {
    pub fn new(server: Arc<Server>, grabs: GrabProbe, own_presses: OwnPresses) -> Self {
        Self {
            server,
            grabs,
            setup: None,
            held: HashMap::new(),
            lag: PointerLag::default(),
            own_presses,
        }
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

    fn queue(&mut self, logical: u8, down: bool) -> Result<()> {
        let physical = match self.held.remove(&logical) {
            Some(physical) => physical,
            None => self.setup()?.buttons.physical(logical).ok_or_else(|| {
                Status::NoDesktop
                    .because(format!("the X server's pointer mapping has switched button {logical} off"))
                    .with_help("`xmodmap -pp` shows the mapping, and `xmodmap -e 'pointer = default'` resets it")
            })?,
        };
        self.lag.clicked();
        if down {
            self.held.insert(logical, physical);
            Debt::Button(physical).owe(&self.server);
            self.own_presses.announce(Press::Button(physical));
            return self.server.fake(BUTTON_PRESS_EVENT, physical, Point::ORIGIN);
        }
        if self.setup.as_ref().is_some_and(|setup| setup.has_window_manager) {
            self.lag.released(logical);
        }
        Debt::Button(physical).pay(&self.server)
    }
}

impl Pointer for XPointer {
    fn position(&mut self) -> Result<Point> {
        let reply = self.server.connection.query_pointer(self.server.root)?.reply()?;
        Ok(self.lag.correct(Point { x: reply.root_x.into(), y: reply.root_y.into() }))
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        self.lag.moved(target);
        // XTEST moves the pointer on whichever screen it is.
        if self.is_away()? {
            self.server.connection.warp_pointer(
                NONE,
                self.server.root,
                0,
                0,
                0,
                0,
                target.x as i16,
                target.y as i16,
            )?;
        }
        self.server.fake(MOTION_NOTIFY_EVENT, ABSOLUTE, target)?;
        self.server.send()
    }

    /// The server does not accelerate XTEST's motion.
    fn move_by(&mut self, mut offset: Point) -> Result<()> {
        self.lag.moved_somewhere();
        loop {
            let [x, y] =
                [offset.x, offset.y].map(|part| part.clamp(i16::MIN.into(), i16::MAX.into()));
            self.server.fake(MOTION_NOTIFY_EVENT, RELATIVE, Point { x, y })?;
            offset = offset.minus(Point { x, y });
            if offset == Point::ORIGIN {
                return self.server.send();
            }
        }
    }

    fn is_captured(&mut self) -> Result<bool> {
        self.grabs.is_grabbed(&self.server, Device::Pointer)
    }

    fn is_away(&mut self) -> Result<bool> {
        let connection = &self.server.connection;
        Ok(connection.setup().roots.len() > 1
            && !connection.query_pointer(self.server.root)?.reply()?.same_screen)
    }

    fn button(&mut self, button: MouseButton, down: bool) -> Result<()> {
        self.queue(buttons::number_of(button), down)?;
        self.server.send()
    }

    fn scroll(&mut self, notch: Notch) -> Result<()> {
        [true, false]
            .into_iter()
            .try_for_each(|down| self.queue(buttons::number_of_notch(notch), down))?;
        self.server.send()
    }

    fn is_lagging(&mut self) -> Result<bool> {
        let server = &self.server;
        self.lag
            .is_release_queued(|| Ok(server.connection.query_pointer(server.root)?.reply()?.mask))
    }
}
