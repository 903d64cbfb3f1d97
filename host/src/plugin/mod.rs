//! Loading plugins and calling into them.

mod cache;
pub(crate) mod catalog;
pub(crate) mod compiler;
pub(crate) mod detection;
mod imports;
mod instance;
mod memory;
mod precompiled;
mod runtime;
mod settings;
mod source;
mod state;

use std::sync::Arc;

pub(crate) use instance::Instance;
pub use runtime::Runtime;
use wasmtime::component::types::ComponentItem;

use crate::{
    bindings::{Description, PluginPre},
    control::Control,
    data::script::Script,
    failure::Result,
    policy::limits::Limits,
};

/// A compiled interpreter, ready to run any number of scripts. Clones are cheap.
#[derive(Clone)]
pub struct Plugin {
    runtime: Runtime,
    linked: PluginPre<state::Imports>,
    /// How messages name it. Never its own idea of its name.
    origin: Arc<str>,
    digest: blake3::Hash,
}

impl Plugin {
    /// What the plugin says about itself.
    pub fn describe(&self, limits: &Limits) -> Result<Description> {
        Instance::new(self, limits, Control::default())?.describe()
    }

    /// How much `script` looks like this plugin's language. The highest score among plugins wins.
    pub fn score(&self, script: &Script, limits: &Limits) -> Result<u32> {
        Instance::new(self, limits, Control::default())?.detect(&script.name(), script.sample())
    }

    /// Each interface that the plugin imports, with the functions of it. It can call nothing else.
    pub fn imports(&self) -> Vec<(String, Vec<String>)> {
        let engine = self.runtime.engine();
        let functions = |item: ComponentItem| match item {
            ComponentItem::ComponentInstance(interface) => {
                let functions = interface
                    .exports(engine)
                    .filter(|(_, export)| matches!(export.ty, ComponentItem::ComponentFunc(_)));
                functions.map(|(name, _)| name.to_owned()).collect()
            }
            _ => Vec::new(),
        };
        let component = self.linked.instance_pre().component().component_type();
        let interfaces =
            component.imports(engine).map(|(name, import)| (name.to_owned(), functions(import.ty)));
        // An interface without functions is there only for its types.
        interfaces.filter(|(_, functions)| !functions.is_empty()).collect()
    }

    pub(crate) fn origin(&self) -> &str {
        &self.origin
    }

    pub(crate) fn digest(&self) -> blake3::Hash {
        self.digest
    }

    pub(crate) fn runtime(&self) -> &Runtime {
        &self.runtime
    }
}
