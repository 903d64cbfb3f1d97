//! The mouse and the keyboard through enigo.

use std::time::{Duration, Instant};

use enigo::{Axis, Coordinate, Direction, Enigo, Keyboard as _, Mouse, Settings};

use super::{keys, system};
use crate::{
    bindings::Point,
    desktop::{
        Key, Keyboard, MouseButton, Notch, Pointer, broken, guardian, keys::Kind, unavailable,
    },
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

    fn move_by(&mut self, offset: Point) -> Result<()> {
        self.moving = Some((self.position()?.plus(offset), Instant::now()));
        self.enigo.move_mouse(offset.x, offset.y, Coordinate::Rel).map_err(broken)
    }

    fn button(&mut self, button: MouseButton, down: bool) -> Result<()> {
        let debt = format!("button {}", button.name());
        let button = match button {
            MouseButton::Left => enigo::Button::Left,
            MouseButton::Right => enigo::Button::Right,
            MouseButton::Middle => enigo::Button::Middle,
            MouseButton::Back => enigo::Button::Back,
            MouseButton::Forward => enigo::Button::Forward,
        };
        guardian::cover("portable", &debt, down, || self.enigo.button(button, direction(down)))
            .map_err(broken)
    }

    fn scroll(&mut self, notch: Notch) -> Result<()> {
        match notch.offset() {
            (0, down) => self.enigo.scroll(down, Axis::Vertical),
            (right, _) => self.enigo.scroll(right, Axis::Horizontal),
        }
        .map_err(broken)
    }

    fn is_lagging(&mut self) -> Result<bool> {
        Ok(self.pending_move()?.is_some())
    }
}

impl Keyboard for EnigoInput {
    fn key(&mut self, key: Key, down: bool) -> Result<()> {
        let (debt, key) = (format!("key {key}"), keys::for_enigo(key)?);
        self.held_modifiers.retain(|held| *held != key);
        if down && matches!(key, enigo::Key::Alt | enigo::Key::Control | enigo::Key::Meta) {
            self.held_modifiers.push(key);
        }
        self.last_key = Some(Instant::now());
        guardian::cover("portable", &debt, down, || self.enigo.key(key, direction(down)))
            .map_err(broken)
    }

    fn begin_typing(&mut self, key: Key) -> Result<()> {
        match key.0 {
            Kind::Character(character) if self.held_modifiers.is_empty() => {
                self.last_key = Some(Instant::now());
                self.enigo.text(&character.to_string()).map_err(broken)
            }
            _ => self.key(key, true).and_then(|()| self.key(key, false)),
        }
    }

    fn settling_time(&self) -> Duration {
        self.last_key.map_or(Duration::ZERO, |time| SETTLING.saturating_sub(time.elapsed()))
    }
}

/// Releases what another process left down.
pub fn pay(debts: &[&str]) -> Result<()> {
    let mut input = EnigoInput::open()?;
    debts.iter().try_for_each(|debt| {
        match debt.strip_prefix("button ").and_then(MouseButton::named) {
            Some(button) => input.button(button, false),
            None => input.key(debt.trim_start_matches("key ").parse()?, false),
        }
    })
}

fn direction(down: bool) -> Direction {
    if down { Direction::Press } else { Direction::Release }
}
