//! Sounds that the host can play, and WAV files that hold them.

use std::ops::RangeInclusive;

use hound::{SampleFormat, WavReader};

const RATES: RangeInclusive<u32> = 1000..=384_000;

/// What [`Host::play`](crate::Host::play) takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sound {
    /// Frames a second.
    pub rate: u32,
    /// One or two.
    pub channels: u8,
    /// Interleaved.
    pub samples: Vec<i16>,
}

impl Sound {
    /// As many samples as one call of the host carries.
    pub const MOST_SAMPLES: usize = 8_000_000;

    /// A sound with no samples yet, or why the host would not play one of this format.
    pub fn new(rate: u32, channels: u16) -> Result<Self, String> {
        if !RATES.contains(&rate) {
            let (lowest, highest) = RATES.into_inner();
            return Err(format!("its rate is {rate} Hz, outside {lowest} to {highest}"));
        }
        if !(1..=2).contains(&channels) {
            return Err(format!("it has {channels} channels, and a sound has one or two"));
        }
        Ok(Self { rate, channels: channels as u8, samples: Vec::new() })
    }
}

/// A WAV file whose header has been read. Each dialect decides what a long or damaged one means.
pub struct Wav<'a> {
    /// Its format, with no samples.
    pub sound: Sound,
    /// How many samples the header promises.
    pub length: usize,
    /// They end in errors if the file was cut short.
    pub samples: Box<dyn Iterator<Item = Result<i16, String>> + 'a>,
}

impl<'a> Wav<'a> {
    /// An error says what is wrong with the file, as a clause that starts with "it".
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let damaged = |error| format!("it is damaged or of an unsupported kind ({error})");
        let reader = WavReader::new(bytes).map_err(damaged)?;
        let (format, length) = (reader.spec(), reader.len() as usize);
        let sound = Sound::new(format.sample_rate, format.channels)?;
        let samples: Box<dyn Iterator<Item = _>> = match format.sample_format {
            SampleFormat::Float => Box::new(
                (reader.into_samples::<f32>())
                    .map(move |sample| Ok((sample.map_err(damaged)? * 32768.0) as i16)),
            ),
            SampleFormat::Int => Box::new(reader.into_samples::<i32>().map(move |sample| {
                Ok((i64::from(sample.map_err(damaged)?) << 16 >> format.bits_per_sample) as i16)
            })),
        };
        Ok(Self { sound, length, samples })
    }
}
