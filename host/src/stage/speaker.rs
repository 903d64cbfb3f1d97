//! Sound output.

use std::{
    num::NonZero,
    time::{Duration, Instant},
};

use rodio::{DeviceSinkBuilder, MixerDeviceSink, buffer::SamplesBuffer};

use super::system;

/// A sound that would go past either bound is dropped.
const MOST_VOICES: usize = 32;
const MOST_SAMPLES: usize = 1 << 24;
const LONGEST_FAREWELL: Duration = Duration::from_secs(10);
const DEVICE_LATENCY: Duration = Duration::from_millis(150);

/// Opens the device at the first sound, so that silent scripts never touch it.
#[derive(Default)]
pub struct Speaker {
    device: Option<MixerDeviceSink>,
    tried: bool,
    /// When each sound ends, and how many samples it has.
    playing: Vec<(Instant, usize)>,
}

impl Speaker {
    pub fn open_device() -> Result<MixerDeviceSink, String> {
        system::silence_sound_library();
        // The library's own words name nothing that a user could mend.
        let builder =
            DeviceSinkBuilder::from_default_device().map_err(|_| "no output device answers")?;
        let mut device = builder
            .with_error_callback(|_| {})
            .open_sink_or_fallback()
            .map_err(|_| "the output device is busy, or plays no usual format")?;
        device.log_on_drop(false);
        Ok(device)
    }

    /// Only the first sound can fail: without a device, the later ones are dropped quietly.
    pub fn play(
        &mut self,
        (rate, channels): (NonZero<u32>, NonZero<u16>),
        samples: &[i16],
    ) -> Result<(), String> {
        if !std::mem::replace(&mut self.tried, true) {
            self.device = Some(Self::open_device()?);
        }
        let now = Instant::now();
        self.playing.retain(|(end, _)| *end > now);
        let queued: usize = self.playing.iter().map(|(_, samples)| samples).sum();
        let has_room = self.playing.len() < MOST_VOICES && queued + samples.len() <= MOST_SAMPLES;
        if let Some(device) = self.device.as_ref().filter(|_| has_room && !samples.is_empty()) {
            let seconds = samples.len() as f64 / f64::from(rate.get()) / f64::from(channels.get());
            self.playing.push((now + Duration::from_secs_f64(seconds), samples.len()));
            let samples: Vec<f32> =
                samples.iter().map(|sample| f32::from(*sample) / 32768.0).collect();
            device.mixer().add(SamplesBuffer::new(channels, rate, samples));
        }
        Ok(())
    }

    /// How long to stay so that a script's last sound is heard.
    pub fn time_left(&self) -> Duration {
        let last_end = self.playing.iter().map(|(end, _)| *end + DEVICE_LATENCY).max();
        last_end.map_or(Duration::ZERO, |end| {
            end.saturating_duration_since(Instant::now()).min(LONGEST_FAREWELL)
        })
    }
}
