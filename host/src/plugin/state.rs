//! What the host keeps for one instance of a plugin.
//!
//! Its fields are private to this file, and every way for an import to reach one starts at
//! [`Imports::admit`]. So no import, in any phase, can be written that ignores a stop or a limit.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use wasmtime::ResourceLimiter;

use super::memory::MemoryBudget;
use crate::{
    bindings::FileError,
    control::Control,
    data::files::{Files, Unread},
    failure::{Failure, Result, Status},
    gate::Gate,
    text::printable,
};

/// How often a computing plugin is interrupted to see if it is overdue. A stop does not wait for this.
pub const TICK: Duration = Duration::from_millis(100);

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
    Scribe,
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
            Self::Scribe => "`scribe`",
        }
    }
}

pub struct Imports {
    memory: MemoryBudget,
    control: Control,
    phase: Phase,
    time_allowed: Duration,
    computed: Duration,
    counted_until: Instant,
    gate: Option<Box<Gate>>,
    files: Option<Arc<Files>>,
    refused_read: Option<Failure>,
    panic_message: Option<String>,
}

/// For the instance, around its calls.
impl Imports {
    pub fn new(memory_limit: usize, control: Control) -> Self {
        Self {
            memory: MemoryBudget::new(memory_limit),
            control,
            phase: Phase::Load,
            time_allowed: Duration::ZERO,
            computed: Duration::ZERO,
            counted_until: Instant::now(),
            gate: None,
            files: None,
            refused_read: None,
            panic_message: None,
        }
    }

    pub fn begin(&mut self, phase: Phase, time: Duration) {
        self.memory.is_snapshotting = phase == Phase::Snapshot;
        (self.phase, self.time_allowed) = (phase, time);
        (self.computed, self.counted_until) = (Duration::ZERO, Instant::now());
        self.gate.as_mut().map(|gate| gate.take_waited());
    }

    pub fn phase(&self) -> Phase {
        self.phase
    }

    pub fn limiter(&mut self) -> &mut dyn ResourceLimiter {
        &mut self.memory
    }

    pub fn obey(&mut self, control: Control) {
        self.control = control;
    }

    pub fn offer_files(&mut self, files: Arc<Files>) {
        self.files = Some(files);
    }

    pub fn exchange_gate(&mut self, gate: &mut Option<Box<Gate>>) {
        std::mem::swap(&mut self.gate, gate);
    }

    pub fn take_refused_read(&mut self) -> Option<Failure> {
        self.refused_read.take()
    }

    pub fn take_panic_message(&mut self) -> Option<String> {
        self.panic_message.take()
    }

    /// Ends or pauses the call if it should be. Runs whenever a computing plugin is interrupted.
    pub fn tick(&mut self) -> Result<()> {
        match &mut self.gate {
            // The run is over by now, and only its picture is still wanted.
            _ if self.phase == Phase::Redraw => {}
            Some(gate) => gate.checkpoint()?,
            None => self.control.check_stop()?,
        }
        let now = Instant::now();
        let passed = now - std::mem::replace(&mut self.counted_until, now);
        let waited = self.gate.as_mut().map(|gate| gate.take_waited()).unwrap_or_default();
        // More than this between two ticks is a suspended machine, or one long piece of the host's work.
        self.computed += passed.saturating_sub(waited).min(2 * TICK);
        if self.computed > self.time_allowed {
            let (phase, time) = (self.phase.name(), humantime::format_duration(self.time_allowed));
            return Err(Status::Limit
                .because(format!("the plugin did not return from {phase} within {time}")));
        }
        Ok(())
    }
}

/// For the imports.
impl Imports {
    pub fn gate(&mut self, function: &str) -> Result<&mut Gate> {
        self.admit()?;
        match &mut self.gate {
            Some(gate) if self.phase == Phase::Step => gate.enter().map(|()| &mut **gate),
            _ => Err(out_of_turn(function, self.phase)),
        }
    }

    pub fn gate_for_drawing(&mut self, function: &str) -> Result<&mut Gate> {
        if self.phase != Phase::Redraw {
            return self.gate(function);
        }
        self.admit()?;
        self.gate.as_deref_mut().ok_or_else(|| out_of_turn(function, Phase::Redraw))
    }

    pub fn files(&mut self, function: &str) -> Result<&Files> {
        self.admit()?;
        self.files.as_deref().ok_or_else(|| out_of_turn(function, self.phase))
    }

    pub fn read_with<T>(
        &mut self,
        function: &str,
        read: impl FnOnce(&Files) -> Result<T, Unread>,
    ) -> wasmtime::Result<Result<T, FileError>> {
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

    /// A report is allowed at any time, and heard during a step.
    pub fn report(&mut self, report: impl FnOnce(&mut Gate)) -> wasmtime::Result<()> {
        self.gate.as_deref_mut().filter(|_| self.phase == Phase::Step).map(report);
        Ok(self.admit()?)
    }

    pub fn note_panic(&mut self, message: &str) -> Result<()> {
        self.panic_message = Some(printable::shorten(message, 500).into_owned());
        self.admit()
    }

    /// Wasmtime interrupts only at loops and function entries, which a row of calls need not have.
    fn admit(&mut self) -> Result<()> {
        if self.control.is_halted() || self.counted_until.elapsed() >= TICK {
            self.tick()
        } else {
            Ok(())
        }
    }
}

fn out_of_turn(function: &str, phase: Phase) -> Failure {
    Status::PluginFault.because(format!(
        "the plugin called `{function}` during {}, where it may not",
        phase.name()
    ))
}
