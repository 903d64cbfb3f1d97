//! Which processes are the terminal that clickhost runs in, as `/proc` tells.

use std::{collections::BTreeSet, fs, iter, path::PathBuf};

/// Their windows belong to a client, which is no ancestor of what runs inside them.
const MULTIPLEXERS: [&str; 5] = ["abduco", "dtach", "screen", "tmux", "zellij"];
const MOST_ANCESTORS: usize = 256;

struct Process {
    id: u32,
    parent: u32,
    /// The first word, in lower case.
    name: String,
    /// The controlling terminal's device, or 0.
    terminal: i64,
}

impl Process {
    fn read(id: u32) -> Option<Self> {
        let line = fs::read(format!("/proc/{id}/stat")).ok()?;
        let line = String::from_utf8_lossy(&line);
        let (name, fields) = line.split_once('(')?.1.rsplit_once(") ")?;
        let field = |index: usize| fields.split(' ').nth(index);
        Some(Self {
            id,
            parent: field(1)?.parse().ok()?,
            name: name.split([':', ' ']).next()?.to_lowercase(),
            terminal: field(4)?.parse().ok()?,
        })
    }

    fn program(&self) -> Option<PathBuf> {
        fs::read_link(format!("/proc/{}/exe", self.id)).ok()
    }
}

/// An ancestor is a terminal if it gave its child a terminal device that it does not have itself.
/// Any other, such as a game's launcher, may well own the window that the user means.
pub fn terminal_processes() -> BTreeSet<u32> {
    let (mut terminals, mut inside) = (BTreeSet::new(), vec![std::process::id()]);
    while let Some(start) = inside.pop() {
        let line = iter::successors(Process::read(start), |process| Process::read(process.parent));
        let line = Vec::from_iter(line.take(MOST_ANCESTORS));
        for (index, [child, host]) in line.array_windows().enumerate() {
            if child.terminal == 0 || child.terminal == host.terminal || !terminals.insert(host.id)
            {
                continue;
            }
            // An editor keeps its terminals in one of its processes, and its windows in another.
            let program = host.program();
            let above = line[index + 2..]
                .iter()
                .take_while(|above| program.is_some() && above.program() == program);
            terminals.extend(above.map(|above| above.id));
            if MULTIPLEXERS.contains(&host.name.as_str()) {
                inside.extend(clients_of(host));
            }
        }
    }
    terminals
}

fn clients_of(multiplexer: &Process) -> impl Iterator<Item = u32> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let processes =
        entries.filter_map(|entry| Process::read(entry.file_name().to_str()?.parse().ok()?));
    processes
        .filter(|process| process.name == multiplexer.name && process.terminal != 0)
        .map(|process| process.id)
}
