//! Copying one monitor's next frame.

use std::time::Duration;

use wayland_client::{
    EventQueue, WEnum,
    protocol::{wl_buffer::WlBuffer, wl_output::WlOutput, wl_shm::WlShm, wl_shm_pool::WlShmPool},
};
use wayland_protocols_wlr::screencopy::v1::client::{
    zwlr_screencopy_frame_v1::{Event, Flags, ZwlrScreencopyFrameV1},
    zwlr_screencopy_manager_v1::ZwlrScreencopyManagerV1,
};

use super::memory::{Shape, SharedBuffer};
use crate::{
    desktop::wayland::{
        display::{Display, await_events},
        events::{ignore_events, on_event},
    },
    failure::{Failure, Result, Status},
};

/// A monitor that is switched off draws no frame.
const PATIENCE: Duration = Duration::from_secs(10);

pub struct Screencopy {
    queue: EventQueue<Progress>,
    manager: ZwlrScreencopyManagerV1,
    shm: WlShm,
}

pub struct Copied {
    pub buffer: SharedBuffer,
    pub is_upside_down: bool,
}

#[derive(Default)]
struct Progress {
    shape: Option<Shape>,
    is_upside_down: bool,
    has_succeeded: Option<bool>,
}

impl Screencopy {
    pub fn new(display: &Display) -> Result<Self> {
        let queue = display.connection.new_event_queue();
        Ok(Self { manager: display.bind(&queue, 1)?, shm: display.bind(&queue, 1)?, queue })
    }

    /// Uses the `old` buffer again if that fits.
    pub fn copy(&mut self, output: &WlOutput, old: Option<SharedBuffer>) -> Result<Copied> {
        let frame = self.manager.capture_output(0, output, &self.queue.handle(), ());
        let copied = self.fill(&frame, old);
        frame.destroy();
        copied
    }

    fn fill(&mut self, frame: &ZwlrScreencopyFrameV1, old: Option<SharedBuffer>) -> Result<Copied> {
        let mut progress = Progress::default();
        let is_over = |progress: &Progress| progress.has_succeeded.is_some();
        await_events(&mut self.queue, &mut progress, PATIENCE, |progress| {
            progress.shape.is_some() || is_over(progress)
        })?;
        let shape = progress.shape.ok_or_else(no_picture)?;
        let buffer = match old.filter(|old| old.shape == shape) {
            Some(old) => old,
            None => SharedBuffer::new(&self.shm, &self.queue.handle(), shape)?,
        };
        frame.copy(&buffer.object);
        await_events(&mut self.queue, &mut progress, PATIENCE, is_over)?;
        let copied = Copied { buffer, is_upside_down: progress.is_upside_down };
        (progress.has_succeeded == Some(true)).then_some(copied).ok_or_else(no_picture)
    }
}

pub fn no_picture() -> Failure {
    Status::NoDesktop
        .because("the compositor gives no picture of the monitor")
        .with_help("see that the monitor is not switched off while the script runs")
}

ignore_events!(Progress: WlBuffer, WlShm, WlShmPool, ZwlrScreencopyManagerV1);

on_event!(Progress, ZwlrScreencopyFrameV1, |progress, _, event| match event {
    Event::Buffer { format: WEnum::Value(format), width, height, stride } => {
        progress.shape = Some(Shape { format, width, height, stride })
    }
    Event::Flags { flags: WEnum::Value(flags) } => {
        progress.is_upside_down = flags.contains(Flags::YInvert)
    }
    Event::Ready { .. } => progress.has_succeeded = Some(true),
    Event::Failed => progress.has_succeeded = Some(false),
    _ => {}
});
