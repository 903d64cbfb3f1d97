//! The Wayland desktops. The core protocol lets no program drive another, so there are two back
//! ends: one for the protocols that wlroots adds, and one for the desktop portals.

mod bystander;
mod chords;
mod debts;
mod display;
mod evdev;
mod events;
mod keymap;
mod layout;
mod offer;
mod outputs;
mod pipewire;
mod portal;
mod refusals;
mod stitching;
mod sway;
mod wlroots;

pub use bystander::Bystander;
pub use debts::pay;
pub use offer::Offer;
pub use portal::Portal;
pub use wlroots::Wlroots;
