//! How a script is run.

use std::{
    io::{self, Write},
    path::PathBuf,
    time::Duration,
};

use crate::{
    control::Control,
    data::folders,
    desktop::{Backend, Hotkey, Key},
    gate::Confinement,
    policy::{grants::Grants, limits::Limits},
};

/// How a script is run. The default is the real desktop, with the default grants and limits.
#[non_exhaustive]
pub struct Options {
    /// Runs on the virtual desktop and clock, where the script has every grant that is not denied.
    pub dry_run: Option<DryRun>,
    /// How the real desktop is driven. By default, in the way that suits the session.
    pub backend: Option<Backend>,
    /// What the script may do.
    pub grants: Grants,
    /// Where it may do it.
    pub confinement: Option<Confinement>,
    /// How much it may use.
    pub limits: Limits,
    /// How long each click and tap stays down. By default that fits into the script's own waits.
    pub hold: Option<Duration>,
    /// Makes its random numbers repeatable.
    pub seed: Option<u64>,
    /// A file or FIFO of named values, or `-` for standard input.
    pub feed: Option<PathBuf>,
    /// The file that the trace is written to.
    pub trace: Option<PathBuf>,
    /// Stops the run from any window. Esc by default.
    pub stop_key: Key,
    /// Pauses and resumes the run from any window. F8 by default.
    pub pause_key: Key,
    /// A combination or a side button in place of `stop_key`.
    pub stop_hotkey: Option<Hotkey>,
    /// The same for `pause_key`.
    pub pause_hotkey: Option<Hotkey>,
    /// Whether a real run waits for the pause key before its first action.
    pub start_paused: bool,
    /// Asked on Wayland if no stop key can be heard and there is no time limit. No by default.
    pub may_run_without_stop_key: fn() -> bool,
    /// Stops or pauses the run from another thread. It serves one run only.
    pub control: Control,
    /// Gets what the script prints. Standard output by default.
    pub output: Box<dyn Write + Send>,
    /// Gets warnings and the reason for an abnormal end. Standard error by default.
    pub messages: Box<dyn Write + Send>,
    /// Whether messages may have terminal colours.
    pub color: bool,
    /// Where scripts' storage is kept. The platform's data folder by default.
    pub data_folder: Option<PathBuf>,
    /// How many statements a plugin is asked to run between two chances to swap it.
    pub step_budget: u32,
}

/// The virtual desktop of a dry run, and what to make of the run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DryRun {
    /// A PNG file that the screen shows, instead of a black 1920×1080.
    pub screen: Option<PathBuf>,
    /// Whether it starts as a copy of the real desktop: its picture, monitors, pointer and windows.
    pub live: bool,
    /// A file of things that happen on the desktop.
    pub scenario: Option<PathBuf>,
    /// The PNG file that a picture of the run is written to.
    pub preview: Option<PathBuf>,
    /// Whether to list the actions among the messages at the end.
    pub list_actions: bool,
}

impl Options {
    /// The defaults, on the virtual desktop.
    pub fn dry_run() -> Self {
        Self { dry_run: Some(DryRun::default()), ..Self::default() }
    }

    pub(crate) fn hotkeys(&self) -> [Hotkey; 2] {
        [
            self.stop_hotkey.unwrap_or(self.stop_key.into()),
            self.pause_hotkey.unwrap_or(self.pause_key.into()),
        ]
    }

    pub(crate) fn effective_grants(&self) -> Grants {
        if self.dry_run.is_some() { self.grants.all_but_denied() } else { self.grants.clone() }
    }

    pub(crate) fn storage_folder(&self) -> Option<PathBuf> {
        self.data_folder.as_ref().map(|folder| folder.join("storage"))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            dry_run: None,
            backend: None,
            grants: Grants::default(),
            confinement: None,
            limits: Limits::default(),
            hold: None,
            seed: None,
            feed: None,
            trace: None,
            stop_key: Key::ESCAPE,
            pause_key: Key::F8,
            stop_hotkey: None,
            pause_hotkey: None,
            start_paused: false,
            may_run_without_stop_key: || false,
            control: Control::default(),
            output: Box::new(io::stdout()),
            messages: Box::new(io::stderr()),
            color: false,
            data_folder: folders::data(),
            step_budget: 50_000,
        }
    }
}
