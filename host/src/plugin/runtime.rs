//! From bytes to a plugin.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    thread,
    time::Duration,
};

use wasmtime::{
    Engine,
    component::{Component, HasSelf, Linker},
};

use super::{Plugin, cache::Cache, catalog, compiler, imports::Imports};
use crate::{
    bindings::{
        PluginPre, {self},
    },
    failure::{Result, Status},
    policy::limits,
};

/// How often a computing plugin is interrupted to see if it is overdue. A stop does not wait for this.
pub(super) const TICK: Duration = Duration::from_millis(50);

const PACKAGE: &str = "clickhost:plugin/";
const INTERFACES: &[&str] = &[
    "core",
    "mouse",
    "progress",
    "console",
    "user",
    "display",
    "screenshots",
    "pictures",
    "clipboard",
    "calendar",
    "files",
    "storage",
    "windows",
    "exec",
    "feed",
    "sound",
    "stage",
];

/// Compiles plugins. Clones are cheap and share the work.
#[derive(Clone)]
pub struct Runtime(Arc<Shared>);

struct Shared {
    linker: Linker<Imports>,
    cache: Option<Cache>,
}

impl Runtime {
    /// A runtime that keeps compiled code in `cache_folder`, if that can be made private to the user.
    pub fn new(cache_folder: Option<PathBuf>) -> Result<Self> {
        let unusable = |error: wasmtime::Error| {
            Status::PluginFault.because(format!("cannot run WebAssembly here: {error:#}"))
        };
        let engine = compiler::engine().map_err(unusable)?;
        let mut linker = Linker::new(&engine);
        bindings::Plugin::add_to_linker::<_, HasSelf<_>>(&mut linker, |imports| imports)
            .map_err(unusable)?;

        let ticked = engine.weak();
        thread::spawn(move || {
            while ticked.upgrade().map(|engine| engine.increment_epoch()).is_some() {
                thread::sleep(TICK);
            }
        });
        Ok(Self(Arc::new(Shared { linker, cache: cache_folder.and_then(Cache::open) })))
    }

    /// One of the plugins that come with clickhost, by its dialect's name.
    pub fn builtin(&self, name: &str) -> Result<Plugin> {
        self.load(&format!("the built-in {name}"), catalog::builtin(name)?)
    }

    /// Loads a component from a `.wasm` or `.wat` file.
    pub fn load_file(&self, path: impl AsRef<Path>) -> Result<Plugin> {
        let path = path.as_ref();
        self.load(
            &path.display().to_string(),
            &limits::read_at_most(path, limits::PLUGIN_BYTES, "a plugin")?,
        )
    }

    /// Loads a component from its binary or text form. `origin` names it in messages.
    pub fn load(&self, origin: &str, bytes: &[u8]) -> Result<Plugin> {
        let invalid = |cause: String| Status::PluginFault.because(format!("{origin} {cause}"));
        if bytes.len() > limits::PLUGIN_BYTES {
            return Err(Status::Limit.because(format!(
                "{origin} is larger than the {} that a plugin may be",
                limits::size(limits::PLUGIN_BYTES)
            )));
        }
        let digest = blake3::hash(bytes);
        let (engine, cache) = (self.engine(), self.0.cache.as_ref());
        let linked = match cache.and_then(|cache| cache.load(engine, digest)) {
            Some(component) => self.link(&component).map_err(invalid)?,
            None => {
                let (component, code) = compiler::compile(engine, origin, bytes)?;
                let linked = self.link(&component).map_err(invalid)?;
                cache.inspect(|cache| cache.store(engine, &code, digest));
                linked
            }
        };
        Ok(Plugin { runtime: self.clone(), linked, origin: origin.into(), digest })
    }

    pub(crate) fn engine(&self) -> &Engine {
        self.0.linker.engine()
    }

    pub(crate) fn cache_folder(&self) -> Option<&Path> {
        self.0.cache.as_ref().map(|cache| cache.folder.as_path())
    }

    fn link(&self, component: &Component) -> Result<PluginPre<Imports>, String> {
        let is_offered = |name: &str| {
            name.strip_prefix(PACKAGE)
                .and_then(|rest| rest.split_once("@1."))
                .is_some_and(|(interface, _)| INTERFACES.contains(&interface))
        };
        if let Some((name, _)) =
            component.component_type().imports(self.engine()).find(|(name, _)| !is_offered(name))
        {
            return Err(format!("imports `{name}`, which clickhost does not offer"));
        }
        let linked = self
            .0
            .linker
            .instantiate_pre(component)
            .map_err(|error| format!("imports what clickhost does not offer: {error:#}"))?;
        PluginPre::new(linked).map_err(|error| format!("is not a clickhost plugin: {error:#}"))
    }
}
