//! The trait that an interpreter implements.

use std::rc::Rc;

use serde::{Serialize, de::DeserializeOwned};

use crate::{Description, Halt, Host, Report, Script, foreign};

/// A machine that runs one language: source text, then a program, then steps, then a snapshot.
pub trait Dialect: Sized + 'static {
    /// The compiled script.
    type Program;

    /// The machine's state in the script's terms: files and lines, names, deadlines. It must hold no
    /// index into [`Self::Program`], because another build may lay the program out differently.
    /// Fields are stored by name, so one added with `#[serde(default)]` keeps old snapshots valid.
    type Saved: Serialize + DeserializeOwned;

    /// The format of [`Self::Saved`]. A snapshot with a higher number is rejected.
    const SNAPSHOT_VERSION: u32 = 1;

    /// Reads snapshots through serde's own buffer. Read directly, each type in [`Self::Saved`] adds
    /// a copy of the parser to the component, which then starts more slowly. The buffer takes several
    /// times the memory of the values in it, and needs a struct with no 128-bit integers.
    const BUFFERS_SNAPSHOTS: bool = false;

    /// Names the dialect and its settings.
    fn describe() -> Description;

    /// Scores how much the start of a script looks like this language: see [`score_lines`].
    fn detect(name: &str, text: &str) -> u32;

    /// Compiles a script. If this reports an error, the program never runs.
    fn compile(script: &Script, report: &mut Report) -> Self::Program;

    /// A machine at the start of the program.
    fn start(program: Rc<Self::Program>) -> Self;

    /// Runs one statement or more, while [`Host::fuel`] lasts, and is then called again.
    ///
    /// A wait that the host interrupts gives [`Halt::Yield`]. Store its deadline before waiting, so
    /// that the next call can take the wait up again.
    fn run(&mut self, host: &mut Host) -> Result<(), Halt>;

    /// The state between two calls of [`Self::run`].
    fn save(&self) -> Self::Saved;

    /// A machine in a saved state, or why the state does not fit the program.
    fn restore(program: Rc<Self::Program>, saved: Self::Saved) -> Result<Self, String>;

    /// Shows the current frame. Only a dialect that opens the stage has one.
    fn redraw(&mut self, _host: &mut Host) {}
}

/// What [`Dialect::detect`] adds for a file extension that belongs to its dialect alone.
pub const OWN_EXTENSION_SCORE: u32 = 1_000_000;

/// How much one line looks like a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    /// A blank line, a comment, or no command of the language.
    None = 0,
    /// It starts with a command, but the rest does not fit.
    Malformed = 1,
    /// A well-formed statement.
    Statement = 2,
}

/// Scores a text on the scale that all plugins share, so that equally good readings tie. A text
/// that is rather AutoHotkey, Python, JSON or the like scores 0.
pub fn score_lines<'a>(text: &'a str, mut judge: impl FnMut(&'a str) -> Likeness) -> u32 {
    let score: u32 = text.lines().map(|line| judge(line) as u32).sum();
    let statements = || score / Likeness::Statement as u32;
    if foreign::language(text, statements).is_some() { 0 } else { score }
}

/// Makes a [`Dialect`] the component's interpreter. It does nothing outside WebAssembly.
#[macro_export]
macro_rules! export {
    ($dialect:ty) => {
        #[cfg(target_family = "wasm")]
        const _: () = {
            type Exported = $crate::driver::Exported<$dialect>;
    $crate::bindings::export_plugin!(Exported with_types_in $crate::bindings);
        };
    };
}
