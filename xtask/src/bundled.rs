//! The components that are committed to the repository.

use anyhow::{Result, ensure};

use crate::{component, fingerprint, repository};

struct Bundled {
    name: &'static str,
    folder: &'static str,
    features: &'static [&'static str],
    output: &'static str,
}

const BUNDLED: &[Bundled] = &[
    Bundled { name: "run", folder: "dialects/run", features: &[], output: "host/plugins/run.wasm" },
    Bundled {
        name: "clicker",
        folder: "dialects/clicker",
        features: &[],
        output: "host/plugins/clicker.wasm",
    },
    Bundled {
        name: "uopilot",
        folder: "dialects/uopilot",
        features: &[],
        output: "host/plugins/uopilot.wasm",
    },
    Bundled {
        name: "clicklang",
        folder: "dialects/clicklang",
        features: &[],
        output: "host/plugins/clicklang.wasm",
    },
    Bundled {
        name: "replay",
        folder: "dialects/replay",
        features: &[],
        output: "host/plugins/replay.wasm",
    },
    Bundled {
        name: "run-shouting",
        folder: "dialects/run",
        features: &["shouting"],
        output: "tests/plugins/run-shouting.wasm",
    },
];

/// Rebuilds the named components, or all of them.
pub fn rebuild(names: &[&str]) -> Result<()> {
    for name in names {
        ensure!(BUNDLED.iter().any(|plugin| plugin.name == *name), "no component is called {name}");
    }
    for plugin in BUNDLED.iter().filter(|plugin| names.is_empty() || names.contains(&plugin.name)) {
        let stamp = fingerprint::section(plugin.folder)?;
        let mut bytes = component::build(&repository().join(plugin.folder), plugin.features)?;
        bytes.extend(stamp);
        component::write(&repository().join(plugin.output), &bytes)?;
    }
    Ok(())
}

#[test]
fn the_committed_components_were_built_from_these_sources() {
    let is_stale = |plugin: &&Bundled| {
        let bytes = std::fs::read(repository().join(plugin.output)).unwrap();
        !bytes.ends_with(&fingerprint::section(plugin.folder).unwrap())
    };
    let stale: Vec<_> = BUNDLED.iter().filter(is_stale).map(|plugin| plugin.output).collect();
    assert!(stale.is_empty(), "run `make plugins`; these are stale: {stale:?}");
}
