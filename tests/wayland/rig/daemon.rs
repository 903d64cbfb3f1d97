use std::{
    fs::{self, File},
    os::unix::{net::UnixStream, process::CommandExt},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    thread,
};

use rustix::process::{Pid, Signal, kill_process_group};

use crate::support::eventually;

/// A program that is killed with its children when this is dropped.
pub struct Daemon {
    child: Child,
    log: PathBuf,
}

impl Daemon {
    /// `line` may begin with options of `setpriv`. Nothing of the tester's own session is passed on.
    pub fn start(folder: &Path, name: &str, line: &str, environment: &[(&str, String)]) -> Self {
        let log = folder.join(format!("{name}.log"));
        let output = File::create(&log).unwrap();
        let child = Command::new("setpriv")
            .args(["--pdeathsig", "KILL"])
            .args(line.split_whitespace())
            .env_clear()
            .envs([("PATH", "/usr/bin"), ("LANG", "C.UTF-8")])
            .envs([("HOME", folder), ("XDG_RUNTIME_DIR", folder)])
            .envs(environment.iter().cloned())
            .current_dir(folder)
            .process_group(0)
            .stdin(Stdio::null())
            .stdout(output.try_clone().unwrap())
            .stderr(output)
            .spawn()
            .unwrap();
        Self { child, log }
    }

    /// A bus that can start only the services in the folder `services`. Returns its address too.
    pub fn bus(folder: &Path, name: &str, environment: &[(&str, String)]) -> (Self, String) {
        let address = format!("unix:path={}", folder.join(name).display());
        let configuration = format!(
            r#"<busconfig><type>session</type><listen>{address}</listen><servicedir>{}</servicedir>
            <limit name="service_start_timeout">120000</limit><policy context="default">
            <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>
            </policy></busconfig>"#,
            folder.join("services").display()
        );
        fs::write(folder.join(format!("{name}.conf")), configuration).unwrap();
        let line = format!("dbus-daemon --nofork --config-file {name}.conf");
        let mut daemon = Self::start(folder, name, &line, environment);
        daemon.until_listening(&folder.join(name));
        (daemon, address)
    }

    pub fn until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        eventually(what, || {
            assert_eq!(self.child.try_wait().unwrap(), None, "it ended before {what}");
            holds(self)
        });
    }

    pub fn until_listening(&mut self, socket: &Path) {
        self.until(&format!("{} listens", socket.display()), |_| {
            UnixStream::connect(socket).is_ok()
        });
    }

    pub fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.log).unwrap_or_default()).into_owned()
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        let _ = self.child.wait();
        if thread::panicking() {
            eprintln!("{}:\n{}", self.log.display(), self.log());
        }
    }
}
