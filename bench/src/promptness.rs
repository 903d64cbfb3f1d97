//! Waiting, stopping and swapping.

use std::{
    fs,
    process::Stdio,
    sync::atomic::{AtomicBool, Ordering},
    thread,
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
    for (work, body) in [
        ("1,000 pauses of 5 ms", "1000 1\npause 5"),
        ("500 clicks, 10 ms apart", "500 1\nleft 2\npause 10"),
    ] {
        let late = median(3, || {
            Ok(rig.script("--dialect run", &format!("for i 1 {body}\nend\n"))?.0 / 5.0 - 1.0)
        })?;
        row(work, &format!("{:.2}% late", late * 100.0), "", Some(("< 0.5%", late.abs() < 0.005)));
    }
    load_under("such pauses' share of a core", &start(rig, "", ":a\npause 5\njump a\n")?, 0.05)?;
    load_under("a long pause's share of a core", &start(rig, "", "pause 3600000\n")?, 0.005)?;
    rig.take_clicks().map(drop)
}

pub fn waits(rig: &Rig) -> Result<()> {
    const RUN: &str = ":a\npause 1 1 255 255 255\nleft 2\npausenot 1 1 255 255 255\njump a\n";
    const UOPILOT: &str =
        "set linedelay 0\nwhile 1, 1 0\nend_while\nleft 50, 50\nwhile_not 1, 1 0\nend_while\n";
    for (name, dialect, script, is_animated) in [
        ("Run", "run", RUN, false),
        ("UOPilot", "uopilot", UOPILOT, false),
        ("Run, beside an animation", "run", RUN, true),
    ] {
        let waiting = Process(
            rig.clickhost(&format!("--dialect {dialect}"), script)?
                .stderr(Stdio::null())
                .spawn()?,
        );
        let is_measuring = AtomicBool::new(is_animated);
        thread::scope(|scope| {
            scope.spawn(|| animate(rig, &is_measuring));
            let measured = reaction(rig).and_then(|seconds| {
                under(
                    &format!("waiting for a pixel in {name}: from its change to the click"),
                    seconds,
                    1e-3,
                );
                load_under("that wait's share of a core", &waiting, 0.005)
            });
            is_measuring.store(false, Ordering::Relaxed);
            measured
        })?;
    }
    rig.take_clicks().map(drop)
}

fn reaction(rig: &Rig) -> Result<f64> {
    sleep(Duration::from_millis(300));
    let mut round = 0;
    median(51, || {
        // Longer than the last click stays down and rests, and uneven, so that it keeps no step with a poll.
        round += 1;
        sleep(Duration::from_micros(100_000 + round * 137));
        let start = Instant::now();
        rig.paint(0xff_ffff)?;
        rig.await_left_button(true)?;
        let seconds = start.elapsed().as_secs_f64();
        rig.paint(0).map(|()| seconds)
    })
}

/// Repaints an area beside the watched pixel, 240 times a second.
fn animate(rig: &Rig, goes_on: &AtomicBool) -> Result<()> {
    let area = xproto::Rectangle { x: 2, y: 0, width: 640, height: 480 };
    for color in (1..).take_while(|_| goes_on.load(Ordering::Relaxed)) {
        rig.fill(area, color)?;
        sleep(Duration::from_secs(1) / 240);
    }
    rig.fill(area, 0)
}

fn load_under(work: &str, process: &Process, most: f64) -> Result<()> {
    let load = share_of_a_core(process)?;
    row(
        work,
        &format!("{:.2}%", load * 100.0),
        "",
        Some((&format!("< {}%", most * 100.0), load < most)),
    );
    Ok(())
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
