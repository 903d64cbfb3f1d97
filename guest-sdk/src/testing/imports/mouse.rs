use super::*;

pub fn move_by(dx: i32, dy: i32) {
    let (x, y) = world(|world| world.pointer);
    core::move_(x.saturating_add(dx), y.saturating_add(dy));
}

pub fn side_click(button: SideButton, action: SideAction) {
    let verb = ["click", "down", "up"][action as usize];
    record(format!("{verb} {}", ["back", "forward"][button as usize]));
}

pub fn scroll_sideways(notches: i32) {
    record(format!("scroll sideways {notches}"));
}
