//! `clickhost.exe` under Wine. `tools/windows/test` runs these.

mod background;
mod capabilities;
mod conformance;
mod exec;
mod files;
mod folders;
mod games;
mod input;
mod plugins;
mod screen;
mod stopping;
mod support;
mod tools;
mod windows;
