use std::{
    fs,
    io::Write,
    path::PathBuf,
    process::{Child, Command, Stdio},
};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

use super::{BINARY, XServer, eventually, shared_cache, trace};

/// A folder to run clickhost in. It has no display unless it is put on one that the test started.
pub struct Case {
    folder: TempDir,
    environment: Vec<(String, String)>,
}

pub struct Running<'a> {
    case: &'a Case,
    pub child: Child,
}

#[derive(Debug)]
pub struct Done {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
    pub trace: Vec<Value>,
}

impl Case {
    pub fn empty() -> Self {
        let folder = TempDir::new().unwrap();
        fs::create_dir(folder.path().join("work")).unwrap();
        Self { folder, environment: Vec::new() }
    }

    /// A folder that holds only `script.txt`.
    pub fn new(script: impl AsRef<[u8]>) -> Self {
        Self::empty().file("script.txt", script)
    }

    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn env(mut self, name: &str, value: &str) -> Self {
        self.environment.push((name.into(), value.into()));
        self
    }

    pub fn on(self, server: &XServer) -> Self {
        self.env("DISPLAY", &server.display)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join("work").join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap_or_default()).into_owned()
    }

    /// Any program, in the folder and with clickhost's environment.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        for name in [
            "DISPLAY",
            "WAYLAND_DISPLAY",
            "XDG_SESSION_TYPE",
            "WINDOWID",
            "NO_COLOR",
            "CLICKHOST_CAPTURE",
        ] {
            command.env_remove(name);
        }
        let output = |name: &str| fs::File::create(self.path(name)).unwrap();
        command
            .current_dir(self.path(""))
            .env("CLICKHOST", BINARY)
            .env("CLICKHOST_DATA_DIR", self.path("../data"))
            .env("CLICKHOST_RUNTIME_DIR", self.path("../runtime"))
            .env("CLICKHOST_CACHE_DIR", shared_cache())
            .env("ALSA_CONFIG_PATH", "/dev/null")
            .env("TERM", "xterm")
            .envs(self.environment.iter().cloned())
            .stdin(Stdio::piped())
            .stdout(output("../stdout"))
            .stderr(output("../stderr"));
        command
    }

    pub fn spawn(&self, command: &mut Command) -> Running<'_> {
        let _ = fs::remove_file(self.path("../trace"));
        Running { case: self, child: command.spawn().unwrap() }
    }

    /// Starts clickhost with the words of `line` as its arguments.
    pub fn start(&self, line: &str) -> Running<'_> {
        self.spawn(self.command(BINARY).args(line.split_whitespace()))
    }

    pub fn clickhost(&self, line: &str) -> Done {
        self.start(line).finish()
    }

    /// Starts `script.txt`, traced.
    pub fn start_script(&self, flags: &str) -> Running<'_> {
        self.start(&format!("run --trace ../trace {flags} script.txt"))
    }

    pub fn run(&self, flags: &str) -> Done {
        self.start_script(flags).finish()
    }

    pub fn dry_run(&self, flags: &str) -> Done {
        self.run(&format!("--dry-run {flags}"))
    }
}

impl Running<'_> {
    pub fn stdout(&self) -> String {
        self.case.read("../stdout")
    }

    pub fn stderr(&self) -> String {
        self.case.read("../stderr")
    }

    pub fn trace(&self) -> Vec<Value> {
        trace::parse(&self.case.read("../trace"))
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        eventually(what, || {
            let ended = self.child.try_wait().unwrap();
            let holds = holds(self);
            assert!(
                holds || ended.is_none(),
                "ended with {ended:?} before {what}: {}{}",
                self.stdout(),
                self.stderr()
            );
            holds
        });
    }

    #[track_caller]
    pub fn until_printed(&mut self, text: &str) {
        self.until(&format!("it printed {text}"), |running| running.stdout().contains(text));
    }

    #[track_caller]
    pub fn until_said(&mut self, text: &str) {
        self.until(&format!("it said {text}"), |running| running.stderr().contains(text));
    }

    #[track_caller]
    pub fn until_traced(&mut self, op: &str, count: usize) {
        self.until(&format!("the trace has {count} of {op}"), |running| {
            trace::of(&running.trace(), op).len() >= count
        });
    }

    pub fn send(&mut self, input: impl AsRef<[u8]>) {
        self.child.stdin.as_mut().unwrap().write_all(input.as_ref()).unwrap();
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Resident memory in KiB, and open descriptors.
    pub fn footprint(&self) -> (u64, usize) {
        let process = PathBuf::from(format!("/proc/{}", self.child.id()));
        let status = fs::read_to_string(process.join("status")).unwrap();
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
        (
            resident.trim().trim_end_matches(" kB").parse().unwrap(),
            fs::read_dir(process.join("fd")).unwrap().count(),
        )
    }

    #[track_caller]
    pub fn finish(mut self) -> Done {
        drop(self.child.stdin.take());
        self.finish_with_input_open()
    }

    #[track_caller]
    pub fn finish_with_input_open(mut self) -> Done {
        eventually("it ended", || self.child.try_wait().unwrap().is_some());
        Done {
            status: self.child.wait().unwrap().code(),
            stdout: self.stdout(),
            stderr: self.stderr(),
            trace: self.trace(),
        }
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Done {
    #[track_caller]
    pub fn exits(&self, status: i32) -> &Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(&self, text: &str) -> &Self {
        assert_eq!(self.stdout, text, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        assert!(self.stderr.contains(text), "no {text:?} in: {}", self.stderr);
        self
    }

    #[track_caller]
    pub fn does(&self, events: &[&str]) -> &Self {
        assert_eq!(trace::events(&self.trace), events, "{}", self.stderr);
        self
    }
}
