//! From starting the process to its exit.

use std::fs;

use anyhow::Result;

use crate::{
    rig::{Rig, timed},
    table::{ROUNDS, against, medians, row, under},
};

const MOST_MEGABYTES: f64 = 30.0;

pub fn start(rig: &Rig) -> Result<()> {
    let mut variant = 0;
    // Only Run has this line, so that detection does not tie.
    let mut unseen = || {
        variant += 1;
        rig.clickhost("", &format!("scroll up\n// {variant}\n"))
    };
    let [named, known, new, first, xdotool] = medians(31, || {
        let cache = tempfile::tempdir()?;
        Ok([
            timed(&mut rig.clickhost("--plugin run.wasm", "scroll up\n")?)?.0,
            timed(&mut rig.clickhost("", "scroll up\n")?)?.0,
            timed(&mut unseen()?)?.0,
            timed(unseen()?.env("CLICKHOST_CACHE_DIR", cache.path()))?.0,
            timed(rig.command("xdotool").args(["mousemove", "6", "6"]))?.0,
        ])
    })?;
    against("start to exit, with `--plugin run.wasm`", named, ("xdotool", xdotool), Some(5.0));
    against(
        "the same with detection, of a script seen before",
        known,
        ("xdotool", xdotool),
        Some(5.0),
    );
    against("the same of a script not seen before", new, ("xdotool", xdotool), Some(2.5));
    timed(
        rig.command("time")
            .args(["--format", "%M", "--output", "peak"])
            .arg(&rig.binary)
            .args(unseen()?.get_args()),
    )?;
    let megabytes = fs::read_to_string(rig.path("peak"))?.trim().parse::<f64>()? * 1024.0 / 1e6;
    row(
        "its peak memory",
        &format!("{megabytes:.0} MB"),
        "",
        Some(("< 30 MB", megabytes < MOST_MEGABYTES)),
    );
    against("the first run ever, with detection", first, ("a warm start", known), Some(3.0));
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
