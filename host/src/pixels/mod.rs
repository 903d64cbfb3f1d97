//! Frames, and searching them.

pub mod locate;
pub mod picture;
pub mod scan;
