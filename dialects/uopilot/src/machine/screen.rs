//! Coordinates and colours.

use std::{ops::RangeInclusive, rc::Rc};

use clickhost_sdk::{Halt, Host, Rect, limits::SCAN_PIXELS};

use super::{
    Machine, Watched,
    value::{Array, Value},
};
use crate::{
    code::Variable,
    color::{self, ColorSet, RangeKind},
    program::{Parameters, Search, Unit},
    syntax::Form,
};

const MOST_COLORS: usize = 64;
const MOST_HITS: usize = 500_000;
const MOST_PIXELS: i64 = SCAN_PIXELS as i64;
/// A search captures this many pixels at a time, well inside what one host call carries.
const STRIP_PIXELS: i64 = 1 << 21;

impl Machine {
    /// What relative coordinates count from. It is asked for each time, because windows move.
    fn work_area(&mut self, host: &mut Host) -> Result<Rect, Halt> {
        match self.task().progress.window {
            None => Ok(host.work_area()),
            Some(window) => (host.window_area(window))
                .ok_or_else(|| host.error(format!("the work window, {window}, does not exist"))),
        }
    }

    fn origin(&mut self, absolute: bool, host: &mut Host) -> Result<[i64; 2], Halt> {
        if absolute {
            return Ok([0, 0]);
        }
        self.work_area(host).map(|area| [area.x.into(), area.y.into()])
    }

    pub(super) fn on_screen(
        &mut self,
        point: [i64; 2],
        absolute: bool,
        host: &mut Host,
    ) -> Result<[i32; 2], Halt> {
        let origin = self.origin(absolute, host)?;
        Ok([0, 1].map(|axis| shifted(point[axis], origin[axis]) as i32))
    }

    fn range_kind(&self) -> RangeKind {
        let by_version =
            if self.unit().uses_version_2 { RangeKind::Channels } else { RangeKind::Number };
        self.program.color_range.unwrap_or(by_version)
    }

    pub(super) fn pixel_matches(
        &mut self,
        [x, y, first, second]: [i64; 4],
        absolute: bool,
        host: &mut Host,
    ) -> Result<bool, Halt> {
        let [x, y] = self.on_screen([x, y], absolute, host)?;
        self.watched = Some(Watched::Pixel { x, y, colors: [first, second] });
        let color = color::from_rgb(host.pixel(x, y));
        Ok(ColorSet::new(self.range_kind(), first, second, 0).contains(color))
    }

    pub(super) fn get_color(
        &mut self,
        unit: &Unit,
        variable: Variable,
        point: Parameters,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let point = self.numbers(unit, point, Form::POINT, host)?;
        let [x, y] = self.on_screen([point.at(0), point.at(1)], point.keyword, host)?;
        let color = color::from_rgb(host.pixel(x, y));
        self.set(variable, Value::Number(color.into()), host)
    }

    pub(super) fn get_pointer(
        &mut self,
        [x, y]: [Variable; 2],
        absolute: bool,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let (origin, pointer) = (self.origin(absolute, host)?, host.pointer());
        self.set(x, Value::Number(i64::from(pointer.x) - origin[0]), host)?;
        self.set(y, Value::Number(i64::from(pointer.y) - origin[1]), host)
    }

    pub(super) fn find_color(
        &mut self,
        unit: &Unit,
        search: &Search,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let area = self.numbers(unit, search.area, Search::AREA, host)?;
        let options = self.numbers(unit, search.options, Search::OPTIONS, host)?;
        self.evaluate(unit, search.colors, Form::Colors, host)?;
        if self.stack.len() > 2 * MOST_COLORS {
            return Err(host.error(format!("`findcolor` takes at most {MOST_COLORS} colours")));
        }
        let (kind, deviation) = (self.range_kind(), options.get(2).unwrap_or(0));
        let pairs = self.stack.as_chunks().0.iter();
        let colors: Vec<_> =
            pairs.map(|[low, high]| ColorSet::new(kind, *low, *high, deviation)).collect();

        let origin = self.origin(options.keyword, host)?;
        let visible = [host.screen(), self.work_area(host)?];
        let axes = [0, 1].map(|axis| {
            let ends = [axis, axis + 2].map(|index| shifted(area.at(index), origin[axis]));
            Axis::new(ends, area.get(axis + 4).unwrap_or(1), extent(visible, axis))
        });
        if axes[0].length() * axes[1].length() > MOST_PIXELS {
            return Err(host.error(format!("`findcolor` searches at most {MOST_PIXELS} pixels")));
        }
        let wanted =
            options.get(1).and_then(|most| usize::try_from(most).ok()).filter(|most| *most > 0);
        let hits = scan(axes, &colors, wanted.unwrap_or(usize::MAX).min(MOST_HITS + 1), host);
        if hits.len() > MOST_HITS {
            return Err(host
                .error(format!("`findcolor` found more than {MOST_HITS} pixels; give it a MAX")));
        }
        self.work += (axes[0].length() * axes[1].length() / 4) as usize;
        self.set(search.count, Value::Number(hits.len() as i64), host)?;
        self.set(search.hits, Value::Unset, host)?;
        let row = |[x, y, color]: [i64; 3]| {
            [x - origin[0], y - origin[1], color].map(Value::Number).to_vec()
        };
        let rows: Vec<_> = hits.into_iter().map(row).collect();
        self.set(search.hits, Value::Array(Rc::new(Array::from(rows))), host)
    }
}

/// A coordinate on the screen, within what the host can take.
fn shifted(coordinate: i64, origin: i64) -> i64 {
    coordinate.saturating_add(origin).clamp(i32::MIN.into(), i32::MAX.into())
}

/// The coordinates along one axis that lie between the outer edges of some areas.
fn extent(areas: [Rect; 2], axis: usize) -> RangeInclusive<i64> {
    let [first, second] = areas.map(|area| {
        let (start, length) = [(area.x, area.width), (area.y, area.height)][axis];
        (i64::from(start), i64::from(start) + i64::from(length) - 1)
    });
    first.0.min(second.0)..=first.1.max(second.1)
}

/// The columns or the rows that a search looks at.
#[derive(Clone, Copy)]
struct Axis {
    first: i64,
    last: i64,
    step: i64,
}

impl Axis {
    fn new([start, end]: [i64; 2], step: i64, visible: RangeInclusive<i64>) -> Self {
        let (low, high, step) = (start.min(end), start.max(end), step.clamp(1, i32::MAX.into()));
        let skipped = ((visible.start() - low).max(0) + step - 1) / step;
        Self { first: low + skipped * step, last: high.min(*visible.end()), step }
    }

    fn length(self) -> i64 {
        (self.last - self.first + 1).max(0)
    }

    fn positions(self) -> impl Iterator<Item = i64> {
        (self.first..self.last + 1).step_by(self.step as usize)
    }
}

/// The first `most` matching pixels in reading order, each as x, y and colour.
fn scan(
    [columns, rows]: [Axis; 2],
    colors: &[ColorSet],
    most: usize,
    host: &mut Host,
) -> Vec<[i64; 3]> {
    let width = columns.length();
    let mut hits = Vec::new();
    let (mut strip, mut strip_rows) = (Vec::new(), 0..0);
    for y in rows.positions().filter(|_| width > 0) {
        if !strip_rows.contains(&y) {
            let height = (STRIP_PIXELS / width).clamp(1, rows.last - y + 1);
            let (x, width) = (columns.first as i32, width as u32);
            strip = host.capture(Rect { x, y: y as i32, width, height: height as u32 });
            strip_rows = y..y + height;
        }
        let pixels = strip.as_chunks().0.iter().skip(((y - strip_rows.start) * width) as usize);
        for (x, [red, green, blue]) in
            columns.positions().zip(pixels.step_by(columns.step as usize))
        {
            let color = u32::from_le_bytes([*red, *green, *blue, 0]);
            if colors.iter().any(|set| set.contains(color)) {
                hits.push([x, y, color.into()]);
                if hits.len() == most {
                    return hits;
                }
            }
        }
    }
    hits
}
