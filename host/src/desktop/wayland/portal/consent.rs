//! Asking the user for the mouse, the keyboard and the screen.

use std::{fs, path::PathBuf};

use zbus::zvariant::OwnedObjectPath;

use super::{
    REMOTE_DESKTOP, SCREEN_CAST,
    bus::{Answer, Bus, Results, field},
};
use crate::{
    bindings::Rect,
    data::folders,
    failure::{Result, Status},
    os,
};

const KEYBOARD_AND_POINTER: u32 = 1 | 2;
const MONITORS: u32 = 1;
const HIDDEN_CURSOR: u32 = 1;
const CURSOR_AS_METADATA: u32 = 4;
const UNTIL_REVOKED: u32 = 2;

pub struct Consent {
    pub session: OwnedObjectPath,
    pub monitors: Vec<SharedMonitor>,
    pub is_remembered: bool,
}

pub struct SharedMonitor {
    /// PipeWire's name for its stream.
    pub node: u32,
    pub logical: Rect,
}

/// Waits for as long as the desktop shows its dialog.
pub fn obtain(bus: &mut Bus, version: u32) -> Result<Consent> {
    let session = bus.create_session(REMOTE_DESKTOP)?;
    let mut devices = bus.options();
    devices.insert("types", KEYBOARD_AND_POINTER.into());
    if version >= 2 {
        devices.insert("persist_mode", UNTIL_REVOKED.into());
        devices.extend(take_token().map(|token| ("restore_token", token.into())));
    }
    bus.require(REMOTE_DESKTOP, "SelectDevices", &(&session, devices))?;

    let cursors = bus.number(SCREEN_CAST, "AvailableCursorModes").unwrap_or(0);
    let cursor = [CURSOR_AS_METADATA, HIDDEN_CURSOR].into_iter().find(|mode| cursors & mode != 0);
    let mut sources = bus.options();
    sources.extend([("types", MONITORS.into()), ("multiple", true.into())]);
    sources.extend(cursor.map(|mode| ("cursor_mode", mode.into())));
    bus.require(SCREEN_CAST, "SelectSources", &(&session, sources))?;

    let options = bus.options();
    let results = granted(bus.request(REMOTE_DESKTOP, "Start", &(&session, "", options))?)?;
    let monitors = shared_monitors(&results)?;
    let is_remembered = field(&results, "restore_token").and_then(keep_token).is_some();
    Ok(Consent { session, monitors, is_remembered })
}

fn granted(answer: Answer) -> Result<Results> {
    let remedy = "run it again, switch on \"Allow remote interaction\" or the like, and share";
    match answer {
        Answer::Given(results) => {
            let devices = field(&results, "devices").unwrap_or(0_u32);
            (devices & KEYBOARD_AND_POINTER == KEYBOARD_AND_POINTER).then_some(results).ok_or_else(|| {
                Status::Refused
                    .because("the desktop's dialog shared the screen, but not the mouse and keyboard")
                    .with_help(remedy)
            })
        }
        Answer::Cancelled => {
            Err(Status::Refused.because("the desktop's dialog was cancelled").with_help(remedy))
        }
        Answer::Failed => Err(Status::NoDesktop
            .because("the desktop could not start the remote control")
            .with_help("see that the screen is unlocked, and that PipeWire is running")),
    }
}

fn shared_monitors(results: &Results) -> Result<Vec<SharedMonitor>> {
    let streams: Vec<(u32, Results)> = field(results, "streams").unwrap_or_default();
    let monitors = Vec::from_iter(streams.iter().filter_map(|(node, properties)| {
        let (x, y) = field(properties, "position").unwrap_or((0, 0));
        let (width, height): (i32, i32) = field(properties, "size")?;
        let (width, height) = (width.try_into().ok()?, height.try_into().ok()?);
        Some(SharedMonitor { node: *node, logical: Rect { x, y, width, height } })
    }));
    if monitors.is_empty() {
        return Err(Status::Refused
            .because("the desktop's dialog shared no monitor, and the pointer moves only on those")
            .with_help("run it again, and choose the monitors that the script is to use"));
    }
    Ok(monitors)
}

fn token_file() -> Option<PathBuf> {
    folders::data().map(|folder| folder.join("portal-token"))
}

/// A token serves once, and a damaged one must not spoil every later start.
fn take_token() -> Option<String> {
    let (token, _) = token_file().map(|file| (fs::read_to_string(&file), fs::remove_file(file)))?;
    token
        .ok()
        .filter(|token| !token.is_empty() && token.chars().all(|part| part.is_ascii_graphic()))
}

fn keep_token(token: String) -> Option<()> {
    let file = token_file()?;
    os::create_private_folder(folders::parent(&file)).ok()?;
    folders::write_atomically(&file, &[token.as_bytes()]).ok()
}
