//! WAV and Ogg Vorbis sounds.

use std::{io::Cursor, ops::RangeInclusive};

use hound::{SampleFormat, WavReader};
use lewton::inside_ogg::OggStreamReader;

use super::{Budget, damaged};

/// As many as one call of the host carries.
const MOST_SAMPLES: usize = 8_000_000;
const RATES: RangeInclusive<u32> = 1000..=384_000;

/// Interleaved samples of one or two channels.
pub struct Sound {
    pub rate: u32,
    pub channels: u8,
    pub samples: Vec<i16>,
}

impl Sound {
    pub(super) fn decode(bytes: &[u8], budget: &mut Budget) -> Result<Self, String> {
        match bytes {
            [b'R', b'I', b'F', b'F', ..] => decode_wav(bytes, budget),
            [b'O', b'g', b'g', b'S', ..] => decode_ogg(bytes, budget),
            _ => Err("it is neither WAV nor Ogg Vorbis".into()),
        }
    }

    fn new(rate: u32, channels: u16) -> Result<Self, String> {
        if !RATES.contains(&rate) {
            let (lowest, highest) = RATES.into_inner();
            return Err(format!("its rate is {rate} Hz, outside {lowest} to {highest}"));
        }
        if !(1..=2).contains(&channels) {
            return Err(format!("it has {channels} channels, and a sound has one or two"));
        }
        Ok(Self { rate, channels: channels as u8, samples: Vec::new() })
    }

    fn make_room(&mut self, samples: usize, budget: &mut Budget) -> Result<(), String> {
        if samples > MOST_SAMPLES - self.samples.len() {
            let seconds = MOST_SAMPLES / usize::from(self.channels) / self.rate as usize;
            return Err(format!("it has over {MOST_SAMPLES} samples, which is {seconds} s of it"));
        }
        budget.spend(samples * size_of::<i16>())?;
        self.samples.reserve(samples);
        Ok(())
    }
}

fn decode_wav(bytes: &[u8], budget: &mut Budget) -> Result<Sound, String> {
    let reader = WavReader::new(bytes).map_err(damaged)?;
    let format = reader.spec();
    let mut sound = Sound::new(format.sample_rate, format.channels)?;
    sound.make_room(reader.len() as usize, budget)?;
    if format.sample_format == SampleFormat::Float {
        for sample in reader.into_samples::<f32>() {
            sound.samples.push((sample.map_err(damaged)? * 32768.0) as i16);
        }
    } else {
        for sample in reader.into_samples::<i32>() {
            let sample = i64::from(sample.map_err(damaged)?);
            sound.samples.push((sample << 16 >> format.bits_per_sample) as i16);
        }
    }
    Ok(sound)
}

fn decode_ogg(bytes: &[u8], budget: &mut Budget) -> Result<Sound, String> {
    let mut reader = OggStreamReader::new(Cursor::new(bytes)).map_err(damaged)?;
    let format = |reader: &OggStreamReader<_>| {
        (reader.ident_hdr.audio_sample_rate, reader.ident_hdr.audio_channels)
    };
    let ((rate, channels), first_stream) = (format(&reader), reader.stream_serial());
    let mut sound = Sound::new(rate, channels.into())?;
    while let Some(packet) = reader.read_dec_packet_itl().map_err(damaged)? {
        if format(&reader) != (rate, channels) {
            return Err("its rate or its channels change partway".into());
        }
        sound.make_room(packet.len(), budget)?;
        sound.samples.extend(packet);
    }
    // The last packet is padded, and the stream's last position says how much of it is sound.
    if let Some(frames) = reader.get_last_absgp().and_then(|end| usize::try_from(end).ok())
        && reader.stream_serial() == first_stream
    {
        sound.samples.truncate(frames.saturating_mul(channels.into()));
    }
    sound.samples.shrink_to_fit();
    Ok(sound)
}
