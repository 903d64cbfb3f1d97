//! A transparent surface over every monitor, for an instant. Wayland tells only the surface under
//! the pointer where that is, and lets only that one choose the cursor.

use wayland_client::{
    EventQueue,
    protocol::{
        wl_buffer::WlBuffer,
        wl_compositor::WlCompositor,
        wl_pointer::{self, WlPointer},
        wl_region::WlRegion,
        wl_seat::WlSeat,
        wl_shm::{Format, WlShm},
        wl_shm_pool::WlShmPool,
        wl_surface::WlSurface,
    },
};
use wayland_protocols::wp::viewporter::client::{
    wp_viewport::WpViewport, wp_viewporter::WpViewporter,
};
use wayland_protocols_wlr::layer_shell::v1::client::{
    zwlr_layer_shell_v1::{Layer, ZwlrLayerShellV1},
    zwlr_layer_surface_v1::{self, Anchor, ZwlrLayerSurfaceV1},
};

use super::memory::{Shape, SharedBuffer};
use crate::{
    bindings::{Point, Rgb},
    desktop::{
        broken,
        wayland::{
            display::Display,
            events::{ignore_events, on_event},
            outputs::Outputs,
        },
    },
    failure::Result,
};

/// The colour of a cursor that can be recognised in a picture.
pub const MARK: Rgb = 0x7d_83_79;
const MARK_SIDE: u32 = 8;

pub struct Veil {
    queue: EventQueue<Sheets>,
    sheets: Sheets,
    compositor: WlCompositor,
    shell: ZwlrLayerShellV1,
    viewporter: WpViewporter,
    pointer: WlPointer,
    clear: SharedBuffer,
    mark: (WlSurface, SharedBuffer),
}

#[derive(Default)]
struct Sheets {
    /// One for each monitor, while the veil is drawn.
    all: Vec<Sheet>,
    entry: Option<Entry>,
}

struct Sheet {
    surface: WlSurface,
    layer: ZwlrLayerSurfaceV1,
    viewport: WpViewport,
    size: Option<(u32, u32)>,
}

#[derive(Clone, Copy)]
struct Entry {
    serial: u32,
    monitor: usize,
    offset: (f64, f64),
}

impl Veil {
    /// The seat must have a pointer.
    pub fn new(display: &Display) -> Result<Self> {
        let queue = display.connection.new_event_queue();
        let (shm, compositor): (WlShm, WlCompositor) =
            (display.bind(&queue, 1)?, display.bind(&queue, 1)?);
        let square = |side: u32, color: u32| {
            let shape =
                Shape { format: Format::Argb8888, width: side, height: side, stride: 4 * side };
            let mut buffer = SharedBuffer::new(&shm, &queue.handle(), shape)?;
            buffer.bytes.as_chunks_mut().0.fill(color.to_le_bytes());
            Result::<_>::Ok(buffer)
        };
        Ok(Self {
            shell: display.bind(&queue, 1)?,
            viewporter: display.bind(&queue, 1)?,
            pointer: display.bind::<WlSeat, _>(&queue, 1)?.get_pointer(&queue.handle(), ()),
            clear: square(1, 0)?,
            mark: (
                compositor.create_surface(&queue.handle(), ()),
                square(MARK_SIDE, 0xff00_0000 | MARK)?,
            ),
            sheets: Sheets::default(),
            compositor,
            queue,
        })
    }

    /// Returns where the pointer is, unless a held button or an open menu keeps it to one program.
    pub fn draw(&mut self, outputs: &Outputs) -> Result<Option<Point>> {
        let queue = self.queue.handle();
        for output in &outputs.all {
            let (surface, output) =
                (self.compositor.create_surface(&queue, ()), Some(&output.object));
            let name = "clickhost".into();
            let layer =
                self.shell.get_layer_surface(&surface, output, Layer::Overlay, name, &queue, ());
            layer.set_anchor(Anchor::all());
            // Over the panels too.
            layer.set_exclusive_zone(-1);
            surface.commit();
            let viewport = self.viewporter.get_viewport(&surface, &queue, ());
            self.sheets.all.push(Sheet { surface, layer, viewport, size: None });
        }
        self.exchange()?;
        for sheet in &self.sheets.all {
            if let Some((width @ 1.., height @ 1..)) = sheet.size {
                sheet.viewport.set_destination(width as i32, height as i32);
                sheet.surface.attach(Some(&self.clear.object), 0, 0);
                sheet.surface.commit();
            }
        }
        self.pointer_position(outputs)
    }

    pub fn pointer_position(&mut self, outputs: &Outputs) -> Result<Option<Point>> {
        self.exchange()?;
        Ok(self.sheets.entry.map(|entry| outputs.layout.all[entry.monitor].pixel_at(entry.offset)))
    }

    pub fn hide_cursor(&self) {
        if let Some(entry) = self.sheets.entry {
            self.pointer.set_cursor(entry.serial, None, 0, 0);
        }
    }

    /// Makes the cursor a small square of [`MARK`].
    pub fn mark_cursor(&self) {
        if let (Some(entry), (surface, buffer)) = (self.sheets.entry, &self.mark) {
            let (side, middle) = (MARK_SIDE as i32, MARK_SIDE as i32 / 2);
            self.pointer.set_cursor(entry.serial, Some(surface), middle, middle);
            surface.attach(Some(&buffer.object), 0, 0);
            surface.damage(0, 0, side, side);
            surface.commit();
        }
    }

    /// Returns once the pointer is back with the program beneath.
    pub fn lift(&mut self) -> Result<()> {
        // sway looks for the pointer's next surface while this one is still there.
        let nowhere = self.compositor.create_region(&self.queue.handle(), ());
        for sheet in &self.sheets.all {
            sheet.surface.set_input_region(Some(&nowhere));
            sheet.surface.commit();
        }
        nowhere.destroy();
        for sheet in self.sheets.all.drain(..) {
            sheet.viewport.destroy();
            sheet.layer.destroy();
            sheet.surface.destroy();
        }
        self.sheets.entry = None;
        self.exchange()
    }

    fn exchange(&mut self) -> Result<()> {
        self.queue.roundtrip(&mut self.sheets).map(drop).map_err(broken)
    }
}

ignore_events!(Sheets: WlBuffer, WlCompositor, WlRegion, WlSeat, WlShm, WlShmPool, WlSurface, WpViewport,
    WpViewporter, ZwlrLayerShellV1);

on_event!(Sheets, ZwlrLayerSurfaceV1, |sheets, layer, event| {
    if let zwlr_layer_surface_v1::Event::Configure { serial, width, height } = event
        && let Some(sheet) = sheets.all.iter_mut().find(|sheet| sheet.layer == *layer)
    {
        layer.ack_configure(serial);
        sheet.size = Some((width, height));
    }
});

on_event!(Sheets, WlPointer, |sheets, _, event| {
    if let wl_pointer::Event::Enter { serial, surface, surface_x, surface_y } = event {
        let monitor = sheets.all.iter().position(|sheet| sheet.surface == surface);
        sheets.entry =
            monitor.map(|monitor| Entry { serial, monitor, offset: (surface_x, surface_y) });
    }
});
