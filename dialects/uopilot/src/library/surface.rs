//! What a search looks at: the screen, a window, or a picture that the script keeps.

use std::rc::Rc;

use clickhost_sdk::{Halt, Host, Rect};

use super::call::Call;
use crate::{
    bitmap::Bitmap,
    machine::{Handle, Numbers, shifted},
    syntax::{Kind, Lexer, Reserved},
};

/// Pixels are fetched this many at a time, well inside what one host call carries.
pub const STRIP_PIXELS: u32 = 1 << 21;

/// The first and the last column and row of some pixels. It is empty if a last is before its first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    pub first: [i64; 2],
    pub last: [i64; 2],
}

impl Bounds {
    pub fn of(area: Rect) -> Self {
        let first = [area.x, area.y].map(i64::from);
        Self {
            first,
            last: [first[0] + i64::from(area.width) - 1, first[1] + i64::from(area.height) - 1],
        }
    }

    #[must_use]
    pub fn within(self, other: Self) -> Self {
        Self {
            first: [0, 1].map(|axis| self.first[axis].max(other.first[axis])),
            last: [0, 1].map(|axis| self.last[axis].min(other.last[axis])),
        }
    }

    #[must_use]
    pub fn around(self, other: Self) -> Self {
        Self {
            first: [0, 1].map(|axis| self.first[axis].min(other.first[axis])),
            last: [0, 1].map(|axis| self.last[axis].max(other.last[axis])),
        }
    }

    pub fn pixel_count(self) -> u64 {
        let Rect { width, height, .. } = self.rect();
        u64::from(width) * u64::from(height)
    }

    pub fn rect(self) -> Rect {
        let [width, height] = [0, 1]
            .map(|axis| (self.last[axis] - self.first[axis] + 1).clamp(0, u32::MAX.into()) as u32);
        Rect { x: self.first[0] as i32, y: self.first[1] as i32, width, height }
    }
}

pub struct Surface {
    /// None for the screen.
    pub picture: Option<Rc<Bitmap>>,
    /// What the script's coordinates count from.
    pub origin: [i64; 2],
    /// The pixels that there are.
    pub bounds: Bounds,
    /// Whether a window or a picture was named, rather than one of the two types.
    pub has_handle: bool,
}

impl Surface {
    /// The surface that a search's type names, if it exists. The type is the first of the numbers
    /// of the parameter at `index`, and the next parameter may be `abs`.
    pub fn of_type(call: &mut Call, index: usize, numbers: &Numbers) -> Result<Option<Self>, Halt> {
        let absolute = call.has(index + 1, "abs");
        let first = Lexer::new(call.parts[index]).next().map(|token| token.kind);
        let is_work_window = matches!(first, Some(Kind::Reserved(Reserved::WorkWindow, _)));
        let surface = match numbers.get(0).unwrap_or(2) {
            // With no work window, coordinates count from the screen, and so a search takes that.
            0 if is_work_window => Some(Self::of_screen(call, absolute)?),
            1 | 2 => Some(Self::of_screen(call, absolute)?),
            0 => None,
            number => Self::of_handle(call, Handle::from_number(number), absolute)?,
        };
        if surface.is_none() {
            call.complain(&format!("there is no window or picture {}", numbers.at(0)));
        }
        Ok(surface)
    }

    pub fn of_screen(call: &mut Call, absolute: bool) -> Result<Self, Halt> {
        let origin = call.machine.origin(absolute, call.host)?;
        let work_area = Bounds::of(call.machine.work_area(call.host)?);
        let bounds =
            call.host.monitors().into_iter().map(Bounds::of).fold(work_area, Bounds::around);
        Ok(Self { picture: None, origin, bounds, has_handle: false })
    }

    pub fn of_handle(
        call: &mut Call,
        handle: Handle,
        absolute: bool,
    ) -> Result<Option<Self>, Halt> {
        let picture = match handle {
            Handle::Picture(number) => {
                call.machine.shared.pictures.get(&number).map(|kept| kept.0.clone())
            }
            _ => None,
        };
        let area = match &picture {
            Some(picture) => Some(picture.area()),
            None => call.machine.area_of(handle, call.host)?,
        };
        Ok(area.map(Bounds::of).map(|bounds| {
            let origin = if absolute { [0, 0] } else { bounds.first };
            Self { picture, origin, bounds, has_handle: true }
        }))
    }

    /// The pixels between two corners that a script gave, whether or not they exist.
    pub fn between(&self, corners: &Numbers) -> Bounds {
        let ends = |axis: usize| {
            [axis, axis + 2].map(|index| shifted(corners.at(index), self.origin[axis]))
        };
        let [[left, right], [top, bottom]] = [ends(0), ends(1)];
        Bounds {
            first: [left.min(right), top.min(bottom)],
            last: [left.max(right), top.max(bottom)],
        }
    }

    /// The rows of a part that lies within the bounds, with a byte each for red, green and blue.
    pub fn capture(&self, part: Rect, host: &mut Host) -> Vec<u8> {
        match &self.picture {
            Some(picture) => picture.crop(part).flat_map(|pixel| &pixel[..3]).copied().collect(),
            None => host.capture(part),
        }
    }

    /// A copy of a part that lies within the bounds and is not empty.
    pub fn copy(&self, part: Rect, host: &mut Host) -> Bitmap {
        let mut pixels = Vec::with_capacity(part.width as usize * part.height as usize * 4);
        let rows = (STRIP_PIXELS / part.width).max(1);
        for top in (0..part.height).step_by(rows as usize) {
            let strip =
                Rect { y: part.y + top as i32, height: rows.min(part.height - top), ..part };
            for [red, green, blue] in self.capture(strip, host).as_chunks().0 {
                pixels.extend([*red, *green, *blue, u8::MAX]);
            }
        }
        Bitmap { width: part.width, height: part.height, pixels }
    }

    /// A point as the script gets it from a search.
    pub fn reported(&self, point: [i64; 2], call: &mut Call) -> [i64; 2] {
        let offset = call.machine.preferences().find_offset;
        [0, 1].map(|axis| (point[axis] - self.origin[axis]).saturating_add(offset[axis]))
    }
}
