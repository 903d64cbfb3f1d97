//! Messages to and from sway: a header, and JSON.

use std::{
    env,
    io::{self, Read, Write},
    os::unix::net::UnixStream,
    path::PathBuf,
};

use rustix::net::sockopt::socket_peercred;
use serde_json::Value;

use crate::{
    desktop::{broken, wayland::display::Display},
    failure::{Result, Status, plain},
};

const MAGIC: &[u8; 6] = b"i3-ipc";

#[derive(Clone, Copy)]
pub enum Request {
    Command = 0,
    Subscribe = 2,
    Tree = 4,
    BindingModes = 8,
    Tick = 10,
    Inputs = 100,
}

#[derive(Clone)]
pub struct Ipc {
    pub path: PathBuf,
}

impl Ipc {
    /// `SWAYSOCK` may be missing, or be left over from a sway that this compositor runs in.
    pub fn of(display: &Display) -> Option<Self> {
        let (pid, user) = (display.compositor.pid, display.compositor.uid.as_raw());
        let usual =
            display.path.with_file_name(format!("sway-ipc.{user}.{}.sock", pid.as_raw_pid()));
        let is_compositors = |path: &PathBuf| {
            UnixStream::connect(path)
                .is_ok_and(|socket| socket_peercred(socket).is_ok_and(|peer| peer.pid == pid))
        };
        let mut paths = env::var_os("SWAYSOCK").map(PathBuf::from).into_iter().chain([usual]);
        paths.find(is_compositors).map(|path| Self { path })
    }

    pub fn ask(&self, request: Request, text: &str) -> Result<Value> {
        self.open(request, text).map(|(_, reply)| reply)
    }

    /// Fails with sway's reason for the first command that it refused.
    pub fn run(&self, commands: &str) -> Result<()> {
        let reply = self.ask(Request::Command, commands)?;
        match items(&reply).iter().find(|outcome| outcome["success"] != true) {
            None => Ok(()),
            Some(refusal) => Err(Status::NoDesktop.because(format!(
                "sway refuses: {}",
                refusal["error"].as_str().unwrap_or("it gives no reason")
            ))),
        }
    }

    /// Returns the socket, on which [`receive`] then gets the events.
    pub fn subscribe(&self, events: &str) -> Result<UnixStream> {
        self.open(Request::Subscribe, events).map(|(socket, _)| socket)
    }

    fn open(&self, request: Request, text: &str) -> Result<(UnixStream, Value)> {
        let exchange = || {
            let mut socket = UnixStream::connect(&self.path)?;
            let [length, kind] = [text.len() as u32, request as u32].map(u32::to_ne_bytes);
            socket.write_all(&[MAGIC.as_slice(), &length, &kind, text.as_bytes()].concat())?;
            receive(&mut socket).map(|reply| (socket, reply))
        };
        exchange().map_err(|error| broken(plain(error)))
    }
}

pub fn receive(socket: &mut UnixStream) -> io::Result<Value> {
    let (mut magic, mut length, mut kind) = (*MAGIC, [0; 4], [0; 4]);
    [&mut magic[..], &mut length, &mut kind]
        .into_iter()
        .try_for_each(|part| socket.read_exact(part))?;
    let mut text = Vec::new();
    socket.take(u32::from_ne_bytes(length).into()).read_to_end(&mut text)?;
    // A window's title need not be UTF-8.
    Ok(serde_json::from_str(&String::from_utf8_lossy(&text))?)
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}
