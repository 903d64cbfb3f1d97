//! Work that clickhost gives to a second copy of itself.
//!
//! Only the command can do that. Another program that uses the library would not know its part.

use std::{
    env,
    path::PathBuf,
    process::{Command, Stdio},
    sync::OnceLock,
};

use super::system;

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

#[derive(Clone, Copy)]
pub enum Helper {
    Compiler,
    Guardian,
}

impl Helper {
    /// Declares that this program's `main` plays the part that [`Self::requested`] names.
    pub fn enable() {
        if let Some(program) = system::own_program() {
            let _ = PROGRAM.set(program);
        }
    }

    /// The part that this process was started to play.
    pub fn requested() -> Option<Self> {
        let argument = env::args_os().nth(1)?;
        [Self::Compiler, Self::Guardian].into_iter().find(|helper| argument == helper.flag())
    }

    /// A helper's standard input closes when this process ends, however that happens. Whatever ends
    /// clickhost's process group or every process of its name does not reach it.
    pub fn command(self) -> Option<Command> {
        let mut command = Command::new(PROGRAM.get()?);
        command.arg(self.flag()).stdin(Stdio::piped()).stderr(Stdio::null());
        system::detach(&mut command);
        system::rename(&mut command, "autoclick-helper");
        Some(command)
    }

    fn flag(self) -> &'static str {
        match self {
            Self::Compiler => "--as-compiler",
            Self::Guardian => "--as-guardian",
        }
    }
}
