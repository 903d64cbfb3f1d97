//! The benchmark's rows for GNOME's portal, on the rig of the Wayland tests. Argument: the clickhost binary.

#[path = "../tests/wayland/rig/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the Wayland tests use the rest")]
mod rig;
#[path = "../tests/e2e/support/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the end-to-end tests use the rest")]
mod support;

use std::{env, error::Error, path};

/// The witness reads slowly, and GNOME disconnects it once it is some 400 clicks behind.
const CLICKS: usize = 200;
const READS: usize = 20_000;

fn main() -> Result<(), Box<dyn Error>> {
    let binary = path::absolute(env::args().nth(1).ok_or("name the clickhost binary")?)?;
    let gnome = rig::Gnome::start(&["us"]);
    let witness = gnome.witness(1.0);
    let microseconds_each = |body: &str, times: usize| {
        // The pause lets the dialog close.
        let case = gnome.case(&format!("move 300 300\npause 3000\ncreate timer t 0\nfor i 1 {times} 1\n{body}\nend\nprintval t\n"));
        let mut command = case.command(&binary.to_string_lossy());
        command.args("run --dialect run --max-rate 0 --timeout 5m script.txt".split(' '));
        let done = gnome.allow(case.spawn(&mut command)).finish();
        done.exits(0).stdout.parse::<f64>().map(|milliseconds| milliseconds * 1000.0 / times as f64)
    };
    let click = microseconds_each("left + 100 * 100 % i 2 300", CLICKS)?;
    witness.until("every click has arrived", |notes| {
        notes.events.iter().filter(|event| event.starts_with("up left")).count() == CLICKS
    });
    println!("| move and click through GNOME's portal, all received | {click:.0} µs |  |  |  |");
    let pixel = microseconds_each("set a colorat 5 5 9 99 9", READS)?;
    println!("| one pixel there, from the last frame | {pixel:.1} µs |  |  |  |");
    Ok(())
}
