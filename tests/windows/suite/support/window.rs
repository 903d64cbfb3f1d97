use std::process::Child;

use super::{Case, XServer, eventually};

pub const SHIFT: u32 = 16;
pub const CONTROL: u32 = 17;

/// `programs/window.c`: a Windows program that tells what it receives.
pub struct TestWindow {
    case: Case,
    process: Child,
}

impl TestWindow {
    /// `line` is its title, its place, and perhaps `topmost`.
    pub fn open(server: &XServer, line: &str) -> Self {
        Self::of("window.exe", server, line)
    }

    /// Of another program, whose first argument is its title too.
    pub fn of(program: &str, server: &XServer, line: &str) -> Self {
        let case = Case::empty().on(server);
        let process = case.command("wine").arg(program).args(line.split(' ')).spawn().unwrap();
        let window = Self { case, process };
        server.activate(line.split(' ').next().unwrap());
        window.until("focused");
        window
    }

    /// What follows `prefix` in each line that starts with it.
    pub fn received(&self, prefix: &str) -> Vec<String> {
        let log = self.case.read("../stdout");
        log.lines().filter_map(|line| Some(line.strip_prefix(prefix)?.trim().into())).collect()
    }

    pub fn text(&self) -> String {
        let units: Vec<_> =
            self.received("unit").iter().map(|unit| unit.parse().unwrap()).collect();
        String::from_utf16_lossy(&units)
    }

    #[track_caller]
    pub fn until(&self, line: &str) {
        eventually(&format!("the window got {line}"), || {
            self.received(line).contains(&String::new())
        });
    }
}

impl Drop for TestWindow {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the window received: {:?}", self.received(""));
        }
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
