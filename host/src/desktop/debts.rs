//! The guardian's work: each back end pays the debts that it wrote down.

use super::guardian;
use crate::failure::Result;

type Pay = fn(&[&str]) -> Result<()>;

const PAYERS: &[(&str, Pay)] = &[
    #[cfg(target_os = "linux")]
    ("x11", super::x11::pay),
    #[cfg(target_os = "linux")]
    ("wlroots", super::wayland::pay),
    #[cfg(windows)]
    ("win32", super::win32::pay),
    #[cfg(any(target_os = "macos", all(target_os = "linux", feature = "xcap")))]
    ("portable", super::portable::pay),
];

/// Returns once clickhost has ended and nothing of it is left down.
pub fn stand_guard() {
    let ledger = guardian::await_debts().unwrap_or_default();
    for (backend, pay) in PAYERS {
        let lines = ledger.iter().filter_map(|line| line.split_once(' '));
        let debts = Vec::from_iter(lines.filter(|(name, _)| name == backend).map(|(_, debt)| debt));
        if !debts.is_empty() {
            // Nobody is left to tell.
            let _ = pay(&debts);
        }
    }
}
