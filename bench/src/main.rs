//! Measures clickhost beside its peers on a private Xvfb, and prints the figures of `docs/performance.md`
//! with their targets.
//!
//! Arguments: the clickhost binary, a Python with `requirements.txt`, and optionally the groups to run.

mod desktop;
mod elsewhere;
mod interpreters;
mod pictures;
mod promptness;
mod rig;
mod starting;
mod table;

use anyhow::{Result, bail};

use crate::rig::Rig;

type Group = fn(&Rig) -> Result<()>;

const GROUPS: [(&str, Group); 13] = [
    ("loops", interpreters::loops),
    ("start", starting::start),
    ("check", starting::check),
    ("clicks", desktop::clicks),
    ("pixels", desktop::pixels),
    ("pictures", pictures::searches),
    ("private", elsewhere::private_desktop),
    ("sway", elsewhere::sway),
    ("frames", desktop::frames),
    ("pauses", promptness::pauses),
    ("waits", promptness::waits),
    ("stops", promptness::stops),
    ("swaps", promptness::swaps),
];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [binary, python, chosen @ ..] = arguments.as_slice() else {
        bail!("usage: clickhost-bench CLICKHOST PYTHON [GROUP]...")
    };
    if let Some(unknown) = chosen.iter().find(|name| GROUPS.iter().all(|(group, _)| group != name))
    {
        bail!("`{unknown}` is none of {}", GROUPS.map(|(name, _)| name).join(", "));
    }
    let rig = Rig::start(binary, python)?;
    table::header();
    GROUPS
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|wanted| wanted == name))
        .try_for_each(|(_, group)| group(&rig))
}
