//! Paints one tile of the frame, four pixels at a time: opaque faces first, then translucent ones,
//! each kind from the nearest.

use clickhost_sdk::Rgb;
use glam::{BVec4A, Vec4};

use super::face::{Face, Paint};

pub const WIDTH: usize = 16;
pub const HEIGHT: usize = 12;
const LANES: usize = 4;
const QUADS_A_ROW: usize = WIDTH / LANES;
const QUAD_OFFSETS: [f32; QUADS_A_ROW] = [0.0, 4.0, 8.0, 12.0];

/// How many times a tile's pixels may be painted, so that no scene can take long to draw.
const MOST_LAYERS: usize = 1024;
const LAYERS_A_PICTURE: usize = 8;
/// What shows through less than this changes no colour.
const UNSEEN: f32 = 1.0 / 512.0;

/// Four pixels of a row.
#[derive(Clone, Copy)]
struct Quad {
    /// Of the opaque surface.
    nearness: Vec4,
    solid: [Vec4; 3],
    /// The colour that translucent faces add, and the share of what is behind that they let through.
    tint: [Vec4; 3],
    clearness: Vec4,
}

pub struct Tile {
    left: usize,
    top: usize,
    blank: Quad,
    /// Left over from another tile until `is_painted`.
    quads: [[Quad; QUADS_A_ROW]; HEIGHT],
    is_painted: bool,
    /// The tint and clearness of faces that cover the whole tile, which `quads` leave out.
    veil: Vec4,
    /// Bounds on the quads' nearness and on their clearness, veil included.
    nearest: f32,
    farthest: f32,
    clearest: f32,
    quads_painted: usize,
}

impl Tile {
    pub fn new(background: [u8; 3]) -> Self {
        let blank = Quad {
            nearness: Vec4::NEG_INFINITY,
            solid: background.map(|channel| Vec4::splat(channel.into())),
            tint: [Vec4::ZERO; 3],
            clearness: Vec4::ONE,
        };
        Self {
            left: 0,
            top: 0,
            blank,
            quads: [[blank; QUADS_A_ROW]; HEIGHT],
            is_painted: false,
            veil: Vec4::W,
            nearest: 0.0,
            farthest: 0.0,
            clearest: 1.0,
            quads_painted: 0,
        }
    }

    pub fn begin(&mut self, left: usize, top: usize) {
        (self.left, self.top) = (left, top);
        (self.is_painted, self.quads_painted) = (false, 0);
        (self.nearest, self.farthest) = (f32::NEG_INFINITY, f32::NEG_INFINITY);
        (self.veil, self.clearest) = (Vec4::W, 1.0);
    }

    /// Whether further faces can be left out.
    pub fn is_finished(&self) -> bool {
        self.clearest < UNSEEN || self.quads_painted > MOST_LAYERS * QUADS_A_ROW * HEIGHT
    }

    #[inline]
    pub fn paint(&mut self, face: &Face) {
        // From the middle to the centres of the outermost pixels, and a little for rounding.
        const REACH: (f32, f32) = (WIDTH as f32 / 2.0 - 0.49, HEIGHT as f32 / 2.0 - 0.49);
        let (x, y) = ((self.left + WIDTH / 2) as f32, (self.top + HEIGHT / 2) as f32);
        let (edges, plane) = (&face.edges, face.nearness);
        let inside = edges.x * x + edges.y * y + edges.constant;
        let spread = edges.x.abs() * REACH.0 + edges.y.abs() * REACH.1;
        let slope = plane.0.x.abs() * REACH.0 + plane.0.y.abs() * REACH.1;
        let (farthest, nearest) = (plane.at(x, y) - slope, plane.at(x, y) + slope);
        if nearest < self.farthest || inside.cmplt(-spread).any() {
            return;
        }
        let covers = inside.cmpgt(spread).all();
        match face.paint {
            Paint::Flat(color) if !face.is_opaque && covers && farthest >= self.nearest => {
                let through = self.veil.w * (1.0 - color.w);
                self.veil = (self.veil + color * self.veil.w).with_w(through);
                self.clearest *= 1.0 - color.w;
            }
            _ => self.paint_pixels(face),
        }
        if face.is_opaque {
            self.nearest = if nearest > self.nearest { nearest } else { self.nearest };
            if covers && farthest > self.farthest {
                self.farthest = farthest;
            }
        }
    }

    #[inline(never)]
    fn paint_pixels(&mut self, face: &Face) {
        if !std::mem::replace(&mut self.is_painted, true) {
            self.quads = [[self.blank; QUADS_A_ROW]; HEIGHT];
        }
        // The veil is applied behind every pixel at the end. Seen through it, a colour comes out as
        // if the veil were in front of it instead.
        let veil = spread_lanes(self.veil);
        let veiled = |[red, green, blue, alpha]: [Vec4; 4]| {
            let channel = |index: usize, own: Vec4| veil[index] * alpha + veil[3] * own;
            [channel(0, red), channel(1, green), channel(2, blue), alpha]
        };
        match &face.paint {
            Paint::Flat(color) => {
                let color = veiled(spread_lanes(*color));
                if face.is_opaque {
                    self.fill::<true>(face, 1, |_, _| color);
                } else {
                    self.fill::<false>(face, 1, |_, _| color);
                }
            }
            Paint::Textured(texture) => {
                let (x, y) = (self.left + WIDTH / 2, self.top + HEIGHT / 2);
                let sampler = texture.sampler_near(x as f32, y as f32);
                let color_at = |x: Vec4, y: f32| veiled(sampler.sample(x, y));
                if face.is_opaque {
                    self.fill::<true>(face, LAYERS_A_PICTURE, color_at);
                } else {
                    self.fill::<false>(face, LAYERS_A_PICTURE, color_at);
                }
            }
        }
    }

    #[inline(never)]
    fn fill<const OPAQUE: bool>(
        &mut self,
        face: &Face,
        cost: usize,
        color_at: impl Fn(Vec4, f32) -> [Vec4; 4],
    ) {
        let rows = face.rows.start.saturating_sub(self.top)..(face.rows.end - self.top).min(HEIGHT);
        self.quads_painted +=
            rows.len() * face.columns.len().div_ceil(LANES).min(QUADS_A_ROW) * cost;
        let first_x = Vec4::new(0.5, 1.5, 2.5, 3.5) + self.left as f32;
        let mut y = (self.top + rows.start) as f32 + 0.5;
        for row in &mut self.quads[rows] {
            let span = face.edges.span(y);
            let (start, end) = (Vec4::splat(span.start), Vec4::splat(span.end));
            for (quad, offset) in row.iter_mut().zip(QUAD_OFFSETS) {
                let x = first_x + offset;
                let inside = x.cmpge(start) & x.cmplt(end);
                if !inside.any() {
                    continue;
                }
                let nearness = face.nearness.along(x, y);
                if OPAQUE {
                    quad.cover(inside & nearness.cmpgt(quad.nearness), nearness, color_at(x, y));
                } else {
                    quad.look_through(inside & nearness.cmpge(quad.nearness), color_at(x, y));
                }
            }
            y += 1.0;
        }
    }

    /// Writes the tile into a frame, of which `pixels` starts at the tile's top left.
    pub fn write(&self, pixels: &mut [Rgb]) {
        let veil = spread_lanes(self.veil);
        let plain = (!self.is_painted).then(|| self.blank.resolve(veil)[0]);
        for (quads, row) in self.quads.iter().zip(pixels.chunks_mut(super::WIDTH)) {
            let row = &mut row[..WIDTH];
            match plain {
                Some(color) => row.fill(color),
                None => {
                    for (quad, four) in quads.iter().zip(row.as_chunks_mut().0) {
                        *four = quad.resolve(veil);
                    }
                }
            }
        }
    }
}

impl Quad {
    #[inline]
    fn cover(&mut self, seen: BVec4A, nearness: Vec4, color: [Vec4; 4]) {
        self.nearness = Vec4::select(seen, nearness, self.nearness);
        for (solid, channel) in self.solid.iter_mut().zip(color) {
            *solid = Vec4::select(seen, channel, *solid);
        }
    }

    /// Puts a translucent colour behind those so far.
    #[inline]
    fn look_through(&mut self, seen: BVec4A, color: [Vec4; 4]) {
        let share = Vec4::select(seen, self.clearness, Vec4::ZERO);
        for (tint, channel) in self.tint.iter_mut().zip(color) {
            *tint += share * channel;
        }
        // Without the floor, a deep stack would end in subnormal numbers, which are very slow.
        self.clearness = (self.clearness - share * color[3]).max(Vec4::splat(1e-9));
    }

    #[inline]
    fn resolve(&self, veil: [Vec4; 4]) -> [Rgb; LANES] {
        // From 2^23 on, an f32 holds whole numbers only, in its lowest bits.
        const WHOLE: f32 = 8_388_608.0;
        let channel = |index: usize| {
            let behind = veil[index] + veil[3] * self.solid[index];
            (self.tint[index] + self.clearness * behind + WHOLE).to_array().map(f32::to_bits)
        };
        let (red, green, blue) = (channel(0), channel(1), channel(2));
        std::array::from_fn(|lane| red[lane] << 16 | green[lane] << 8 | blue[lane] & 0xff)
    }
}

/// Each lane in a vector of its own.
#[inline]
fn spread_lanes(lanes: Vec4) -> [Vec4; 4] {
    [Vec4::splat(lanes.x), Vec4::splat(lanes.y), Vec4::splat(lanes.z), Vec4::splat(lanes.w)]
}
