//! The plugin's own window.

use super::*;

pub fn open(width: u32, height: u32) {
    record(format!("stage {width} {height}"));
}

pub fn wait(until: Instant) -> Option<Tick> {
    world(|world| {
        world.wait_until(until).then(|| Tick {
            now: world.now,
            events: std::mem::take(&mut world.stage_events),
            visible: false,
        })
    })
}

pub fn show(pixels: &[Rgb]) {
    world(|world| pixels.clone_into(&mut world.frame));
}
