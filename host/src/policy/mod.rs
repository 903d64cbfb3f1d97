//! Grants and limits, as plain values.

pub mod grants;
pub mod limits;
