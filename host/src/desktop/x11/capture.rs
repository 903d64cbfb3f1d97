//! Pixels straight from the X server: through shared memory where it is local, or else the socket.

use anyhow::{Context, bail};
use memmap2::{Mmap, MmapOptions};
use x11rb::{
    connection::Connection,
    protocol::{
        shm::ConnectionExt as _,
        xproto::{ConnectionExt, ImageFormat, ImageOrder, Screen},
    },
    rust_connection::RustConnection,
};

#[cfg(feature = "xcap")]
use crate::desktop::portable::capture::XcapCapture;
use crate::{
    bindings::Rect,
    desktop::{broken, unavailable},
    failure::{Result, Status},
    pixels::picture::{Frame, Pixel},
};

/// Below this the socket is as quick, and a script that reads single pixels maps nothing.
const LEAST_SHARED_PIXELS: u64 = 1024;
const BAND_PIXELS: u64 = 1 << 18;
const USUAL_MASKS: [u32; 3] = [0xff, 0xff00, 0xff_0000];

pub enum Capture {
    Direct(Direct),
    #[cfg(feature = "xcap")]
    Xcap(XcapCapture),
}

pub struct Direct {
    root: u32,
    /// Blue, green and red.
    masks: [u32; 3],
    bytes_a_pixel: usize,
    is_big_endian: bool,
    segment: Option<(u32, Mmap)>,
    can_share: bool,
    received: Vec<u8>,
    converted: Vec<Pixel>,
}

impl Capture {
    pub fn new(connection: &RustConnection, screen: &Screen) -> Result<Self> {
        match std::env::var("CLICKHOST_CAPTURE").as_deref() {
            Err(_) | Ok("" | "x11") => Direct::new(connection, screen).map(Self::Direct),
            #[cfg(feature = "xcap")]
            Ok("xcap") => Ok(Self::Xcap(XcapCapture::new(true))),
            Ok(other) => Err(Status::Usage.because(format!("CLICKHOST_CAPTURE is `{other}`; it may be x11, or xcap in a build with `--features xcap`"))),
        }
    }

    pub fn grab(&mut self, connection: &RustConnection, area: Rect) -> Result<Frame<'_>> {
        match self {
            Self::Direct(direct) => direct.grab(connection, area).map_err(broken),
            #[cfg(feature = "xcap")]
            Self::Xcap(xcap) => xcap.capture(area),
        }
    }

    pub fn grab_bands(
        &mut self,
        connection: &RustConnection,
        area: Rect,
        visit: &mut dyn FnMut(&Frame),
    ) -> Result<()> {
        let is_done = match self {
            Self::Direct(direct) => direct.grab_bands(connection, area, visit).map_err(broken)?,
            #[cfg(feature = "xcap")]
            Self::Xcap(_) => false,
        };
        if is_done { Ok(()) } else { self.grab(connection, area).map(|frame| visit(&frame)) }
    }

    pub fn method(&self, connection: &RustConnection) -> &'static str {
        match self {
            Self::Direct(_) if can_pass_memory(connection) => "shared memory",
            Self::Direct(_) => "the socket, which makes scans slow",
            #[cfg(feature = "xcap")]
            Self::Xcap(_) => "xcap",
        }
    }
}

impl Direct {
    fn new(connection: &RustConnection, screen: &Screen) -> Result<Self> {
        let setup = connection.setup();
        let visual = screen
            .allowed_depths
            .iter()
            .flat_map(|depth| &depth.visuals)
            .find(|visual| visual.visual_id == screen.root_visual);
        let format = setup.pixmap_formats.iter().find(|format| format.depth == screen.root_depth);
        let (visual, format) = visual
            .zip(format)
            .filter(|(_, format)| format.bits_per_pixel >= 16)
            .ok_or_else(|| unavailable("the screen has no true colour"))?;
        Ok(Self {
            root: screen.root,
            masks: [visual.blue_mask, visual.green_mask, visual.red_mask],
            bytes_a_pixel: usize::from(format.bits_per_pixel / 8),
            is_big_endian: setup.image_byte_order == ImageOrder::MSB_FIRST,
            segment: None,
            can_share: true,
            received: Vec::new(),
            converted: Vec::new(),
        })
    }

    fn grab(&mut self, connection: &RustConnection, area: Rect) -> anyhow::Result<Frame<'_>> {
        let (x, y, width, height) =
            (area.x as i16, area.y as i16, area.width as u16, area.height as u16);
        let row_bytes = (usize::from(width) * self.bytes_a_pixel).next_multiple_of(4);
        let length = row_bytes * usize::from(height);
        let is_large = area.pixel_count() >= LEAST_SHARED_PIXELS;
        if is_large {
            self.reserve(connection, length);
        }
        let bytes = match self.segment.as_ref().filter(|_| is_large) {
            Some((segment, memory)) => {
                connection
                    .shm_get_image(
                        self.root,
                        x,
                        y,
                        width,
                        height,
                        !0,
                        ImageFormat::Z_PIXMAP.into(),
                        *segment,
                        0,
                    )?
                    .reply()?;
                &memory[..length]
            }
            None => {
                self.received = connection
                    .get_image(ImageFormat::Z_PIXMAP, self.root, x, y, width, height, !0)?
                    .reply()?
                    .data;
                self.received.get(..length).context("the server sent too few pixels")?
            }
        };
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
    /// False if that would gain nothing here.
    fn grab_bands(
        &mut self,
        connection: &RustConnection,
        area: Rect,
        visit: &mut dyn FnMut(&Frame),
    ) -> anyhow::Result<bool> {
        if area.pixel_count() < 2 * BAND_PIXELS || !self.is_usual() {
            return Ok(false);
        }
        let row_bytes = area.width as usize * size_of::<Pixel>();
        self.reserve(connection, row_bytes * area.height as usize);
        let Some((segment, memory)) = &self.segment else { return Ok(false) };
        let rows = BAND_PIXELS.div_ceil(area.width.into()) as u32;
        let request = |top: u32| {
            let band = Rect { y: area.y + top as i32, height: rows.min(area.height - top), ..area };
            let (x, y, width, height) =
                (band.x as i16, band.y as i16, band.width as u16, band.height as u16);
            let (format, start) = (ImageFormat::Z_PIXMAP.into(), top as usize * row_bytes);
            let cookie = connection.shm_get_image(
                self.root,
                x,
                y,
                width,
                height,
                !0,
                format,
                *segment,
                start as u32,
            )?;
            anyhow::Ok((cookie, band, start..start + band.height as usize * row_bytes))
        };
        let requests: Vec<_> =
            (0..area.height).step_by(rows as usize).map(request).collect::<anyhow::Result<_>>()?;
        for (cookie, band, bytes) in requests {
            cookie.reply()?;
            visit(&Frame::packed(band, memory[bytes].as_chunks().0));
        }
        Ok(true)
    }

    /// Whether the server's pixels are ours, byte for byte.
    fn is_usual(&self) -> bool {
        self.bytes_a_pixel == 4 && self.masks == USUAL_MASKS && !self.is_big_endian
    }

    fn reserve(&mut self, connection: &RustConnection, length: usize) {
        if self.can_share && self.segment.as_ref().is_none_or(|(_, memory)| memory.len() < length) {
            self.can_share = self.share(connection, length).is_ok();
        }
    }

    fn share(&mut self, connection: &RustConnection, length: usize) -> anyhow::Result<()> {
        if let Some((outgrown, _)) = self.segment.take() {
            connection.shm_detach(outgrown)?;
        }
        if !can_pass_memory(connection) {
            bail!("the server cannot share memory");
        }
        let (segment, length) = (connection.generate_id()?, length.next_power_of_two());
        let descriptor =
            connection.shm_create_segment(segment, length.try_into()?, false)?.reply()?.shm_fd;
        // SAFETY: only the server writes to the segment, and only during `shm_get_image`. A part
        // of it is read only after the reply for that part has come.
        self.segment = Some((segment, unsafe { MmapOptions::new().len(length).map(&descriptor)? }));
        Ok(())
    }
}

/// A descriptor can only come over a local socket, from MIT-SHM 1.2.
fn can_pass_memory(connection: &RustConnection) -> bool {
    let is_local = std::env::var("DISPLAY")
        .is_ok_and(|name| name.starts_with(':') || name.starts_with("unix"));
    let version = connection.shm_query_version().ok().and_then(|cookie| cookie.reply().ok());
    is_local
        && version.is_some_and(|version| (version.major_version, version.minor_version) >= (1, 2))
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
