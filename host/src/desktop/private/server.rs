//! Starting the X server.

use std::{
    env,
    fs::{self, File},
    io::{self, BufRead, BufReader},
    os::{
        linux::net::SocketAddrExt,
        unix::net::{SocketAddr, UnixStream},
    },
    process::{Command, ExitStatus, Stdio},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use x11rb::rust_connection::{DefaultStream, RustConnection};

use super::{
    Plan,
    cookie::{self, Cookie},
    names::Claim,
};
use crate::{
    control::Control,
    failure::{Failure, Result, Status, plain},
    os,
    os::family,
};

const POLL: Duration = Duration::from_millis(20);
const LONGEST_START: Duration = Duration::from_secs(60);
const LONGEST_ANSWER: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, PartialEq)]
pub enum ServerKind {
    /// Shown as a window on the user's desktop.
    Windowed,
    Headless,
}

impl ServerKind {
    pub fn program(self) -> &'static str {
        match self {
            Self::Windowed => "Xephyr",
            Self::Headless => "Xvfb",
        }
    }

    pub fn require_installed(self) -> Result<()> {
        let folders = env::var_os("PATH").unwrap_or_default();
        if env::split_paths(&folders).any(|folder| folder.join(self.program()).is_file()) {
            return Ok(());
        }
        let (user, package) = match self {
            Self::Windowed => ("clickhost desktop", "xserver-xephyr"),
            Self::Headless => ("clickhost desktop --headless", "xvfb"),
        };
        Err(Status::NoDesktop
            .because(format!("`{user}` needs {}, which is not installed", self.program()))
            .with_help(format!("install its package, on Debian with `sudo apt install {package}`")))
    }
}

#[derive(Clone)]
pub struct Server {
    pub process: u32,
    pub display: u32,
    cookie: Cookie,
}

impl Server {
    pub fn start(plan: &Plan, claim: &Claim, control: &Control) -> Result<Self> {
        let failed = |cause: String| {
            Status::NoDesktop.because(format!("{} did not start: {cause}", plan.server.program()))
        };
        let broken = |error: io::Error| failed(plain(error));
        let cookie = Cookie::new().map_err(broken)?;
        cookie.save(&claim.authority(), None).map_err(broken)?;
        let (announcement, announcer) = io::pipe().map_err(broken)?;
        let log = File::create(claim.server_log()).map_err(broken)?;
        let process = family::start_dependent(command(plan, claim).stdout(announcer).stderr(log))
            .map_err(broken)?;

        let (sender, number) = mpsc::channel();
        os::start_thread(move || {
            let lines = BufReader::new(announcement).lines().map_while(Result::ok);
            lines.filter_map(|line| line.parse().ok()).try_for_each(|display| sender.send(display))
        })?;
        let start = Instant::now();
        let display = loop {
            control.check_stop()?;
            match number.recv_timeout(POLL) {
                Ok(display) => break display,
                Err(RecvTimeoutError::Timeout) if start.elapsed() < LONGEST_START => {}
                Err(_) => return Err(failed(last_words(claim))),
            }
        };
        cookie.save(&claim.authority(), Some(display)).map_err(broken)?;
        Ok(Self { process, display, cookie })
    }

    /// How it has ended, if it no longer takes connections.
    pub fn await_end_if_begun(&self) -> Option<ExitStatus> {
        let (server, (sender, is_refusing)) = (self.clone(), mpsc::channel());
        // On a thread, since a server that is frozen never answers.
        os::start_thread(move || sender.send(server.connect().is_err())).ok()?;
        let start = Instant::now();
        if is_refusing.recv_timeout(LONGEST_ANSWER) != Ok(true) {
            return None;
        }
        while start.elapsed() < LONGEST_ANSWER {
            match family::reap() {
                Some((process, status)) if process == self.process => return Some(status),
                _ => thread::sleep(POLL),
            }
        }
        None
    }

    pub fn connect(&self) -> Result<RustConnection> {
        let failed = |cause: String| -> Failure {
            Status::NoDesktop.because(format!("the new X server does not answer: {cause}"))
        };
        let (stream, _) =
            SocketAddr::from_abstract_name(format!("/tmp/.X11-unix/X{}", self.display))
                .and_then(|address| UnixStream::connect_addr(&address))
                .and_then(DefaultStream::from_unix_stream)
                .map_err(|error| failed(plain(error)))?;
        let (scheme, secret) = (cookie::SCHEME.into(), self.cookie.0.into());
        RustConnection::connect_to_stream_with_auth_info(stream, 0, scheme, secret)
            .map_err(|error| failed(plain(error)))
    }
}

/// The abstract socket stays open, behind the cookie. Clients try that one first, so if it were free,
/// another user could take it and be shown the cookie.
fn command(plan: &Plan, claim: &Claim) -> Command {
    let mut command = Command::new(plan.server.program());
    command.stdin(Stdio::null()).arg("-auth").arg(claim.authority());
    // `-s 0` keeps the screen saver from blanking what a script watches.
    command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-s", "0"]);
    let screen = format!("{}x{}x24", plan.size.0, plan.size.1);
    match plan.server {
        ServerKind::Headless => command.args(["-screen", "0", &screen]),
        // The title must come before the screen that it is for. A drawn cursor shows the script's pointer.
        ServerKind::Windowed => command
            .args(["-title", &format!("{} - clickhost desktop", plan.name)])
            .args(["-no-host-grab", "-sw-cursor", "-screen", &screen]),
    };
    command
}

/// The end of what the server has complained of.
fn last_words(claim: &Claim) -> String {
    let log = fs::read(claim.server_log()).unwrap_or_default();
    let log = String::from_utf8_lossy(&log);
    let mut lines = log.lines().map(|line| line.trim_start_matches("(EE)").trim());
    lines.rfind(|line| !line.is_empty()).unwrap_or("it gave no reason").into()
}
