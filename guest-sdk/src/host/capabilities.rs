//! The host's capabilities. `wit/plugin.wit` has the details of each.

use super::{Host, imports};
use crate::{
    Answer, ColorRange, DateTime, FileError, Halt, Instant, KeyAction, MouseAction, Point, Rect,
    Rgb, ScanOrder, Tick,
    bindings::clickhost::plugin::user::Reply,
    limits::CALL_BYTES,
    text::{pieces, shorten},
};

/// In microseconds: how long the user is asked at a time.
const ASKING_TIME: u64 = 60_000_000;

/// Reads a file beneath the root folder while compiling or restoring.
pub fn read_file(path: &str) -> Result<Vec<u8>, FileError> {
    imports::files::read(path)
}

/// Reads and decodes a text file beneath the root folder while compiling or restoring.
pub fn read_text(path: &str) -> Result<String, FileError> {
    imports::files::read_text(path)
}

impl Host {
    /// Waits for a deadline, or gives [`Halt::Yield`] if the host wants control first.
    pub fn sleep_until(&mut self, deadline: Instant) -> Result<(), Halt> {
        self.before_call();
        imports::core::sleep(deadline).then_some(()).ok_or(Halt::Yield)
    }

    /// Shows `message` and waits for the user until `deadline`. True once the user has answered.
    pub fn ask(&mut self, message: &str, accept: Answer, deadline: Instant) -> Result<bool, Halt> {
        self.before_call();
        match imports::user::ask(&shorten(message, CALL_BYTES), accept, deadline) {
            Reply::Answered => Ok(true),
            Reply::Pending => Ok(false),
            Reply::Interrupted => Err(Halt::Yield),
        }
    }

    /// Shows `message` and waits for the user with no deadline. After [`Halt::Yield`], call it again.
    pub fn await_answer(&mut self, message: &str, accept: Answer) -> Result<(), Halt> {
        let deadline = self.now() + ASKING_TIME;
        self.ask(message, accept, deadline)?.then_some(()).ok_or(Halt::Yield)
    }

    /// Waits for a deadline and returns what the user did in the plugin's own window.
    pub fn wait_on_stage(&mut self, deadline: Instant) -> Result<Tick, Halt> {
        self.before_call();
        imports::stage::wait(deadline).ok_or(Halt::Yield)
    }

    /// Moves the pointer.
    pub fn move_to(&mut self, x: i32, y: i32) {
        self.before_call();
        imports::core::move_(x, y);
    }

    /// Uses a button or the wheel.
    pub fn click(&mut self, action: MouseAction) {
        self.before_call();
        imports::core::click(action);
    }

    /// Uses the keyboard. A key must pass [`is_key`](crate::is_key).
    pub fn key(&mut self, action: &KeyAction) {
        self.before_call();
        match action {
            KeyAction::Text(text) if text.len() > CALL_BYTES => pieces(text, CALL_BYTES)
                .for_each(|piece| imports::core::key(&KeyAction::Text(piece.into()))),
            _ => imports::core::key(action),
        }
    }

    /// Reads a pixel as 0xRRGGBB.
    pub fn pixel(&mut self, x: i32, y: i32) -> Rgb {
        self.before_call();
        imports::core::getpixel(x, y)
    }

    /// Finds the first pixel of `area` whose colour is in `colors`.
    pub fn scan(&mut self, area: Rect, colors: ColorRange, order: ScanOrder) -> Option<Point> {
        self.before_call();
        imports::core::scanrect(area, colors, order)
    }

    /// Says what the current line waits for, so that a stuck run can be explained.
    pub fn waiting_for(&mut self, what: &str) {
        self.before_call();
        imports::progress::waiting_for(&shorten(what, CALL_BYTES));
    }

    /// Writes a text of any length to standard output.
    pub fn print(&mut self, text: &str) {
        self.before_call();
        pieces(text, CALL_BYTES).for_each(imports::console::print);
    }

    /// Shows a line on standard error.
    pub fn notify(&mut self, text: &str) {
        self.before_call();
        imports::console::notify(&shorten(text, CALL_BYTES));
    }

    /// Draws the user's eye to clickhost, or else to the window that the script is confined to.
    pub fn attention(&mut self, work_window: bool) {
        self.before_call();
        imports::user::attention(work_window);
    }

    /// Where the pointer is.
    pub fn pointer(&mut self) -> Point {
        self.before_call();
        imports::display::pointer()
    }

    /// The main screen.
    pub fn screen(&mut self) -> Rect {
        self.before_call();
        imports::display::screen()
    }

    /// The window or region that the script is confined to, or else the main screen.
    pub fn work_area(&mut self) -> Rect {
        self.before_call();
        imports::display::work_area()
    }

    /// Copies part of the screen: rows from the top, with a byte each for red, green and blue.
    pub fn capture(&mut self, area: Rect) -> Vec<u8> {
        self.before_call();
        imports::screenshots::capture(area)
    }

    /// The date and time in the user's zone.
    pub fn local_time(&mut self) -> DateTime {
        self.before_call();
        imports::calendar::local_time()
    }

    /// Reads a file beneath the root folder.
    pub fn read_file(&mut self, path: &str) -> Result<Vec<u8>, FileError> {
        self.before_call();
        imports::files::read(path)
    }

    /// Reads and decodes a text file beneath the root folder.
    pub fn read_text(&mut self, path: &str) -> Result<String, FileError> {
        self.before_call();
        imports::files::read_text(path)
    }

    /// Reads from the script's private store.
    pub fn load(&mut self, key: &str) -> Option<Vec<u8>> {
        self.before_call();
        imports::storage::load(key)
    }

    /// Writes to the script's private store.
    pub fn save(&mut self, key: &str, value: &[u8]) {
        self.before_call();
        imports::storage::save(key, value);
    }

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

    /// Starts a program without a shell.
    pub fn spawn(&mut self, program: &str, arguments: &[String]) -> Result<(), String> {
        self.before_call();
        imports::exec::spawn(program, arguments)
    }

    /// Whether the user gave a feed.
    pub fn feed_connected(&mut self) -> bool {
        self.before_call();
        imports::feed::connected()
    }

    /// The feed's latest value for `name`.
    pub fn feed_value(&mut self, name: &str) -> Option<String> {
        self.before_call();
        imports::feed::get(name)
    }

    /// Replaces a value until the feed next gives one.
    pub fn set_feed_value(&mut self, name: &str, value: &str) {
        self.before_call();
        imports::feed::set(name, value);
    }

    /// Starts playing a sound.
    pub fn play(&mut self, sound: &crate::Sound) {
        self.before_call();
        imports::sound::play(sound.rate, sound.channels, &sound.samples);
    }

    /// Opens the plugin's own window.
    pub fn open_stage(&mut self, width: u32, height: u32) {
        self.before_call();
        imports::stage::open(width, height);
    }

    /// Shows a frame in the plugin's own window.
    pub fn show_frame(&mut self, pixels: &[Rgb]) {
        self.before_call();
        imports::stage::show(pixels);
    }
}
