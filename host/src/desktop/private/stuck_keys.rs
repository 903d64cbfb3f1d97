//! Xephyr never hears of a key that comes up after its window has lost the focus, as Alt does after
//! Alt+Tab. Inside, that key would stay down, repeat, and hold up the script's typing.

use std::{thread, time::Duration};

use x11rb::{
    CURRENT_TIME, NONE,
    connection::{Connection, RequestConnection},
    protocol::{
        xinput::{self, ConnectionExt as _, Device, DeviceType, InputStateData},
        xproto::ConnectionExt as _,
        xtest::ConnectionExt as _,
    },
    rust_connection::RustConnection,
};

use crate::failure::Result;

/// Well below the delay before a key repeats.
const POLL: Duration = Duration::from_millis(100);

/// Releases each key of the user's that is down inside and up outside, until either server ends.
pub fn keep_releasing(inside: &RustConnection, outside: &RustConnection) -> Result<()> {
    let Some(extension) = inside.extension_information(xinput::X11_EXTENSION_NAME)? else {
        return Ok(());
    };
    let release = extension.first_event + xinput::DEVICE_KEY_RELEASE_EVENT;
    let Some(keyboard) = users_keyboard(inside)? else { return Ok(()) };
    loop {
        thread::sleep(POLL);
        // Every client is told of each change of keymap, and the notices would pile up.
        while inside.poll_for_event()?.or(outside.poll_for_event()?).is_some() {}
        let classes = inside.xinput_query_device_state(keyboard)?.reply()?.classes;
        let down = classes.iter().find_map(|class| match &class.data {
            InputStateData::Key(state) if state.keys != [0; 32] => Some(state.keys),
            _ => None,
        });
        let Some(down) = down else { continue };
        let held = outside.query_keymap()?.reply()?.keys;
        let has = |keys: &[u8; 32], code: u8| keys[usize::from(code / 8)] >> (code % 8) & 1 == 1;
        for code in (0..=u8::MAX).filter(|code| has(&down, *code) && !has(&held, *code)) {
            inside
                .xtest_fake_input(release, code, CURRENT_TIME, NONE, 0, 0, keyboard)?
                .ignore_error();
        }
        inside.flush()?;
    }
}

/// A script types on XTEST's.
fn users_keyboard(inside: &RustConnection) -> Result<Option<u8>> {
    let devices = inside.xinput_xi_query_device(Device::ALL)?.reply()?.infos;
    let keyboard = devices.iter().find(|device| {
        device.type_ == DeviceType::SLAVE_KEYBOARD && device.name.starts_with(b"Xephyr")
    });
    Ok(keyboard.and_then(|device| device.deviceid.try_into().ok()))
}
