use std::{fs, os::unix::fs::chown, path::PathBuf, process::Command};

use rustix::process::geteuid;
use serde_json::Value;
use tempfile::TempDir;

use super::{Witness, daemon::Daemon, user::User, window::Drawing};
use crate::support::Case;

const NOBODY: u32 = 65534;

pub struct Sway {
    pub user: User,
    daemon: Option<Daemon>,
    folder: TempDir,
}

impl Sway {
    /// One monitor of 1280×800, which the witness fills.
    pub fn with_witness() -> (Self, Witness) {
        let sway = Self::start(&["resolution 1280x800"]);
        let witness = sway.witness(0, 1.0);
        (sway, witness)
    }

    /// With a monitor for each of these settings. The user's own Esc enters the mode `mine`.
    pub fn start(monitors: &[&str]) -> Self {
        // Another user must reach it, whatever TMPDIR is.
        let folder = TempDir::new_in("/tmp").unwrap();
        let mut configuration = String::from(
            "xwayland disable\nswaybg_command -\nswaynag_command -\ndefault_border none\n\
             default_floating_border none\nfocus_follows_mouse no\nmouse_warping none\nseat * pointer_constraint enable\n\
             bindsym Escape mode mine\nmode mine {\nbindsym Return mode default\n}\n",
        );
        for (number, settings) in (1..).zip(monitors) {
            configuration += &format!("output HEADLESS-{number} {settings}\n");
        }
        let (path, file) = (folder.path(), folder.path().join("config"));
        fs::write(&file, configuration).unwrap();
        // sway refuses to run as root.
        let mut line = "sway --config config".to_owned();
        if geteuid().is_root() {
            [path, &file].iter().for_each(|path| chown(path, Some(NOBODY), Some(NOBODY)).unwrap());
            line = format!("--reuid {NOBODY} --regid {NOBODY} --clear-groups {line}");
        }
        let environment = [
            ("SWAYSOCK", path.join("ipc").display().to_string()),
            ("WLR_BACKENDS", "headless".into()),
            ("WLR_HEADLESS_OUTPUTS", monitors.len().to_string()),
            ("WLR_RENDERER", "pixman".into()),
        ];
        let mut daemon = Daemon::start(path, "sway", &line, &environment);
        daemon.until_listening(&path.join("ipc"));
        Self { user: User::join(&path.join("wayland-1")), daemon: Some(daemon), folder }
    }

    pub fn socket(&self) -> PathBuf {
        self.folder.path().join("wayland-1")
    }

    pub fn witness(&self, monitor: usize, scale: f64) -> Witness {
        Witness::open(&self.socket(), monitor, scale, Drawing::OnChange)
    }

    pub fn case(&self, script: &str) -> Case {
        let case = Case::new(script);
        let (own, ipc) = (case.path(".."), self.folder.path().join("ipc"));
        case.env("WAYLAND_DISPLAY", self.socket().to_str().unwrap())
            .env("SWAYSOCK", ipc.to_str().unwrap())
            .env("XDG_RUNTIME_DIR", own.to_str().unwrap())
            .env("DBUS_SESSION_BUS_ADDRESS", &format!("unix:path={}/no-bus", own.display()))
    }

    /// Takes the arguments of `swaymsg`.
    pub fn ask(&self, line: &str) -> Value {
        let mut swaymsg = Command::new("swaymsg");
        swaymsg.args(["--raw", "--socket"]).arg(self.folder.path().join("ipc"));
        let output = swaymsg.args(line.split(' ')).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        serde_json::from_slice(&output.stdout).unwrap()
    }

    pub fn mode(&self) -> String {
        self.ask("--type get_binding_state")["name"].as_str().unwrap().into()
    }

    pub fn crash(&mut self) {
        self.daemon = None;
    }
}
