//! Points and rectangles.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Point, Rect};

impl Rect {
    /// Whether this pixel is in it.
    pub fn contains(self, x: i64, y: i64) -> bool {
        (0..self.width.into()).contains(&(x - i64::from(self.x)))
            && (0..self.height.into()).contains(&(y - i64::from(self.y)))
    }
}

impl Serialize for Point {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.x, self.y].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Point {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        Deserialize::deserialize(source).map(|[x, y]: [i32; 2]| Self { x, y })
    }
}

impl Serialize for Rect {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.x, self.y, self.width, self.height).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Rect {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        Deserialize::deserialize(source).map(|(x, y, width, height)| Self { x, y, width, height })
    }
}
