//! Waiting, stopping and swapping.

use std::{
    fs,
    process::Stdio,
    thread::sleep,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use x11rb::{
    connection::Connection,
    protocol::{xproto, xtest::ConnectionExt},
};

use crate::{
    rig::{Process, Rig, repository},
    table::{ROUNDS, median, middle, row, under},
};

const ESCAPE: u8 = 9;
const F8: u8 = 74;

pub fn pauses(rig: &Rig) -> Result<()> {
    let late = median(3, || {
        Ok(rig.script("--dialect run", "for i 1 1000 1\npause 5\nend\n")?.0 / 5.0 - 1.0)
    })?;
    row(
        "1,000 pauses of 5 ms",
        &format!("{:.1}% late", late * 100.0),
        "",
        Some(("< 2%", late < 0.02)),
    );
    Ok(())
}

pub fn waits(rig: &Rig) -> Result<()> {
    let waiting =
        start(rig, "", ":a\npause 1 1 255 255 255\nleft 2\npausenot 1 1 255 255 255\njump a\n")?;
    let load = share_of_a_core(&waiting)?;
    let mut round = 0;
    let reaction = median(51, || {
        // Uneven, so that the change does not always fall at the same point between two polls.
        round += 1;
        // Longer than the last click stays down and rests.
        sleep(Duration::from_micros(100_000 + round * 137));
        let start = Instant::now();
        rig.paint(0xff_ffff)?;
        rig.await_left_button(true)?;
        let seconds = start.elapsed().as_secs_f64();
        rig.paint(0).map(|()| seconds)
    })?;
    drop(waiting);
    under("waiting for a pixel: from its change to the click", reaction, 5e-3);
    row(
        "that wait's share of a core",
        &format!("{:.1}%", load * 100.0),
        "",
        Some(("< 5%", load < 0.05)),
    );
    let load = share_of_a_core(&start(rig, "", "pause 3600000\n")?)?;
    row(
        "a plain sleep's share of a core",
        &format!("{:.2}%", load * 100.0),
        "",
        Some(("< 0.5%", load < 0.005)),
    );
    rig.take_clicks().map(drop)
}

pub fn stops(rig: &Rig) -> Result<()> {
    let states = [
        "pause 3600000\n".to_owned(),
        format!("type .{}\n", "a".repeat(1_000_000)),
        ":a\nright 2\njump a\n".into(),
        ":a\njump a\n".into(),
        ":a\nprintln .into a pipe that nobody reads\njump a\n".into(),
    ];
    for (name, keycode) in [("Esc", Some(ESCAPE)), ("F8", Some(F8)), ("SIGTERM", None)] {
        let mut slowest: f64 = 0.0;
        for state in &states {
            let measure = || {
                rig.take_clicks()?;
                let running =
                    start(rig, "--allow keyboard", &format!("press control\nleft 1\n{state}"))?;
                rig.await_left_button(true)?;
                sleep(Duration::from_millis(60));
                rig.take_clicks()?;
                let start = Instant::now();
                match keycode {
                    Some(keycode) => tap(rig, keycode)?,
                    None => running.terminate(),
                }
                rig.await_left_button(false).map(|()| start.elapsed().as_secs_f64())
            };
            slowest = slowest.max(median(ROUNDS, measure)?);
        }
        under(
            &format!("from {name} to the release of a held button, slowest of five states"),
            slowest,
            0.05,
        );
    }
    rig.take_clicks().map(drop)
}

pub fn swaps(rig: &Rig) -> Result<()> {
    const SWAPS: usize = 21;
    let script =
        fs::read_to_string(repository("scripts/run/targets.txt"))?.replace("10000", "3600000");
    let _ = fs::remove_file(rig.path("trace"));
    let _running = Process(
        rig.clickhost("--watch --plugin run.wasm --trace trace", &script)?
            .stderr(Stdio::null())
            .spawn()?,
    );
    let pauses = || -> Vec<f64> {
        let trace = rig.trace().unwrap_or_default();
        trace
            .iter()
            .filter(|record| record["ok"] == true)
            .filter_map(|swap| Some(swap["paused_ms"].as_f64()? / 1000.0))
            .collect()
    };
    sleep(Duration::from_millis(300));
    for (done, build) in ["tests/plugins/run-shouting.wasm", "host/plugins/run.wasm"]
        .into_iter()
        .cycle()
        .take(SWAPS)
        .enumerate()
    {
        fs::copy(repository(build), rig.path("run.wasm"))?;
        let start = Instant::now();
        while pauses().len() <= done {
            ensure!(start.elapsed() < Duration::from_secs(30), "no swap came");
            sleep(Duration::from_millis(20));
        }
    }
    under("the script's pause for a swap", middle(pauses()), 2e-3);
    Ok(fs::remove_file(rig.path("run.wasm"))?)
}

fn start(rig: &Rig, flags: &str, script: &str) -> Result<Process> {
    Ok(Process(
        rig.clickhost(&format!("--dialect run {flags}"), script)?
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?,
    ))
}

fn tap(rig: &Rig, keycode: u8) -> Result<()> {
    for edge in [xproto::KEY_PRESS_EVENT, xproto::KEY_RELEASE_EVENT] {
        rig.connection.xtest_fake_input(edge, keycode, 0, 0_u32, 0, 0, 0)?;
    }
    Ok(rig.connection.flush()?)
}

/// Over four seconds, and all of its threads.
fn share_of_a_core(process: &Process) -> Result<f64> {
    let used = || -> Result<f64> {
        let threads = fs::read_dir(format!("/proc/{}/task", process.0.id()))?;
        let nanoseconds = threads.map(|thread| {
            Ok(fs::read_to_string(thread?.path().join("schedstat"))?
                .split(' ')
                .next()
                .unwrap_or_default()
                .parse::<f64>()?)
        });
        Ok(nanoseconds.sum::<Result<f64>>()? / 1e9)
    };
    sleep(Duration::from_millis(300));
    let (before, start) = (used()?, Instant::now());
    sleep(Duration::from_secs(4));
    Ok((used()? - before) / start.elapsed().as_secs_f64())
}
