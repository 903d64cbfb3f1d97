//! A dry run's actions for a person to read, folded where they repeat.

use std::fmt::Write;

use super::{Op, Record};
use crate::{os, text::printable};

const MOST_KEPT: usize = 200_000;
const MOST_LINES: usize = 200;
const LONGEST_CYCLE: usize = 100;
/// A loop whose values change is shown in full unless it has this many passes.
const LEAST_VARYING_PASSES: usize = 8;

#[derive(Default)]
pub struct Listing {
    entries: Vec<Entry>,
    left_out: u64,
    /// The release that would make the last entry a click or a tap.
    completion: Option<(Op, &'static str)>,
}

struct Entry {
    milliseconds: f64,
    place: String,
    verb: &'static str,
    detail: String,
}

/// `passes` runs of `length` entries.
struct Cycle {
    length: usize,
    passes: usize,
    varies: bool,
}

impl Listing {
    pub fn add(&mut self, record: &Record) {
        let line = record.line.map(|line| line.to_string()).unwrap_or_default();
        let place = if record.file.is_empty() {
            line
        } else {
            format!("{}:{line}", printable::shorten(&record.file, 60))
        };
        if let Some((_, verb)) = self.completion.take().filter(|(release, _)| *release == record.op)
        {
            match self.entries.last_mut() {
                _ if self.left_out > 0 => return,
                Some(last) if last.place == place => return last.verb = verb,
                _ => {}
            }
        }
        let Some((verb, detail)) = describe(&record.op) else { return };
        self.completion = match &record.op {
            Op::Button { button, down: true } => {
                Some((Op::Button { button, down: false }, "click"))
            }
            Op::Key { key, down: true } => Some((Op::Key { key: key.clone(), down: false }, "tap")),
            _ => None,
        };
        if self.entries.len() < MOST_KEPT {
            self.entries.push(Entry {
                milliseconds: record.t,
                place,
                verb,
                detail: printable::shorten(&detail, 200).into_owned(),
            });
        } else {
            self.left_out += 1;
        }
    }

    pub fn render(&self) -> String {
        let mut text = if self.entries.is_empty() {
            String::new()
        } else {
            format!("{:>11}  {:>5}  action\n", "time", "line")
        };
        let (mut rest, mut lines) = (self.entries.as_slice(), 0);
        while !rest.is_empty() && lines < MOST_LINES {
            let cycle =
                longest_cycle(rest).unwrap_or(Cycle { length: 1, passes: 1, varies: false });
            let (folded, after) = rest.split_at(cycle.length * cycle.passes);
            folded[..cycle.length].iter().for_each(|entry| entry.write(&mut text));
            let subject = if cycle.length == 1 {
                "that action,".into()
            } else {
                format!("those {} actions,", cycle.length)
            };
            let last_pass = &folded[folded.len() - cycle.length..];
            if cycle.varies {
                let times = printable::count(cycle.passes as u64 - 2, "more time");
                let _ = writeln!(text, "{:20}… {subject} {times} with other values, and then", "");
                last_pass.iter().for_each(|entry| entry.write(&mut text));
            } else if cycle.passes > 1 {
                let times = printable::count(cycle.passes as u64 - 1, "more time");
                let _ = writeln!(
                    text,
                    "{:20}… {subject} {times}, until {:.3} s",
                    "",
                    folded[folded.len() - 1].milliseconds / 1000.0
                );
            }
            lines += cycle.length * if cycle.varies { 2 } else { 1 };
            rest = after;
        }
        let unlisted = rest.len() as u64 + self.left_out;
        if unlisted > 0 {
            let _ = writeln!(
                text,
                "{:20}… and {}; --trace records all",
                "",
                printable::count(unlisted, "more action")
            );
        }
        text
    }
}

impl Entry {
    fn write(&self, text: &mut String) {
        let line = format!(
            "{:>9.3} s  {:>5}  {} {}",
            self.milliseconds / 1000.0,
            self.place,
            self.verb,
            self.detail
        );
        let _ = writeln!(text, "{}", printable::line(line.trim_end()));
    }
}

/// The repetition at the start of `entries` whose folding hides the most.
fn longest_cycle(entries: &[Entry]) -> Option<Cycle> {
    let mut best: Option<Cycle> = None;
    let covered = |cycle: &Cycle| cycle.length * cycle.passes;
    for length in 1..=LONGEST_CYCLE.min(entries.len() / 2) {
        let pairs = || entries.iter().zip(&entries[length..]);
        let alike = pairs().take_while(|(a, b)| a.verb == b.verb && a.place == b.place).count();
        let equal = pairs().take(alike).take_while(|(a, b)| a.detail == b.detail).count();
        let exact = Cycle { length, passes: equal / length + 1, varies: false };
        let varying = Cycle { length, passes: alike / length + 1, varies: true };
        let exact_is_enough = covered(&exact) + length >= covered(&varying);
        let candidate =
            if exact_is_enough || varying.passes < LEAST_VARYING_PASSES { exact } else { varying };
        // A multiple of the best length hides no more, apart from its last partial pass.
        let is_better = best.as_ref().is_none_or(|best| {
            covered(&candidate) > covered(best)
                || best.varies && !candidate.varies && covered(&candidate) + length > covered(best)
        });
        if covered(&candidate) - length >= 2 && is_better {
            best = Some(candidate);
        }
    }
    best
}

fn describe(op: &Op) -> Option<(&'static str, String)> {
    let edge = |down: bool| if down { "press" } else { "release" };
    Some(match op {
        Op::Move { x, y } => ("move", format!("{x} {y}")),
        Op::Button { button, down } => (edge(*down), format!("{button} button")),
        Op::Key { key, down } => (edge(*down), format!("key {key}")),
        Op::Text { text } => ("type", format!("\"{text}\"")),
        Op::Scroll { dy } => {
            ("scroll", format!("{} {}", if *dy > 0 { "down" } else { "up" }, dy.unsigned_abs()))
        }
        Op::Window { action, id, area: Some((x, y, width, height)), .. } => {
            (action, format!("window {} at {x} {y}, {width}×{height}", id.unwrap_or_default()))
        }
        Op::Window { action: action @ "rename", id, title: Some(title), .. } => {
            (action, format!("window {} to \"{title}\"", id.unwrap_or_default()))
        }
        Op::Window { action, title: Some(title), .. } => (action, format!("window \"{title}\"")),
        Op::Window { action, id, .. } => (action, format!("window {}", id.unwrap_or_default())),
        Op::Exec { program, arguments, .. } => (
            "start",
            std::iter::once(program)
                .chain(arguments)
                .map(|word| os::shell_word(word))
                .collect::<Vec<_>>()
                .join(" "),
        ),
        Op::Joined { program, .. } => ("wait", format!("for {}", os::shell_word(program))),
        Op::Clipboard { action: "copy" } => ("write", "the clipboard".into()),
        Op::Clipboard { .. } => ("read", "the clipboard".into()),
        Op::Remove { key } => ("forget", key.clone()),
        Op::Feed { name, value } => ("set", format!("{name} to {value}")),
        Op::Save { key, bytes } => {
            ("store", format!("{key}, {}", printable::count(*bytes as u64, "byte")))
        }
        Op::Sound { rate, frames, .. } => {
            ("play", format!("{:.1} s of sound", *frames as f64 / f64::from(*rate)))
        }
        Op::Stage { width, height } => ("open", format!("a window of {width}×{height}")),
        Op::Ask { .. } => ("wait", "for the user".into()),
        Op::Attention => ("ask", "for attention".into()),
        Op::Start { .. }
        | Op::Notice { .. }
        | Op::Pause
        | Op::Resume
        | Op::Swap { .. }
        | Op::End { .. } => return None,
    })
}
