//! Answering GNOME's remote desktop dialog through its accessibility interface.

use serde::{Serialize, de::DeserializeOwned};
use zbus::{
    blocking::{Connection, connection::Builder},
    zvariant::{DynamicType, OwnedObjectPath, OwnedValue, Type},
};

use crate::support::eventually;

const ACCESSIBLE: &str = "org.a11y.atspi.Accessible";
/// Bits of a widget's state.
const CHECKED: u32 = 4;
const SENSITIVE: u32 = 24;
const SHOWING: u32 = 25;
/// Roles of widgets.
const CHECK_BOX: u32 = 7;
const FRAME: u32 = 23;
const BUTTON: u32 = 43;

/// A program's name on the bus, and a path.
type Widget = (String, OwnedObjectPath);

#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Allow,
    OnlyShare,
    Cancel,
}

pub struct Dialogs(Connection);

impl Dialogs {
    pub fn new(session: &Connection) -> Self {
        let name = Some("org.a11y.Bus");
        let reply = session.call_method(name, "/org/a11y/bus", name, "GetAddress", &()).unwrap();
        let address: String = reply.body().deserialize().unwrap();
        Self(Builder::address(address.as_str()).unwrap().build().unwrap())
    }

    /// Waits for the dialog to come, and then to go.
    pub fn answer(&self, answer: Answer) {
        // A button that is not yet on the screen ignores being pressed.
        let dialog = self.await_widget(None, FRAME, "Remote desktop", SHOWING);
        let find = |role, name, state| self.await_widget(Some(&dialog), role, name, state);
        if answer == Answer::Allow {
            self.press(&find(CHECK_BOX, "Allow remote interaction", SENSITIVE));
            find(CHECK_BOX, "Allow remote interaction", CHECKED);
        }
        self.press(&find(
            BUTTON,
            if answer == Answer::Cancel { "Cancel" } else { "Share" },
            SENSITIVE,
        ));
        eventually("the dialog has gone", || self.fits(&dialog, FRAME, "", SHOWING) != Some(true));
    }

    fn press(&self, widget: &Widget) {
        assert_eq!(self.ask(widget, "org.a11y.atspi.Action", "DoAction", &0), Some(true));
    }

    fn await_widget(&self, within: Option<&Widget>, role: u32, name: &str, state: u32) -> Widget {
        let mut found = None;
        eventually(&format!("the dialog shows {name}"), || {
            let roots = within.map_or_else(|| self.portals(), |widget| vec![widget.clone()]);
            found =
                self.search(roots, &|widget| self.fits(widget, role, name, state) == Some(true));
            found.is_some()
        });
        found.unwrap()
    }

    fn portals(&self) -> Vec<Widget> {
        let root = "/org/a11y/atspi/accessible/root".try_into().unwrap();
        let mut programs = self.children(&("org.a11y.atspi.Registry".into(), root));
        programs.retain(|program| self.name(program).is_some_and(|name| name.contains("portal")));
        programs
    }

    fn search(&self, widgets: Vec<Widget>, fits: &dyn Fn(&Widget) -> bool) -> Option<Widget> {
        widgets.into_iter().find_map(|widget| {
            if fits(&widget) { Some(widget) } else { self.search(self.children(&widget), fits) }
        })
    }

    fn fits(&self, widget: &Widget, role: u32, name: &str, state: u32) -> Option<bool> {
        Some(
            self.ask::<u32>(widget, ACCESSIBLE, "GetRole", &())? == role
                && self.name(widget)?.contains(name)
                && self.ask::<Vec<u32>>(widget, ACCESSIBLE, "GetState", &())?[0] >> state & 1 == 1,
        )
    }

    fn children(&self, widget: &Widget) -> Vec<Widget> {
        self.ask(widget, ACCESSIBLE, "GetChildren", &()).unwrap_or_default()
    }

    fn name(&self, widget: &Widget) -> Option<String> {
        let properties = "org.freedesktop.DBus.Properties";
        self.ask::<OwnedValue>(widget, properties, "Get", &(ACCESSIBLE, "Name"))?.try_into().ok()
    }

    /// `None` if the widget has gone meanwhile.
    fn ask<T: DeserializeOwned + Type>(
        &self,
        (program, path): &Widget,
        interface: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Option<T> {
        let reply = self.0.call_method(Some(program.as_str()), path, Some(interface), method, body);
        reply.ok()?.body().deserialize().ok()
    }
}
