//! A dry run as a picture. This file gathers what is to be drawn, in bounded space.

mod canvas;
mod draw;
mod searches;

use std::{
    collections::{HashMap, HashSet},
    hash::Hash,
};

use self::searches::Searches;
use super::Op;
use crate::{
    bindings::{Point, Rect, Rgb, Sighting},
    pixels::picture::Picture,
    text::printable,
};

const MOST_MARKS: usize = 200_000;
const MOST_TYPED: usize = 2000;

/// Distinct things in the order in which they first came.
struct Marks<T> {
    order: Vec<T>,
    seen: HashSet<T>,
}

impl<T: Copy + Eq + Hash> Marks<T> {
    fn new() -> Self {
        Self { order: Vec::new(), seen: HashSet::new() }
    }

    fn add(&mut self, mark: T) {
        if self.order.len() < MOST_MARKS && self.seen.insert(mark) {
            self.order.push(mark);
        }
    }
}

/// All the clicks of one button on one pixel.
struct Spot {
    at: Point,
    button: &'static str,
    first: u64,
    count: u64,
}

/// What was typed between two moves.
struct Typing {
    at: Point,
    text: String,
}

pub struct Preview {
    background: Picture,
    /// Where its first pixel is on the desktop. Every mark counts from there.
    corner: Point,
    pointer: Point,
    pressed: HashMap<&'static str, Point>,
    modifiers: Vec<String>,
    path: Marks<(Point, Point)>,
    drag_path: Marks<(Point, Point)>,
    drags: Marks<(Point, Point)>,
    scrolls: Marks<Point>,
    watched: Marks<Point>,
    scanned: Marks<Rect>,
    searches: Searches,
    spots: Vec<Spot>,
    spot_index: HashMap<(Point, &'static str), usize>,
    clicks: u64,
    typed: Vec<Typing>,
    typed_length: usize,
    frame: Option<Picture>,
}

impl Preview {
    pub fn new(background: Picture, corner: Point, pointer: Point) -> Self {
        Self {
            pointer: pointer.minus(corner),
            corner,
            background,
            pressed: HashMap::new(),
            modifiers: Vec::new(),
            path: Marks::new(),
            drag_path: Marks::new(),
            drags: Marks::new(),
            scrolls: Marks::new(),
            watched: Marks::new(),
            scanned: Marks::new(),
            searches: Searches::new(),
            spots: Vec::new(),
            spot_index: HashMap::new(),
            clicks: 0,
            typed: Vec::new(),
            typed_length: 0,
            frame: None,
        }
    }

    pub fn add(&mut self, op: &Op) {
        match op {
            &Op::Move { x, y, .. } => {
                let from = std::mem::replace(
                    &mut self.pointer,
                    self.background.area().nearest(Point { x, y }.minus(self.corner)),
                );
                if from != self.pointer {
                    if self.pressed.is_empty() { &mut self.path } else { &mut self.drag_path }
                        .add((from, self.pointer));
                }
            }
            &Op::Button { button, down: true } => drop(self.pressed.insert(button, self.pointer)),
            &Op::Button { button, down: false } => match self.pressed.remove(button) {
                Some(start) if start != self.pointer => self.drags.add((start, self.pointer)),
                Some(_) => self.clicked(button),
                None => {}
            },
            Op::Scroll { .. } => self.scrolls.add(self.pointer),
            Op::Text { text } => self.typed(text),
            Op::Key { key, down }
                if ["control", "alt", "shift", "meta"].contains(&key.as_str()) =>
            {
                self.modifiers.retain(|held| held != key);
                self.modifiers.extend(down.then(|| key.clone()));
            }
            Op::Key { key, down: true } => self.typed(&format!(
                "‹{}{key}›",
                self.modifiers.iter().flat_map(|held| [held, "+"]).collect::<String>()
            )),
            _ => {}
        }
    }

    pub fn looked_at(&mut self, area: Rect) {
        let area = area.counted_from(self.corner);
        if area.pixel_count() == 1 {
            self.watched.add(area.origin())
        } else {
            self.scanned.add(area)
        }
    }

    pub fn searched_for(&mut self, sought: &Picture, found: &[Sighting]) {
        self.searches.add(sought, found, self.corner);
    }

    pub fn showed(&mut self, width: u32, height: u32, pixels: &[Rgb]) {
        self.frame = Some(Picture {
            width,
            height,
            pixels: pixels.iter().map(|pixel| pixel.to_le_bytes()).collect(),
        });
    }

    /// The stage's last frame if there is one, and otherwise the marks over the screen.
    pub fn into_png(mut self, caption: &str) -> Result<Vec<u8>, png::EncodingError> {
        self.frame.take().unwrap_or_else(|| draw::render(&self, caption)).to_png()
    }

    fn clicked(&mut self, button: &'static str) {
        self.clicks += 1;
        if let Some(&index) = self.spot_index.get(&(self.pointer, button)) {
            self.spots[index].count += 1;
        } else if self.spots.len() < MOST_MARKS {
            self.spot_index.insert((self.pointer, button), self.spots.len());
            self.spots.push(Spot { at: self.pointer, button, first: self.clicks, count: 1 });
        }
    }

    fn typed(&mut self, text: &str) {
        if self.typed_length >= MOST_TYPED {
            return;
        }
        let text = printable::line(text);
        self.typed_length += text.len();
        match self.typed.last_mut() {
            Some(last) if last.at == self.pointer => last.text += &text,
            _ => self.typed.push(Typing { at: self.pointer, text }),
        }
    }
}
