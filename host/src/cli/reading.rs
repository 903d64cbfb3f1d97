//! From the command line's words to a script and its plugin.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    sync::LazyLock,
};

use super::{args::Reading, terminal};
use crate::{
    bindings::Severity,
    data::{folders, script::Script},
    failure::Result,
    plugin::{Plugin, Runtime, catalog, detection},
    session::{Checked, Options},
};

const MOST_MISTAKES_IN_A_TIE: usize = 3;

/// A plugin, and how it was arrived at.
pub struct Choice {
    pub plugin: Plugin,
    /// The file that `--watch` would follow.
    pub file: Option<PathBuf>,
    /// Its name, if detection chose it.
    pub detected: Option<String>,
}

/// Never dropped, so that its thread is not ending as the process exits, which can crash Wine.
pub fn runtime() -> Result<Runtime> {
    static RUNTIME: LazyLock<Result<Runtime>> = LazyLock::new(|| {
        let runtime = Runtime::new(folders::cache())?;
        if io::stderr().is_terminal() {
            runtime.on_slow_compile(|origin| {
                terminal::remark("note", &format!("compiling {origin}, which is done only once"))
            });
        }
        Ok(runtime)
    });
    RUNTIME.clone()
}

/// A file, or else the built-in that a bare `NAME` or `NAME.wasm` stands for.
pub fn load_plugin(runtime: &Runtime, file: &Path) -> Result<Plugin> {
    let name = file.to_str().map(|name| name.strip_suffix(".wasm").unwrap_or(name));
    match name
        .filter(|name| catalog::builtin(name).is_ok() && !file.is_file() && !file.is_symlink())
    {
        Some(name) => runtime.builtin(name),
        None => runtime.load_file(file),
    }
}

impl Reading {
    pub fn open(&self, path: &Path) -> Result<Script> {
        let mut script = Script::open(path, self.encoding.as_deref())?;
        script.settings.clone_from(&self.set);
        script.root = self.root.clone().or(script.root);
        Ok(script)
    }

    pub fn choose(&self, runtime: &Runtime, script: &Script) -> Result<Choice> {
        match (&self.plugin, &self.dialect) {
            (Some(file), _) => Ok(Choice {
                plugin: load_plugin(runtime, file)?,
                file: Some(file.clone()),
                detected: None,
            }),
            (None, Some(name)) => {
                let entry = catalog::named(name)?;
                Ok(Choice { plugin: entry.load(runtime)?, file: entry.file, detected: None })
            }
            (None, None) => {
                let skipped = |failure: crate::failure::Failure| {
                    terminal::remark(
                        "warning",
                        &format!("a plugin was left out of detection: {}", failure.message),
                    )
                };
                let (entry, plugin) =
                    detection::detect(runtime, script, skipped, |(entry, plugin)| {
                        self.show_mistakes(&entry.name, plugin, script)
                    })?;
                Ok(Choice { plugin, file: entry.file, detected: Some(entry.name) })
            }
        }
    }

    /// A tie often comes of a typo in the one line that would have settled it.
    fn show_mistakes(&self, dialect: &str, plugin: &Plugin, script: &Script) {
        let mut script = script.clone();
        script.settings.clear();
        let Ok(checked) = Checked::new(plugin, script, &self.options()) else { return };
        let mistakes =
            checked.diagnostics().iter().filter(|found| found.severity != Severity::Note);
        let mut quoter = checked.sources.quoter(terminal::stderr_paint());
        for mut found in mistakes.take(MOST_MISTAKES_IN_A_TIE).cloned() {
            found.message = format!("as {dialect}: {}", found.message);
            terminal::say(&quoter.diagnostic(&found));
        }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.limits.memory = self.max_memory;
        options
    }
}
