//! The host's side of the plugin interface: it sees that a call comes at the right time, and hands
//! it to the gate.

mod clipboard;
mod display;
mod exec;
mod files;
mod pictures;
mod storage;
mod user;
mod windows;

use std::{sync::Arc, time::Duration};

use wasmtime::Result;

use super::{memory::MemoryBudget, runtime::TICK};
use crate::{
    bindings::{
        ColorRange, DateTime, FileError, Instant, KeyAction, MouseAction, Point, Rect, Rgb,
        ScanOrder, Tick,
        imports::{calendar, console, core, feed, progress, screenshots, sound, stage},
    },
    data::files::{Files, Unread},
    failure::{Failure, Status},
    gate::Gate,
    text::printable,
};

/// The export that is running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Load,
    Describe,
    Detect,
    Check,
    Start,
    Step,
    Snapshot,
    Restore,
    Redraw,
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Self::Load => "its start-up",
            Self::Describe => "`describe`",
            Self::Detect => "`detect`",
            Self::Check => "`check`",
            Self::Start => "`start`",
            Self::Step => "`step`",
            Self::Snapshot => "`snapshot`",
            Self::Restore => "`restore`",
            Self::Redraw => "`redraw`",
        }
    }
}

/// What the host keeps for one instance of a plugin.
pub struct Imports {
    pub memory: MemoryBudget,
    pub phase: Phase,
    pub time_allowed: Duration,
    pub time_left: Duration,
    pub gate: Option<Box<Gate>>,
    pub files: Option<Arc<Files>>,
    pub refused_read: Option<Failure>,
    pub panic_message: Option<String>,
}

impl Imports {
    pub fn new(memory_limit: usize) -> Self {
        Self {
            memory: MemoryBudget::new(memory_limit),
            phase: Phase::Load,
            time_allowed: Duration::ZERO,
            time_left: Duration::ZERO,
            gate: None,
            files: None,
            refused_read: None,
            panic_message: None,
        }
    }

    /// Runs whenever a computing plugin is interrupted.
    pub fn tick(&mut self) -> Result<(), Failure> {
        if let Some(gate) = self.gate.as_mut().filter(|_| self.phase != Phase::Redraw) {
            gate.checkpoint()?;
            if gate.take_waited() {
                return Ok(());
            }
        }
        self.time_left = self.time_left.checked_sub(TICK).ok_or_else(|| {
            let time = humantime::format_duration(self.time_allowed);
            Status::Limit.because(format!(
                "the plugin did not return from {} within {time}",
                self.phase.name()
            ))
        })?;
        Ok(())
    }

    fn gate(&mut self, function: &str) -> Result<&mut Gate, Failure> {
        match &mut self.gate {
            Some(gate) if self.phase == Phase::Step => {
                gate.enter()?;
                Ok(gate)
            }
            _ => Err(out_of_turn(function, self.phase)),
        }
    }

    fn files(&self, function: &str) -> Result<&Files, Failure> {
        self.files.as_deref().ok_or_else(|| out_of_turn(function, self.phase))
    }

    fn read_with<T>(
        &mut self,
        function: &str,
        read: impl FnOnce(&Files) -> Result<T, Unread>,
    ) -> Result<Result<T, FileError>> {
        match read(self.files(function)?) {
            Ok(content) => Ok(Ok(content)),
            Err(Unread::Error(error)) => Ok(Err(error)),
            // The plugin knows the line that asked, and may have more to report.
            Err(Unread::Refused(failure)) if self.phase == Phase::Check => {
                let error = FileError::Unusable(failure.message.clone());
                self.refused_read.get_or_insert(failure);
                Ok(Err(error))
            }
            Err(Unread::Refused(failure)) => Err(failure.into()),
        }
    }

    fn report(&mut self, report: impl FnOnce(&mut Gate)) -> Result<()> {
        self.gate.as_deref_mut().filter(|_| self.phase == Phase::Step).map(report);
        Ok(())
    }
}

fn out_of_turn(function: &str, phase: Phase) -> Failure {
    Status::PluginFault.because(format!(
        "the plugin called `{function}` during {}, where it may not",
        phase.name()
    ))
}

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
        self.panic_message = Some(printable::shorten(&message, 500).into_owned());
        Ok(())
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
        Ok(self.gate("now")?.now())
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
        match &mut self.gate {
            // The run is over by now, so there is no checkpoint to pass.
            Some(gate) if self.phase == Phase::Redraw => Ok(gate.show(pixels)?),
            _ => Ok(self.gate("show")?.show(pixels)?),
        }
    }
}
