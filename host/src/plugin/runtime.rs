//! From bytes to a plugin.

use std::{
    path::{Path, PathBuf},
    sync::{
        Arc, OnceLock,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use wasmtime::{
    Engine,
    component::{Component, HasSelf, Linker},
};

use super::{
    Plugin,
    cache::Cache,
    catalog, compiler,
    state::{Imports, TICK},
};
use crate::{
    bindings::{self, PluginPre},
    failure::{Result, Status},
    os,
    policy::limits,
};

const NOTICEABLE: Duration = Duration::from_millis(500);

const PACKAGE: &str = "clickhost:plugin/";
const INTERFACES: &[&str] = &[
    "core",
    "mouse",
    "progress",
    "console",
    "user",
    "display",
    "screenshots",
    "changes",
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
    on_slow_compile: OnceLock<fn(&str)>,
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
        os::start_thread(move || {
            while ticked.upgrade().map(|engine| engine.increment_epoch()).is_some() {
                thread::sleep(TICK);
            }
        })?;
        Ok(Self(Arc::new(Shared {
            linker,
            cache: cache_folder.and_then(Cache::open),
            on_slow_compile: OnceLock::new(),
        })))
    }

    /// One of the plugins that come with clickhost, by its dialect's name.
    pub fn builtin(&self, name: &str) -> Result<Plugin> {
        let (builtin, origin) = (catalog::builtin(name)?, format!("the built-in {name}"));
        let ready = (builtin.precompiled.load(self.engine()))
            .and_then(|(component, digest)| Some((self.link(&component).ok()?, digest)));
        match ready {
            Some((linked, digest)) => {
                Ok(Plugin { runtime: self.clone(), linked, origin: origin.into(), digest })
            }
            None => self.load(&origin, builtin.component),
        }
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
                let (component, code) =
                    self.telling_if_slow(origin, || compiler::compile(engine, origin, bytes))?;
                let linked = self.link(&component).map_err(invalid)?;
                cache.inspect(|cache| cache.store(engine, &code, digest));
                linked
            }
        };
        Ok(Plugin { runtime: self.clone(), linked, origin: origin.into(), digest })
    }

    /// Has `tell` called with a plugin's origin once compiling it has taken long enough to be noticed.
    pub(crate) fn on_slow_compile(&self, tell: fn(&str)) {
        let _ = self.0.on_slow_compile.set(tell);
    }

    fn telling_if_slow<T>(&self, origin: &str, compile: impl FnOnce() -> T) -> T {
        let Some(tell) = self.0.on_slow_compile.get() else { return compile() };
        thread::scope(|scope| {
            let (_compiling, done) = mpsc::channel::<()>();
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                if done.recv_timeout(NOTICEABLE) == Err(RecvTimeoutError::Timeout) {
                    tell(origin);
                }
            });
            compile()
        })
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
