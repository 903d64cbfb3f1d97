//! Compiles the built-in plugins for this machine. Each file is the plugin's code and then its hash,
//! or is empty if clickhost is to compile it when it runs.

#[cfg(feature = "precompiled")]
#[path = "src/plugin/settings.rs"]
mod settings;

use std::{env, error::Error, fs, path::Path};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=host/plugins");
    let is_wanted = env::var("PROFILE")? == "release" && env::var("HOST")? == env::var("TARGET")?;
    for entry in fs::read_dir("host/plugins")? {
        let entry = entry?;
        let code = if is_wanted { compile(&entry.path())? } else { Vec::new() };
        fs::write(
            Path::new(&env::var("OUT_DIR")?).join(entry.file_name()).with_extension("code"),
            code,
        )?;
    }
    Ok(())
}

#[cfg(feature = "precompiled")]
fn compile(plugin: &Path) -> Result<Vec<u8>> {
    let bytes = fs::read(plugin)?;
    let code = wasmtime::Engine::new(&settings::usual())?.precompile_component(&bytes)?;
    Ok([&code[..], blake3::hash(&bytes).as_bytes()].concat())
}

#[cfg(not(feature = "precompiled"))]
fn compile(_plugin: &Path) -> Result<Vec<u8>> {
    Ok(Vec::new())
}
