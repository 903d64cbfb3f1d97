//! The `stage` grant: a window of the script's own, and sound. A dry run only records them.

use std::num::NonZero;

use super::Gate;
use crate::{
    bindings::{Instant, Rgb, Tick},
    desktop::simulated::Simulated,
    failure::{Result, Status},
    journal::Op,
    policy::{grants::Grant, limits},
    stage::StageWindow,
    text::printable,
};

const SAMPLE_RATES: std::ops::RangeInclusive<u32> = 1000..=384_000;

pub struct Stage {
    size: (u32, u32),
    window: Option<StageWindow>,
}

impl Gate {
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
        let title = format!("clickhost: {}", printable::line(&self.parts.sources.script.name()));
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
            None => self.simulated().map(Simulated::take_scripted_input).unwrap_or_default(),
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

    fn stage_window(&self) -> Option<&StageWindow> {
        self.stage.as_ref()?.window.as_ref()
    }
}
