//! Why a machine stops running.

use crate::Diagnostic;

/// Why [`Dialect::run`](crate::Dialect::run) returned before its fuel ran out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The host wants control in the middle of a wait. The script goes on in the next step.
    Yield,
    /// The script ended: exit status 0.
    Finished,
    /// The script failed or gave up, with the reason unless it chose to be silent: exit status 1.
    Failed(Option<Box<Diagnostic>>),
    /// The user stopped the script in a way that its language defines: exit status 130.
    Stopped(Option<Box<Diagnostic>>),
}

impl From<Diagnostic> for Halt {
    fn from(reason: Diagnostic) -> Self {
        Self::Failed(Some(Box::new(reason)))
    }
}
