//! Clicks and pixels on desktops other than the rig's own.

use std::{
    fs,
    os::unix::{fs::chown, process::CommandExt},
    process::Stdio,
    thread::sleep,
    time::Duration,
};

use anyhow::{Result, ensure};

use crate::{
    rig::{Process, Rig, timed},
    table::{against, median, row, time},
};

const CLICKS: u32 = 1000;
const READS: u32 = 200;
/// sway refuses to run as root.
const NOBODY: u32 = 65_534;

fn clicking() -> String {
    format!("for i 1 {} 1\nleft 100 100\nleft 200 100\nend\n", CLICKS / 2)
}

fn reading() -> String {
    format!("for i 1 {READS} 1\nset a colorat 5 5 9 99 9\nend\n")
}

pub fn private_desktop(rig: &Rig) -> Result<()> {
    let mut command = rig.command(&rig.binary);
    command.args("desktop --headless --name bench -- xev -event button".split(' '));
    let _desktop = Process(
        command.stdout(fs::File::create(rig.path("received"))?).stderr(Stdio::null()).spawn()?,
    );
    sleep(Duration::from_secs(1));
    let each = |script: String, times: u32| {
        median(3, || Ok(rig.script("--dialect run --desktop bench", &script)?.0 / f64::from(times)))
    };
    let (click, pixel) = (each(clicking(), CLICKS)?, each(reading(), READS)?);
    sleep(Duration::from_millis(500));
    let received = fs::read_to_string(rig.path("received"))?.matches("ButtonRelease").count();
    ensure!(
        received == 3 * CLICKS as usize,
        "the window received {received} of {} clicks",
        3 * CLICKS
    );
    row("move and click on a private desktop, all received", &time(click), "", None);
    row("one pixel there", &time(pixel), "", None);
    Ok(())
}

pub fn sway(rig: &Rig) -> Result<()> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("config"), "xwayland disable\nswaybg_command -\noutput * resolution 1920x1080\n")?;
    let mut sway = rig.command("sway");
    if rustix::process::getuid().is_root() {
        chown(folder.path(), Some(NOBODY), Some(NOBODY))?;
        sway.uid(NOBODY).gid(NOBODY);
    }
    sway.current_dir(folder.path())
        .args(["--config", "config"])
        .env_remove("DISPLAY")
        .env("XDG_RUNTIME_DIR", folder.path());
    sway.envs([
        ("WLR_BACKENDS", "headless"),
        ("WLR_RENDERER", "pixman"),
        ("WLR_LIBINPUT_NO_DEVICES", "1"),
    ]);
    let _sway = Process(sway.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?);
    sleep(Duration::from_secs(2));
    let inside = |mut command: std::process::Command| {
        command
            .env_remove("DISPLAY")
            .env_remove("SWAYSOCK")
            .env("DBUS_SESSION_BUS_ADDRESS", "disabled:");
        Ok::<_, anyhow::Error>(
            timed(
                command.env("XDG_RUNTIME_DIR", folder.path()).env("WAYLAND_DISPLAY", "wayland-1"),
            )?
            .0,
        )
    };
    let each = |script: String, times: u32| {
        median(3, || {
            Ok(inside(rig.clickhost("--dialect run --backend wlroots --timeout 5m", &script)?)?
                / f64::from(times))
        })
    };
    row("move and click on sway", &time(each(clicking(), CLICKS)?), "", None);
    let grim = median(21, || {
        let mut grim = rig.command("grim");
        grim.args(["-g", "5,5 1x1", "-t", "ppm", "pixel"]);
        inside(grim)
    })?;
    against("one pixel there", each(reading(), READS)?, ("grim", grim), None);
    Ok(())
}
