//! The compositor's monitors, followed as they come, go and change.

use wayland_client::{
    EventQueue, WEnum,
    protocol::wl_output::{self, Mode, Transform, WlOutput},
};
use wayland_protocols::xdg::xdg_output::zv1::client::{
    zxdg_output_manager_v1::ZxdgOutputManagerV1,
    zxdg_output_v1::{self, ZxdgOutputV1},
};

use super::{
    display::Display,
    events::{ignore_events, on_event},
    layout::Layout,
};
use crate::{
    bindings::Rect,
    desktop::{broken, unavailable},
    failure::Result,
};

#[derive(Clone)]
pub struct Output {
    name: u32,
    pub object: WlOutput,
    description: ZxdgOutputV1,
    logical: Rect,
    mode: (u32, u32),
    pub transform: Transform,
}

impl Output {
    /// In pixels, as the user sees it.
    fn size(&self) -> (u32, u32) {
        let is_on_its_side = u32::from(self.transform) % 2 == 1;
        if is_on_its_side { (self.mode.1, self.mode.0) } else { self.mode }
    }
}

#[derive(Default)]
struct Reports {
    outputs: Vec<Output>,
    have_changed: bool,
}

pub struct Outputs {
    queue: EventQueue<Reports>,
    manager: ZxdgOutputManagerV1,
    reports: Reports,
    /// In the order of the layout's monitors.
    pub all: Vec<Output>,
    pub layout: Layout,
}

impl Outputs {
    pub fn read(display: &Display) -> Result<Self> {
        let (mut queue, mut reports) = (display.connection.new_event_queue(), Reports::default());
        let manager = display.bind(&queue, 2)?;
        reports.update(display, &manager, &mut queue)?;
        let (all, layout) =
            reports.arrange().ok_or_else(|| unavailable("the compositor has no monitor"))?;
        Ok(Self { queue, manager, reports, all, layout })
    }

    /// Returns whether they have changed. While there is no monitor, the last layout stays.
    pub fn follow(&mut self, display: &mut Display) -> Result<bool> {
        display.catch_up()?;
        self.reports.update(display, &self.manager, &mut self.queue)?;
        let Some(arranged) = self.reports.arrange() else { return Ok(false) };
        (self.all, self.layout) = arranged;
        Ok(true)
    }
}

impl Reports {
    fn update(
        &mut self,
        display: &Display,
        manager: &ZxdgOutputManagerV1,
        queue: &mut EventQueue<Self>,
    ) -> Result<()> {
        let (offered, known) = (display.names_of::<WlOutput>(), self.outputs.len());
        self.outputs.retain(|output| offered.iter().any(|(name, _)| *name == output.name));
        self.have_changed |= self.outputs.len() != known;
        for (name, version) in offered {
            if self.outputs.iter().all(|output| output.name != name) {
                let object = display.registry().bind(name, version.min(2), &queue.handle(), ());
                self.outputs.push(Output {
                    name,
                    description: manager.get_xdg_output(&object, &queue.handle(), ()),
                    object,
                    logical: Rect { x: 0, y: 0, width: 0, height: 0 },
                    mode: (0, 0),
                    transform: Transform::Normal,
                });
                self.have_changed = true;
            }
        }
        queue.dispatch_pending(self).map_err(broken)?;
        // A change is told in several events, and the rest may be on their way.
        if self.have_changed {
            queue.roundtrip(self).map_err(broken)?;
        }
        Ok(())
    }

    /// `None` if nothing has changed.
    fn arrange(&mut self) -> Option<(Vec<Output>, Layout)> {
        std::mem::take(&mut self.have_changed).then_some(())?;
        let is_on = |output: &&Output| output.logical.pixel_count() > 0 && output.mode.0 > 0;
        let all = Vec::from_iter(self.outputs.iter().filter(is_on).cloned());
        let given = Vec::from_iter(all.iter().map(|output| (output.logical, output.size())));
        Some((all, Layout::new(&given)?))
    }
}

ignore_events!(Reports: ZxdgOutputManagerV1);

on_event!(Reports, WlOutput, |reports, object, event| {
    let found = reports.outputs.iter_mut().find(|output| output.object == *object);
    let Some(output) = found else { return };
    match event {
        wl_output::Event::Geometry { transform: WEnum::Value(transform), .. } => {
            output.transform = transform
        }
        wl_output::Event::Mode { flags: WEnum::Value(flags), width, height, .. }
            if flags.contains(Mode::Current) =>
        {
            output.mode = (width.unsigned_abs(), height.unsigned_abs())
        }
        _ => return,
    }
    reports.have_changed = true;
});

on_event!(Reports, ZxdgOutputV1, |reports, object, event| {
    let found = reports.outputs.iter_mut().find(|output| output.description == *object);
    let Some(Output { logical, .. }) = found else { return };
    match event {
        zxdg_output_v1::Event::LogicalPosition { x, y } => (logical.x, logical.y) = (x, y),
        zxdg_output_v1::Event::LogicalSize { width, height } => {
            (logical.width, logical.height) = (width.unsigned_abs(), height.unsigned_abs())
        }
        _ => return,
    }
    reports.have_changed = true;
});
