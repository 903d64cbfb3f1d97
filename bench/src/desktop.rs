//! Clicks, pixels and frames on the X server.

use std::{
    thread,
    time::{Duration, Instant},
};

use anyhow::{Result, anyhow, ensure};
use x11rb::wrapper::ConnectionExt;

use crate::{
    rig::{Rig, timed},
    table::{ROUNDS, against, median, medians, row},
};

const CLICKS: u32 = 5000;
const READS: u32 = 20_000;
const SCANS: u32 = 100;
const FRAMES: u32 = 180;

/// The camera moves, since a frame that has not changed is not drawn again.
const BOXES: &str = "switchperspective\nwhile i<200 6\nsetran x -7 7.01\nsetran y -5 5.01\nsetran z 0 20.01\nsetran shade 60 255\n\
                     addobject x y z 1.5 1.5 1.5 shade 120 200 shade\nsetadd i i 1\n\
                     [Update]\nsetadd frames frames 1\nsetdiv turn frames 20\nmovecamera 0 0 -10 turn 0\nif frames>FRAMES 1\nquit\n";

pub fn clicks(rig: &Rig) -> Result<()> {
    let ([ours, xdotool], _) = click_times(rig)?;

    against("move and click, all received", ours, ("xdotool", xdotool), Some(1.0 / 3.0));
    let pyautogui = median(3, || {
        Ok(received(rig, &|| Ok(rig.python_peer("click", CLICKS)? * f64::from(CLICKS)))?.0)
    })?;
    against("the same", ours, ("PyAutoGUI", pyautogui), None);

    let managed = rig.beside()?;
    let _openbox = managed.launch("openbox", "--sm-disable")?;
    thread::sleep(Duration::from_secs(2));
    let ([ours, xdotool], arrived) = click_times(&managed)?;
    let peer = format!("xdotool, which loses {:.0}%", 100.0 - 100.0 * arrived / f64::from(CLICKS));
    against("the same under Openbox", ours, (&peer, xdotool), Some(1.0 / 1.5));
    Ok(())
}

/// The time for a click, and how many arrived. The window reads them as they come, as a real program does.
fn received(rig: &Rig, send: &(dyn Fn() -> Result<f64> + Sync)) -> Result<(f64, u32)> {
    let (seconds, clicks) = thread::scope(|scope| {
        let sender = scope.spawn(send);
        let mut clicks = 0;
        while !sender.is_finished() {
            thread::sleep(Duration::from_millis(4));
            clicks += rig.take_clicks()?;
        }
        // A window manager may still hold the last ones.
        thread::sleep(Duration::from_millis(200));
        anyhow::Ok((
            sender.join().map_err(|_| anyhow!("the sender panicked"))??,
            clicks + rig.take_clicks()?,
        ))
    })?;
    Ok((seconds / f64::from(CLICKS), clicks))
}

/// Of clickhost and of xdotool, and how many of xdotool's clicks arrived. All of clickhost's must.
fn click_times(rig: &Rig) -> Result<([f64; 2], f64)> {
    let script = format!("for i 1 {} 1\nleft 100 100\nleft 200 100\nend\n", CLICKS / 2);
    rig.write(
        "clicks",
        "mousemove 100 100 click --delay 0 1\nmousemove 200 100 click --delay 0 1\n"
            .repeat(CLICKS as usize / 2),
    )?;
    let [ours, xdotool, arrived] = medians(ROUNDS, || {
        let (ours, clicks) =
            received(rig, &|| Ok(timed(&mut rig.clickhost("--dialect run", &script)?)?.0))?;
        ensure!(clicks == CLICKS, "the window received {clicks} of {CLICKS} clicks");
        let (xdotool, arrived) =
            received(rig, &|| Ok(timed(rig.command("xdotool").arg("clicks"))?.0))?;
        Ok([ours, xdotool, arrived.into()])
    })?;
    Ok(([ours, xdotool], arrived))
}

pub fn pixels(rig: &Rig) -> Result<()> {
    let [ours, round_trip] = medians(ROUNDS + 4, || {
        let (ours, _) = rig.script(
            "--dialect run",
            &format!("for i 1 {READS} 1\nset a colorat 5 5 9 99 9\nend\n"),
        )?;
        let start = Instant::now();
        (0..READS).try_for_each(|_| rig.connection.sync())?;
        Ok([ours, start.elapsed().as_secs_f64()].map(|seconds| seconds / f64::from(READS)))
    })?;
    against("one pixel", ours, ("an X round trip", round_trip), Some(1.3));

    let mut slowest: f64 = 0.0;
    for order in [
        "right down",
        "right up",
        "left down",
        "left up",
        "down right",
        "down left",
        "up right",
        "up left",
    ] {
        let script = format!(
            "optionon scanorder {order}\nfor i 1 {SCANS} 1\nset a scan 0 0 1920 1080 9 99 9\nend\n"
        );
        slowest = slowest
            .max(median(3, || Ok(rig.script("--dialect run", &script)?.0 / f64::from(SCANS)))?);
    }
    against(
        "whole-screen scan, slowest of the eight orders",
        slowest,
        ("an mss capture", median(ROUNDS, || rig.python_peer("capture", SCANS))?),
        Some(0.8),
    );
    Ok(())
}

pub fn frames(rig: &Rig) -> Result<()> {
    let rate = median(3, || {
        let command = rig.clickhost(
            "--dialect clicklang --seed 1 --trace trace",
            &BOXES.replace("FRAMES", &FRAMES.to_string()),
        )?;
        timed(
            rig.command("taskset")
                .args(["--cpu-list", "0"])
                .arg(&rig.binary)
                .args(command.get_args()),
        )?;
        let trace = rig.trace()?;
        let time_of = |op: &str| {
            trace
                .iter()
                .find(|record| record["op"] == op)
                .and_then(|record| record["t"].as_f64())
                .unwrap_or_default()
        };
        Ok(f64::from(FRAMES) * 1000.0 / (time_of("end") - time_of("stage")))
    })?;
    row(
        "clicklang, 200 translucent boxes at 800×600 on one core",
        &format!("{rate:.1} frames a second"),
        "",
        Some(("60", rate.round() >= 60.0)),
    );
    Ok(())
}
