//! From the window system's events to the plugin's.

use winit::{
    event::{MouseButton, WindowEvent},
    keyboard::{
        NamedKey, {self},
    },
};

use crate::{
    bindings::{Button, Point, StageEvent},
    desktop::Key,
};

/// A plugin that never reads its input must not make the host hoard it.
const MOST_QUEUED: usize = 4096;

pub fn queue(event: &WindowEvent, events: &mut Vec<StageEvent>) {
    let Some(event) = translate(event) else { return };
    if matches!((events.last(), &event), (Some(StageEvent::Pointer(_)), StageEvent::Pointer(_))) {
        events.pop();
    }
    if events.len() < MOST_QUEUED {
        events.push(event);
    }
}

fn translate(event: &WindowEvent) -> Option<StageEvent> {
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
            let name = key_of(&event.logical_key)?.to_string();
            Some(if event.state.is_pressed() {
                StageEvent::KeyDown(name)
            } else {
                StageEvent::KeyUp(name)
            })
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
