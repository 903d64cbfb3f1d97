//! Which real desktop a command acts on.

use clap::Args;

use crate::{
    desktop::{Backend, Desktop},
    failure::Result,
};

#[derive(Args)]
pub struct Target {
    /// How to drive the desktop, if not in the way that suits the session; `doctor` names that
    #[arg(long, value_name = "NAME")]
    backend: Option<Backend>,
}

impl Target {
    pub fn chosen(&self) -> Option<Backend> {
        self.backend
    }

    pub fn backend(&self) -> Backend {
        Backend::or_usual(self.backend)
    }

    pub fn open(&self) -> Result<Box<dyn Desktop>> {
        self.backend().open()
    }
}
