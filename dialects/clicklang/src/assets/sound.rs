//! WAV and Ogg Vorbis sounds.

use std::io::Cursor;

use clickhost_sdk::{Sound, Wav};
use lewton::inside_ogg::OggStreamReader;

use super::{Budget, damaged};

pub fn decode(bytes: &[u8], budget: &mut Budget) -> Result<Sound, String> {
    match bytes {
        [b'R', b'I', b'F', b'F', ..] => decode_wav(bytes, budget),
        [b'O', b'g', b'g', b'S', ..] => decode_ogg(bytes, budget),
        _ => Err("it is neither WAV nor Ogg Vorbis".into()),
    }
}

fn make_room(sound: &mut Sound, samples: usize, budget: &mut Budget) -> Result<(), String> {
    let most = Sound::MOST_SAMPLES;
    if samples > most - sound.samples.len() {
        let seconds = most / usize::from(sound.channels) / sound.rate as usize;
        return Err(format!("it has over {most} samples, which is {seconds} s of it"));
    }
    budget.spend(samples * size_of::<i16>())?;
    sound.samples.reserve(samples);
    Ok(())
}

fn decode_wav(bytes: &[u8], budget: &mut Budget) -> Result<Sound, String> {
    let Wav { mut sound, length, samples } = Wav::open(bytes)?;
    make_room(&mut sound, length, budget)?;
    for sample in samples {
        sound.samples.push(sample?);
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
        make_room(&mut sound, packet.len(), budget)?;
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
