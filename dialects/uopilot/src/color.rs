//! Colours as scripts write them: red + 256 × green + 65536 × blue.

use clickhost_sdk::Rgb;

/// What it means for a colour to lie between two others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RangeKind {
    Number,
    Channels,
}

pub fn from_rgb(rgb: Rgb) -> u32 {
    rgb.swap_bytes() >> 8
}

/// How far a channel may be off, for a deviation in percent.
pub fn tolerance(deviation: i64) -> u8 {
    (deviation.clamp(0, 100) * 256 / 100).min(255) as u8
}

/// The colours that a condition or a search accepts.
pub enum ColorSet {
    Numbers { low: i64, high: i64 },
    Channels { low: [u8; 3], high: [u8; 3] },
}

impl ColorSet {
    /// The colours between two ends in either order, widened by a percentage of a channel's span.
    pub fn new(kind: RangeKind, first: i64, second: i64, deviation: i64) -> Self {
        let (low, high) = (first.min(second), first.max(second));
        let are_colors = low >= 0 && high <= 0xff_ffff;
        if !are_colors || (kind == RangeKind::Number && deviation <= 0) {
            return Self::Numbers { low, high };
        }
        let slack = tolerance(deviation);
        let (first, second) = (first.to_le_bytes(), second.to_le_bytes());
        Self::Channels {
            low: [0, 1, 2].map(|index| first[index].min(second[index]).saturating_sub(slack)),
            high: [0, 1, 2].map(|index| first[index].max(second[index]).saturating_add(slack)),
        }
    }

    pub const ANY: Self = Self::Channels { low: [0; 3], high: [u8::MAX; 3] };

    /// Keeps one channel between two values from 0 to 255, widened as in [`Self::new`].
    pub fn restrict(&mut self, channel: usize, ends: [u8; 2], deviation: i64) {
        if let Self::Channels { low, high } = self {
            low[channel] = ends[0].min(ends[1]).saturating_sub(tolerance(deviation));
            high[channel] = ends[0].max(ends[1]).saturating_add(tolerance(deviation));
        }
    }

    #[inline]
    pub fn contains(&self, color: u32) -> bool {
        match self {
            Self::Numbers { low, high } => (*low..=*high).contains(&color.into()),
            Self::Channels { low, high } => {
                let channels = color.to_le_bytes();
                (0..3).all(|index| (low[index]..=high[index]).contains(&channels[index]))
            }
        }
    }
}
