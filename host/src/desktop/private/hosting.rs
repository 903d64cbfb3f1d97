//! The life of a private desktop, from its server's start to the end of its last process.

use std::{
    ffi::OsString,
    fmt::Display,
    process::{Command, ExitStatus, Stdio},
    sync::atomic::Ordering,
    time::{Duration, Instant},
};

use x11rb::rust_connection::RustConnection;

use super::{
    Address, ServerKind,
    manager::{Census, Manager},
    names::Claim,
    server::Server,
    stuck_keys,
};
use crate::{
    control::Control,
    failure::{Failure, Result, Status, plain},
    os,
    os::family,
};

const POLL: Duration = Duration::from_millis(20);
const USUAL_START: Duration = Duration::from_secs(5);
/// A program that has outlived its launcher may have no window for so long, as after a splash screen.
const LONGEST_GAP: Duration = Duration::from_secs(2);
const NO_WINDOW_HELP: &str = "a copy that is already running may have opened it on your own desktop; close that copy, \
    or start a separate one, as with `chromium --user-data-dir=DIR`, `firefox --no-remote --profile DIR` \
    or `dbus-run-session PROGRAM`";

pub struct Plan {
    pub name: String,
    pub size: (u16, u16),
    pub server: ServerKind,
    pub program: OsString,
    pub arguments: Vec<OsString>,
}

/// What the user should hear of while it lasts.
pub enum News {
    /// The program shows its first window.
    Ready,
    /// It is taking long to. Scripts are let in all the same.
    NoWindow(Failure),
}

/// Owns every child of this process, and ends them all when it is dropped.
pub struct Hosting {
    plan: Plan,
    claim: Claim,
    server_process: Option<u32>,
}

/// The program, with whatever it has started.
struct Guest {
    first_process: u32,
    /// How that ended.
    status: Option<ExitStatus>,
    has_processes: bool,
}

impl Hosting {
    pub fn new(plan: Plan) -> Result<Self> {
        plan.server.require_installed()?;
        Ok(Self { claim: Claim::new(&plan.name)?, plan, server_process: None })
    }

    /// Returns when the program has ended well, and fails for any other end.
    pub fn serve(mut self, control: &Control, tell: impl FnMut(News)) -> Result<()> {
        let outside = (self.plan.server == ServerKind::Windowed).then(users_desktop).transpose()?;
        let server = Server::start(&self.plan, &self.claim, control)?;
        self.server_process = Some(server.process);
        let manager = Manager::new(server.connect()?)?;
        let census = manager.census();
        // On threads, since a client that grabs the server must not hold up the end.
        os::start_thread(move || manager.manage())?;
        if let Some(outside) = outside {
            let inside = server.connect()?;
            os::start_thread(move || stuck_keys::keep_releasing(&inside, &outside))?;
        }
        let guest = self.start_program(server.display)?;
        self.watch(guest, &server, &census, control, tell)
    }

    fn start_program(&self, display: u32) -> Result<Guest> {
        let mut command = Command::new(&self.plan.program);
        command.args(&self.plan.arguments).stdin(Stdio::null());
        Address { display, authority: self.claim.authority() }.lead(&mut command);
        let first_process = family::start_dependent(&mut command).map_err(|error| {
            Status::Usage.because(format!("cannot start {}: {}", self.program(), plain(error)))
        })?;
        Ok(Guest { first_process, status: None, has_processes: true })
    }

    fn watch(
        &self,
        mut guest: Guest,
        server: &Server,
        census: &Census,
        control: &Control,
        mut tell: impl FnMut(News),
    ) -> Result<()> {
        let (start, mut last_seen) = (Instant::now(), None);
        let mut is_overdue = false;
        loop {
            control.sleep(POLL)?;
            while let Some((process, status)) = family::reap() {
                if process == server.process {
                    return Err(self.server_ended(status));
                } else if process == guest.first_process {
                    guest.status.get_or_insert(status);
                }
                guest.has_processes = family::children() != [server.process];
            }
            if last_seen.is_none() && census.has_had_window.load(Ordering::Acquire) {
                last_seen = Some(Instant::now());
                self.claim.publish(server.display)?;
                tell(News::Ready);
            } else if census.has_window.load(Ordering::Acquire) {
                last_seen = Some(Instant::now());
            } else if last_seen.is_none() && !is_overdue && start.elapsed() > USUAL_START {
                is_overdue = true;
                self.claim.publish(server.display)?;
                tell(News::NoWindow(self.no_window("has shown no window yet")));
            }
            if let Some(outcome) = self.outcome(&guest, last_seen) {
                // A program ends as soon as its server does, and may be the first to be reaped.
                return server
                    .await_end_if_begun()
                    .map_or(outcome, |status| Err(self.server_ended(status)));
            }
        }
    }

    /// `None` while the program goes on. `last_seen` is when it last had a window.
    fn outcome(&self, guest: &Guest, last_seen: Option<Instant>) -> Option<Result<()>> {
        match (guest.status?, last_seen) {
            (status, _) if !status.success() => Some(Err(self.failed(status, last_seen))),
            (_, Some(seen)) => {
                (!guest.has_processes || seen.elapsed() > LONGEST_GAP).then_some(Ok(()))
            }
            (_, None) if guest.has_processes => None,
            (_, None) => Some(Err(self.no_window("ended without showing a window"))),
        }
    }

    fn server_ended(&self, status: ExitStatus) -> Failure {
        // Xephyr gives up with 1 when the window manager closes its connection.
        if self.plan.server == ServerKind::Windowed && status.code() == Some(1) {
            return Status::Stopped.because("the desktop's window was closed");
        }
        Status::NoDesktop.because(format!("{} has ended ({status})", self.plan.server.program()))
    }

    fn failed(&self, status: ExitStatus, last_seen: Option<Instant>) -> Failure {
        let failure =
            Status::ScriptError.because(format!("{} has failed ({status})", self.program()));
        if last_seen.is_some() {
            return failure;
        }
        failure.with_help(format!("it showed no window; {NO_WINDOW_HELP}"))
    }

    fn no_window(&self, what: &str) -> Failure {
        Status::NoDesktop.because(format!("{} {what}", self.program())).with_help(NO_WINDOW_HELP)
    }

    fn program(&self) -> impl Display {
        self.plan.program.display()
    }
}

impl Drop for Hosting {
    /// The server goes last, so that the program can end in order.
    fn drop(&mut self) {
        family::end_descendants(self.server_process);
        family::end_descendants(None);
    }
}

fn users_desktop() -> Result<RustConnection> {
    x11rb::connect(None).map(|(connection, _)| connection).map_err(|error| {
        Status::NoDesktop
            .because(format!("there is no X11 display to show the desktop on ({})", plain(error)))
            .with_help("--headless needs none; in a Wayland session, turn on Xwayland")
    })
}
