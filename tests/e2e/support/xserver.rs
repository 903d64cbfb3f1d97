use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
};

use rustix::process::{Pid, Signal, kill_process};
use x11rb::{
    connection::{Connection, RequestConnection},
    protocol::{
        xinput,
        xkb::{self, ConnectionExt as _},
        xproto::{self, AtomEnum, ConnectionExt, PropMode},
        xtest::ConnectionExt as _,
    },
    rust_connection::RustConnection,
    wrapper::ConnectionExt as _,
};

use super::{TestWindow, eventually};

pub const ESCAPE: u8 = 9;
pub const F8: u8 = 74;

/// An Xvfb of the test's own, and the user who sits at it.
pub struct XServer {
    pub display: String,
    pub connection: RustConnection,
    pub root: u32,
    processes: Vec<Child>,
    /// Kept connected, or the next client would get its window's number while Openbox still knows that.
    probe: Option<TestWindow>,
}

impl XServer {
    pub fn start() -> Self {
        Self::start_with("-screen 0 1280x800x24")
    }

    pub fn start_with(flags: &str) -> Self {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset"])
            .args(flags.split_whitespace());
        let mut processes = vec![
            xvfb.stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .expect("`make setup` installs Xvfb"),
        ];
        let mut number = String::new();
        BufReader::new(processes[0].stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim().parse::<u32>().expect("Xvfb names its display"));
        let (connection, _) = x11rb::connect(Some(&display)).unwrap();
        Self { root: connection.setup().roots[0].root, display, connection, processes, probe: None }
    }

    pub fn managed() -> Self {
        let mut server = Self::start();
        server.manage("openbox", &["--sm-disable"]);
        server
    }

    /// Starts a window manager.
    pub fn manage(&mut self, program: &str, arguments: &[&str]) {
        self.launch(program, arguments);
        // Openbox announces itself before it is ready, and can then miss a window's request to be mapped.
        let probe = TestWindow::create(self, "probe", (0, 0, 50, 50));
        eventually("it manages windows", || {
            self.connection.map_window(probe.id).unwrap();
            self.connection.query_tree(probe.id).unwrap().reply().unwrap().parent != self.root
        });
        probe.destroy();
        self.probe = Some(probe);
    }

    /// Starts a program that ends with the server.
    pub fn launch(&mut self, program: &str, arguments: &[&str]) {
        self.processes.push(
            self.command(program, arguments)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .expect("`make setup` installs the tests' programs"),
        );
    }

    /// Kills the program that was launched last, which gets no chance to tidy up.
    pub fn kill_latest(&mut self) {
        let mut process = self.processes.pop().unwrap();
        process.kill().unwrap();
        process.wait().unwrap();
    }

    /// The number of an input device, such as `Xvfb mouse`.
    pub fn device(&self, name: &str) -> String {
        self.tool("xinput", &["list", "--id-only", name]).trim().into()
    }

    /// A key of the server's own keyboard, where [`Self::key`] uses that of XTEST.
    pub fn hardware_key(&self, keycode: u8, down: bool) {
        let kind =
            if down { xinput::DEVICE_KEY_PRESS_EVENT } else { xinput::DEVICE_KEY_RELEASE_EVENT };
        self.fake_on("Xvfb keyboard", kind, keycode);
    }

    pub fn hardware_tap(&self, keycode: u8) {
        [true, false].into_iter().for_each(|down| self.hardware_key(keycode, down));
    }

    pub fn hardware_click(&self, button: u8) {
        for kind in [xinput::DEVICE_BUTTON_PRESS_EVENT, xinput::DEVICE_BUTTON_RELEASE_EVENT] {
            self.fake_on("Xvfb mouse", kind, button);
        }
    }

    /// Makes the second or a later layout the active one.
    pub fn lock_group(&self, group: u8) {
        self.connection.xkb_use_extension(1, 0).unwrap().reply().unwrap();
        let (keyboard, none) = (xkb::ID::USE_CORE_KBD.into(), 0_u16.into());
        let locking = self.connection.xkb_latch_lock_state(
            keyboard,
            none,
            none,
            true,
            group.into(),
            none,
            false,
            0,
        );
        locking.unwrap().check().unwrap();
    }

    /// Runs a program to its end, and returns its output.
    pub fn tool(&self, program: &str, arguments: &[&str]) -> String {
        let output = self
            .command(program, arguments)
            .output()
            .expect("`make setup` installs the tests' programs");
        assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// As a desktop's scaling setting does.
    pub fn set_dpi(&self, dpi: u32) {
        let resources = format!("Xft.dpi:\t{dpi}\n");
        self.connection
            .change_property8(
                PropMode::REPLACE,
                self.root,
                AtomEnum::RESOURCE_MANAGER,
                AtomEnum::STRING,
                resources.as_bytes(),
            )
            .unwrap();
        self.connection.sync().unwrap();
    }

    pub fn key(&self, keycode: u8, down: bool) {
        self.fake(
            if down { xproto::KEY_PRESS_EVENT } else { xproto::KEY_RELEASE_EVENT },
            keycode,
            (0, 0),
        );
    }

    pub fn tap(&self, keycode: u8) {
        self.key(keycode, true);
        self.key(keycode, false);
    }

    /// In one write: if a window manager lets an earlier click through while this one is down,
    /// the server merges the two.
    pub fn click(&self, button: u8) {
        self.connection
            .xtest_fake_input(xproto::BUTTON_PRESS_EVENT, button, 0, self.root, 0, 0, 0)
            .unwrap();
        self.fake(xproto::BUTTON_RELEASE_EVENT, button, (0, 0));
    }

    pub fn move_pointer(&self, x: i16, y: i16) {
        self.fake(xproto::MOTION_NOTIFY_EVENT, 0, (x, y));
    }

    pub fn pointer(&self) -> (i16, i16) {
        let pointer = self.connection.query_pointer(self.root).unwrap().reply().unwrap();
        (pointer.root_x, pointer.root_y)
    }

    pub fn focus(&self) -> u32 {
        self.connection.get_input_focus().unwrap().reply().unwrap().focus
    }

    /// How many keys and how many buttons are down.
    pub fn pressed(&self) -> (u32, u32) {
        let keys = self.connection.query_keymap().unwrap().reply().unwrap().keys;
        let mask =
            u16::from(self.connection.query_pointer(self.root).unwrap().reply().unwrap().mask);
        (keys.iter().map(|byte| byte.count_ones()).sum(), (mask & 0x1f00).count_ones())
    }

    /// The colours of a rectangle of a window, as 0xRRGGBB.
    pub fn pixels(&self, window: u32, (x, y, width, height): (i16, i16, u16, u16)) -> Vec<u32> {
        let image = self
            .connection
            .get_image(xproto::ImageFormat::Z_PIXMAP, window, x, y, width, height, !0)
            .unwrap()
            .reply()
            .unwrap();
        image
            .data
            .as_chunks()
            .0
            .iter()
            .map(|pixel| u32::from_le_bytes(*pixel) & 0xff_ffff)
            .collect()
    }

    /// Waits for another program's window.
    pub fn window_titled(&self, title: &str) -> u32 {
        let mut found = None;
        eventually(&format!("a window is called {title}"), || {
            let output = self
                .command("xdotool", &["search", "--onlyvisible", "--name", title])
                .output()
                .unwrap();
            found = String::from_utf8_lossy(&output.stdout).trim().parse().ok();
            found.is_some()
        });
        found.unwrap()
    }

    fn fake(&self, kind: u8, detail: u8, (x, y): (i16, i16)) {
        self.connection
            .xtest_fake_input(kind, detail, 0, self.root, x, y, 0)
            .unwrap()
            .check()
            .unwrap();
    }

    fn fake_on(&self, device: &str, kind: u8, detail: u8) {
        let extension =
            self.connection.extension_information(xinput::X11_EXTENSION_NAME).unwrap().unwrap();
        let (kind, device) = (extension.first_event + kind, self.device(device).parse().unwrap());
        self.connection
            .xtest_fake_input(kind, detail, 0, self.root, 0, 0, device)
            .unwrap()
            .check()
            .unwrap();
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .env("DISPLAY", &self.display)
            .env("LC_ALL", "C.UTF-8")
            .stdin(Stdio::null());
        command
    }
}

impl Drop for XServer {
    fn drop(&mut self) {
        // Xvfb is asked politely, so that it removes its socket.
        for (index, process) in self.processes.iter_mut().enumerate().rev() {
            let _ = kill_process(
                Pid::from_child(process),
                if index == 0 { Signal::TERM } else { Signal::KILL },
            );
            let _ = process.wait();
        }
    }
}
