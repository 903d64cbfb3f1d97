//! Tells when an area of the screen is drawn on.
//!
//! All of the screen but that area stays marked as damaged, and the server reports only new damage. So
//! an animation elsewhere costs nothing.

use std::{
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use rustix::net::{self, Shutdown};
use x11rb::{
    NONE,
    connection::Connection,
    protocol::{
        Event,
        damage::{ConnectionExt as _, ReportLevel},
        xfixes::ConnectionExt as _,
        xproto::Rectangle,
    },
};

use super::server::Server;
use crate::{
    bindings::Rect,
    control::{Control, lock},
    failure::Result,
    os,
};

/// An area that changes more often than this is cheaper to poll.
const LEAST_CALM: Duration = Duration::from_millis(20);

/// Listens, on a connection of its own, until it is dropped.
pub struct DamageWatch {
    listening: Arc<Server>,
    damage: u32,
    region: u32,
    area: Arc<Mutex<Option<Rect>>>,
    has_changed: Arc<AtomicBool>,
    armed_at: Option<Instant>,
}

impl DamageWatch {
    /// `None` if the server cannot do it. Xwayland's root has no pixels to be damaged.
    pub fn start(server: &Server, control: Control) -> Result<Option<Self>> {
        if !server.has("DAMAGE") || !server.has("XFIXES") || server.has("XWAYLAND") {
            return Ok(None);
        }
        let listening = Arc::new(Server::connect()?);
        for connection in [&server.connection, &listening.connection] {
            connection.xfixes_query_version(5, 0)?.reply()?;
            connection.damage_query_version(1, 1)?.reply()?;
        }
        let (damage, region) =
            (listening.connection.generate_id()?, server.connection.generate_id()?);
        listening
            .connection
            .damage_create(damage, server.root, ReportLevel::DELTA_RECTANGLES)?
            .check()?;
        server.connection.xfixes_create_region(region, &[])?;
        let (area, has_changed) = <(Arc<Mutex<Option<Rect>>>, Arc<AtomicBool>)>::default();
        let watch = Self {
            listening: listening.clone(),
            damage,
            region,
            area: area.clone(),
            has_changed: has_changed.clone(),
            armed_at: None,
        };
        os::start_thread(move || {
            while let Ok(event) = listening.connection.wait_for_event() {
                let Event::DamageNotify(event) = event else { continue };
                let Rectangle { x, y, width, height } = event.area;
                let drawn =
                    Rect { x: x.into(), y: y.into(), width: width.into(), height: height.into() };
                if lock(&area).is_some_and(|area| area.intersection(drawn).is_some()) {
                    has_changed.store(true, Ordering::Release);
                    control.wake();
                }
            }
        })?;
        Ok(Some(watch))
    }

    /// Gives the flag only if the area was already watched at its last capture.
    pub fn watch(&mut self, server: &Server, area: Rect) -> Result<Option<Arc<AtomicBool>>> {
        if *lock(&self.area) == Some(area) && !self.has_changed.load(Ordering::Acquire) {
            return Ok(Some(self.has_changed.clone()));
        }
        if self.armed_at.is_none_or(|time| time.elapsed() >= LEAST_CALM) {
            (*lock(&self.area), self.armed_at) = (Some(area), Some(Instant::now()));
            self.has_changed.store(false, Ordering::Release);
            let rectangle = Rectangle {
                x: area.x as i16,
                y: area.y as i16,
                width: area.width as u16,
                height: area.height as u16,
            };
            // On the captures' connection, so that the next capture comes after it.
            server.connection.xfixes_set_region(self.region, &[rectangle])?;
            server.connection.damage_subtract(self.damage, self.region, NONE)?;
        }
        Ok(None)
    }
}

impl Drop for DamageWatch {
    fn drop(&mut self) {
        let _ = net::shutdown(self.listening.connection.stream(), Shutdown::Both);
    }
}
