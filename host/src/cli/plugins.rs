//! `clickhost plugins`.

use std::{fs, path::Path};

use super::{args::Plugins, outputs::Kind, reading, terminal};
use crate::{
    data::folders,
    failure::{Failure, Result, Status},
    plugin::catalog,
    policy::limits::Limits,
    text::printable,
};

pub fn plugins(action: Option<Plugins>) -> Result<Status> {
    match action.unwrap_or(Plugins::List) {
        Plugins::List => list()?,
        Plugins::Inspect { file } => inspect(&file)?,
        Plugins::Export { name, file, force } => {
            let plugin = catalog::builtin(&name)?.component;
            Kind::Plugin.require_replaceable(&file, force)?;
            fs::write(&file, plugin).map_err(|error| Failure::unwritable(&file, error))?
        }
    }
    Ok(Status::Finished)
}

fn list() -> Result<()> {
    let runtime = reading::runtime()?;
    for entry in catalog::entries() {
        match entry.load(&runtime).and_then(|plugin| plugin.describe(&Limits::default())) {
            Ok(description) => {
                let source =
                    entry.file.map_or_else(|| "built in".into(), |file| file.display().to_string());
                row(&format!(
                    "{:<11} {:<7} {} ({source})",
                    entry.name,
                    description.version,
                    printable::shorten(&description.summary, 200)
                ));
            }
            Err(failure) => terminal::remark("warning", &failure.message),
        }
    }
    if let Some(folder) = folders::plugins() {
        terminal::remark("note", &format!("your own plugins go in {}", folder.display()));
    }
    Ok(())
}

fn inspect(file: &Path) -> Result<()> {
    let plugin = reading::load_plugin(&reading::runtime()?, file)?;
    let description = plugin.describe(&Limits::default())?;
    row(&format!("{} {}: {}", description.name, description.version, description.summary));
    row(if description.settings.is_empty() { "settings: none" } else { "settings:" });
    description
        .settings
        .iter()
        .for_each(|setting| row(&format!("  {:<14} {}", setting.key, setting.help)));
    let imports = plugin.imports();
    row(if imports.is_empty() {
        "imports: none"
    } else {
        "imports, which are all that it can call:"
    });
    imports.iter().for_each(|(interface, functions)| {
        row(&format!("  {interface:<36} {}", functions.join(", ")))
    });
    Ok(())
}

fn row(text: &str) {
    terminal::print(&(printable::line(text) + "\n"));
}
