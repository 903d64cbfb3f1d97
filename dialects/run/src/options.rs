//! What `optionon` and `optionoff` change.

use clickhost_sdk::{ColorRange, Point, Rgb, ScanOrder};
use serde::{Deserialize, Serialize};

/// The options of one running script.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Options {
    /// In milliseconds.
    pub quit_after: Option<i32>,
    /// The line of the label.
    pub ending_call: Option<u32>,
    pub variance: [i32; 3],
    pub mouse_tolerance: [i32; 2],
    pub scan_order: Order,
    pub offset: [i32; 2],
    pub end_messages: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            quit_after: None,
            ending_call: None,
            variance: [5; 3],
            mouse_tolerance: [0; 2],
            scan_order: Order::default(),
            offset: [0; 2],
            end_messages: true,
        }
    }
}

impl Options {
    pub fn to_screen(&self, [x, y]: [i32; 2]) -> Point {
        Point { x: x.wrapping_add(self.offset[0]), y: y.wrapping_add(self.offset[1]) }
    }

    pub fn to_script(&self, point: Point) -> [i32; 2] {
        [point.x.wrapping_sub(self.offset[0]), point.y.wrapping_sub(self.offset[1])]
    }

    /// The pixels that count as `color`.
    pub fn shades_of(&self, color: [i32; 3]) -> Shades {
        Shades(std::array::from_fn(|channel| {
            let (middle, variance) = (color[channel], self.variance[channel]);
            (middle.saturating_sub(variance).max(0), middle.saturating_add(variance).min(255))
        }))
    }
}

/// The lowest and the highest value of each channel.
pub struct Shades([(i32, i32); 3]);

impl Shades {
    #[inline]
    pub fn contain(&self, pixel: [u8; 3]) -> bool {
        self.0.iter().zip(pixel).all(|(&(low, high), value)| (low..=high).contains(&value.into()))
    }

    /// `None` if no pixel can match.
    pub fn range(&self) -> Option<ColorRange> {
        self.0.iter().try_fold(ColorRange { low: 0, high: 0 }, |range, &(low, high)| {
            (low <= high).then_some(ColorRange {
                low: range.low << 8 | low as Rgb,
                high: range.high << 8 | high as Rgb,
            })
        })
    }
}

pub fn channels(pixel: Rgb) -> [u8; 3] {
    let [_, red, green, blue] = pixel.to_be_bytes();
    [red, green, blue]
}

/// The order in which a scan meets pixels. The default is right, then down.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Order {
    pub by_column: bool,
    pub leftward: bool,
    pub upward: bool,
}

impl Order {
    pub const DIRECTIONS: [&str; 4] = ["up", "down", "left", "right"];

    /// `None` if `first` is no direction. A `second` that does not cross it is ignored.
    pub fn new(first: &str, second: &str) -> Option<Self> {
        let by_column = matches!(first, "up" | "down");
        let (horizontal, vertical) = if by_column { (second, first) } else { (first, second) };
        let order = Self { by_column, leftward: horizontal == "left", upward: vertical == "up" };
        Self::DIRECTIONS.contains(&first).then_some(order)
    }
}

impl From<Order> for ScanOrder {
    fn from(order: Order) -> Self {
        match (order.by_column, order.leftward, order.upward) {
            (false, false, false) => Self::RightDown,
            (false, false, true) => Self::RightUp,
            (false, true, false) => Self::LeftDown,
            (false, true, true) => Self::LeftUp,
            (true, false, false) => Self::DownRight,
            (true, false, true) => Self::UpRight,
            (true, true, false) => Self::DownLeft,
            (true, true, true) => Self::UpLeft,
        }
    }
}
