//! Which real desktop a command acts on.

use clap::Args;

use super::terminal;
#[cfg(target_os = "linux")]
use crate::desktop::private;
use crate::{
    desktop::{Backend, Desktop},
    failure::{Result, Status},
};

/// In bytes.
pub const LONGEST_NAME: usize = 48;

#[derive(Args)]
pub struct Target {
    /// Use the desktop that `clickhost desktop` has started under this name, and leave yours alone
    #[arg(long, value_name = "NAME", value_parser = desktop_name)]
    desktop: Option<String>,
    /// How to drive the desktop, if not in the way that suits the session; `doctor` names that
    #[arg(long, value_name = "NAME")]
    backend: Option<Backend>,
}

impl Target {
    /// Moves the whole process to the private desktop, if one is named.
    ///
    /// # Safety
    ///
    /// The process must have no other thread.
    #[cfg(target_os = "linux")]
    pub unsafe fn enter(&mut self) -> Result<()> {
        let Some(name) = &self.desktop else { return Ok(()) };
        if let Some(other) = self.backend.filter(|backend| backend.to_string() != "x11") {
            return Err(Status::Usage
                .because(format!("--desktop is driven through x11, not {other}"))
                .with_help("leave out --backend"));
        }
        self.backend = Some("x11".parse()?);
        let address = private::find(name)?;
        // SAFETY: the caller has promised that.
        unsafe { address.enter() };
        Ok(())
    }

    /// # Safety
    ///
    /// As on Linux, though nothing here depends on it.
    #[cfg(not(target_os = "linux"))]
    pub unsafe fn enter(&mut self) -> Result<()> {
        self.desktop.as_ref().map_or(Ok(()), |_| Err(no_private_desktops()))
    }

    pub fn private_desktop(&self) -> Option<&str> {
        self.desktop.as_deref()
    }

    pub fn chosen(&self) -> Option<Backend> {
        self.backend
    }

    pub fn backend(&self) -> Backend {
        Backend::or_usual(self.backend)
    }

    pub fn open(&self) -> Result<Box<dyn Desktop>> {
        let backend = self.backend();
        backend.notice().into_iter().for_each(|notice| terminal::remark("note", notice));
        backend.open()
    }
}

pub fn private_desktops() -> Result<Vec<String>> {
    #[cfg(target_os = "linux")]
    return private::names();
    #[cfg(not(target_os = "linux"))]
    Ok(Vec::new())
}

#[cfg(not(target_os = "linux"))]
pub fn no_private_desktops() -> crate::failure::Failure {
    Status::Usage
        .because("only Linux can give a script a desktop of its own")
        .with_help("on Windows, `clickhost run --window TITLE --background` leaves you the mouse")
}

pub fn fits_in_name(character: char) -> bool {
    character.is_alphanumeric() || "-_.+".contains(character)
}

/// It becomes the name of a folder, and a word in a command.
pub fn desktop_name(text: &str) -> Result<String, String> {
    let is_plain = text.chars().all(fits_in_name) && !text.starts_with(['.', '-']);
    if is_plain && (1..=LONGEST_NAME).contains(&text.len()) {
        return Ok(text.into());
    }
    Err(format!(
        "a desktop's name is up to {LONGEST_NAME} bytes of letters, digits and -_.+, and starts with neither . nor -"
    ))
}
