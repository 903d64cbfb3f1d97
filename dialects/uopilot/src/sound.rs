//! The sounds of `alarm`.

use clickhost_sdk::{Sound, Wav};

/// A longer sound is cut here, well inside what one host call carries.
const MOST_SAMPLES: usize = 4 << 20;

/// The sound in a WAV file, if it is one that the host can play.
pub fn decode(bytes: &[u8]) -> Option<Sound> {
    let Wav { mut sound, samples, .. } = Wav::open(bytes).ok()?;
    // A file that was cut short plays as far as it goes.
    sound.samples.extend(samples.take(MOST_SAMPLES).map_while(Result::ok));
    let length = sound.samples.len();
    sound.samples.truncate(length - length % usize::from(sound.channels));
    (!sound.samples.is_empty()).then_some(sound)
}

/// Two fading triangle-wave notes, a fifth apart.
pub fn chime() -> Sound {
    const NOTE: i32 = 4410;
    let note = |period: i32| {
        (0..NOTE).map(move |index| {
            let wave = (index % period * 48_000 / period - 24_000).abs() - 12_000;
            (wave * (NOTE - index) / NOTE) as i16
        })
    };
    Sound { rate: 22_050, channels: 1, samples: note(30).chain(note(20)).collect() }
}
