//! Capture through GDI, into a bitmap that is kept and scanned in place.
//!
//! xcap copies from the desktop window, which under Wine reads as black beyond the main monitor.

use std::{io, ptr, slice};

use windows_sys::Win32::{
    Foundation::HWND,
    Graphics::Gdi::{
        BI_RGB, BITMAPINFO, BITMAPINFOHEADER, BLACKNESS, BitBlt, CreateCompatibleDC,
        CreateDIBSection, DIB_RGB_COLORS, DeleteDC, DeleteObject, GdiFlush, GetDC, HBITMAP, HDC,
        PatBlt, ReleaseDC, SRCCOPY, SelectObject,
    },
};

use crate::{
    bindings::{Point, Rect},
    os::succeeded,
    pixels::picture::{Frame, Pixel},
};

#[derive(Default)]
pub struct Capture(Option<Bitmap>);

struct Bitmap {
    context: HDC,
    handle: HBITMAP,
    pixels: *const Pixel,
    width: u32,
    height: u32,
}

// SAFETY: a memory context and its bitmap belong to the process, and `&mut` keeps them to one thread
// at a time.
unsafe impl Send for Bitmap {}

impl Capture {
    pub fn grab(&mut self, area: Rect) -> io::Result<Frame<'_>> {
        self.grab_window(ptr::null_mut(), area.origin(), area)
    }

    /// Takes `area` to be what lies at `corner` of a client area. A null window is the screen.
    pub fn grab_window(
        &mut self,
        window: HWND,
        corner: Point,
        area: Rect,
    ) -> io::Result<Frame<'_>> {
        // SAFETY: Windows validates the handle.
        let source = unsafe { GetDC(window) };
        let frame = self.grab_from(source, corner, area);
        // SAFETY: the context is released once, by the thread that got it.
        unsafe { ReleaseDC(window, source) };
        frame
    }

    pub fn grab_from(&mut self, source: HDC, corner: Point, area: Rect) -> io::Result<Frame<'_>> {
        let bitmap = self.bitmap_for(area)?;
        bitmap.copy_from(source, corner, area)?;
        let stride = bitmap.width as usize;
        // SAFETY: the bitmap has this many pixels, GDI has finished with them, and the frame borrows
        // `self`, so they can be neither drawn to nor freed while it lives.
        let pixels =
            unsafe { slice::from_raw_parts(bitmap.pixels, stride * bitmap.height as usize) };
        Ok(Frame { area, pixels, stride })
    }

    /// Something of that size to draw on, which lasts until the next call.
    pub fn context_for(&mut self, area: Rect) -> io::Result<HDC> {
        self.bitmap_for(area).map(|bitmap| bitmap.context)
    }

    fn bitmap_for(&mut self, area: Rect) -> io::Result<&mut Bitmap> {
        let bitmap = match self.0.take() {
            Some(kept) if kept.width >= area.width && kept.height >= area.height => kept,
            Some(kept) => Bitmap::new(kept.width.max(area.width), kept.height.max(area.height))?,
            None => Bitmap::new(area.width, area.height)?,
        };
        Ok(self.0.insert(bitmap))
    }
}

impl Bitmap {
    fn new(width: u32, height: u32) -> io::Result<Self> {
        let header = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: width as i32,
            // Negative for rows from the top down.
            biHeight: -(height as i32),
            biPlanes: 1,
            biBitCount: 32,
            biCompression: BI_RGB,
            ..BITMAPINFOHEADER::default()
        };
        let (format, mut pixels) =
            (BITMAPINFO { bmiHeader: header, ..BITMAPINFO::default() }, ptr::null_mut());
        // SAFETY: the format is whole and `pixels` can be written. GDI rejects a null handle, so the
        // selection fails unless both were made.
        unsafe {
            let context = CreateCompatibleDC(ptr::null_mut());
            let handle =
                CreateDIBSection(context, &format, DIB_RGB_COLORS, &mut pixels, ptr::null_mut(), 0);
            let bitmap = Self { context, handle, pixels: pixels.cast(), width, height };
            succeeded((!SelectObject(context, handle).is_null()).into()).map(|()| bitmap)
        }
    }

    fn copy_from(&mut self, source: HDC, corner: Point, area: Rect) -> io::Result<()> {
        let (width, height) = (area.width as i32, area.height as i32);
        // SAFETY: GDI clips to both contexts, and validates them.
        unsafe {
            // What no monitor shows is not copied, and must not keep an earlier picture.
            PatBlt(self.context, 0, 0, width, height, BLACKNESS);
            let copied = succeeded(BitBlt(
                self.context,
                0,
                0,
                width,
                height,
                source,
                corner.x,
                corner.y,
                SRCCOPY,
            ));
            GdiFlush();
            copied
        }
    }
}

impl Drop for Bitmap {
    fn drop(&mut self) {
        // SAFETY: each is deleted once, and the context first, which lets go of the bitmap.
        unsafe {
            DeleteDC(self.context);
            DeleteObject(self.handle);
        }
    }
}
