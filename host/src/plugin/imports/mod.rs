//! The host's side of the plugin interface: each import hands its call to the gate.

mod changes;
mod clipboard;
mod display;
mod exec;
mod files;
mod mouse;
mod pictures;
mod storage;
mod user;
mod windows;

use wasmtime::Result;

use super::state::Imports;
use crate::bindings::{
    ColorRange, DateTime, Instant, KeyAction, MouseAction, Point, Rect, Rgb, ScanOrder, Tick,
    imports::{calendar, console, core, feed, progress, screenshots, sound, stage},
};

impl progress::Host for Imports {
    fn at(&mut self, line: u32, statements: u32) -> Result<()> {
        self.report(|gate| gate.reached(line, statements))
    }

    fn in_file(&mut self, name: String) -> Result<()> {
        self.report(|gate| gate.entered_file(&name))
    }

    fn waiting_for(&mut self, what: String) -> Result<()> {
        self.report(|gate| gate.waits_for(&what))
    }

    fn panicked(&mut self, message: String) -> Result<()> {
        Ok(self.note_panic(&message)?)
    }
}

impl core::Host for Imports {
    fn move_(&mut self, x: i32, y: i32) -> Result<()> {
        Ok(self.gate("move")?.move_to(Point { x, y })?)
    }

    fn click(&mut self, action: MouseAction) -> Result<()> {
        Ok(self.gate("click")?.click(action)?)
    }

    fn key(&mut self, action: KeyAction) -> Result<()> {
        Ok(self.gate("key")?.key(&action)?)
    }

    fn getpixel(&mut self, x: i32, y: i32) -> Result<Rgb> {
        Ok(self.gate("getpixel")?.pixel(Point { x, y })?)
    }

    fn scanrect(
        &mut self,
        area: Rect,
        colors: ColorRange,
        order: ScanOrder,
    ) -> Result<Option<Point>> {
        Ok(self.gate("scanrect")?.scan(area, colors, order)?)
    }

    fn sleep(&mut self, until: Instant) -> Result<bool> {
        Ok(self.gate("sleep")?.sleep(until)?)
    }

    fn now(&mut self) -> Result<Instant> {
        Ok(self.gate("now")?.scripts_now())
    }
}

impl console::Host for Imports {
    fn print(&mut self, text: String) -> Result<()> {
        Ok(self.gate("print")?.print(&text)?)
    }

    fn notify(&mut self, text: String) -> Result<()> {
        Ok(self.gate("notify")?.notify(&text)?)
    }
}

impl screenshots::Host for Imports {
    fn capture(&mut self, area: Rect) -> Result<Vec<u8>> {
        Ok(self.gate("capture")?.capture(area)?)
    }
}

impl calendar::Host for Imports {
    fn local_time(&mut self) -> Result<DateTime> {
        Ok(self.gate("local-time")?.local_time())
    }
}

impl feed::Host for Imports {
    fn connected(&mut self) -> Result<bool> {
        Ok(self.gate("connected")?.has_feed())
    }

    fn get(&mut self, name: String) -> Result<Option<String>> {
        Ok(self.gate("get")?.feed_value(&name)?)
    }

    fn set(&mut self, name: String, value: String) -> Result<()> {
        Ok(self.gate("set")?.set_feed_value(name, value)?)
    }
}

impl sound::Host for Imports {
    fn play(&mut self, rate: u32, channels: u8, samples: Vec<i16>) -> Result<()> {
        Ok(self.gate("play")?.play(rate, channels, &samples)?)
    }
}

impl stage::Host for Imports {
    fn open(&mut self, width: u32, height: u32) -> Result<()> {
        Ok(self.gate("open")?.open_stage(width, height)?)
    }

    fn wait(&mut self, until: Instant) -> Result<Option<Tick>> {
        Ok(self.gate("wait")?.wait_on_stage(until)?)
    }

    fn show(&mut self, pixels: Vec<Rgb>) -> Result<()> {
        Ok(self.gate_for_drawing("show")?.show(pixels)?)
    }
}
