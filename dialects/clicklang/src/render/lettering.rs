//! Draws lines of text in white with a dark rim, which can be read on any colour.

use std::collections::BTreeMap;

use ab_glyph::{Font, FontRef, GlyphId, ScaleFont};
use clickhost_sdk::Rgb;

use super::{HEIGHT, WIDTH, texture::mix};

const RIM_COLOR: Rgb = 0x10_1420;

pub struct Lettering {
    /// Every character of this font has the same width.
    font: FontRef<'static>,
    letters: BTreeMap<(GlyphId, usize), Letter>,
}

/// How much of each pixel a character and its rim cover, in 256ths.
#[derive(Default)]
struct Letter {
    /// From the top left of the character's cell.
    left: isize,
    top: isize,
    width: usize,
    body: Vec<u16>,
    rim: Vec<u16>,
}

impl Lettering {
    pub fn new() -> Self {
        let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR);
        Self { font: font.expect("the built-in font is valid"), letters: BTreeMap::new() }
    }

    /// The width of a character in a line that is `size` pixels high.
    pub fn advance(&self, size: usize) -> usize {
        self.font.as_scaled(size as f32).h_advance(self.font.glyph_id('0')).round() as usize
    }

    /// Draws a line from its top left corner.
    pub fn draw(
        &mut self,
        line: &str,
        size: usize,
        (left, top): (usize, usize),
        pixels: &mut [Rgb],
    ) {
        let advance = self.advance(size);
        // All rims come first, so that none covers its neighbour's body.
        for is_body in [false, true] {
            for (character, x) in line.chars().zip((left..WIDTH).step_by(advance)) {
                let shown = if character.is_whitespace() { ' ' } else { character };
                let glyph = self.font.glyph_id(shown);
                let letter = self.letters.entry((glyph, size));
                letter
                    .or_insert_with(|| Letter::new(&self.font, glyph, size))
                    .draw(is_body, x, top, pixels);
            }
        }
    }
}

impl Letter {
    fn new(font: &FontRef, glyph: GlyphId, size: usize) -> Self {
        let baseline = font.as_scaled(size as f32).ascent().round();
        let glyph = glyph.with_scale_and_position(size as f32, (0.0, baseline));
        let Some(outline) = font.outline_glyph(glyph) else { return Self::default() };
        let (bounds, margin) = (outline.px_bounds(), 1 + size / 48);
        let width = bounds.width() as usize + 2 * margin;
        let mut body = vec![0; width * (bounds.height() as usize + 2 * margin)];
        let mut rim = body.clone();
        outline.draw(|x, y, coverage| {
            let (x, y, coverage) = (x as usize, y as usize, (coverage.min(1.0) * 256.0) as u16);
            body[(y + margin) * width + x + margin] = coverage;
            for row in rim.chunks_exact_mut(width).skip(y).take(2 * margin + 1) {
                for around in &mut row[x..=x + 2 * margin] {
                    *around = (*around).max(coverage * 3 / 4);
                }
            }
        });
        let [left, top] = [bounds.min.x, bounds.min.y].map(|edge| edge as isize - margin as isize);
        Self { left, top, width, body, rim }
    }

    fn draw(&self, is_body: bool, x: usize, y: usize, pixels: &mut [Rgb]) {
        let (coverage, color) =
            if is_body { (&self.body, 0xff_ffff) } else { (&self.rim, RIM_COLOR) };
        for (y, row) in (y as isize + self.top..).zip(coverage.chunks(self.width.max(1))) {
            for (x, &share) in (x as isize + self.left..).zip(row) {
                if share > 0
                    && (0..WIDTH as isize).contains(&x)
                    && (0..HEIGHT as isize).contains(&y)
                {
                    let pixel = &mut pixels[y as usize * WIDTH + x as usize];
                    *pixel = mix(*pixel, color, share.into());
                }
            }
        }
    }
}
