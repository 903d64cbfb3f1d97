//! Pixels straight from the X server: through shared memory where it is local, or else the socket.

use std::{
    cell::OnceCell,
    sync::{Arc, atomic::AtomicBool},
};

use anyhow::ensure;
use memmap2::{Mmap, MmapOptions};
use rustix::{
    fs::{self, MemfdFlags, SealFlags},
    net::{self, AddressFamily},
};
use x11rb::{
    connection::Connection,
    cookie::Cookie,
    protocol::{
        shm::{self, ConnectionExt as _},
        xproto::{ConnectionExt, ImageFormat, ImageOrder},
    },
    rust_connection::RustConnection,
};

use super::{
    damage::DamageWatch,
    server::{Server, unless_gone},
};
use crate::{
    bindings::{Point, Rect},
    control::Control,
    desktop::{Screen, WindowId, unavailable},
    failure::Result,
    pixels::picture::{Frame, Pixel},
};

/// Below this the socket is as quick, and a script that reads single pixels maps nothing.
const LEAST_SHARED_PIXELS: u64 = 1024;
const BAND_PIXELS: u64 = 1 << 18;
const USUAL_MASKS: [u32; 3] = [0xff, 0xff00, 0xff_0000];

pub struct XScreen {
    server: Arc<Server>,
    /// What is read, and where that lies on the screen.
    source: (WindowId, Point),
    /// Blue, green and red.
    masks: [u32; 3],
    bytes_a_pixel: usize,
    is_big_endian: bool,
    segment: Option<Segment>,
    can_share: bool,
    received: Vec<u8>,
    converted: Vec<Pixel>,
    /// Started when it is first wanted.
    damage: OnceCell<Option<DamageWatch>>,
}

/// Memory that the server has too.
struct Segment {
    id: u32,
    memory: Mmap,
}

impl XScreen {
    pub fn new(server: Arc<Server>) -> Result<Self> {
        let (setup, screen) = (server.connection.setup(), &server.screen);
        let mut visuals = screen.allowed_depths.iter().flat_map(|depth| &depth.visuals);
        let visual = visuals.find(|visual| visual.visual_id == screen.root_visual);
        let format = setup.pixmap_formats.iter().find(|format| format.depth == screen.root_depth);
        let (visual, format) = visual
            .zip(format)
            .filter(|(_, format)| format.bits_per_pixel >= 16)
            .ok_or_else(|| unavailable("the screen has no true colour"))?;
        Ok(Self {
            source: (server.root, Point::ORIGIN),
            masks: [visual.blue_mask, visual.green_mask, visual.red_mask],
            bytes_a_pixel: usize::from(format.bits_per_pixel / 8),
            is_big_endian: setup.image_byte_order == ImageOrder::MSB_FIRST,
            segment: None,
            can_share: true,
            received: Vec::new(),
            converted: Vec::new(),
            damage: OnceCell::new(),
            server,
        })
    }

    /// Whether the server's pixels are ours, byte for byte.
    fn is_usual(&self) -> bool {
        self.bytes_a_pixel == 4 && self.masks == USUAL_MASKS && !self.is_big_endian
    }

    fn reserve(&mut self, length: usize) {
        if self.can_share
            && self.segment.as_ref().is_none_or(|segment| segment.memory.len() < length)
        {
            if let Some(outgrown) = self.segment.take() {
                let _ = self.server.connection.shm_detach(outgrown.id);
            }
            self.segment = Segment::share(&self.server, length.next_power_of_two()).ok();
            self.can_share = self.segment.is_some();
        }
    }
}

impl Screen for XScreen {
    /// On any other screen, a window's pixels may be of another format than the screen's.
    fn read_from(&mut self, window: Option<(WindowId, Point)>) {
        self.source =
            window.filter(|_| self.is_usual()).unwrap_or((self.server.root, Point::ORIGIN));
    }

    /// A window or a screen that has just shrunk makes the server refuse, and reads as black.
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        let (x, y, width, height) = on_the_wire(area, self.source.1);
        let row_bytes = (usize::from(width) * self.bytes_a_pixel).next_multiple_of(4);
        let length = row_bytes * usize::from(height);
        let is_large = area.pixel_count() >= LEAST_SHARED_PIXELS;
        if is_large {
            self.reserve(length);
        }
        let shared = match self.segment.as_ref().filter(|_| is_large) {
            Some(segment) => {
                self.received.clear();
                unless_gone(segment.request(&self.server, self.source, area, 0)?)?
                    .map(|_| &segment.memory[..length])
            }
            None => {
                let asked = self.server.connection.get_image(
                    ImageFormat::Z_PIXMAP,
                    self.source.0,
                    x,
                    y,
                    width,
                    height,
                    !0,
                )?;
                self.received = unless_gone(asked)?.map(|image| image.data).unwrap_or_default();
                None
            }
        };
        if shared.is_none() {
            self.received.resize(length, 0);
        }
        let bytes = shared.unwrap_or(&self.received);
        if self.is_usual() {
            return Ok(Frame::packed(area, bytes.as_chunks().0));
        }
        let pixels = bytes
            .chunks(row_bytes)
            .flat_map(|row| row.chunks_exact(self.bytes_a_pixel).take(width.into()));
        self.converted =
            pixels.map(|pixel| convert(pixel, self.masks, self.is_big_endian)).collect();
        Ok(Frame::packed(area, &self.converted))
    }

    /// Asks for all bands at once, so that the server copies one while the one before is searched.
    fn capture_bands(&mut self, area: Rect, visit: &mut dyn FnMut(&Frame)) -> Result<()> {
        let row_bytes = area.width as usize * size_of::<Pixel>();
        let gains = area.pixel_count() >= 2 * BAND_PIXELS && self.is_usual();
        if gains {
            self.reserve(row_bytes * area.height as usize);
        }
        let Some(segment) = self.segment.as_ref().filter(|_| gains) else {
            return self.capture(area).map(|frame| visit(&frame));
        };
        let rows = BAND_PIXELS.div_ceil(area.width.into()) as u32;
        let request = |top: u32| {
            let band = Rect { y: area.y + top as i32, height: rows.min(area.height - top), ..area };
            let start = top as usize * row_bytes;
            Ok((segment.request(&self.server, self.source, band, start)?, band, start))
        };
        let requests: Vec<_> =
            (0..area.height).step_by(rows as usize).map(request).collect::<Result<_>>()?;
        for (cookie, band, start) in requests {
            if unless_gone(cookie)?.is_some() {
                let bytes = &segment.memory[start..start + band.height as usize * row_bytes];
                visit(&Frame::packed(band, bytes.as_chunks().0));
            }
        }
        Ok(())
    }

    fn watch(&mut self, area: Rect, control: &Control) -> Result<Option<Arc<AtomicBool>>> {
        self.damage
            .get_or_init(|| DamageWatch::start(&self.server, control.clone()).ok().flatten());
        self.damage
            .get_mut()
            .and_then(Option::as_mut)
            .map_or(Ok(None), |damage| damage.watch(&self.server, area))
    }

    fn method(&mut self) -> &'static str {
        self.reserve(1);
        if self.can_share { "shared memory" } else { "the socket, which makes scans slow" }
    }
}

impl Segment {
    /// The descriptor goes to the server and not the other way. A relay such as a container's drops
    /// it, and then the server's complaint is all that happens.
    fn share(server: &Server, length: usize) -> anyhow::Result<Self> {
        let connection = &server.connection;
        ensure!(net::getsockname(connection.stream())?.address_family() == AddressFamily::UNIX);
        let version = connection.shm_query_version()?.reply()?;
        ensure!((version.major_version, version.minor_version) >= (1, 2));
        let file = fs::memfd_create("screen", MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING)?;
        fs::ftruncate(&file, length as u64)?;
        fs::fcntl_add_seals(&file, SealFlags::SHRINK)?;
        // SAFETY: the file cannot shrink. Only the server writes to it, and only during a request. A
        // part of it is read only after the reply for that part has come.
        let memory = unsafe { MmapOptions::new().len(length).map(&file)? };
        let id = connection.generate_id()?;
        connection.shm_attach_fd(id, file, false)?.check()?;
        Ok(Self { id, memory })
    }

    fn request<'a>(
        &self,
        server: &'a Server,
        (source, corner): (WindowId, Point),
        area: Rect,
        offset: usize,
    ) -> Result<Cookie<'a, RustConnection, shm::GetImageReply>> {
        let ((x, y, width, height), format) =
            (on_the_wire(area, corner), ImageFormat::Z_PIXMAP.into());
        Ok(server.connection.shm_get_image(
            source,
            x,
            y,
            width,
            height,
            !0,
            format,
            self.id,
            offset as u32,
        )?)
    }
}

fn on_the_wire(area: Rect, corner: Point) -> (i16, i16, u16, u16) {
    let Point { x, y } = area.origin().minus(corner);
    (x as i16, y as i16, area.width as u16, area.height as u16)
}

/// From a screen of 16 or 30 bits, or of another byte order.
fn convert(bytes: &[u8], masks: [u32; 3], is_big_endian: bool) -> Pixel {
    let join = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
    let value =
        if is_big_endian { bytes.iter().fold(0, join) } else { bytes.iter().rev().fold(0, join) };
    let [blue, green, red] = masks.map(|mask| {
        ((u64::from(value & mask) * 255 + u64::from(mask) / 2) / u64::from(mask.max(1))) as u8
    });
    [blue, green, red, 0]
}
