//! `clickhost desktop`, and runs on it.

mod isolation;
mod lifetime;
mod managing;
mod viewing;

use std::{fs, process::Child};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{BINARY, Case, XServer, eventually};

const WAITING: &str = "println .in\npause 3600000\n";
/// Prints the buttons and keys that it gets.
const WITNESS: &str = "exec xev -event button -event keyboard";

/// A user's folder of desktops and runs, which no other test shares.
struct Account(Case);

/// A `clickhost desktop` whose program is a line of shell.
struct Desktop {
    case: Case,
    process: Child,
}

impl Account {
    fn new() -> Self {
        Self(Case::empty())
    }

    fn adopt(&self, case: Case) -> Case {
        case.env("CLICKHOST_RUNTIME_DIR", self.0.path("runtime").to_str().unwrap())
    }

    fn case(&self, script: &str) -> Case {
        self.adopt(Case::new(script))
    }

    fn headless(&self, name: &str, program: &str) -> Desktop {
        Desktop::start(self.case(""), &format!("--name {name} --headless"), program).ready()
    }

    fn windowed(&self, outer: &XServer, program: &str) -> Desktop {
        Desktop::start(self.case("").on(outer), "--name inner --size 640x480", program).ready()
    }

    fn names(&self) -> usize {
        fs::read_dir(self.0.path("runtime/desktops")).unwrap().count()
    }
}

impl Desktop {
    fn start(case: Case, flags: &str, program: &str) -> Self {
        let program = format!("env > environment; {program}");
        let mut command = case.command(BINARY);
        command.arg("desktop").args(flags.split(' ')).args(["--", "sh", "-c", &program]);
        Self { process: command.spawn().unwrap(), case }
    }

    fn ready(mut self) -> Self {
        self.until_said("ready");
        self
    }

    #[track_caller]
    fn until_said(&mut self, text: &str) {
        eventually(&format!("the desktop said {text}"), || {
            let ended = self.process.try_wait().unwrap();
            let said = self.case.read("../stderr");
            assert!(said.contains(text) || ended.is_none(), "{ended:?}: {said}");
            said.contains(text)
        });
    }

    /// As the program has it.
    fn variable(&self, name: &str) -> Option<String> {
        let all = self.case.read("environment");
        all.lines().find_map(|line| Some(line.strip_prefix(name)?.strip_prefix('=')?.into()))
    }

    /// Runs a line of shell on it, and gives its output.
    fn shell(&self, line: &str) -> String {
        let mut command = std::process::Command::new("sh");
        let variables = ["DISPLAY", "XAUTHORITY"].map(|name| (name, self.variable(name).unwrap()));
        let output = command.args(["-c", line]).envs(variables).output().unwrap();
        String::from_utf8(output.stdout).unwrap().trim().into()
    }

    /// What [`WITNESS`] has got, in the notation of a test window.
    fn received(&self) -> Vec<String> {
        let log = self.case.read("../stdout");
        let event = |report: &str| {
            let after = |label: &str| report.split_once(label)?.1.split([',', ' ']).next();
            let place =
                || Some(report.split_once("root:(")?.1.split_once(')')?.0.replace(',', " "));
            Some(match report.split_whitespace().next()? {
                "ButtonPress" => format!("down {} {}", after("button ")?, place()?),
                "ButtonRelease" => format!("up {} {}", after("button ")?, place()?),
                "KeyPress" => format!("press {}", after("keycode ")?),
                "KeyRelease" => format!("release {}", after("keycode ")?),
                _ => return None,
            })
        };
        log.split("\n\n").filter_map(event).collect()
    }

    #[track_caller]
    fn until_received(&self, event: &str) {
        eventually(&format!("the program got {event}"), || {
            self.received().iter().any(|got| got == event)
        });
    }

    fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.process), signal).unwrap();
    }

    fn status(&mut self) -> Option<i32> {
        eventually("the desktop ended", || self.process.try_wait().unwrap().is_some());
        self.process.wait().unwrap().code()
    }

    /// Every process beneath it with its command line, parents first.
    fn processes(&self) -> Vec<(u32, String)> {
        let (mut found, mut parents) = (Vec::new(), vec![self.process.id()]);
        while let Some(parent) = parents.pop() {
            let threads =
                fs::read_dir(format!("/proc/{parent}/task")).into_iter().flatten().flatten();
            let ids: String = threads
                .flat_map(|thread| fs::read_to_string(thread.path().join("children")))
                .collect();
            for id in ids.split_whitespace().map(|id| id.parse().unwrap()) {
                let line = fs::read_to_string(format!("/proc/{id}/cmdline")).unwrap_or_default();
                found.push((id, line.replace('\0', " ")));
                parents.push(id);
            }
        }
        found
    }

    fn process(&self, program: &str) -> (Pid, String) {
        let mut processes = self.processes().into_iter();
        let (id, line) = processes.find(|(_, line)| line.starts_with(program)).unwrap();
        (Pid::from_raw(id as i32).unwrap(), line)
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        if self.process.try_wait().unwrap().is_none() {
            self.signal(Signal::TERM);
            let _ = self.process.wait();
        }
    }
}
