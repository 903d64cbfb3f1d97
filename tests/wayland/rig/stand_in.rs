//! A stand-in for what Debian 12's portal lacks: RemoteDesktop 2, and GlobalShortcuts. It has no video.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    thread,
};

use tempfile::TempDir;
use zbus::{
    Message,
    blocking::{Connection, MessageIterator, connection::Builder},
    message::Type,
    zvariant::{ObjectPath, OwnedObjectPath, OwnedValue, Value},
};

use super::daemon::Daemon;
use crate::support::Case;

const PATH: &str = "/org/freedesktop/portal/desktop";
const SESSION: &str = "/org/freedesktop/portal/desktop/session/only";

type Options = HashMap<String, OwnedValue>;
type Results = HashMap<&'static str, Value<'static>>;

#[derive(Clone, Copy, Default)]
pub struct Behaviour {
    /// What the user binds each shortcut to, if not to what was proposed. Empty declines.
    pub triggers: Option<[&'static str; 2]>,
}

#[derive(Default)]
struct State {
    /// `dialog` for each that a user would have seen, and each input.
    log: Vec<String>,
    valid_token: Option<String>,
    is_restored: bool,
    is_to_persist: bool,
    shortcuts: Vec<String>,
}

pub struct StandIn {
    bus: Connection,
    address: String,
    state: Arc<Mutex<State>>,
    _daemon: Daemon,
    _folder: TempDir,
}

impl StandIn {
    pub fn start(behaviour: Behaviour) -> Self {
        let folder = TempDir::new_in("/tmp").unwrap();
        let (daemon, address) = Daemon::bus(folder.path(), "bus", &[]);
        let bus = Builder::address(address.as_str()).unwrap().build().unwrap();
        let (messages, state) = (MessageIterator::from(&bus), Arc::<Mutex<State>>::default());
        let (server, served) = (bus.clone(), state.clone());
        thread::spawn(move || {
            let calls = messages.map_while(Result::ok);
            for call in calls.filter(|message| message.message_type() == Type::MethodCall) {
                served.lock().unwrap().serve(&server, &call, behaviour);
            }
        });
        bus.request_name("org.freedesktop.portal.Desktop").unwrap();
        Self { bus, address, state, _daemon: daemon, _folder: folder }
    }

    pub fn serve(&self, case: Case) -> Case {
        case.env("DBUS_SESSION_BUS_ADDRESS", &self.address)
    }

    /// Since the last call.
    pub fn take_log(&self) -> Vec<String> {
        std::mem::take(&mut self.state.lock().unwrap().log)
    }

    pub fn revoke(&self) {
        self.state.lock().unwrap().valid_token = None;
    }

    pub fn press_shortcut(&self, index: usize) {
        let name = self.state.lock().unwrap().shortcuts[index].clone();
        let body = (ObjectPath::try_from(SESSION).unwrap(), name, 0_u64, Results::new());
        let interface = "org.freedesktop.portal.GlobalShortcuts";
        self.bus.emit_signal(None::<&str>, PATH, interface, "Activated", &body).unwrap();
    }

    pub fn leave(&self) {
        self.bus.release_name("org.freedesktop.portal.Desktop").unwrap();
    }
}

impl State {
    fn serve(&mut self, bus: &Connection, call: &Message, behaviour: Behaviour) {
        let (header, body) = (call.header(), call.body());
        let respond = |results: Results| {
            let request = format!("{PATH}/request/n{}", header.primary().serial_num());
            let (request, interface) =
                (ObjectPath::try_from(request).unwrap(), "org.freedesktop.portal.Request");
            // Before the reply, which a client must be ready for.
            bus.emit_signal(
                header.sender().cloned(),
                &request,
                interface,
                "Response",
                &(0_u32, results),
            )?;
            bus.reply(&header, &request)
        };
        let method = header.member().unwrap().as_str();
        match method {
            "Get" => bus.reply(&header, &Value::from(2_u32)),
            "CreateSession" => respond([("session_handle", SESSION.into())].into()),
            "SelectDevices" => {
                self.select(&body.deserialize::<(OwnedObjectPath, Options)>().unwrap().1);
                respond(Results::new())
            }
            "SelectSources" => respond(Results::new()),
            "Start" => respond(self.start(header.sender().unwrap())),
            "BindShortcuts" => {
                let (_, wanted, ..): (OwnedObjectPath, Vec<(String, Options)>, String, Options) =
                    body.deserialize().unwrap();
                respond(self.bind(wanted, behaviour))
            }
            "NotifyPointerMotion" => bus.reply(&header, &()),
            "NotifyPointerMotionAbsolute" => {
                let (.., x, y): (OwnedObjectPath, Options, u32, f64, f64) =
                    body.deserialize().unwrap();
                self.log.push(format!("move {} {}", x.floor(), y.floor()));
                bus.reply(&header, &())
            }
            "NotifyPointerButton" | "NotifyKeyboardKeycode" => {
                let (.., code, state): (OwnedObjectPath, Options, i32, u32) =
                    body.deserialize().unwrap();
                self.log.push(format!("{} {code}", ["up", "down"][state as usize]));
                bus.reply(&header, &())
            }
            _ => bus.reply_error(&header, "org.freedesktop.DBus.Error.UnknownMethod", &method),
        }
        .unwrap();
    }

    /// A token serves once.
    fn select(&mut self, options: &Options) {
        let token =
            options.get("restore_token").map(|token| token.downcast_ref::<String>().unwrap());
        self.is_restored = token.is_some() && token == self.valid_token.take();
        self.is_to_persist = options.get("persist_mode") == Some(&2_u32.into());
    }

    fn start(&mut self, client: &str) -> Results {
        self.log.extend((!self.is_restored).then(|| "dialog".into()));
        let monitor = Results::from([("position", (0, 0).into()), ("size", (640, 400).into())]);
        let mut results =
            Results::from([("devices", 3_u32.into()), ("streams", vec![(7_u32, monitor)].into())]);
        self.valid_token = self.is_to_persist.then(|| format!("token{client}"));
        results.extend(self.valid_token.clone().map(|token| ("restore_token", token.into())));
        results
    }

    fn bind(&mut self, wanted: Vec<(String, Options)>, behaviour: Behaviour) -> Results {
        self.shortcuts = wanted.iter().map(|(name, _)| name.clone()).collect();
        let bound = wanted.into_iter().enumerate().map(|(index, (name, options))| {
            let proposed = options["preferred_trigger"].downcast_ref::<String>().unwrap();
            let trigger = behaviour.triggers.map_or(proposed, |triggers| triggers[index].into());
            (name, Results::from([("trigger_description", trigger.into())]))
        });
        [("shortcuts", Vec::from_iter(bound).into())].into()
    }
}
