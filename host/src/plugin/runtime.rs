//! From bytes to a plugin.

use std::{
    borrow::Cow,
    path::{Path, PathBuf},
    sync::Arc,
    thread,
    time::Duration,
};

use wasmtime::{
    Config, Engine,
    component::{Component, HasSelf, Linker},
};

use super::{Plugin, cache::Cache, catalog, imports::Imports, memory};
use crate::{
    bindings::{
        PluginPre, {self},
    },
    failure::{Result, Status},
    os,
    policy::limits,
};

/// How often a computing plugin is interrupted to see if it is overdue. A stop does not wait for this.
pub(super) const TICK: Duration = Duration::from_millis(50);

const PACKAGE: &str = "clickhost:plugin/";
const INTERFACES: [&str; 16] = [
    "core",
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
        let mut config = Config::new();
        config
            .epoch_interruption(true)
            .max_wasm_stack(limits::STACK_BYTES)
            .wasm_backtrace_max_frames(None);
        // Nothing here reads these tables, and every start would load them from the cache.
        config.generate_address_map(false).native_unwind_info(os::NEEDS_UNWIND_TABLES);
        if os::is_constrained() {
            // Each memory would reserve over 4 GiB, to spare its code the checks of bounds, and start as a file.
            config
                .memory_reservation(0)
                .memory_guard_size(1 << 16)
                .memory_reservation_for_growth(16 << 20)
                .memory_init_cow(false);
        }
        let engine = Engine::new(&config).map_err(unusable)?;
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
        let cached = self.0.cache.as_ref().and_then(|cache| cache.load(self.engine(), digest));
        let is_new = cached.is_none();
        let component = cached.map_or_else(|| self.compile(origin, bytes), Ok)?;
        let linked = self.link(&component).map_err(invalid)?;
        if let Some(cache) = self.0.cache.as_ref().filter(|_| is_new) {
            cache.store(&component, digest);
        }
        Ok(Plugin { runtime: self.clone(), linked, origin: origin.into(), digest })
    }

    pub(crate) fn engine(&self) -> &Engine {
        self.0.linker.engine()
    }

    pub(crate) fn cache_folder(&self) -> Option<&Path> {
        self.0.cache.as_ref().map(|cache| cache.folder.as_path())
    }

    fn compile(&self, origin: &str, bytes: &[u8]) -> Result<Component> {
        let invalid = |cause: String| Status::PluginFault.because(format!("{origin} {cause}"));
        Component::from_binary(self.engine(), &binary_form(bytes).map_err(invalid)?).map_err(
            |error| {
                memory::system_refusal(&error).unwrap_or_else(|| {
                    invalid(format!(
                        "is not a valid WebAssembly component: {}",
                        first_line(&error.root_cause().to_string())
                    ))
                })
            },
        )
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

/// Only WebAssembly gets through, so precompiled machine code can never pass for a plugin.
fn binary_form(bytes: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    let binary =
        if bytes.starts_with(b"\0asm") {
            bytes.into()
        } else if bytes.is_empty() {
            return Err("is empty, and so not a WebAssembly component".into());
        } else if Engine::detect_precompiled(bytes).is_some() {
            return Err("is precompiled machine code, not a WebAssembly component".into());
        } else {
            let text = crate::text::encoding::decode(bytes, None)
                .map(|decoded| decoded.text)
                .unwrap_or_default();
            if !text.trim_start().starts_with(['(', ';']) {
                return Err("is not a WebAssembly component".into());
            }
            Cow::Owned(wat::parse_str(&text).map_err(|error| {
                format!("is not valid WebAssembly text: {}", text_error(&error))
            })?)
        };
    if binary.starts_with(b"\0asm\x01\0\0\0") {
        return Err("is a core WebAssembly module, not a component; `wasm-tools component new` makes one of it".into());
    }
    Ok(binary)
}

/// The cause and the position from the parser's several lines.
fn text_error(error: &wat::Error) -> String {
    let text = error.to_string();
    let position = text
        .split_once("<anon>:")
        .map(|(_, rest)| format!(" (line and column {})", first_line(rest)));
    format!("{}{}", first_line(&text), position.unwrap_or_default())
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}
