//! What a script reads and keeps.

pub mod feed;
pub mod files;
pub mod folders;
pub mod script;
pub mod sources;
pub mod storage;
