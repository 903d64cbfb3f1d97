//! Frames, and searching them.

pub mod picture;
pub mod scan;
