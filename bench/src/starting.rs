//! From starting the process to its exit.

use std::fs;

use anyhow::Result;

use crate::{
    rig::{Rig, timed},
    table::{ROUNDS, against, median, medians, row, time, under},
};

const MOST_MEGABYTES: f64 = 30.0;

pub fn start(rig: &Rig) -> Result<()> {
    // Only Run has the second script's line, so that detection does not tie.
    for (how, flags, script) in [
        ("with `--plugin run.wasm`", "--plugin run.wasm", "move 5 5\n"),
        ("with detection", "", "scroll up\n"),
    ] {
        let [ours, xdotool] = medians(51, || {
            Ok([
                timed(&mut rig.clickhost(flags, script)?)?.0,
                timed(rig.command("xdotool").args(["mousemove", "6", "6"]))?.0,
            ])
        })?;
        against(&format!("start to exit, {how}"), ours, ("xdotool", xdotool), Some(5.0));
        let command = rig.clickhost(flags, script)?;
        timed(
            rig.command("time")
                .args(["--format", "%M", "--output", "peak"])
                .arg(&rig.binary)
                .args(command.get_args()),
        )?;
        let megabytes = fs::read_to_string(rig.path("peak"))?.trim().parse::<f64>()? * 1024.0 / 1e6;
        row(
            "its peak memory",
            &format!("{megabytes:.0} MB"),
            "",
            Some(("< 30 MB", megabytes < MOST_MEGABYTES)),
        );
        let cold = median(3, || {
            let cache = tempfile::tempdir()?;
            Ok(timed(rig.clickhost(flags, script)?.env("CLICKHOST_CACHE_DIR", cache.path()))?.0)
        })?;
        row("the same with an empty cache", &time(cold), "", None);
    }
    let mut variant = 0;
    let unseen = median(21, || {
        variant += 1;
        Ok(timed(&mut rig.clickhost("", &format!("scroll up\n// {variant}\n"))?)?.0)
    })?;
    row("with detection, of a script not seen before", &time(unseen), "", None);
    rig.take_clicks().map(drop)
}

pub fn check(rig: &Rig) -> Result<()> {
    let block = |index: usize| {
        let name = index % 500;
        format!(
            "set #v{name} #v{name} + {index}\nif #v{name} > 5 and 10, {name} 255\nleft {name}, 20\nend_if\nsay step #v{name} // {index}\n"
        )
    };
    rig.write("small.txt", (0..4000).map(block).collect::<String>())?;
    rig.write("large.txt", (0..40_000).map(block).collect::<String>())?;
    let check = |file: &str| {
        Ok::<_, anyhow::Error>(timed(rig.command(&rig.binary).args(["check", file]))?.0)
    };
    let [small, large] = medians(ROUNDS, || Ok([check("small.txt")?, check("large.txt")?]))?;
    under("checking 200,000 lines of UOPilot", large, 0.5);
    against("the same", large, ("20,000 lines", small), Some(12.0));
    Ok(())
}
