//! sway, through the protocols of wlroots and its own IPC.

mod input;
mod screen;
mod stopping;
mod tools;
