//! Finds a colour in a frame. Memory is read along rows, whatever the order asked for.

use super::picture::{Frame, Pixel};
use crate::bindings::{ColorRange, Point, ScanOrder};

/// Tested without a branch, so that the compiler can use the widest vectors.
const BLOCK: usize = 64;

/// A channel matches if, less `low`, it is at most `span`.
#[derive(Clone, Copy)]
struct Matcher {
    low: Pixel,
    span: Pixel,
}

impl Matcher {
    fn new(colors: ColorRange) -> Option<Self> {
        let (low, high) =
            ((colors.low & 0xff_ffff).to_le_bytes(), (colors.high | 0xff00_0000).to_le_bytes());
        let span = |channel: usize| high[channel].checked_sub(low[channel]);
        Some(Self { low, span: [span(0)?, span(1)?, span(2)?, span(3)?] })
    }

    #[inline(always)]
    fn matches(self, pixel: &Pixel) -> bool {
        let (pixel, low, span) = (
            u32::from_le_bytes(*pixel),
            u32::from_le_bytes(self.low),
            u32::from_le_bytes(self.span),
        );
        // Signed comparisons and masks in place are what vector units do in one step.
        let fits = |mask: u32| {
            ((pixel & mask).wrapping_sub(low & mask) & mask) as i32 <= (span & mask) as i32
        };
        fits(0xff) & fits(0xff00) & fits(0xff_0000)
    }

    #[inline(always)]
    fn any_in(self, block: &[Pixel]) -> bool {
        block.iter().fold(0, |found, pixel| found | u32::from(self.matches(pixel))) != 0
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn find_in_row(row: &[Pixel], matcher: Matcher, leftward: bool) -> Option<usize> {
    let (blocks, rest) = row.as_chunks::<BLOCK>();
    let within = |start: usize, part: &[Pixel]| {
        let is_match = |pixel: &Pixel| matcher.matches(pixel);
        Some(
            start
                + if leftward {
                    part.iter().rposition(is_match)
                } else {
                    part.iter().position(is_match)
                }?,
        )
    };
    let in_rest = if matcher.any_in(rest) { within(blocks.len() * BLOCK, rest) } else { None };
    if leftward && in_rest.is_some() {
        return in_rest;
    }
    // Always forward, which the prefetcher follows best. Leftward, the last block with a match wins.
    let mut found = None;
    for (index, block) in blocks.iter().enumerate() {
        if matcher.any_in(block) {
            found = Some(index);
            if !leftward {
                break;
            }
        }
    }
    found.map_or(in_rest, |index| within(index * BLOCK, &blocks[index]))
}

/// A scan over the bands of an area.
pub struct Search {
    colors: ColorRange,
    order: ScanOrder,
    pub found: Option<Point>,
}

impl Search {
    pub fn new(colors: ColorRange, order: ScanOrder) -> Self {
        Self { colors, order, found: None }
    }

    pub fn look_in(&mut self, band: &Frame) {
        let candidates = self.found.into_iter().chain(find(band, self.colors, self.order));
        self.found = candidates.min_by_key(|point| rank(*point, self.order));
    }
}

/// Lower for a pixel that the order reaches sooner.
fn rank(Point { x, y }: Point, order: ScanOrder) -> (i32, i32) {
    match order {
        ScanOrder::RightDown => (y, x),
        ScanOrder::RightUp => (-y, x),
        ScanOrder::LeftDown => (y, -x),
        ScanOrder::LeftUp => (-y, -x),
        ScanOrder::DownRight => (x, y),
        ScanOrder::DownLeft => (-x, y),
        ScanOrder::UpRight => (x, -y),
        ScanOrder::UpLeft => (-x, -y),
    }
}

fn find(frame: &Frame, colors: ColorRange, order: ScanOrder) -> Option<Point> {
    use ScanOrder::{DownLeft, LeftDown, LeftUp, RightDown, RightUp, UpLeft, UpRight};
    let matcher = Matcher::new(colors)?;
    let by_rows = matches!(order, RightDown | RightUp | LeftDown | LeftUp);
    let leftward = matches!(order, LeftDown | LeftUp | DownLeft | UpLeft);
    let upward = matches!(order, RightUp | LeftUp | UpRight | UpLeft);

    let mut rows = frame.rows().enumerate();
    let mut columns = 0..frame.area.width as usize;
    let mut best = None;
    while let Some((y, row)) = if upward { rows.next_back() } else { rows.next() } {
        if let Some(offset) = find_in_row(&row[columns.clone()], matcher, leftward) {
            let x = columns.start + offset;
            best = Some(Point { x: frame.area.x + x as i32, y: frame.area.y + y as i32 });
            // By columns, a later row can only win in a column that comes before this one.
            columns = if leftward { x + 1..columns.end } else { 0..x };
            if by_rows || columns.is_empty() {
                break;
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::{ScanOrder::*, *};
    use crate::{bindings::Rect, pixels::picture::Picture};

    fn find_plainly(
        picture: &Picture,
        area: Rect,
        colors: ColorRange,
        order: ScanOrder,
    ) -> Option<Point> {
        let (low, high) = (colors.low.to_le_bytes(), colors.high.to_le_bytes());
        let points = (area.y..area.bottom() as i32)
            .flat_map(|y| (area.x..area.right() as i32).map(move |x| Point { x, y }));
        let matching = points.filter(|point| {
            let pixel =
                picture.pixels[point.y as usize * picture.width as usize + point.x as usize];
            (0..3).all(|channel| (low[channel]..=high[channel]).contains(&pixel[channel]))
        });
        matching.min_by_key(|point| rank(*point, order))
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn the_fast_scan_agrees_with_a_plain_one(
            wanted: [u8; 4],
            band_rows in 1..=8_u32,
            tolerance in -1..40_i32,
            specks in prop::collection::vec((0..2400_usize, prop::array::uniform4(-30..30_i32)), 0..60),
            (x, y, width, height) in (0..40, 0..4, 1..=160_u32, 1..=8_u32),
        ) {
            let near = |offsets: [i32; 4]| [0, 1, 2, 3].map(|channel| (i32::from(wanted[channel]) + offsets[channel]).clamp(0, 255) as u8);
            let mut picture = Picture::black(200, 12);
            for (index, offsets) in specks {
                picture.pixels[index] = near(offsets);
            }
            let colors = ColorRange { low: u32::from_le_bytes(near([-tolerance; 4])), high: u32::from_le_bytes(near([tolerance; 4])) };
            let area = Rect { x, y, width, height };
            for order in [RightDown, RightUp, LeftDown, LeftUp, DownRight, DownLeft, UpRight, UpLeft] {
                let mut search = Search::new(colors, order);
                for top in (0..height).step_by(band_rows as usize) {
                    search.look_in(&picture.frame(Rect { y: y + top as i32, height: band_rows.min(height - top), ..area }));
                }
                prop_assert_eq!(search.found, find_plainly(&picture, area, colors, order));
            }
        }
    }
}
