//! An Xvfb, a client whose window covers it, and a folder to run programs in.

use std::{
    fs,
    io::{BufRead, BufReader},
    path::{self, Path, PathBuf},
    process::{Child, Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;
use x11rb::{
    connection::Connection,
    protocol::{
        Event,
        xproto::{ConnectionExt, CreateGCAux, CreateWindowAux, EventMask, Rectangle, WindowClass},
    },
    rust_connection::RustConnection,
    wrapper::ConnectionExt as _,
};

pub struct Rig {
    pub binary: PathBuf,
    python: PathBuf,
    pub connection: RustConnection,
    pub window: u32,
    display: String,
    folder: TempDir,
    _server: Process,
}

/// Ends with its owner.
pub struct Process(pub Child);

impl Process {
    pub fn terminate(&self) {
        let _ = kill_process(Pid::from_child(&self.0), Signal::TERM);
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            self.terminate();
            let _ = self.0.wait();
        }
    }
}

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Runs a program that must succeed. Returns its time from start to exit, and its output.
pub fn timed(command: &mut Command) -> Result<(f64, String)> {
    let start = Instant::now();
    let output =
        command.output().with_context(|| format!("cannot start {:?}", command.get_program()))?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok((seconds, String::from_utf8(output.stdout)?))
}

impl Rig {
    pub fn start(binary: impl AsRef<Path>, python: impl AsRef<Path>) -> Result<Self> {
        let flags = "-displayfd 1 -nolisten tcp -noreset -screen 0 1920x1080x24".split(' ');
        let mut server = Process(
            Command::new("Xvfb")
                .args(flags)
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .context("cannot start Xvfb")?,
        );
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().context("Xvfb has no output")?)
            .read_line(&mut number)?;
        let display = format!(":{}", number.trim().parse::<u32>().context("Xvfb did not start")?);
        let (connection, _) = x11rb::connect(Some(&display))?;
        let window = connection.generate_id()?;
        let attributes = CreateWindowAux::new()
            .background_pixel(0)
            .event_mask(EventMask::BUTTON_PRESS | EventMask::BUTTON_RELEASE);
        connection.create_window(
            0,
            window,
            connection.setup().roots[0].root,
            0,
            0,
            1920,
            1080,
            0,
            WindowClass::INPUT_OUTPUT,
            0,
            &attributes,
        )?;
        connection.map_window(window)?.check()?;
        let (binary, python) = (path::absolute(binary)?, path::absolute(python)?);
        let rig = Self {
            binary,
            python,
            connection,
            window,
            display,
            folder: TempDir::new()?,
            _server: server,
        };
        rig.write("authority", "")?;
        timed(rig.command(&rig.binary).arg("plugins"))?;
        Ok(rig)
    }

    /// Another like it, for work that would leave this one changed.
    pub fn beside(&self) -> Result<Self> {
        Self::start(&self.binary, &self.python)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        Ok(fs::write(self.path(name), content)?)
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command
            .current_dir(self.folder.path())
            .stdin(Stdio::null())
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("XDG_SESSION_TYPE");
        command.env("DISPLAY", &self.display).env("XAUTHORITY", self.path("authority"));
        command
            .env("CLICKHOST_DATA_DIR", self.path("data"))
            .env("CLICKHOST_RUNTIME_DIR", self.path("runtime"))
            .env("CLICKHOST_CACHE_DIR", self.path("cache"));
        command
    }

    /// Starts a program that says nothing, with the words of `line`.
    pub fn launch(&self, program: impl AsRef<Path>, line: &str) -> Result<Process> {
        let mut command = self.command(program);
        Ok(Process(
            command
                .args(line.split_whitespace())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()?,
        ))
    }

    pub fn clickhost(&self, flags: &str, script: &str) -> Result<Command> {
        self.write("script.txt", script)?;
        let mut command = self.command(&self.binary);
        command.args(["run", "--max-rate", "0"]).args(flags.split_whitespace()).arg("script.txt");
        Ok(command)
    }

    /// Runs a script. Returns how long it ran by its own clock, and its output.
    pub fn script(&self, flags: &str, script: &str) -> Result<(f64, String)> {
        let (_, output) = timed(&mut self.clickhost(&format!("--trace trace {flags}"), script)?)?;
        Ok((
            self.trace()?
                .last()
                .and_then(|end| end["t"].as_f64())
                .context("the trace has no end")?
                / 1000.0,
            output,
        ))
    }

    pub fn trace(&self) -> Result<Vec<Value>> {
        Ok(fs::read_to_string(self.path("trace"))?
            .lines()
            .filter_map(|line| serde_json::from_str(line).ok())
            .collect())
    }

    pub fn python_peer(&self, work: &str, times: u32) -> Result<f64> {
        Ok(timed(
            self.command(&self.python)
                .arg(repository("bench/peers.py"))
                .args([work, &times.to_string()]),
        )?
        .1
        .lines()
        .last()
        .unwrap_or_default()
        .parse()?)
    }

    /// Colours the pixel at 1, 1.
    pub fn paint(&self, color: u32) -> Result<()> {
        self.fill(Rectangle { x: 1, y: 1, width: 1, height: 1 }, color)
    }

    pub fn fill(&self, area: Rectangle, color: u32) -> Result<()> {
        let context = self.connection.generate_id()?;
        self.connection.create_gc(context, self.window, &CreateGCAux::new().foreground(color))?;
        self.connection.poly_fill_rectangle(self.window, context, &[area])?;
        self.connection.free_gc(context)?;
        Ok(self.connection.flush()?)
    }

    /// How many clicks the window has had since this was last asked.
    pub fn take_clicks(&self) -> Result<u32> {
        self.connection.sync()?;
        let mut clicks = 0;
        while let Some(event) = self.connection.poll_for_event()? {
            clicks += u32::from(matches!(event, Event::ButtonRelease(_)));
        }
        Ok(clicks)
    }

    /// Blocks until the left button goes down or up.
    pub fn await_left_button(&self, down: bool) -> Result<()> {
        loop {
            match (self.connection.wait_for_event()?, down) {
                (Event::ButtonPress(event), true) | (Event::ButtonRelease(event), false)
                    if event.detail == 1 =>
                {
                    return Ok(());
                }
                _ => {}
            }
        }
    }
}
