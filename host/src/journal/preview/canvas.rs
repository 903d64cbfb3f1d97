//! Lines, discs and text on a picture.

use fontdue::{Font, FontSettings};
use tiny_skia::{
    Color, FillRule, LineCap, Paint, Path, PathBuilder, Pixmap, PremultipliedColorU8, Stroke,
    StrokeDash, Transform,
};

use crate::pixels::picture::Picture;

pub type Rgba = [u8; 4];
pub type Position = (f32, f32);

pub struct Canvas {
    pixmap: Pixmap,
    font: Font,
    pub text_size: f32,
}

impl Canvas {
    pub fn new(width: u32, height: u32, [red, green, blue, alpha]: Rgba, text_size: f32) -> Self {
        let mut pixmap =
            Pixmap::new(width, height).expect("a screen's size is bounded and not zero");
        pixmap.fill(Color::from_rgba8(red, green, blue, alpha));
        let font = Font::from_bytes(epaint_default_fonts::HACK_REGULAR, FontSettings::default())
            .expect("the embedded font is sound");
        Self { pixmap, font, text_size }
    }

    /// Puts a picture at the top left, darkened so that marks stand out on any screen.
    pub fn backdrop(&mut self, picture: &Picture) {
        let width = self.pixmap.width() as usize;
        for (target, source) in self
            .pixmap
            .pixels_mut()
            .chunks_mut(width)
            .zip(picture.pixels.chunks(picture.width as usize))
        {
            for (pixel, &[blue, green, red, _]) in target.iter_mut().zip(source) {
                *pixel = opaque([red, green, blue].map(|channel| channel / 2));
            }
        }
    }

    pub fn line(&mut self, from: Position, to: Position, color: Rgba, width: f32) {
        let mut path = PathBuilder::new();
        path.move_to(from.0, from.1);
        path.line_to(to.0, to.1);
        self.stroke(path.finish(), color, width, None);
    }

    pub fn ring(&mut self, center: Position, radius: f32, color: Rgba) {
        self.stroke(PathBuilder::from_circle(center.0, center.1, radius), color, 2.0, None);
    }

    pub fn disc(&mut self, center: Position, radius: f32, color: Rgba) {
        self.fill(PathBuilder::from_circle(center.0, center.1, radius), color);
    }

    pub fn block(&mut self, corner: Position, size: Position, color: Rgba) {
        self.fill(rectangle(corner, size), color);
    }

    pub fn dashed_box(&mut self, corner: Position, size: Position, color: Rgba) {
        self.stroke(rectangle(corner, size), color, 1.5, StrokeDash::new(vec![6.0, 4.0], 0.0));
    }

    /// The font is monospaced.
    pub fn character_width(&self) -> f32 {
        self.font.metrics('0', self.text_size).advance_width.round()
    }

    /// Writes from `start`, which is at half the height of a digit.
    pub fn text(&mut self, start: Position, text: &str, color: Rgba) {
        let (width, height, advance) = (
            self.pixmap.width() as i32,
            self.pixmap.height() as i32,
            self.character_width() as i32,
        );
        let baseline = (start.1 + self.text_size * 0.36).round() as i32;
        for (index, character) in (0..).zip(text.chars()) {
            let (metrics, coverage) = self.font.rasterize(character, self.text_size);
            let (left, top) = (
                start.0 as i32 + index * advance + metrics.xmin,
                baseline - metrics.ymin - metrics.height as i32,
            );
            for (offset, cover) in (0..).zip(coverage) {
                let (x, y) =
                    (left + offset % metrics.width as i32, top + offset / metrics.width as i32);
                if (0..width).contains(&x) && (0..height).contains(&y) {
                    let pixel = &mut self.pixmap.pixels_mut()[(y * width + x) as usize];
                    let under = [pixel.red(), pixel.green(), pixel.blue()];
                    let blend = |channel: usize| {
                        (u32::from(color[channel]) * u32::from(cover)
                            + u32::from(under[channel]) * u32::from(255 - cover))
                            / 255
                    };
                    *pixel = opaque([0, 1, 2].map(|channel| blend(channel) as u8));
                }
            }
        }
    }

    pub fn into_picture(self) -> Picture {
        let pixels = self
            .pixmap
            .pixels()
            .iter()
            .map(|pixel| [pixel.blue(), pixel.green(), pixel.red(), 0])
            .collect();
        Picture { width: self.pixmap.width(), height: self.pixmap.height(), pixels }
    }

    fn stroke(&mut self, path: Option<Path>, color: Rgba, width: f32, dash: Option<StrokeDash>) {
        if let Some(path) = path {
            let stroke = Stroke { width, dash, line_cap: LineCap::Round, ..Stroke::default() };
            self.pixmap.stroke_path(&path, &paint(color), &stroke, Transform::identity(), None);
        }
    }

    fn fill(&mut self, path: Option<Path>, color: Rgba) {
        if let Some(path) = path {
            self.pixmap.fill_path(
                &path,
                &paint(color),
                FillRule::Winding,
                Transform::identity(),
                None,
            );
        }
    }
}

fn opaque([red, green, blue]: [u8; 3]) -> PremultipliedColorU8 {
    tiny_skia::ColorU8::from_rgba(red, green, blue, 255).premultiply()
}

fn rectangle(corner: Position, size: Position) -> Option<Path> {
    tiny_skia::Rect::from_xywh(corner.0, corner.1, size.0, size.1).map(PathBuilder::from_rect)
}

fn paint([red, green, blue, alpha]: Rgba) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}
