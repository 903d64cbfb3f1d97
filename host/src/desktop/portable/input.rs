//! The mouse and the keyboard through enigo.

use std::time::{Duration, Instant};

use enigo::{Axis, Coordinate, Direction, Enigo, Keyboard as _, Mouse, Settings};

use super::{keys, system};
use crate::{
    bindings::{Button, Point},
    desktop::{Key, Keyboard, Pointer, Stroke, broken, keys::Kind, unavailable},
    failure::Result,
};

/// After this, a move that has not shown is taken to have been overtaken by the user's.
const LONGEST_LAG: Duration = Duration::from_millis(100);
/// For the system to take the last events, and programs to look up keys that enigo has remapped.
const SETTLING: Duration = Duration::from_millis(300);

pub struct EnigoInput {
    enigo: system::Kept,
    /// A move that the system does not report yet. enigo clicks where the pointer is reported.
    moving: Option<(Point, Instant)>,
    /// While one is held, a character is a shortcut and needs its key.
    held_modifiers: Vec<enigo::Key>,
    last_key: Option<Instant>,
}

impl EnigoInput {
    pub fn open() -> Result<Self> {
        system::require_usable()?;
        let enigo =
            Enigo::new(&Settings { linux_delay: 0, ..Settings::default() }).map_err(unavailable)?;
        Ok(Self {
            enigo: system::keep(enigo),
            moving: None,
            held_modifiers: Vec::new(),
            last_key: None,
        })
    }

    fn reported_position(&self) -> Result<Point> {
        self.enigo.location().map(|(x, y)| Point { x, y }).map_err(broken)
    }

    /// Where the pointer is about to be, while that is not yet reported.
    fn pending_move(&mut self) -> Result<Option<Point>> {
        if let Some((target, time)) = self.moving
            && (time.elapsed() > LONGEST_LAG || self.reported_position()? == target)
        {
            self.moving = None;
        }
        Ok(self.moving.map(|(target, _)| target))
    }
}

impl Pointer for EnigoInput {
    fn position(&mut self) -> Result<Point> {
        self.pending_move()?.map_or_else(|| self.reported_position(), Ok)
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        self.moving = Some((target, Instant::now()));
        self.enigo.move_mouse(target.x, target.y, Coordinate::Abs).map_err(broken)
    }

    fn button(&mut self, button: Button, stroke: Stroke) -> Result<()> {
        let button = match button {
            Button::Left => enigo::Button::Left,
            Button::Right => enigo::Button::Right,
            Button::Middle => enigo::Button::Middle,
        };
        self.enigo.button(button, direction(stroke)).map_err(broken)
    }

    fn scroll(&mut self, down: bool) -> Result<()> {
        self.enigo.scroll(if down { 1 } else { -1 }, Axis::Vertical).map_err(broken)
    }

    fn is_lagging(&mut self) -> Result<bool> {
        Ok(self.pending_move()?.is_some())
    }
}

impl Keyboard for EnigoInput {
    fn strike(&mut self, key: Key, stroke: Stroke) -> Result<()> {
        let key = keys::for_enigo(key)?;
        self.held_modifiers.retain(|held| *held != key);
        if stroke == Stroke::Press
            && matches!(key, enigo::Key::Alt | enigo::Key::Control | enigo::Key::Meta)
        {
            self.held_modifiers.push(key);
        }
        self.last_key = Some(Instant::now());
        self.enigo.key(key, direction(stroke)).map_err(broken)
    }

    fn type_key(&mut self, key: Key) -> Result<()> {
        match key.0 {
            Kind::Character(character) if self.held_modifiers.is_empty() => {
                self.last_key = Some(Instant::now());
                self.enigo.text(&character.to_string()).map_err(broken)
            }
            _ => self.strike(key, Stroke::Tap),
        }
    }

    fn settling_time(&self) -> Duration {
        self.last_key.map_or(Duration::ZERO, |time| SETTLING.saturating_sub(time.elapsed()))
    }
}

fn direction(stroke: Stroke) -> Direction {
    match stroke {
        Stroke::Press => Direction::Press,
        Stroke::Release => Direction::Release,
        Stroke::Tap => Direction::Click,
    }
}
