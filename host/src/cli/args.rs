//! The command line.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use bytesize::ByteSize;
use clap::{
    Args, Parser, Subcommand, ValueHint,
    builder::{PathBufValueParser, TypedValueParser},
};

use super::{
    own_desktop::{self, OwnDesktop},
    target::Target,
};
use crate::{bindings::Rect, desktop::Hotkey, plugin::catalog, policy::grants::Grant};

const EXAMPLES: &str = "\
Examples:
  clickhost record clicks.jsonl                  record what you do, until Esc
  clickhost run --start-paused clicks.jsonl      play it when you press F8
  clickhost check farm.txt                       what the script needs, and its mistakes
  clickhost run --preview farm.png farm.txt      a picture of what it would do
  clickhost run --window Mines farm.txt          run it, kept inside one window";

const KEYS: &str = "\
Keys, in any window: Esc stops a script, and F8 pauses and resumes it. The focused program gets them too.";

const RECORD_EXAMPLES: &str = "\
Examples:
  clickhost record clicks.jsonl                  everything, to be played as it happened
  clickhost record --window Mines clicks.jsonl   one window only, wherever it is later
  clickhost record --as run clicks.txt           a short script to edit";

const RUN_EXAMPLES: &str = "\
Examples:
  clickhost run farm.txt
  clickhost run --plugin run.wasm --watch farm.txt
  clickhost run --live --preview out.png farm.txt
  clickhost run --allow keyboard,exec=notify-send --window Mines --timeout 10m farm.txt

Exit status: 0 ended, 1 script error, 2 usage, 3 refused, 4 limit, 5 bad plugin, 6 no desktop, 130 stopped.";

const CHECK_EXAMPLES: &str = "\
Examples:
  clickhost check farm.txt
  clickhost check --json --dialect NAME one.txt two.txt";

const STORAGE_EXAMPLES: &str = "\
Examples:
  clickhost storage farm.txt                     each key, and the size of its value
  clickhost storage --export kept farm.txt       a file for each, in the folder kept
  clickhost storage --clear farm.txt badge.png   forget one";

fn with_dialects_and_keys(rest: &str) -> String {
    format!(
        "Dialects: {}; `clickhost plugins` describes them.\n{KEYS}\n\n{rest}",
        catalog::builtin_names()
    )
}

/// Runs autoclicker scripts in a sandbox.
#[derive(Parser)]
#[command(name = "clickhost", version, after_help = with_dialects_and_keys(EXAMPLES))]
pub enum Command {
    /// Run a script, or play a recording

    #[command(after_help = with_dialects_and_keys(RUN_EXAMPLES))]
    Run(Box<Run>),
    /// Show a script's dialect, mistakes and needs, without running it
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Check),
    /// List, export or clear what a script has kept
    #[command(after_help = STORAGE_EXAMPLES)]
    Storage(StorageArguments),
    /// List, inspect or export interpreters
    Plugins {
        #[command(subcommand)]
        action: Option<Plugins>,
    },
    /// Show the position and colour under the pointer; each click keeps a line
    Pick(Pick),
    /// Record your mouse and keyboard as a trace or a script, until the stop key
    #[command(after_help = RECORD_EXAMPLES)]
    Record(Record),
    /// Start a program on a desktop of its own, for scripts that must not touch yours
    #[command(after_help = own_desktop::EXAMPLES)]
    Desktop(OwnDesktop),
    /// Stop your running scripts, from anywhere
    Stop {
        /// Only those on the desktop of this name, or of the script of this name
        name: Option<String>,
    },
    /// Say what works on this desktop, and how to mend what does not
    Doctor {
        #[command(flatten)]
        target: Target,
    },
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  clickhost completions bash > ~/.local/share/bash-completion/completions/clickhost"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write a manual page for each command
    #[command(hide = true)]
    Manual {
        /// The folder to write them in
        folder: PathBuf,
    },
}

#[derive(Subcommand)]
pub enum Plugins {
    /// List the built-in plugins and those in your plugin folder
    List,
    /// Show a plugin's settings and everything that it can call
    Inspect {
        /// A .wasm or .wat file, or a built-in's name
        file: PathBuf,
    },
    /// Write a built-in plugin to a file
    Export {
        /// The built-in's name
        name: String,
        /// The file to write
        #[arg(value_parser = output())]
        file: PathBuf,
        /// Replace the file even if it is no plugin
        #[arg(long)]
        force: bool,
    },
}

#[derive(Args)]
pub struct Pick {
    /// Print one line and end
    #[arg(long)]
    pub once: bool,
    /// Also give positions from the corner of this window
    #[arg(long, value_name = "TITLE")]
    pub window: Option<String>,
    /// Drag a rectangle, and save it as a picture for image search
    #[arg(long, value_name = "PNG", value_parser = output(), conflicts_with_all = ["once", "window"])]
    pub save: Option<PathBuf>,
    /// Replace that file if it exists
    #[arg(long, requires = "save")]
    pub force: bool,
    #[command(flatten)]
    pub stop: StopKey,
    #[command(flatten)]
    pub target: Target,
}

#[derive(Args)]
pub struct Record {
    /// The file to write
    #[arg(value_parser = output())]
    pub file: PathBuf,
    /// Write a short script in this dialect, instead of a trace
    #[arg(long = "as", value_name = "DIALECT")]
    pub dialect: Option<String>,
    /// Record only what goes to the window with this title
    #[arg(long, value_name = "TITLE", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub window: Option<String>,
    /// Replace the file if it exists
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub stop: StopKey,
    #[command(flatten)]
    pub target: Target,
}

#[derive(Args)]
pub struct StopKey {
    /// The key that stops it, from any window; also a combination such as ctrl+q, or the mouse's back or forward
    #[arg(long, value_name = "KEY", default_value = "escape", value_parser = hotkey)]
    pub stop_key: Hotkey,
}

/// How a script is read, for `run` and `check` alike.
#[derive(Args)]
#[command(next_help_heading = "Reading the script")]
pub struct Reading {
    /// The interpreter, a .wasm or .wat component; a bare NAME.wasm that is no file means the built-in
    #[arg(long, value_name = "FILE", conflicts_with = "dialect")]
    pub plugin: Option<PathBuf>,
    /// The script's dialect, if it should not be detected
    #[arg(long, value_name = "NAME")]
    pub dialect: Option<String>,
    /// A setting that the plugin declares
    #[arg(long, value_name = "KEY=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,
    /// The folder that the script may read [default: its own]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub root: Option<PathBuf>,
    /// The text encoding, such as windows-1251, if it should not be detected
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The most memory that the plugin may use
    #[arg(long, value_name = "SIZE", default_value = "256MiB", value_parser = size)]
    pub max_memory: usize,
}

#[derive(Args)]
pub struct Check {
    /// Print one JSON object a script
    #[arg(long)]
    pub json: bool,
    /// The scripts
    #[arg(required = true, value_name = "SCRIPT")]
    pub scripts: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct StorageArguments {
    /// Write each value to a file in this folder
    #[arg(long, value_name = "DIR", value_parser = output(), value_hint = ValueHint::DirPath)]
    pub export: Option<PathBuf>,
    /// Replace files that exist
    #[arg(long, requires = "export")]
    pub force: bool,
    /// Remove the values, after exporting them if that is asked too
    #[arg(long)]
    pub clear: bool,
    /// The script
    pub script: PathBuf,
    /// Only these keys
    #[arg(value_name = "KEY")]
    pub keys: Vec<String>,
}

#[derive(Args)]
pub struct Run {
    /// The script, then its own arguments
    #[arg(required = true, trailing_var_arg = true, value_names = ["SCRIPT", "ARGS"], num_args = 1.., value_hint = ValueHint::FilePath)]
    pub script_and_arguments: Vec<std::ffi::OsString>,
    /// Swap the plugin, without losing the script's state, whenever its file changes
    #[arg(long)]
    pub watch: bool,
    /// Named values from another program, as JSON lines; - is standard input
    #[arg(long, value_name = "FILE")]
    pub feed: Option<PathBuf>,
    /// Make random numbers repeatable
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Keep each click and key down this long, for a program that misses them; 0 is no time [default: up to 50ms of the script's own wait]
    #[arg(long, value_name = "DURATION", value_parser = duration)]
    pub hold: Option<Duration>,
    /// Count down before starting, such as 3s
    #[arg(long, value_name = "DURATION", value_parser = duration)]
    pub delay: Option<Duration>,
    #[command(flatten)]
    pub target: Target,
    #[command(flatten)]
    pub stop: StopKey,
    /// The key that pauses and resumes it, in the same forms
    #[arg(long, value_name = "KEY", default_value = "f8", value_parser = hotkey)]
    pub pause_key: Hotkey,
    /// Wait for the pause key, so that it switches the script on and off
    #[arg(long)]
    pub start_paused: bool,
    /// Record what the script does, as JSON lines
    #[arg(long, value_name = "FILE", value_parser = output())]
    pub trace: Option<PathBuf>,
    /// Let --trace and --preview replace a file of another kind
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub reading: Reading,

    /// Use a virtual desktop and clock, and touch nothing
    #[arg(long, help_heading = "Dry runs")]
    pub dry_run: bool,
    /// Draw what the script does; implies --dry-run
    #[arg(long, value_name = "PNG", value_parser = output(), help_heading = "Dry runs")]
    pub preview: Option<PathBuf>,
    /// Start from a copy of your desktop: its picture, monitors, pointer and windows; implies --dry-run
    #[arg(long, conflicts_with = "screen", help_heading = "Dry runs")]
    pub live: bool,
    /// What the virtual desktop shows
    #[arg(long, value_name = "PNG", help_heading = "Dry runs")]
    pub screen: Option<PathBuf>,
    /// What happens on the virtual desktop, as JSON lines
    #[arg(long, value_name = "FILE", help_heading = "Dry runs")]
    pub scenario: Option<PathBuf>,

    /// Grants to add: keyboard, windows, clipboard, exec=PROGRAM
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = allowed, help_heading = "Safety")]
    pub allow: Vec<Grant>,
    /// Grants to take away, even if allowed: mouse, screen, files, storage, stage, or any of the above
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = grant, help_heading = "Safety")]
    pub deny: Vec<Grant>,
    /// Keep the script inside this rectangle
    #[arg(long, value_name = "X,Y,W,H", value_parser = region, allow_hyphen_values = true, help_heading = "Safety")]
    pub region: Option<Rect>,
    /// Keep the script inside the window with this title
    #[arg(long, value_name = "TITLE", conflicts_with = "region", value_parser = clap::builder::NonEmptyStringValueParser::new(), help_heading = "Safety")]
    pub window: Option<String>,
    /// On Windows, send input to that window as messages, and leave the mouse and keyboard to you
    #[arg(long, requires = "window", help_heading = "Safety")]
    pub background: bool,
    /// End the script after this long, such as 90s or 10m
    #[arg(long, value_name = "DURATION", value_parser = duration, help_heading = "Safety")]
    pub timeout: Option<Duration>,
    /// The most input actions a second; 0 is unlimited
    #[arg(long, value_name = "N", default_value_t = 1000, help_heading = "Safety")]
    pub max_rate: u32,
}

impl Command {
    pub fn target(&mut self) -> Option<&mut Target> {
        match self {
            Self::Run(run) => Some(&mut run.target),
            Self::Pick(Pick { target, .. })
            | Self::Record(Record { target, .. })
            | Self::Doctor { target } => Some(target),
            _ => None,
        }
    }
}

impl Run {
    pub fn script(&self) -> &Path {
        Path::new(&self.script_and_arguments[0])
    }
}

/// Whoever writes `-` means standard output, and would not look for a file of that name.
fn output() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| {
        if path == Path::new("-") {
            return Err("this cannot go to standard output; name a file");
        }
        Ok(path)
    })
}

fn hotkey(text: &str) -> Result<Hotkey, String> {
    text.parse().map_err(|failure: crate::failure::Failure| failure.to_string())
}

fn grant(text: &str) -> Result<Grant, String> {
    text.trim().parse().map_err(|failure: crate::failure::Failure| failure.to_string())
}

fn allowed(text: &str) -> Result<Grant, String> {
    match grant(text)? {
        Grant::Exec(program) if program.is_empty() => {
            Err("name the program, as in exec=notify-send".into())
        }
        grant => Ok(grant),
    }
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(key, value)| (key.into(), value.into()))
        .ok_or("a setting is KEY=VALUE")
}

fn size(text: &str) -> Result<usize, &'static str> {
    text.parse::<ByteSize>()
        .ok()
        .and_then(|size| size.as_u64().try_into().ok())
        .ok_or("a size is a number and a unit, such as 64MiB")
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    humantime::parse_duration(text)
        .map_err(|_| "a duration is a number and a unit, such as 500ms, 3s or 10m")
}

fn region(text: &str) -> Result<Rect, &'static str> {
    let numbers: Result<Vec<i32>, _> =
        text.split(',').map(|number| number.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x, y, width @ (1..), height @ (1..)]) => {
            Ok(Rect { x, y, width: width as u32, height: height as u32 })
        }
        _ => Err(
            "a region is four whole numbers, with a width and a height above 0, such as 100,200,640,480",
        ),
    }
}
