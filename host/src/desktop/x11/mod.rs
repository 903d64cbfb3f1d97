//! The X11 desktop. Input goes straight to XTEST.

mod arranging;
mod borrowing;
mod buttons;
mod capture;
mod compound_text;
mod damage;
mod debt;
mod grabs;
mod keyboard;
mod keymap;
pub(super) mod keysyms;
mod layers;
mod listener;
mod monitors;
mod pointer;
mod pointer_lag;
mod server;
mod whereabouts;
mod window_list;
mod windows;
mod withholding;

use std::{env, sync::Arc};

pub use debt::pay;
use x11rb::{connection::RequestConnection, protocol::xproto::EventMask};

use self::{
    capture::XScreen,
    grabs::GrabProbe,
    keyboard::XKeyboard,
    listener::{OwnPresses, XHearing},
    pointer::XPointer,
    server::{Change, Server},
    windows::XWindows,
};
use super::{
    Clipboard, Desktop, Hearing, Keyboard, Monitors, Pointer, Screen, Windows,
    clipboard::SystemClipboard, unavailable,
};
use crate::failure::{Result, Status};

const NEEDED_EXTENSIONS: [&str; 2] = ["XTEST", "XKEYBOARD"];
const USED_EXTENSIONS: [&str; 3] = ["RANDR", "XInputExtension", "XWAYLAND"];

pub struct X11 {
    server: Arc<Server>,
    is_wayland: bool,
    monitors: Monitors,
    pointer: XPointer,
    keyboard: XKeyboard,
    screen: Box<dyn Screen + Send>,
    windows: XWindows,
    clipboard: SystemClipboard,
    hearing: XHearing,
}

impl X11 {
    pub fn open() -> Result<Self> {
        let server = Arc::new(Server::connect()?);
        for extension in NEEDED_EXTENSIONS.into_iter().chain(USED_EXTENSIONS) {
            server.connection.prefetch_extension_information(extension)?;
        }
        if let Some(missing) =
            NEEDED_EXTENSIONS.into_iter().find(|extension| !server.has(extension))
        {
            return Err(unavailable(format!("the X server lacks the {missing} extension")));
        }
        server.follow(server.root, EventMask::NO_EVENT)?;
        let grabs = GrabProbe::new(&server)?;
        let is_wayland = server::is_wayland_session() || server.has("XWAYLAND");
        let own_presses = OwnPresses::default();
        Ok(Self {
            is_wayland,
            monitors: monitors::read(&server)?,
            pointer: XPointer::new(server.clone(), grabs, own_presses.clone()),
            keyboard: XKeyboard::new(server.clone(), own_presses.clone()),
            hearing: XHearing::new(server.clone(), own_presses),
            screen: chosen_screen(&server)?,
            windows: XWindows::new(server.clone(), grabs, is_wayland)?,
            clipboard: SystemClipboard::default(),
            server,
        })
    }
}

fn chosen_screen(server: &Arc<Server>) -> Result<Box<dyn Screen + Send>> {
    match env::var("CLICKHOST_CAPTURE").as_deref() {
        Err(_) | Ok("" | "x11") => Ok(Box::new(XScreen::new(server.clone())?)),
        #[cfg(feature = "xcap")]
        Ok("xcap") => Ok(Box::<super::portable::XcapScreen>::default()),
        Ok(other) => Err(Status::Usage.because(format!("CLICKHOST_CAPTURE is `{other}`; it may be x11, or xcap in a build with `--features xcap`"))),
    }
}

impl Desktop for X11 {
    fn monitors(&mut self) -> &Monitors {
        if self.server.take_change(Change::Monitors)
            && let Ok(monitors) = monitors::read(&self.server)
        {
            self.monitors = monitors;
        }
        &self.monitors
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Ok(&mut self.pointer)
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        Ok(&mut self.keyboard)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Ok(&mut *self.screen)
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Ok(&mut self.windows)
    }

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard> {
        Ok(&mut self.clipboard)
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Ok(&mut self.hearing)
    }

    fn confirm_input(&mut self) -> Result<()> {
        self.server.confirm()
    }

    fn warnings(&self) -> Vec<String> {
        let wayland = "this is a Wayland session: input reaches only X11 windows, other windows read as black, \
            and the stop key is heard only in X11 windows; log in to an X11 session for the whole desktop";
        Vec::from_iter(self.is_wayland.then(|| wayland.into()))
    }

    fn summary(&mut self) -> String {
        format!("X11, captured through {}", self.screen.method())
    }
}

impl Drop for X11 {
    /// The server drops what it has not read when a client leaves.
    fn drop(&mut self) {
        let _ = self.server.confirm();
    }
}
