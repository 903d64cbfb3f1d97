//! The plugin's own window, and sound.

use super::{Host, imports};
use crate::{Halt, Instant, Rgb, Tick};

impl Host {
    /// Opens the plugin's own window.
    pub fn open_stage(&mut self, width: u32, height: u32) {
        self.before_call();
        imports::stage::open(width, height);
    }

    /// Waits for a deadline and returns what the user did in the plugin's own window.
    pub fn wait_on_stage(&mut self, deadline: Instant) -> Result<Tick, Halt> {
        self.before_call();
        imports::stage::wait(deadline).ok_or(Halt::Yield)
    }

    /// Shows a frame in the plugin's own window.
    pub fn show_frame(&mut self, pixels: &[Rgb]) {
        self.before_call();
        imports::stage::show(pixels);
    }

    /// Starts playing a sound.
    pub fn play(&mut self, sound: &crate::Sound) {
        self.before_call();
        imports::sound::play(sound.rate, sound.channels, &sound.samples);
    }
}
