//! `clickhost desktop`.

#[cfg(target_os = "linux")]
mod keeper;

use std::ffi::OsString;

use clap::{Args, ValueHint};

#[cfg(target_os = "linux")]
pub use self::keeper::desktop;
use super::target::desktop_name;

const SIDES: std::ops::RangeInclusive<u16> = 64..=8192;

pub const EXAMPLES: &str = "\
Examples:
  clickhost desktop --name mines -- gnome-mines    a desktop that holds only this program
  clickhost run --desktop mines farm.txt           a script on it, from another terminal
  clickhost stop mines                             stop that script";

#[derive(Args)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Linux has such desktops"))]
pub struct OwnDesktop {
    /// What --desktop will call it [default: the program's name]
    #[arg(long, value_parser = desktop_name)]
    name: Option<String>,
    /// Its size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x800", value_parser = size)]
    size: (u16, u16),
    /// Show no window
    #[arg(long)]
    headless: bool,
    /// Marks the second process, which does the work
    #[arg(long, hide = true)]
    as_keeper: bool,
    /// The program, then its own arguments
    #[arg(required = true, trailing_var_arg = true, value_names = ["PROGRAM", "ARGS"], num_args = 1.., value_hint = ValueHint::CommandWithArguments)]
    program_and_arguments: Vec<OsString>,
}

#[cfg(not(target_os = "linux"))]
pub fn desktop(_: OwnDesktop) -> crate::failure::Result<crate::failure::Status> {
    Err(super::target::no_private_desktops())
}

fn size(text: &str) -> Result<(u16, u16), String> {
    let side = |text: &str| text.parse().ok().filter(|side| SIDES.contains(side));
    let size =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    size.ok_or_else(|| {
        format!(
            "a size is a width and a height from {} to {}, such as 1280x800",
            SIDES.start(),
            SIDES.end()
        )
    })
}
