//! Other programs' windows.

use super::*;

pub fn find(title: &str) -> Option<u32> {
    let title = title.to_lowercase();
    world(|world| world.windows.iter().position(|(other, _)| other.to_lowercase().contains(&title)))
        .map(|index| index as u32 + 1)
}

pub fn client_area(id: u32) -> Option<Rect> {
    world(|world| world.windows.get((id as usize).checked_sub(1)?).map(|(_, area)| *area))
}

pub fn raise(id: u32) {
    record(format!("raise {id}"));
}

pub fn close(title: &str) -> bool {
    record(format!("close {title}"));
    world(|world| {
        world.windows.iter().any(|(other, _)| other.to_lowercase() == title.to_lowercase())
    })
}

/// The first window that opened is the topmost, and has the focus.
pub fn all() -> Vec<ListedWindow> {
    world(|world| {
        let numbered = (1..).zip(&world.windows);
        numbered.map(|(id, (title, _))| ListedWindow { id, title: title.clone() }).collect()
    })
}

pub fn focused() -> Option<u32> {
    all().first().map(|window| window.id)
}

pub fn at(place: Point) -> Option<u32> {
    let is_under = |area: Rect| area.contains(place.x.into(), place.y.into());
    all().iter().map(|window| window.id).find(|&id| frame(id).is_some_and(is_under))
}

/// Fake windows have no decoration.
pub fn frame(id: u32) -> Option<Rect> {
    client_area(id)
}

pub fn alter(id: u32, what: &WindowChange) -> bool {
    world(|world| {
        let Some((title, area)) = world.windows.get_mut((id as usize).wrapping_sub(1)) else {
            return false;
        };
        let event = match what {
            WindowChange::Place(place) => {
                *area = *place;
                format!("place {id} {} {} {} {}", place.x, place.y, place.width, place.height)
            }
            WindowChange::Rename(name) => {
                title.clone_from(name);
                format!("rename {id} {name}")
            }
            WindowChange::Minimize => format!("minimize {id}"),
            WindowChange::Maximize => format!("maximize {id}"),
            WindowChange::Restore => format!("restore {id}"),
        };
        world.record(event);
        true
    })
}
