//! What the host accepts from a plugin. Passing one of these ends the run.

/// The text, pixels or samples in one call, leaving room for its other arguments.
pub const CALL_BYTES: usize = 15 << 20;
/// The area of one scan.
pub const SCAN_PIXELS: u64 = 1 << 26;
/// A key of the script's store.
pub const STORAGE_KEY_BYTES: usize = 256;
