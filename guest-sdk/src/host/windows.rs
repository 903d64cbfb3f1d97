//! Other programs' windows.

use super::{Host, imports};
use crate::{ListedWindow, Point, Rect, WindowChange};

impl Host {
    /// Finds another program's window by its title or a part of it.
    pub fn find_window(&mut self, title: &str) -> Option<u32> {
        self.before_call();
        imports::windows::find(title)
    }

    /// A window's client area, if it still exists.
    pub fn window_area(&mut self, window: u32) -> Option<Rect> {
        self.before_call();
        imports::windows::client_area(window)
    }

    /// Raises a window and gives it the focus.
    pub fn raise_window(&mut self, window: u32) {
        self.before_call();
        imports::windows::raise(window);
    }

    /// Asks the window with this title to close. False if there is none.
    pub fn close_window(&mut self, title: &str) -> bool {
        self.before_call();
        imports::windows::close(title)
    }

    /// All windows, topmost first.
    pub fn windows(&mut self) -> Vec<ListedWindow> {
        self.before_call();
        imports::windows::all()
    }

    /// The window that has the focus.
    pub fn focused_window(&mut self) -> Option<u32> {
        self.before_call();
        imports::windows::focused()
    }

    /// The window that a click at this point would go to.
    pub fn window_at(&mut self, place: Point) -> Option<u32> {
        self.before_call();
        imports::windows::at(place)
    }

    /// A window's area with its frame, if it still exists.
    pub fn window_frame(&mut self, window: u32) -> Option<Rect> {
        self.before_call();
        imports::windows::frame(window)
    }

    /// Asks for a change, which the desktop may decline. False if there is no such window.
    pub fn alter_window(&mut self, window: u32, change: &WindowChange) -> bool {
        self.before_call();
        imports::windows::alter(window, change)
    }
}
