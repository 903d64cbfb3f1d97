//! A script that a plugin has compiled and not yet run.

use std::{collections::BTreeMap, sync::Arc};

use super::Options;
use crate::{
    bindings::{Description, Diagnostic, Location, Severity},
    data::{
        files::{Files, WiderRoot},
        script::Script,
        sources::Sources,
    },
    failure::{Failure, Result, Status},
    plugin::{Instance, Plugin},
    policy::{
        grants::{Grant, Grants},
        limits,
        limits::Limits,
    },
    text::printable,
};

/// A compiled script, with its faults and its needs. Making one touches nothing but the files it reads.
pub struct Checked {
    pub(super) instance: Instance,
    pub(crate) sources: Sources,
    description: Description,
    diagnostics: Vec<Diagnostic>,
    needs: BTreeMap<Grant, Vec<Location>>,
    refused_read: Option<Failure>,
    pub(crate) wider_root: Option<WiderRoot>,
}

impl Checked {
    /// Has `plugin` compile `script`. Errors in the script are [`Self::diagnostics`], not an `Err`.
    pub fn new(plugin: &Plugin, script: Script, options: &Options) -> Result<Self> {
        let files = Files::new(&script, &options.grants, options.storage_folder())?;
        let sources = Sources { script: Arc::new(script), files: Arc::new(files) };
        let checked = Self::from_sources(plugin, sources, &options.limits, None)?;
        Ok(Self { wider_root: checked.sources.files.take_wider_root(), ..checked })
    }

    /// As `new`, for a plugin that must be of `dialect` if one is given.
    pub(super) fn from_sources(
        plugin: &Plugin,
        sources: Sources,
        limits: &Limits,
        dialect: Option<&str>,
    ) -> Result<Self> {
        let mut instance = Instance::new(plugin, limits)?;
        let description = instance.describe()?;
        if let Some(dialect) = dialect.filter(|dialect| *dialect != description.name) {
            return Err(Status::PluginFault.because(format!(
                "{} is for the dialect {}, not {dialect}",
                plugin.origin(),
                description.name
            )));
        }
        sources
            .script
            .settings
            .iter()
            .try_for_each(|(key, _)| require_setting(&description, key))?;
        let (mut findings, refused_read) =
            instance.check(&sources.script, sources.files.clone())?;
        if findings.diagnostics.len().max(findings.needs.len()) > limits::FINDINGS {
            let most = printable::grouped(limits::FINDINGS as u64);
            return Err(Status::Limit.because(format!(
                "{} reported more than {most} diagnostics or needs",
                plugin.origin()
            )));
        }
        let mut needs = BTreeMap::<Grant, Vec<Location>>::new();
        for need in findings.needs {
            let unknown = |_| {
                Status::PluginFault.because(format!(
                    "{} asks for a grant that does not exist: `{}`",
                    plugin.origin(),
                    need.grant
                ))
            };
            match need.grant.parse().map_err(unknown)? {
                // In the list that `--allow` takes, such a name would read as several grants.
                Grant::Exec(program) if program.is_empty() || program.contains(',') => findings.diagnostics.push(Diagnostic {
                    severity: Severity::Error,
                    at: need.at,
                    message: format!("`{program}` cannot be allowed as a program, whose name must have no comma and not be empty"),
                    help: String::new(),
                }),
                grant => needs.entry(grant).or_default().push(need.at),
            }
        }
        Ok(Self {
            instance,
            sources,
            description,
            diagnostics: findings.diagnostics,
            needs,
            refused_read,
            wider_root: None,
        })
    }

    /// What the plugin says about itself.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The script's errors, warnings and notes.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The grants that the plugin says the script needs, each with the lines that need it.
    pub fn needs(&self) -> &BTreeMap<Grant, Vec<Location>> {
        &self.needs
    }

    /// Fails with the first error, if the script has any.
    pub fn verdict(&self) -> Result<(), Failure> {
        let first = |severity: Severity| {
            self.diagnostics.iter().find(|found| found.severity == severity).cloned()
        };
        let reported = first(Severity::Usage)
            .map(|found| (Status::Usage, found))
            .or(first(Severity::Error).map(|found| (Status::ScriptError, found)));
        match (&self.refused_read, reported) {
            (Some(refusal), _) => Err(refusal.clone()),
            (None, Some((status, found))) => Err(Failure::from_diagnostic(status, found)),
            (None, None) => Ok(()),
        }
    }

    /// A read that was refused, unless the plugin has passed its message on in a diagnostic.
    pub(crate) fn unreported_refusal(&self) -> Option<&Failure> {
        self.refused_read.as_ref().filter(|refusal| {
            !self.diagnostics.iter().any(|found| {
                found.severity != Severity::Note && found.message.contains(&refusal.message)
            })
        })
    }

    /// A refusal for each needed grant that `grants` lacks, at the first line that needs it.
    pub(crate) fn refusals(&self, grants: &Grants) -> Vec<(Grant, Failure)> {
        let refusal = |(grant, places): (&Grant, &Vec<Location>)| {
            Some((grant.clone(), grants.require(grant).err()?.at(places.first()?.clone())))
        };
        self.needs.iter().filter_map(refusal).collect()
    }

    pub(super) fn require_runnable(&self, grants: &Grants) -> Result<()> {
        self.verdict()?;
        self.refusals(grants).into_iter().next().map_or(Ok(()), |(_, refusal)| Err(refusal))
    }
}

fn require_setting(description: &Description, key: &str) -> Result<()> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let fits = |declared: &str| match declared.strip_suffix('N').filter(|stem| stem.ends_with('.'))
    {
        Some(stem) => key.strip_prefix(stem).is_some_and(is_number),
        None => declared == key,
    };
    let keys: Vec<&str> = description.settings.iter().map(|setting| setting.key.as_str()).collect();
    if keys.iter().any(|declared| fits(declared)) {
        return Ok(());
    }
    let known =
        if keys.is_empty() { "it has none".into() } else { format!("it has {}", keys.join(", ")) };
    Err(Status::Usage
        .because(format!("the dialect {} has no setting `{key}`; {known}", description.name)))
}
