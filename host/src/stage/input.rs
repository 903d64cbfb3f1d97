//! From the window system's events to the plugin's.

use std::collections::HashMap;

use winit::{
    event::{MouseButton, WindowEvent},
    keyboard::{self, NamedKey, PhysicalKey},
};

use crate::{
    bindings::{Button, Point, StageEvent},
    desktop::Key,
};

/// A plugin that never reads its input must not make the host hoard it.
const MOST_QUEUED: usize = 4096;

/// The name with which each key that is down was pressed. Shift may have changed it since.
pub type KeysDown = HashMap<PhysicalKey, Key>;

pub fn queue(event: &WindowEvent, keys: &mut KeysDown, events: &mut Vec<StageEvent>) {
    let Some(event) = translate(event, keys) else { return };
    if matches!((events.last(), &event), (Some(StageEvent::Pointer(_)), StageEvent::Pointer(_))) {
        events.pop();
    }
    if events.len() < MOST_QUEUED {
        events.push(event);
    }
}

fn translate(event: &WindowEvent, keys: &mut KeysDown) -> Option<StageEvent> {
    match event {
        WindowEvent::CursorMoved { position, .. } => {
            Some(StageEvent::Pointer(Point { x: position.x as i32, y: position.y as i32 }))
        }
        WindowEvent::MouseInput { state, button, .. } => {
            let button = match button {
                MouseButton::Left => Button::Left,
                MouseButton::Right => Button::Right,
                MouseButton::Middle => Button::Middle,
                _ => return None,
            };
            Some(if state.is_pressed() {
                StageEvent::ButtonDown(button)
            } else {
                StageEvent::ButtonUp(button)
            })
        }
        // A made-up press tells of a key that went down in another window.
        WindowEvent::KeyboardInput { event, is_synthetic, .. }
            if !(event.repeat || *is_synthetic && event.state.is_pressed()) =>
        {
            if !event.state.is_pressed() {
                return Some(StageEvent::KeyUp(keys.remove(&event.physical_key)?.to_string()));
            }
            let key = key_of(&event.logical_key)?;
            keys.insert(event.physical_key, key);
            Some(StageEvent::KeyDown(key.to_string()))
        }
        _ => None,
    }
}

fn key_of(key: &keyboard::Key) -> Option<Key> {
    let name = match key {
        keyboard::Key::Character(text) => text.to_lowercase(),
        keyboard::Key::Named(NamedKey::Super) => "meta".into(),
        // winit's names are ours, but for the arrows' prefix and the letter case.
        keyboard::Key::Named(named) => format!("{named:?}").replace("Arrow", ""),
        _ => return None,
    };
    name.parse().ok()
}
