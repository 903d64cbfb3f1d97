//! Builds plugins: `cargo xtask plugins [NAME]...` and `cargo xtask component FOLDER OUTPUT`.

mod bundled;
mod component;
mod fingerprint;
mod toolchain;

use std::path::Path;

use anyhow::{Result, bail};

const USAGE: &str = "\
usage: cargo xtask plugins [NAME]...           rebuild the committed components
       cargo xtask component FOLDER OUTPUT     build the crate in FOLDER as a component";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["plugins", names @ ..] => bundled::rebuild(names),
        ["component", folder, output] => {
            component::write(Path::new(output), &component::build(Path::new(folder), &[])?)
        }
        _ => bail!("{USAGE}"),
    }
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the repository")
}
