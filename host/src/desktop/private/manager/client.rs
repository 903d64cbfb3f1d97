//! A managed window, and where it belongs.

use x11rb::protocol::xproto::Window;

use super::hints::Hints;
use crate::bindings::Rect;

/// A dialog has no title bar, and needs something to set it off.
const DIALOG_BORDER: u32 = 1;

pub struct Client {
    pub id: Window,
    pub hints: Hints,
    /// Where it is when it does not fill the screen. The corner is its border's, the size its inside's.
    pub own_area: Rect,
    pub is_maximized: bool,
    pub is_full_screen: bool,
    pub is_minimized: bool,
    /// How often the manager has hidden it without having heard of that yet.
    pub own_unmaps: u32,
}

/// A place and a size, any part of which may be left as it is.
pub struct Wish {
    pub x: Option<i32>,
    pub y: Option<i32>,
    pub width: Option<u32>,
    pub height: Option<u32>,
}

impl Client {
    /// A main window fills the screen if it can grow so far. Any other is centred.
    pub fn new(id: Window, hints: Hints, (width, height): (u32, u32), screen: Rect) -> Self {
        let mut client = Self {
            id,
            own_area: centred(width, height, screen),
            is_maximized: !hints.is_dialog,
            is_full_screen: hints.wants_full_screen,
            is_minimized: false,
            own_unmaps: 0,
            hints,
        };
        client.is_maximized &= client.can_fill(screen);
        client
    }

    pub fn can_fill(&self, screen: Rect) -> bool {
        let fits = |(width, height)| width as u32 >= screen.width && height as u32 >= screen.height;
        self.hints.largest.is_none_or(fits)
    }

    pub fn fills_screen(&self) -> bool {
        self.is_maximized || self.is_full_screen
    }

    pub fn area(&self, screen: Rect) -> Rect {
        if self.fills_screen() { screen } else { self.own_area }
    }

    pub fn border(&self) -> u32 {
        if self.hints.is_dialog && !self.fills_screen() { DIALOG_BORDER } else { 0 }
    }

    /// As a script asks, to the letter.
    pub fn place(&mut self, wish: &Wish) {
        let Rect { x, y, width, height } = self.own_area;
        let reach = i32::from(i16::MAX);
        let place = |wished: Option<i32>, now| wished.unwrap_or(now).clamp(-reach, reach);
        let length = |wished: Option<u32>, now| wished.unwrap_or(now).clamp(1, reach as u32);
        self.own_area = Rect {
            x: place(wish.x, x),
            y: place(wish.y, y),
            width: length(wish.width, width),
            height: length(wish.height, height),
        };
    }

    /// As its program asks, but on the screen, since the user has no way to drag it back.
    pub fn adjust(&mut self, wish: &Wish, screen: Rect) {
        self.place(wish);
        let Rect { x, y, width, height } = self.own_area;
        let middle = centred(width, height, screen);
        let within = |place: i32, length: u32, room: u32| place.clamp(0, (room - length) as i32);
        self.own_area = Rect {
            x: within(x, middle.width, screen.width),
            y: within(y, middle.height, screen.height),
            ..middle
        };
    }
}

fn centred(width: u32, height: u32, screen: Rect) -> Rect {
    let (width, height) = (width.min(screen.width), height.min(screen.height));
    let (x, y) = ((screen.width - width) / 2, (screen.height - height) / 2);
    Rect { x: x as i32, y: y as i32, width, height }
}
