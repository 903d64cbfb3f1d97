use std::{collections::HashMap, fs, path::Path};

use serde::Serialize;
use tempfile::TempDir;
use zbus::{
    Message,
    blocking::{Connection, connection::Builder},
    zvariant::{DynamicType, OwnedObjectPath, OwnedValue, Value},
};

use super::{
    Witness,
    daemon::Daemon,
    dialog::{Answer, Dialogs},
    window::Drawing,
};
use crate::support::{Case, Done, Running, eventually};

const SERVICES: [&str; 4] = [
    "org.a11y.Bus",
    "org.freedesktop.portal.Desktop",
    "org.freedesktop.impl.portal.PermissionStore",
    "org.freedesktop.impl.portal.desktop.gnome",
];
const SETTINGS: &str = "[org/gnome/desktop/interface]\nenable-animations=false\nenable-hot-corners=false\n\
    [org/gnome/desktop/session]\nidle-delay=uint32 0\n\
    [org/gnome/desktop/notifications]\nshow-banners=false\n\
    [org/gnome/shell]\nwelcome-dialog-last-shown-version='999'\n\
    [org/gnome/mutter]\ncheck-alive-timeout=uint32 0\nexperimental-features=['scale-monitor-framebuffer']\n";
const INDICATOR_FROM_EDGE: f64 = 85.0;
const REMOTE: &str = "org.gnome.Mutter.RemoteDesktop";
const PROPERTIES: &str = "org.freedesktop.DBus.Properties";

/// GNOME Shell on a monitor of 1280×800, with its real portal.
pub struct Gnome {
    bus: Connection,
    dialogs: Dialogs,
    /// A session of Mutter's own interface, which shows no dialog.
    user: OwnedObjectPath,
    environment: Vec<(&'static str, String)>,
    _daemons: Vec<Daemon>,
    folder: TempDir,
}

impl Gnome {
    /// The first of the keyboard's `layouts` is active.
    pub fn start(layouts: &[&str]) -> Self {
        let folder = TempDir::new_in("/tmp").unwrap();
        let path = folder.path();
        configure(path, layouts);
        let environment = vec![
            ("WAYLAND_DISPLAY", "wayland-0".into()),
            ("XDG_RUNTIME_DIR", path.display().to_string()),
            ("XDG_CURRENT_DESKTOP", "GNOME".into()),
            ("XDG_SESSION_TYPE", "wayland".into()),
            ("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}/bus", path.display())),
            ("DBUS_SYSTEM_BUS_ADDRESS", format!("unix:path={}/system", path.display())),
            ("GSETTINGS_BACKEND", "keyfile".into()),
            ("GSK_RENDERER", "cairo".into()),
        ];
        let start = |name: &str, line: &str| Daemon::start(path, name, line, &environment);
        let (system, _) = Daemon::bus(path, "system", &environment);
        let (session, address) = Daemon::bus(path, "bus", &environment);
        let bus = Builder::address(address.as_str()).unwrap().build().unwrap();
        let dialogs = Dialogs::new(&bus);
        let mut pipewire = start("pipewire", "pipewire");
        pipewire.until_listening(&path.join("pipewire-0"));
        let wireplumber = start("wireplumber", "wireplumber");
        let mut shell =
            start("shell", "gnome-shell --headless --wayland --no-x11 --virtual-monitor 1280x800");
        shell.until("the shell has started", |shell| shell.log().contains("GNOME Shell started"));

        let user =
            call(&bus, REMOTE, "/org/gnome/Mutter/RemoteDesktop", REMOTE, "CreateSession", &());
        let user = user.body().deserialize().unwrap();
        let _daemons = vec![shell, wireplumber, pipewire, session, system];
        let gnome = Self { bus, dialogs, user, environment, _daemons, folder };
        gnome.as_user("Start", &());
        // These make the user's keyboard and mouse.
        [true, false]
            .iter()
            .for_each(|down| gnome.as_user("NotifyKeyboardKeycode", &(42_u32, down)));
        gnome.push_pointer(0.0, 0.0);
        gnome.leave_overview();
        gnome
    }

    pub fn witness(&self, scale: f64) -> Witness {
        let witness =
            Witness::open(&self.folder.path().join("wayland-0"), 0, scale, Drawing::Always);
        witness.until("it has the focus", |notes| notes.has_focus);
        witness
    }

    pub fn case(&self, script: &str) -> Case {
        self.environment.iter().fold(Case::new(script), |case, (name, value)| case.env(name, value))
    }

    pub fn answer(&self, answer: Answer) {
        self.dialogs.answer(answer);
    }

    pub fn allow<'a>(&self, running: Running<'a>) -> Running<'a> {
        self.answer(Answer::Allow);
        running
    }

    /// Runs a script with a time limit and the user's consent.
    pub fn run(&self, script: &str, flags: &str) -> Done {
        self.allow(self.case(script).start_script(&format!("--timeout 1h {flags}"))).finish()
    }

    pub fn push_pointer(&self, right: f64, down: f64) {
        self.as_user("NotifyPointerMotionRelative", &(right, down));
    }

    /// It is in the top bar, beside the system menu. It ends the user's session too, so calls may fail.
    pub fn click_sharing_indicator(&self) {
        for motion in [(5000.0, -5000.0), (-INDICATOR_FROM_EDGE, 15.0)] {
            let _ = self.try_as_user("NotifyPointerMotionRelative", &motion);
        }
        for down in [true, false] {
            let _ = self.try_as_user("NotifyPointerButton", &(0x110, down));
        }
    }

    pub fn set_scale(&self, scale: f64) {
        type Properties = HashMap<String, OwnedValue>;
        type Identity = (String, String, String, String);
        type Mode = (String, i32, i32, f64, f64, Vec<f64>, Properties);
        type Placed = (i32, i32, f64, u32, bool, Vec<Identity>, Properties);
        type State = (u32, Vec<(Identity, Vec<Mode>, Properties)>, Vec<Placed>, Properties);
        let (name, path) = ("org.gnome.Mutter.DisplayConfig", "/org/gnome/Mutter/DisplayConfig");
        let state = call(&self.bus, name, path, name, "GetCurrentState", &());
        let (serial, monitors, ..): State = state.body().deserialize().unwrap();
        let ((connector, ..), modes, _) = &monitors[0];
        let placed = (0, 0, scale, 0_u32, true, vec![(connector, &modes[0].0, Properties::new())]);
        let (temporarily, properties) = (1_u32, Properties::new());
        call(
            &self.bus,
            name,
            path,
            name,
            "ApplyMonitorsConfig",
            &(serial, temporarily, vec![placed], properties),
        );
    }

    fn as_user(&self, method: &str, body: &(impl Serialize + DynamicType)) {
        self.try_as_user(method, body).unwrap();
    }

    fn try_as_user(
        &self,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> zbus::Result<Message> {
        let interface = format!("{REMOTE}.Session");
        self.bus.call_method(Some(REMOTE), &self.user, Some(interface.as_str()), method, body)
    }

    fn leave_overview(&self) {
        let (shell, path, property) = ("org.gnome.Shell", "/org/gnome/Shell", "OverviewActive");
        eventually("the overview has closed", || {
            call(&self.bus, shell, path, PROPERTIES, "Set", &(shell, property, Value::from(false)));
            let reply = call(&self.bus, shell, path, PROPERTIES, "Get", &(shell, property));
            reply.body().deserialize::<OwnedValue>().unwrap() == false.into()
        });
    }
}

fn configure(folder: &Path, layouts: &[&str]) {
    let (settings, services) = (folder.join(".config/glib-2.0/settings"), folder.join("services"));
    [&settings, &services].iter().for_each(|folder| fs::create_dir_all(folder).unwrap());
    let sources = Vec::from_iter(layouts.iter().map(|name| format!("('xkb', '{name}')"))).join(",");
    let keyfile = format!("{SETTINGS}[org/gnome/desktop/input-sources]\nsources=[{sources}]\n");
    fs::write(settings.join("keyfile"), keyfile).unwrap();
    for file in SERVICES.map(|name| format!("{name}.service")) {
        fs::copy(Path::new("/usr/share/dbus-1/services").join(&file), services.join(file)).unwrap();
    }
}

fn call(
    bus: &Connection,
    name: &str,
    path: &str,
    interface: &str,
    method: &str,
    body: &(impl Serialize + DynamicType),
) -> Message {
    bus.call_method(Some(name), path, Some(interface), method, body).unwrap()
}
