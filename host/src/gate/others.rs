//! Windows, programs, sound and the stage. A dry run records these and does none of them.

use std::{
    num::NonZero,
    process::{Command, Stdio},
};

use super::{Gate, confinement::Bounds};
use crate::{
    Grant,
    bindings::{Instant, Rect, Rgb, Tick},
    desktop::{StageWindow, WindowId, platform, windows_titled},
    failure::{Result, Status, plain},
    journal::Op,
    limits,
};

const SAMPLE_RATES: std::ops::RangeInclusive<u32> = 1000..=384_000;

pub struct Stage {
    size: (u32, u32),
    pub window: Option<StageWindow>,
}

impl Gate {
    pub fn find_window(&mut self, title: &str) -> Result<Option<WindowId>> {
        self.parts.grants.require(&Grant::Windows)?;
        let found =
            windows_titled(&self.parts.desktop.windows()?, title).first().map(|window| window.id);
        self.note(Op::window("find", Some(title), found));
        self.wait_for_readers().map(|()| found)
    }

    pub fn window_area(&mut self, id: WindowId) -> Result<Option<Rect>> {
        self.parts.grants.require(&Grant::Windows)?;
        Ok(self.parts.desktop.window_state(id)?.map(|state| state.area))
    }

    pub fn raise_window(&mut self, id: WindowId) -> Result<()> {
        self.parts.grants.require(&Grant::Windows)?;
        // Raising would put any window under the area that the script may click.
        if !matches!(self.bounds, Bounds::Everywhere) && self.bounds.window() != Some(id) {
            return Err(Status::Refused.because(
                "a script confined by --region or --window may not raise another window",
            ));
        }
        self.take_turn(1)?;
        if self.parts.desktop.windows()?.iter().any(|window| window.id == id) {
            self.parts.desktop.raise(id)?;
            self.await_focus(id)?;
        }
        self.record(Op::window("raise", None, Some(id)))
    }

    pub fn close_window(&mut self, title: &str) -> Result<bool> {
        self.parts.grants.require(&Grant::Windows)?;
        self.take_turn(1)?;
        let wanted = title.to_lowercase();
        let found = self
            .parts
            .desktop
            .windows()?
            .into_iter()
            .find(|window| window.title.to_lowercase() == wanted)
            .map(|window| window.id);
        found.map(|id| self.parts.desktop.close(id)).transpose()?;
        self.record(Op::window("close", Some(title), found))?;
        Ok(found.is_some())
    }

    /// Needs no grant: it reaches only the terminal and the window that the user named.
    pub fn attention(&mut self, work_window: bool) -> Result<()> {
        self.take_turn(1)?;
        match self.bounds.window().filter(|_| work_window) {
            Some(id) => self.parts.desktop.ask_for_attention(id)?,
            None if self.parts.is_real => {
                self.point_to_terminal()?;
                self.remark("attention", "the script wants a look");
            }
            None => {}
        }
        self.record(Op::Attention)
    }

    pub(super) fn point_to_terminal(&mut self) -> Result<()> {
        match platform::own_window() {
            Some(id) => self.parts.desktop.ask_for_attention(id)?,
            // Terminals that do not name their window mark it themselves when the bell rings.
            None if self.parts.paint.0 => self.parts.messages.write("\x07"),
            None => {}
        }
        Ok(())
    }

    pub fn spawn(&mut self, program: String, arguments: Vec<String>) -> Result<Result<(), String>> {
        self.parts.grants.require(&Grant::Exec(program.clone()))?;
        self.take_turn(1)?;
        self.programs.retain_mut(|child| matches!(child.try_wait(), Ok(None)));
        if self.programs.len() >= limits::RUNNING_PROGRAMS {
            return Err(Status::Limit.because(format!(
                "a script may have {} programs running at once",
                limits::RUNNING_PROGRAMS
            )));
        }
        let mut started = Ok(());
        if self.parts.is_real {
            let mut command = Command::new(&program);
            // Standard output is the script's alone, and a child's text would reach the terminal unescaped.
            command
                .args(&arguments)
                .stdin(Stdio::null())
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            platform::detach(&mut command);
            started = platform::require_intact_arguments(&program, &arguments)
                .and_then(|()| command.spawn())
                .map(|child| self.programs.push(child))
                .map_err(|error| format!("cannot start {program}: {}", plain(error)));
        }
        self.record(Op::Exec { program, arguments, ok: started.is_ok() })?;
        Ok(started)
    }

    pub fn play(&mut self, rate: u32, channels: u8, samples: &[i16]) -> Result<()> {
        self.parts.grants.require(&Grant::Stage)?;
        let format = NonZero::new(rate).zip(NonZero::new(u16::from(channels)));
        let Some(format) = format.filter(|_| SAMPLE_RATES.contains(&rate) && channels <= 2) else {
            return Err(Status::PluginFault.because(format!("the plugin played {channels} channels at {rate} Hz; sound has 1 or 2, at 1000 to 384000 Hz")));
        };
        let frames = samples.len() / usize::from(channels);
        if self.parts.is_real
            && let Err(cause) =
                self.speaker.play(format, &samples[..frames * usize::from(channels)])
        {
            self.remark(
                "warning",
                &format!("there is no sound device, so the run is silent ({cause})"),
            );
        }
        self.record(Op::Sound { rate, channels, frames })
    }

    pub fn open_stage(&mut self, width: u32, height: u32) -> Result<()> {
        self.parts.grants.require(&Grant::Stage)?;
        let size = (width, height);
        match &self.stage {
            Some(open) if open.size == size => return Ok(()),
            Some(_) => {
                return Err(Status::PluginFault
                    .because("the plugin opened its window again with another size"));
            }
            None if [width, height].iter().all(|side| (1..=limits::STAGE_SIDE).contains(side)) => {}
            None => {
                return Err(Status::Limit.because(format!(
                    "a window's sides may be 1 to {} pixels, not {width}×{height}",
                    limits::STAGE_SIDE
                )));
            }
        }
        // The title is the host's, so that the window cannot pose as another program's.
        let title =
            format!("clickhost: {}", crate::printable::line(&self.parts.sources.script.name()));
        let center = self.screen().center();
        let window = self
            .parts
            .is_real
            .then(|| StageWindow::open(title, size, center, self.parts.control.clone()))
            .transpose()?;
        self.stage = Some(Stage { size, window });
        self.record(Op::Stage { width, height })
    }

    pub fn wait_on_stage(&mut self, until: Instant) -> Result<Option<Tick>> {
        self.stage_size()?;
        if !self.sleep(until)? {
            return Ok(None);
        }
        let events = match self.stage_window() {
            Some(window) => window.take_events(),
            None => self.parts.desktop.take_scripted_input(),
        };
        // Input that a plugin has taken is gone for any other.
        self.effects += events.len() as u64;
        Ok(Some(Tick { now: self.clock.now(), events, visible: self.parts.is_real }))
    }

    pub fn show(&mut self, pixels: Vec<Rgb>) -> Result<()> {
        let (width, height) = self.stage_size()?;
        if pixels.len() != (width * height) as usize {
            return Err(Status::PluginFault.because(format!(
                "the plugin showed {} pixels in a window of {width}×{height}",
                pixels.len()
            )));
        }
        match self.stage_window() {
            Some(window) => window.show(pixels),
            None => self.parts.journal.showed(width, height, pixels),
        }
        Ok(())
    }

    pub fn has_stage(&self) -> bool {
        self.stage.is_some()
    }

    pub(super) fn close_stage(&mut self) {
        self.stage = None;
    }

    fn stage_size(&self) -> Result<(u32, u32)> {
        self.parts.grants.require(&Grant::Stage)?;
        self.stage.as_ref().map(|stage| stage.size).ok_or_else(|| {
            Status::PluginFault.because("the plugin used its window before opening it")
        })
    }
}
