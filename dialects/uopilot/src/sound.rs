//! The sounds of `alarm`.

use hound::{SampleFormat, WavReader};

/// A longer sound is cut here, well inside what one host call carries.
const MOST_SAMPLES: usize = 4 << 20;

pub struct Sound {
    pub rate: u32,
    pub channels: u8,
    pub samples: Vec<i16>,
}

impl Sound {
    /// The sound in a WAV file, if it is one that the host can play.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let reader = WavReader::new(bytes).ok()?;
        let format = reader.spec();
        let bits = u32::from(format.bits_per_sample);
        if !(1..=2).contains(&format.channels)
            || !(1000..=384_000).contains(&format.sample_rate)
            || !(1..=32).contains(&bits)
        {
            return None;
        }
        // A file that was cut short plays as far as it goes.
        let mut samples: Vec<i16> = match format.sample_format {
            SampleFormat::Int => (reader.into_samples::<i32>().take(MOST_SAMPLES))
                .map_while(|sample| Some((sample.ok()? << (32 - bits) >> 16) as i16))
                .collect(),
            SampleFormat::Float => (reader.into_samples::<f32>().take(MOST_SAMPLES))
                .map_while(|sample| Some((sample.ok()? * 32768.0) as i16))
                .collect(),
        };
        samples.truncate(samples.len() - samples.len() % usize::from(format.channels));
        let sound = Self { rate: format.sample_rate, channels: format.channels as u8, samples };
        (!sound.samples.is_empty()).then_some(sound)
    }

    /// Two fading triangle-wave notes, a fifth apart.
    pub fn chime() -> Self {
        const NOTE: i32 = 4410;
        let note = |period: i32| {
            (0..NOTE).map(move |index| {
                let wave = (index % period * 48_000 / period - 24_000).abs() - 12_000;
                (wave * (NOTE - index) / NOTE) as i16
            })
        };
        Self { rate: 22_050, channels: 1, samples: note(30).chain(note(20)).collect() }
    }
}
