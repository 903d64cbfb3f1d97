//! Finding a picture on the screen, beside OpenCV.

use std::{fs, thread::sleep, time::Duration};

use anyhow::{Result, ensure};
use x11rb::{
    connection::Connection,
    protocol::xproto::{ConnectionExt, CreateGCAux, ImageFormat},
    wrapper::ConnectionExt as _,
};

use crate::{
    rig::{Process, Rig, repository},
    table::{against, medians},
};

const SEARCHES: u32 = 10;
const ROW_BYTES: usize = 1920 * 4;

pub fn searches(rig: &Rig) -> Result<()> {
    let rig = rig.beside()?;
    let terminal = |(file, place): (&str, &str)| {
        let mut xterm = rig.command("xterm");
        xterm.args(["-geometry", &format!("158x41{place}"), "-hold", "-e", "head", "-n", "40"]);
        Ok(Process(xterm.arg(repository(file)).spawn()?))
    };
    let pages = [
        ("README.md", "+0+0"),
        ("docs/usage.md", "+960+0"),
        ("Cargo.toml", "+0+540"),
        ("LICENSE-APACHE", "+960+540"),
    ];
    let terminals = pages.into_iter().map(terminal).collect::<Result<Vec<_>>>()?;
    sleep(Duration::from_secs(2));
    rig.python_peer("cut", 0)?;
    compare(
        &rig,
        "finding a 32×32 picture among terminals full of text, capture included",
        100,
        0.05,
    )?;

    drop(terminals);
    sleep(Duration::from_millis(500));
    rig.python_peer("near-misses", 0)?;
    let context = rig.connection.generate_id()?;
    rig.connection.create_gc(context, rig.window, &CreateGCAux::new())?;
    for (y, row) in (0..).zip(fs::read(rig.path("scene"))?.chunks(ROW_BYTES)) {
        rig.connection.put_image(
            ImageFormat::Z_PIXMAP,
            rig.window,
            context,
            1920,
            1,
            0,
            y,
            0,
            24,
            row,
        )?;
    }
    rig.connection.sync()?;
    compare(
        &rig,
        "the same for 128×128, of which 80% must match, on a screen of near misses",
        80,
        1.0,
    )
}

/// Every hit is asked for, so the whole screen is searched.
fn compare(rig: &Rig, work: &str, percent: u32, most: f64) -> Result<()> {
    let script = format!(
        "repeat {SEARCHES}\nset #n findimage (0 0 1919 1079 (sought.png) %at 2 {percent} -1)\nend_repeat\nlog size (%at)\nend_script\n"
    );
    let [ours, opencv] = medians(3, || {
        let (seconds, hits) = rig.script("--dialect uopilot --set linedelay=0", &script)?;
        ensure!(hits.trim() == "1", "the picture is there once, and was found {hits} times");
        Ok([seconds / f64::from(SEARCHES), rig.python_peer("match", SEARCHES)?])
    })?;
    against(work, ours, ("OpenCV", opencv), Some(most));
    Ok(())
}
