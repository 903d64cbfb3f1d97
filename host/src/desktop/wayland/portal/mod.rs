//! The desktop of GNOME and KDE, which lend the mouse, the keyboard and the screen to a program once
//! the user has agreed in a dialog.

mod bus;
mod consent;
mod keyboard;
mod pointer;
mod screen;
mod shortcuts;
mod whereabouts;

use std::thread;

use serde::Serialize;
use zbus::zvariant::{OwnedFd, OwnedObjectPath, Type};

use self::{
    bus::{Bus, Options},
    consent::{Consent, SharedMonitor},
    keyboard::Keys,
    shortcuts::Shortcuts,
    whereabouts::Whereabouts,
};
use super::{
    display::{Display, FIRST_DEVICE_DELAY},
    layout::Layout,
    outputs::Outputs,
    pipewire::{self, Receiver},
    refusals,
};
use crate::{
    bindings::Point,
    desktop::{
        Clipboard, Desktop, Hearing, Key, Keyboard, Monitors, OnEnd, Pointer, Screen, Windows,
        broken,
    },
    failure::{Result, Status},
    pixels::picture::Pixel,
};

const REMOTE_DESKTOP: &str = "RemoteDesktop";
const SCREEN_CAST: &str = "ScreenCast";

pub struct Portal {
    /// First, so that the streams end before their session.
    video: Result<Receiver>,
    bus: Bus,
    consent: Consent,
    layout: Layout,
    display: Display,
    is_gnome: bool,
    whereabouts: Whereabouts,
    keys: Keys,
    shortcuts: Option<Shortcuts>,
    captured: Vec<Pixel>,
}

pub fn is_offered() -> bool {
    Bus::connect().is_ok_and(|bus| bus.number(REMOTE_DESKTOP, "version").is_some())
}

impl Portal {
    pub fn open() -> Result<Self> {
        let lacking = |cause: String| {
            Status::NoDesktop
                .because(format!("this desktop lets no program drive it: {cause}"))
                .with_help(
                    "install xdg-desktop-portal with the part for your desktop, such as \
                 xdg-desktop-portal-gnome, or give the program a desktop with `clickhost desktop`",
                )
        };
        let display = Display::connect()?;
        let mut bus = Bus::connect()
            .map_err(|error| lacking(format!("the session's D-Bus cannot be reached ({error})")))?;
        let version = bus.number(REMOTE_DESKTOP, "version");
        let version = version.ok_or_else(|| lacking("it has no RemoteDesktop portal".into()))?;
        let consent = consent::obtain(&mut bus, version)?;
        let video = receive_video(&bus, &consent);
        let (layout, video) =
            match video.and_then(|video| Ok((video_layout(&video, &consent)?, video))) {
                Ok((layout, video)) => (layout, Ok(video)),
                Err(reason) => (blind_layout(&display, &consent)?, Err(reason)),
            };
        let mut desktop = Self {
            video,
            is_gnome: bus.has_owner("org.gnome.Mutter.RemoteDesktop"),
            shortcuts: Shortcuts::of(&bus),
            bus,
            consent,
            layout,
            display,
            whereabouts: Whereabouts::default(),
            keys: Keys::default(),
            captured: Vec::new(),
        };
        desktop.make_devices().map(|()| desktop)
    }

    /// The compositor makes each device at its first event.
    fn make_devices(&mut self) -> Result<()> {
        let seat = self.display.read_seat()?;
        let (has_pointer, has_keyboard) = (seat.has_pointer, seat.has_keyboard);
        self.notify("NotifyPointerMotion", 0.0, 0.0)?;
        if !has_keyboard {
            [true, false].into_iter().try_for_each(|down| self.key(Key::SHIFT, down))?;
        }
        if !(has_pointer && has_keyboard) {
            thread::sleep(FIRST_DEVICE_DELAY);
            self.display.read_seat()?;
        }
        Ok(())
    }

    /// Waits for the reply, since the portal would handle calls that overlap in any order.
    fn notify(
        &self,
        method: &str,
        first: impl Serialize + Type,
        second: impl Serialize + Type,
    ) -> Result<()> {
        self.bus
            .call(REMOTE_DESKTOP, method, &(self.session(), Options::new(), first, second))
            .map(drop)
    }

    fn session(&self) -> &OwnedObjectPath {
        &self.consent.session
    }
}

fn receive_video(bus: &Bus, consent: &Consent) -> Result<Receiver> {
    let reply = bus.call(SCREEN_CAST, "OpenPipeWireRemote", &(&consent.session, Options::new()));
    let reply = reply.map_err(|failure| pipewire::failed(&failure.message))?;
    let socket: OwnedFd = reply.body().deserialize().map_err(broken)?;
    let nodes = Vec::from_iter(consent.monitors.iter().map(|monitor| monitor.node));
    Receiver::connect(socket.into(), &nodes)
}

/// The portal gives logical sizes, and only the frames tell the pixels.
fn video_layout(video: &Receiver, consent: &Consent) -> Result<Layout> {
    let sizes = video
        .streams()
        .map(|stream| stream.look(Point::ORIGIN, |frame| (frame.area.width, frame.area.height)));
    arrange(&consent.monitors, sizes.collect::<Result<_>>()?)
}

fn blind_layout(display: &Display, consent: &Consent) -> Result<Layout> {
    let known = Outputs::read(display)?.layout.all;
    let sizes = consent.monitors.iter().map(|shared| {
        let same = known.iter().find(|monitor| monitor.logical == shared.logical);
        let area = same.map_or(shared.logical, |monitor| monitor.physical);
        (area.width, area.height)
    });
    arrange(&consent.monitors, sizes.collect())
}

fn arrange(monitors: &[SharedMonitor], sizes: Vec<(u32, u32)>) -> Result<Layout> {
    Layout::new(&Vec::from_iter(monitors.iter().map(|monitor| monitor.logical).zip(sizes)))
        .ok_or_else(|| broken("the monitor that it shares has no pixels"))
}

impl Desktop for Portal {
    fn monitors(&mut self) -> &Monitors {
        &self.layout.monitors
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Ok(self)
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        Ok(self)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        self.video.as_ref().map_err(Clone::clone)?;
        Ok(self)
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Err(refusals::no_windows())
    }

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard> {
        Err(refusals::no_clipboard())
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Ok(self)
    }

    /// The portal passes input on without saying what became of it, so this is all that can be known.
    fn confirm_input(&mut self) -> Result<()> {
        self.bus.number(REMOTE_DESKTOP, "version");
        self.bus.check_end()
    }

    fn watch_end(&mut self, on_end: OnEnd) {
        self.bus.watch_end(on_end);
    }

    fn warnings(&self) -> Vec<String> {
        self.shortcuts.iter().flat_map(Shortcuts::substitutions).collect()
    }

    fn summary(&mut self) -> String {
        let asking = if self.consent.is_remembered {
            "remembers your consent"
        } else {
            "asks at each start"
        };
        let method = self.screen().map_or("nothing", Screen::method);
        format!("Wayland by its portal, which {asking}, captured through {method}")
    }
}
