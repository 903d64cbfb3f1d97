//! The tables of the library, each with the functions that its entries run.

mod arrays;
mod clipboard;
mod colors;
mod dates;
mod dialogs;
mod files;
mod game;
mod images;
mod keyboard;
mod log;
mod mathematics;
mod mouse;
mod programs;
mod refusals;
mod scripts;
mod settings;
mod text;
mod windows;

// What every family builds its table from.
use clickhost_sdk::{Diagnostic, Halt, quote};

use super::{
    Need,
    Parameter::*,
    Review, Role,
    builtin::{Builtin, Done, Given, command, function, query, refused, setting, word},
    call::Call,
    split,
};
use crate::{
    machine::{Handle, Mode, task::Chore, value::Value},
    syntax::{Form, Kind, Lexer, Wording, fold},
    version::Version,
};

type Checked = Result<(), Diagnostic>;

pub const ALL: &[&[Builtin]] = &[
    arrays::TABLE,
    clipboard::TABLE,
    colors::TABLE,
    dates::TABLE,
    dialogs::TABLE,
    files::TABLE,
    game::TABLE,
    images::TABLE,
    keyboard::TABLE,
    log::TABLE,
    mathematics::TABLE,
    mouse::TABLE,
    programs::TABLE,
    refusals::TABLE,
    scripts::TABLE,
    settings::TABLE,
    text::TABLE,
    windows::TABLE,
];
