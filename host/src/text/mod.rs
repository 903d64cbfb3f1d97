//! Decoding text, and writing a stranger's safely.

mod code_page;
pub mod encoding;
pub mod json_lines;
pub mod outlet;
pub mod printable;
