//! Keeps the user's clicks and Space from the programs on the desktop, until the connection closes.

use x11rb::{
    CURRENT_TIME, NONE,
    protocol::xproto::{ButtonIndex, ConnectionExt, EventMask, GrabMode, GrabStatus, ModMask},
};

use super::{
    keymap::{self, Keymap},
    server::Server,
};
use crate::{
    desktop::Key,
    failure::{Result, Status},
};

/// Buttons are grabbed one by one where possible, so that programs still light up under the pointer.
pub fn withhold_clicks(server: &Server) -> Result<()> {
    let (connection, root, mode, events) =
        (&server.connection, server.root, GrabMode::ASYNC, EventMask::NO_EVENT);
    let mut has_buttons = true;
    for button in [ButtonIndex::M1, ButtonIndex::M2, ButtonIndex::M3] {
        let asked = connection.grab_button(
            false,
            root,
            events,
            mode,
            mode,
            NONE,
            NONE,
            button,
            ModMask::ANY,
        )?;
        has_buttons &= asked.check().is_ok();
    }
    if !has_buttons {
        let asked =
            connection.grab_pointer(false, root, events, mode, mode, NONE, NONE, CURRENT_TIME)?;
        if asked.reply()?.status != GrabStatus::SUCCESS {
            return Err(Status::NoDesktop.because("another program has grabbed the pointer"));
        }
    }
    keymap::enable(server)?;
    let layout = Keymap::read(server, keymap::core_keyboard())?;
    // Any modifier would take in Alt-Space, which a window manager has, and so be refused as a whole.
    let locks = [ModMask::from(0_u16), ModMask::LOCK, ModMask::M2, ModMask::LOCK | ModMask::M2];
    for keycode in layout.keycodes().filter(|keycode| layout.name_of(*keycode) == Some(Key::SPACE))
    {
        for modifiers in locks {
            let asked = connection.grab_key(false, root, modifiers, keycode, mode, mode)?;
            asked
                .check()
                .map_err(|_| Status::NoDesktop.because("another program has grabbed Space"))?;
        }
    }
    Ok(())
}
