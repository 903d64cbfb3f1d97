//! Sound.

use super::*;

pub fn play(rate: u32, channels: u8, samples: &[i16]) {
    world(|world| world.sounds.push(Sound { rate, channels, samples: samples.into() }));
}
