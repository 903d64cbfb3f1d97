//! One script on the fake host.

use std::collections::BTreeMap;

use super::world::{Happening, SCREEN, WORLD, World};
use crate::{
    Diagnostic, Dialect, Findings, Point, Rect, Rgb, Script, Severity, Sound,
    bindings::exports::clickhost::plugin::dialect::Outcome, driver::Driver,
};

const STEP_BUDGET: u32 = 20_000;
/// Swapping recompiles the script, so a long run is swapped only this often at its start.
const MOST_SWAPS: u32 = 3000;

/// A script and the fake desktop that it runs on: black, 1920×1080, at noon on 1 January 2026.
#[derive(Clone)]
pub struct Trial {
    script: Script,
    seed: u64,
    world: World,
    /// Where the run starts, if not at the top.
    snapshot: Option<Vec<u8>>,
}

/// What a script did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// The exit status that clickhost would give: 0, 1, 2, 4 for the time limit, or 130.
    pub status: u8,
    /// What checking found, followed by the reason for an abnormal end.
    pub diagnostics: Vec<Diagnostic>,
    /// What it printed.
    pub output: String,
    /// Its actions, such as `move 1 2`, `click left`, `double left`, `down left`, `up left`,
    /// `scroll 3`, `tap a`, `press a`, `release a`, `text hi`, and `copy hi` for the clipboard.
    pub events: Vec<String>,
    /// When each of the events happened, in whole milliseconds.
    pub times: Vec<u64>,
    /// The last thing that it said it was waiting for.
    pub waiting_for: String,
    /// Its private store at the end.
    pub storage: BTreeMap<String, Vec<u8>>,
    /// The sounds that it played.
    pub sounds: Vec<Sound>,
    /// The frame that it draws at the end, if it opened the stage.
    pub frame: Vec<Rgb>,
}

impl Trial {
    /// A script named `main.txt`, with a minute of virtual time.
    pub fn new(text: &str) -> Self {
        let script = Script {
            name: "main.txt".into(),
            text: text.into(),
            arguments: Vec::new(),
            settings: Vec::new(),
        };
        let pointer = (SCREEN.width as i32 / 2, SCREEN.height as i32 / 2);
        Self {
            script,
            seed: 1,
            snapshot: None,
            world: World { pointer, time_limit: 60_000_000, ..World::default() },
        }
    }

    /// Renames the script.
    pub fn named(mut self, name: &str) -> Self {
        self.script.name = name.into();
        self
    }

    /// Adds an argument.
    pub fn argument(mut self, argument: &str) -> Self {
        self.script.arguments.push(argument.into());
        self
    }

    /// Adds a setting.
    pub fn setting(mut self, key: &str, value: &str) -> Self {
        self.script.settings.push((key.into(), value.into()));
        self
    }

    /// Sets the seed of the random sequence.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Puts a file beneath the root folder.
    pub fn file(mut self, path: &str, content: impl AsRef<[u8]>) -> Self {
        self.world.files.insert(path.into(), content.as_ref().into());
        self
    }

    /// Puts a value in the script's store, as an earlier run would have.
    pub fn stored(mut self, key: &str, value: impl AsRef<[u8]>) -> Self {
        self.world.storage.insert(key.into(), value.as_ref().into());
        self
    }

    /// Sets the area that the script is told to work in.
    pub fn work_area(mut self, area: Rect) -> Self {
        self.world.work_area = Some(area);
        self
    }

    /// Says that the script lies in this folder beneath the root.
    pub fn in_folder(mut self, folder: &str) -> Self {
        self.world.script_folder = folder.into();
        self
    }

    /// Draws rows of `width` pixels on the screen, with the first pixel at `corner`.
    pub fn showing(mut self, corner: Point, width: usize, pixels: &[Rgb]) -> Self {
        for (y, row) in (corner.y..).zip(pixels.chunks(width)) {
            for (x, &color) in (corner.x..).zip(row) {
                self.world.fills.push((Rect { x, y, width: 1, height: 1 }, color));
            }
        }
        self
    }

    /// Lists a further monitor, which shows nothing.
    pub fn monitor(mut self, area: Rect) -> Self {
        self.world.further_monitors.push(area);
        self
    }

    /// Puts text on the clipboard.
    pub fn clipboard(mut self, text: &str) -> Self {
        self.world.clipboard = text.into();
        self
    }

    /// Adds a line that the user types when asked for one. Later questions are declined.
    pub fn typing(mut self, line: &str) -> Self {
        self.world.lines.push_back(line.into());
        self
    }

    /// Says how long a program runs and how it ends. Others end at once, with status 0.
    pub fn program(mut self, name: &str, milliseconds: u64, status: i32) -> Self {
        self.world.programs.insert(name.into(), (milliseconds * 1000, status));
        self
    }

    /// Ends the run with status 4 after this much virtual time.
    pub fn timeout_ms(mut self, milliseconds: u64) -> Self {
        self.world.time_limit = milliseconds * 1000;
        self
    }

    /// Leaves questions unanswered until this many milliseconds after the start.
    pub fn answering_from_ms(mut self, milliseconds: u64) -> Self {
        self.world.answers_from = milliseconds * 1000;
        self
    }

    /// Makes something happen this many milliseconds after the start.
    pub fn at(mut self, milliseconds: u64, happening: Happening) -> Self {
        self.world.feed_connected |= matches!(happening, Happening::Feed(..));
        let due = milliseconds * 1000;
        let index = self.world.upcoming.partition_point(|(other, _)| *other > due);
        self.world.upcoming.insert(index, (due, happening));
        self
    }

    /// Starts from a snapshot, such as one that [`Self::snapshot_at_ms`] gave with an earlier release.
    pub fn resuming(mut self, snapshot: &[u8]) -> Self {
        self.snapshot = Some(snapshot.into());
        self
    }

    /// The script's state after this many milliseconds, to be kept as a test for later releases.
    pub fn snapshot_at_ms<D: Dialect>(&self, milliseconds: u64) -> Vec<u8> {
        WORLD.set(World { time_limit: milliseconds * 1000, ..self.world.clone() });
        let mut driver = Driver::<D>::check(&self.script).0;
        self.begin(&mut driver);
        while WORLD.with_borrow(|world| world.now < world.time_limit) {
            assert_eq!(driver.step(STEP_BUDGET), Outcome::Running, "the script ended too soon");
        }
        driver.snapshot()
    }

    /// Compiles the script without running it.
    pub fn check<D: Dialect>(&self) -> Findings {
        WORLD.set(self.world.clone());
        Driver::<D>::check(&self.script).1
    }

    /// Runs the script straight through and again with swaps, and panics if the two runs differ.
    #[track_caller]
    pub fn run<D: Dialect>(&self) -> Run {
        let (straight, swapped) = (self.run_with::<D>(0), self.run_with::<D>(MOST_SWAPS));
        assert!(straight.frame == swapped.frame, "swapping changed the last frame");
        // An interrupted wait is taken up by one more statement, which can shift times by a little.
        let comparable = |run: &Run| Run { times: Vec::new(), frame: Vec::new(), ..run.clone() };
        assert_eq!(comparable(&straight), comparable(&swapped), "swapping (right) changed the run");
        for (straight, swapped) in straight.times.iter().zip(&swapped.times) {
            assert!(
                straight.abs_diff(*swapped) <= 5,
                "swapping moved an action from {straight} to {swapped} ms"
            );
        }
        straight
    }

    /// Runs the script straight through only, as a benchmark would.
    pub fn run_without_swaps<D: Dialect>(&self) -> Run {
        self.run_with::<D>(0)
    }

    fn run_with<D: Dialect>(&self, swaps: u32) -> Run {
        WORLD.set(self.world.clone());
        let (driver, Findings { mut diagnostics, .. }) = Driver::<D>::check(&self.script);
        let has = |severity: Severity| diagnostics.iter().any(|found| found.severity == severity);
        let (status, reason) = match (has(Severity::Usage), has(Severity::Error)) {
            (true, _) => (2, None),
            (_, true) => (1, None),
            _ => self.step_to_end(driver, swaps),
        };
        diagnostics.extend(reason);
        let World { output, events, waiting_for, storage, sounds, frame, .. } = WORLD.take();
        let (times, events) = events.into_iter().map(|(time, event)| (time / 1000, event)).unzip();
        Run { status, diagnostics, output, events, times, waiting_for, storage, sounds, frame }
    }

    fn begin<D: Dialect>(&self, driver: &mut Driver<D>) {
        WORLD.with_borrow_mut(|world| world.advance_to(0));
        match &self.snapshot {
            Some(snapshot) => driver.restore(snapshot).expect("the snapshot can be restored"),
            None => driver.start(self.seed),
        }
    }

    fn step_to_end<D: Dialect>(
        &self,
        mut driver: Driver<D>,
        mut swaps: u32,
    ) -> (u8, Option<Diagnostic>) {
        self.begin(&mut driver);
        let ending = loop {
            if WORLD.with_borrow(|world| world.now >= world.time_limit) {
                break (4, None);
            }
            WORLD.with_borrow_mut(|world| world.interrupt_waits = swaps > 0);
            if swaps > 0 {
                let state = driver.snapshot();
                driver = Driver::check(&self.script).0;
                driver.restore(&state).expect("a dialect restores its own snapshot");
            }
            match driver.step(if swaps > 0 { 1 } else { STEP_BUDGET }) {
                Outcome::Running => swaps = swaps.saturating_sub(1),
                Outcome::Finished => break (0, None),
                Outcome::Failed(reason) => break (1, reason),
                Outcome::Stopped(reason) => break (130, reason),
            }
        };
        // Events at the very limit depend on the step size, so they are no part of the result.
        WORLD.with_borrow_mut(|world| world.events.retain(|(time, _)| *time < world.time_limit));
        driver.redraw();
        ending
    }
}
