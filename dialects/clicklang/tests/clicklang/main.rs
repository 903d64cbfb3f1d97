//! Tests of the dialect on the SDK's fake host, which also swaps each run at every statement.

mod assets;
mod checking;
mod drawing;
mod game;
mod language;
mod properties;
mod snapshots;

use clickhost_clicklang::Clicklang;
use clickhost_sdk::{
    Diagnostic, Rgb,
    testing::{Run, Trial},
};

const BLACK: Rgb = 0;
const RED: Rgb = 0xff_0000;
const GREEN: Rgb = 0x00_ff00;
const BLUE: Rgb = 0x00_00ff;
const WHITE: Rgb = 0xff_ffff;

fn trial(text: &str) -> Trial {
    Trial::new(text).named("main.cttm")
}

/// What a mod prints, given that it ends well.
#[track_caller]
fn output_of(trial: Trial) -> String {
    let run = trial.run::<Clicklang>();
    assert_eq!(run.status, 0, "{:?}", run.diagnostics);
    run.output
}

/// What these lines print, with a comma after each line of output but the last.
#[track_caller]
fn logged(lines: &str) -> String {
    output_of(trial(&format!("{lines}\nquit\n"))).lines().collect::<Vec<_>>().join(",")
}

fn describe(found: &Diagnostic) -> String {
    format!("{}:{}:{} {}", found.at.file, found.at.line, found.at.column, found.message)
}

/// The reason why a run ended with status 1.
#[track_caller]
fn failure(run: Run) -> String {
    assert_eq!(run.status, 1, "{:?}", run.diagnostics);
    describe(run.diagnostics.last().unwrap())
}

/// A mod that runs these lines in one frame, on black and with no text.
fn scene(lines: &str) -> Trial {
    trial(&format!("setred 0\nsetgreen 0\nsetblue 0\n[Update]\nsettext\n{lines}\nquit\n"))
}

struct Frame(Vec<Rgb>);

impl Frame {
    #[track_caller]
    fn of(trial: Trial) -> Self {
        let run = trial.run::<Clicklang>();
        assert_eq!((run.status, run.frame.len()), (0, 800 * 600), "{:?}", run.diagnostics);
        Self(run.frame)
    }

    fn at(&self, x: usize, y: usize) -> Rgb {
        self.0[y * 800 + x]
    }

    fn count(&self, color: Rgb) -> usize {
        self.0.iter().filter(|pixel| **pixel == color).count()
    }

    /// The left, top, right and bottom of the pixels of a colour, the last two excluded.
    fn bounds(&self, color: Rgb) -> [usize; 4] {
        let points = (0..self.0.len()).filter(|index| self.0[*index] == color);
        points.map(|index| (index % 800, index / 800)).fold([800, 600, 0, 0], |so_far, (x, y)| {
            [so_far[0].min(x), so_far[1].min(y), so_far[2].max(x + 1), so_far[3].max(y + 1)]
        })
    }
}

#[track_caller]
fn assert_near(found: Rgb, wanted: Rgb, tolerance: u8) {
    let mut channels = found.to_be_bytes().into_iter().zip(wanted.to_be_bytes());
    assert!(channels.all(|(a, b)| a.abs_diff(b) <= tolerance), "{found:06x} is not {wanted:06x}");
}
