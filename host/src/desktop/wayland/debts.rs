//! What the guardian undoes on wlroots. The compositor releases a dead client's keys, but neither
//! its buttons nor its bindings. A portal's session ends with its client, and leaves nothing.

use std::path::{Path, PathBuf};

use super::{
    display::Display,
    sway::{self, Ipc},
    wlroots,
};
use crate::{desktop::guardian, failure::Result};

const BACKEND: &str = "wlroots";

pub enum Debt<'a> {
    Button { code: u32 },
    Bindings { socket: &'a Path, undoing: &'a str },
}

impl Debt<'_> {
    pub fn owe(&self) {
        guardian::owe(BACKEND, &self.line());
    }

    pub fn settle(&self) {
        guardian::settle(BACKEND, &self.line());
    }

    fn line(&self) -> String {
        match self {
            Self::Button { code } => code.to_string(),
            Self::Bindings { socket, undoing } => format!("{}\t{undoing}", socket.display()),
        }
    }
}

pub fn pay(debts: &[&str]) -> Result<()> {
    let buttons = Vec::from_iter(debts.iter().filter_map(|debt| debt.parse().ok()));
    let released = match buttons.as_slice() {
        [] => Ok(()),
        codes => Display::connect().and_then(|display| wlroots::release_buttons(&display, codes)),
    };
    for (socket, undoing) in debts.iter().filter_map(|debt| debt.split_once('\t')) {
        sway::unbind(&Ipc { path: PathBuf::from(socket) }, undoing);
    }
    released
}
