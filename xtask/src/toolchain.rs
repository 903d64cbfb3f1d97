//! Finds a compiler that can target WebAssembly.

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::repository;

const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";

/// A `cargo build` for WebAssembly: with the usual compiler if it has the target, or else with
/// Debian's, which can build the standard library from source.
pub fn wasm_build() -> Result<Command> {
    let sysroot = ask("rustc", "sysroot")?;
    let mut compiler_sysroot = sysroot.clone();
    let mut cargo = Command::new("cargo");
    if sysroot.join("lib/rustlib").join(TARGET).is_dir() {
        cargo.arg("build");
    } else {
        ensure!(
            Path::new(DEBIAN_CARGO).exists(),
            "no compiler here has the {TARGET} target; run `make setup`"
        );
        compiler_sysroot = ask(DEBIAN_RUSTC, "sysroot")?;
        let linker = ask("rustc", "target-libdir")?.with_file_name("bin").join("rust-lld");
        cargo = Command::new(DEBIAN_CARGO);
        cargo
            .args(["build", "-Zbuild-std=std,panic_abort"])
            .env("RUSTC", DEBIAN_RUSTC)
            .env("RUSTC_BOOTSTRAP", "1")
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker)
            // rustup points this at its own libraries, which the other compiler must not load.
            .env_remove("LD_LIBRARY_PATH");
    }
    cargo
        .args(["--lib", "--release", "--target", TARGET, "--target-dir"])
        .arg(
            env::var_os("CARGO_TARGET_DIR")
                .map_or_else(|| repository().join("target"), PathBuf::from)
                .join("wasm"),
        )
        .env("CARGO_PROFILE_RELEASE_LTO", "true")
        .env("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "1")
        .env("CARGO_PROFILE_RELEASE_STRIP", "true")
        .env("CARGO_ENCODED_RUSTFLAGS", flags(&compiler_sysroot).join("\x1f"));
    Ok(cargo)
}

/// Panic messages hold source paths, and a committed component should not hold its builder's.
fn flags(sysroot: &Path) -> Vec<String> {
    let cargo_home = env::var_os("CARGO_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".cargo")));
    let registries = cargo_home
        .and_then(|home| home.join("registry/src").read_dir().ok())
        .into_iter()
        .flatten()
        .flatten();
    let prefixes = [sysroot.to_owned(), repository().to_owned()]
        .into_iter()
        .chain(registries.map(|entry| entry.path()));
    let remaps = prefixes.map(|prefix| format!("--remap-path-prefix={}=", prefix.display()));
    // Cranelift guards each jump table against speculation, which makes comparisons quicker.
    let tuning = ["-Ctarget-feature=+simd128", "-Cjump-tables=no"];
    remaps.chain(tuning.map(String::from)).collect()
}

fn ask(rustc: &str, what: &str) -> Result<PathBuf> {
    let answer = Command::new(rustc)
        .args(["--print", what])
        .env_remove("LD_LIBRARY_PATH")
        .output()
        .with_context(|| format!("cannot start {rustc}"))?;
    ensure!(answer.status.success(), "`{rustc} --print {what}` failed");
    Ok(String::from_utf8(answer.stdout)?.trim().into())
}
