//! Talking to xdg-desktop-portal. A request is answered by a signal, once the user has decided.

use std::{
    collections::HashMap,
    sync::{Arc, Condvar, Mutex, PoisonError},
    thread,
    time::Duration,
};

use serde::Serialize;
use zbus::{
    Message,
    blocking::{Connection, MessageIterator},
    message::Type,
    zvariant::{DynamicType, OwnedObjectPath, OwnedValue, Value},
};

use crate::{
    control::lock,
    desktop::{OnEnd, broken},
    failure::{Failure, Result, Status},
};

const PORTAL: &str = "org.freedesktop.portal.Desktop";
const PORTAL_PATH: &str = "/org/freedesktop/portal/desktop";
const BUS: &str = "org.freedesktop.DBus";
/// A call that a closed session fails can be answered before the closing is told.
const NEWS_DELAY: Duration = Duration::from_secs(2);

pub type Options<'a> = HashMap<&'static str, Value<'a>>;
pub type Results = HashMap<String, OwnedValue>;

pub enum Answer {
    Given(Results),
    Cancelled,
    Failed,
}

pub struct Bus {
    connection: Connection,
    mailbox: Arc<Mailbox>,
    tokens: u32,
}

#[derive(Default)]
struct Mailbox {
    mail: Mutex<Mail>,
    arrived: Condvar,
}

#[derive(Default)]
struct Mail {
    /// By the path of the request.
    answers: HashMap<String, Answer>,
    end: Option<Failure>,
    on_end: Option<OnEnd>,
    on_shortcut: Option<OnShortcut>,
}

type OnShortcut = Box<dyn FnMut(&str) + Send>;

impl Bus {
    pub fn connect() -> zbus::Result<Self> {
        let (connection, mailbox) = (Connection::session()?, Arc::<Mailbox>::default());
        let (messages, filled) = (MessageIterator::from(&connection), mailbox.clone());
        thread::Builder::new().spawn(move || {
            let signals = messages.map_while(|message| message.ok());
            for signal in signals.filter(|message| message.message_type() == Type::Signal) {
                filled.deliver(&signal);
            }
            filled.end(broken("the session's D-Bus has gone"));
        })?;
        let bus = Self { connection, mailbox, tokens: 0 };
        for rule in [format!("sender='{PORTAL}'"), format!("sender='{BUS}',arg0='{PORTAL}'")] {
            bus.ask_bus("AddMatch", &format!("type='signal',{rule}"))?;
        }
        Ok(bus)
    }

    pub fn has_owner(&self, name: &str) -> bool {
        self.ask_bus("GetNameOwner", name).is_ok()
    }

    /// `None` if the desktop lacks that portal.
    pub fn number(&self, portal: &str, property: &str) -> Option<u32> {
        let (interface, body) =
            (Some("org.freedesktop.DBus.Properties"), (interface(portal), property));
        let reply = self.connection.call_method(Some(PORTAL), PORTAL_PATH, interface, "Get", &body);
        reply.ok()?.body().deserialize::<OwnedValue>().ok()?.try_into().ok()
    }

    pub fn call(
        &self,
        portal: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Result<Message> {
        self.check_end()?;
        let interface = interface(portal);
        let reply =
            self.connection.call_method(Some(PORTAL), PORTAL_PATH, Some(&*interface), method, body);
        reply.map_err(|error| self.explain(broken(error)))
    }

    /// Options that name a new request.
    pub fn options<'a>(&mut self) -> Options<'a> {
        Options::from([("handle_token", self.token())])
    }

    pub fn request(
        &self,
        portal: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Result<Answer> {
        let path: OwnedObjectPath =
            self.call(portal, method, body)?.body().deserialize().map_err(broken)?;
        let is_open =
            |mail: &mut Mail| !mail.answers.contains_key(path.as_str()) && mail.end.is_none();
        let mail = self.mailbox.arrived.wait_while(lock(&self.mailbox.mail), is_open);
        let mut mail = mail.unwrap_or_else(PoisonError::into_inner);
        match (mail.answers.remove(path.as_str()), &mail.end) {
            (None, Some(end)) if end.status != Status::Stopped => Err(end.clone()),
            (answer, _) => Ok(answer.unwrap_or(Answer::Cancelled)),
        }
    }

    /// A request that shows no dialog.
    pub fn require(
        &self,
        portal: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Result<Results> {
        match self.request(portal, method, body)? {
            Answer::Given(results) => Ok(results),
            _ => Err(broken(format!("its {portal} portal refuses {method}"))),
        }
    }

    pub fn create_session(&mut self, portal: &str) -> Result<OwnedObjectPath> {
        let mut options = self.options();
        options.insert("session_handle_token", self.token());
        let results = self.require(portal, "CreateSession", &(options,))?;
        // It is specified as a path, and sent as a string.
        let path = field(&results, "session_handle")
            .or_else(|| field::<String>(&results, "session_handle")?.try_into().ok());
        path.ok_or_else(|| broken(format!("its {portal} portal makes no session")))
    }

    pub fn on_shortcut(&self, on_shortcut: impl FnMut(&str) + Send + 'static) {
        lock(&self.mailbox.mail).on_shortcut = Some(Box::new(on_shortcut));
    }

    pub fn watch_end(&self, on_end: OnEnd) {
        let mut mail = lock(&self.mailbox.mail);
        match mail.end.clone() {
            Some(end) => on_end(end),
            None => mail.on_end = Some(on_end),
        }
    }

    pub fn check_end(&self) -> Result<()> {
        lock(&self.mailbox.mail).end.clone().map_or(Ok(()), Err)
    }

    /// The session's end, if that is what caused `failure`.
    pub fn explain(&self, failure: Failure) -> Failure {
        let mail = lock(&self.mailbox.mail);
        let waited =
            self.mailbox.arrived.wait_timeout_while(mail, NEWS_DELAY, |mail| mail.end.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.end.clone().unwrap_or(failure)
    }

    fn ask_bus(&self, method: &str, argument: &str) -> zbus::Result<Message> {
        self.connection.call_method(
            Some(BUS),
            "/org/freedesktop/DBus",
            Some(BUS),
            method,
            &argument,
        )
    }

    fn token(&mut self) -> Value<'static> {
        self.tokens += 1;
        format!("clickhost{}", self.tokens).into()
    }
}

impl Drop for Bus {
    /// The portal closes the sessions of a client that leaves.
    fn drop(&mut self) {
        lock(&self.mailbox.mail).on_end = None;
        let _ = self.connection.clone().close();
    }
}

impl Mailbox {
    fn deliver(&self, signal: &Message) -> Option<()> {
        let (header, body) = (signal.header(), signal.body());
        match header.member()?.as_str() {
            "Response" => {
                let answer = match body.deserialize::<(u32, Results)>() {
                    Ok((0, results)) => Answer::Given(results),
                    Ok((1, _)) => Answer::Cancelled,
                    _ => Answer::Failed,
                };
                lock(&self.mail).answers.insert(header.path()?.to_string(), answer);
                self.arrived.notify_all();
            }
            "Activated" => {
                let (_, name, ..): (OwnedObjectPath, String, u64, Results) =
                    body.deserialize().ok()?;
                lock(&self.mail).on_shortcut.as_mut()?(&name);
            }
            "Closed" => {
                self.end(Status::Stopped.because("the remote control was ended on the desktop"))
            }
            "NameOwnerChanged" => {
                let (_, _, owner): (String, String, String) = body.deserialize().ok()?;
                owner.is_empty().then(|| self.end(broken("its portal has ended")))?;
            }
            _ => {}
        }
        Some(())
    }

    fn end(&self, reason: Failure) {
        let mut mail = lock(&self.mail);
        let reason = mail.end.get_or_insert(reason).clone();
        mail.on_end.take().into_iter().for_each(|on_end| on_end(reason.clone()));
        self.arrived.notify_all();
    }
}

pub fn field<T: TryFrom<OwnedValue>>(results: &Results, name: &str) -> Option<T> {
    results.get(name)?.try_clone().ok()?.try_into().ok()
}

fn interface(portal: &str) -> String {
    format!("org.freedesktop.portal.{portal}")
}
