//! A triangle or a flat quadrilateral, as functions of a pixel's position.
//!
//! The functions come from homogeneous coordinates, so a face that reaches behind the camera needs no
//! clipping.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3, Vec4};

use super::{HEIGHT, WIDTH, plane::Plane, texture::Texture};
use crate::assets::Picture;

#[derive(Clone, Copy)]
pub struct Corner {
    pub world: DVec3,
    /// The pixel's x and y, each multiplied by a weight, and that weight.
    pub screen: DVec3,
    /// The distance along the camera's axis.
    pub depth: f64,
    /// Once divided by the weight, this grows towards the camera and is linear across the screen.
    pub nearness: f64,
}

/// Which sides of a face can be seen. The front's corners run anticlockwise.
#[derive(Clone, Copy, PartialEq)]
pub enum Sides {
    Front,
    Back,
    Both,
}

/// Four planes, one a lane, that are all positive inside the face. No `x` is zero.
pub struct Edges {
    pub x: Vec4,
    pub y: Vec4,
    pub constant: Vec4,
}

impl Edges {
    /// Where a row enters the face and where it leaves. Two faces that share an edge get exactly
    /// the same number for it, so no pixel is missed or painted twice.
    #[inline]
    pub fn span(&self, y: f32) -> Range<f32> {
        let crossings = -(self.y * y + self.constant) / self.x;
        let enters = self.x.cmpgt(Vec4::ZERO);
        Vec4::select(enters, crossings, Vec4::NEG_INFINITY).max_element()
            ..Vec4::select(enters, Vec4::INFINITY, crossings).min_element()
    }
}

pub enum Paint<'a> {
    /// Red, green and blue up to 255, each multiplied by the last: alpha up to 1.
    Flat(Vec4),
    Textured(Box<Texture<'a>>),
}

pub struct Face<'a> {
    pub edges: Edges,
    pub nearness: Plane,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// Of its centre.
    pub depth: f32,
    pub is_opaque: bool,
    pub paint: Paint<'a>,
}

impl<'a> Face<'a> {
    /// A face of one colour, which may depend on the direction in which its visible side points.
    pub fn flat(corners: &[Corner], sides: Sides, shade: impl Fn(DVec3) -> Vec4) -> Option<Self> {
        let basis = Basis::new(corners)?;
        let shows_front = basis.determinant < 0.0;
        if sides == if shows_front { Sides::Back } else { Sides::Front } {
            return None;
        }
        let [a, b, c] = [0, 1, 2].map(|index| corners[index].world);
        let normal = (b - a).cross(c - a).normalize_or(DVec3::Z) * basis.determinant.signum();
        let color = shade(normal);
        Self::new(corners, &basis, Paint::Flat(color), color.w >= 1.0)
    }

    /// A picture, by its corners anticlockwise from the bottom left.
    pub fn textured(corners: &[Corner; 4], picture: &'a Picture) -> Option<Self> {
        let basis = Basis::new(corners)?;
        let texture = Texture {
            picture,
            across: basis.plane([0.0, 1.0, 1.0]),
            down: basis.plane([1.0, 1.0, 0.0]),
            divisor: basis.plane([1.0; 3]),
        };
        Self::new(corners, &basis, Paint::Textured(Box::new(texture)), picture.is_opaque)
    }

    fn new(corners: &[Corner], basis: &Basis, paint: Paint<'a>, is_opaque: bool) -> Option<Self> {
        let (columns, rows) = bounds(corners)?;
        let nearness = basis.plane([0, 1, 2].map(|index| corners[index].nearness));
        let depth = corners.iter().map(|corner| corner.depth).sum::<f64>() / corners.len() as f64;
        let edges = edges(corners, basis.determinant.signum());
        let face = Self { edges, nearness, columns, rows, depth: depth as f32, is_opaque, paint };
        (nearness.0.is_finite() && face.edges.constant.is_finite()).then_some(face)
    }
}

/// Interpolates between the first three corners.
struct Basis {
    opposite_edges: [DVec3; 3],
    determinant: f64,
}

impl Basis {
    /// `None` for a face that is seen edge on.
    fn new(corners: &[Corner]) -> Option<Self> {
        let [a, b, c] = [0, 1, 2].map(|index| corners[index].screen);
        let determinant = a.dot((b - a).cross(c - a));
        let opposite_edges = [b.cross(c), c.cross(a), a.cross(b)];
        determinant.is_normal().then_some(Self { opposite_edges, determinant })
    }

    /// The plane through the corners' values, each divided by its corner's weight.
    fn plane(&self, [a, b, c]: [f64; 3]) -> Plane {
        let [opposite_a, opposite_b, opposite_c] = self.opposite_edges;
        Plane(((opposite_a * a + opposite_b * b + opposite_c * c) / self.determinant).as_vec3())
    }
}

fn edges(corners: &[Corner], sign: f64) -> Edges {
    // A triangle's fourth edge repeats its first.
    let lines: [Vec3; 4] = std::array::from_fn(|index| {
        let [from, to] = [index, index + 1].map(|index| corners[index % corners.len()].screen);
        let line = from.cross(to) * sign;
        // Scaled to about a distance in pixels, unless the edge is very far outside the frame.
        let line = (line / (line * DVec3::new(1.0, 1.0, 1e-6)).abs().max_element()).as_vec3();
        // A level edge is tilted by too little to see, so that every row crosses it somewhere.
        if line.x == 0.0 { line.with_x(1e-20_f32.copysign(line.y)) } else { line }
    });
    let [x, y, constant] = [0, 1, 2].map(|part| Vec4::from(lines.map(|line| line[part])));
    Edges { x, y, constant }
}

/// The columns and rows of the pixels whose centres the face may cover, if there are any.
fn bounds(corners: &[Corner]) -> Option<(Range<usize>, Range<usize>)> {
    const SLACK: f64 = 0.01;
    let (mut low, mut high) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    for (index, corner) in corners.iter().enumerate() {
        let (from, to) = (corner.screen, corners[(index + 1) % corners.len()].screen);
        if from.z > 0.0 {
            let pixel = from.truncate() / from.z;
            (low, high) = (low.min(pixel), high.max(pixel));
        }
        if (from.z > 0.0) != (to.z > 0.0) {
            // Where an edge passes the camera it runs off the screen, in this direction.
            let heading = from.lerp(to, from.z / (from.z - to.z)).truncate();
            low = DVec2::select(heading.cmple(DVec2::ZERO), DVec2::NEG_INFINITY, low);
            high = DVec2::select(heading.cmpge(DVec2::ZERO), DVec2::INFINITY, high);
        }
    }
    let (start, end) = ((low - 0.5 - SLACK).ceil(), (high + 0.5 + SLACK).floor());
    let columns = start.x as usize..(end.x as usize).min(WIDTH);
    let rows = start.y as usize..(end.y as usize).min(HEIGHT);
    (!columns.is_empty() && !rows.is_empty()).then_some((columns, rows))
}
