//! The files of a program, and what they say about each other.

use std::{collections::HashSet, rc::Rc};

use clickhost_sdk::{
    Diagnostic, Location, Report, inspect_file, out_of_reach, playback::Recording, quote, read_text,
};

use super::{Links, Lua, MOST_ITEMS, UnitCompiler, first_sign};
use crate::{
    layout::Home,
    program::{PROCEDURE_SCRIPT, Program, SCRIPT_COUNT, Unit},
    reference::Reference,
    version::Version,
};

const MOST_BYTES: usize = 32 << 20;
const MOST_FILES: usize = 1000;

/// Brings files into a program.
pub(super) struct Linker<'a> {
    pub program: &'a mut Program,
    pub report: &'a mut Report,
    pub links: Links,
}

/// Units, and the numbers that they are loaded as where those are literal.
type Loaded = Vec<(Option<usize>, usize)>;

impl<'a> Linker<'a> {
    pub fn new(program: &'a mut Program, report: &'a mut Report) -> Self {
        Self { program, report, links: Links::default() }
    }

    pub fn add_unit(&mut self, file: &str, text: &str) -> usize {
        let unit = match Lua::find(text) {
            Some(lua) => {
                self.report.push(lua.error(file));
                Unit { file: file.into(), ..Unit::default() }
            }
            None => self.compile(file, text),
        };
        self.program.size.bytes += text.len();
        self.program.units.push(Rc::new(unit));
        self.program.units.len() - 1
    }

    fn compile(&mut self, file: &str, text: &str) -> Unit {
        let (version, reason) = match self.program.version {
            Some(version) => (version, "--set version says so".into()),
            None => match first_sign(text) {
                Some((line, sign)) => (Version::Two, format!("line {line} has {}", quote(sign))),
                None => (Version::One, "no line has a command or syntax that only 2.x has".into()),
            },
        };
        let links = std::mem::take(&mut self.links);
        let unit;
        (unit, self.links) =
            UnitCompiler::new(file, text, version, self.program, self.report).compile(links);
        let message = format!("read as UOPilot {}, because {reason}", version.name());
        let other = if version == Version::One { 2 } else { 1 };
        let note = Diagnostic::note(Location::new(file, 0, 0), message);
        self.report.push(note.with_help(format!("--set version={other} reads it the other way")));
        unit
    }

    fn read(&self, file: &str) -> Result<String, String> {
        let Program { units, recordings, size, .. } = &*self.program;
        if units.len() + recordings.len() >= MOST_FILES {
            return Err(format!("a run loads at most {MOST_FILES} scripts and macros"));
        }
        let text = read_text(file).map_err(|error| error.message().to_owned())?;
        if size.bytes + text.len() > MOST_BYTES || size.items > MOST_ITEMS {
            return Err(format!("with {file}, the scripts and macros are too large together"));
        }
        Ok(text)
    }

    pub fn script(&mut self, file: &str) -> Result<usize, String> {
        match self.program.unit_of(file) {
            Some(unit) => Ok(unit),
            None => self.read(file).map(|text| self.add_unit(file, &text)),
        }
    }

    fn recording(&mut self, file: &str, at: &Location) -> Result<(), Diagnostic> {
        if !self.program.recordings.contains_key(file) {
            let path = find_source(self.program, file);
            let text = self.read(&path).map_err(|cause| Diagnostic::error(at.clone(), cause))?;
            self.program.size.bytes += text.len();
            let recording = Recording::parse(&path, &text)?;
            recording.warnings(&path).for_each(|warning| self.report.push(warning));
            self.program.size.items += recording.inputs.len();
            self.program.recordings.insert(file.into(), Rc::new(recording));
        }
        for grant in self.program.recordings[file].grants.keys() {
            self.report.need(grant.clone(), at.clone());
        }
        Ok(())
    }

    /// Whether a script with this name is loaded.
    fn has_script(&self, name: &str) -> bool {
        let is_loaded = |unit| self.program.is_named(unit, name);
        (0..self.program.units.len()).any(is_loaded)
    }

    /// Loads every literally named file, and those that they name in turn.
    pub fn follow_references(&mut self) -> Loaded {
        let mut loaded: Loaded =
            self.program.numbered.iter().map(|(number, unit)| (Some(*number), *unit)).collect();
        let mut tried_in_vain = HashSet::new();
        let mut next = 0;
        while let Some((reference, at)) = self.links.references.get(next) {
            next += 1;
            let (file, script) = match reference {
                Reference::Script { number, file } => (file.clone(), Some(*number)),
                Reference::NamedScript { file, is_started: true } if !self.has_script(file) => {
                    (file.clone(), Some(None))
                }
                Reference::Macro(file) => (file.clone(), None),
                _ => continue,
            };
            if tried_in_vain.contains(&file) || tried_in_vain.len() >= MOST_FILES {
                continue;
            }
            let at = at.clone();
            let outcome = match script {
                Some(number) => (self
                    .script(&find_source(self.program, &file))
                    .map(|unit| loaded.push((number, unit))))
                .map_err(|cause| Diagnostic::error(at, cause)),
                None => self.recording(&file, &at),
            };
            if let Err(error) = outcome {
                self.report.push(error);
                tried_in_vain.insert(file);
            }
        }
        loaded
    }

    /// Looks for the pictures and other files that lines name, so that a miss is known before the run.
    pub fn check_files(&mut self) {
        let mut seen = HashSet::new();
        for (reference, at) in &self.links.references {
            let (name, home) = match reference {
                Reference::Picture(name) => (name, Home::Program),
                Reference::Data(name, home) => (name, *home),
                _ => continue,
            };
            let is_new = seen.len() < MOST_FILES && seen.insert(name);
            let is_missing = is_new && find(self.program, name, home).is_none();
            // A script that stores files may have made the picture itself.
            if is_missing
                && matches!(reference, Reference::Picture(_))
                && !self.program.uses_storage
            {
                let warning = Diagnostic::warning(at.clone(), format!("there is no file {name}"));
                self.report.push(warning.with_help("the line gives -4, and the script goes on"));
            }
        }
    }

    /// Reports procedures, scripts and variables that no file provides.
    pub fn check_references(self, mut loaded: Loaded) {
        let Self { program, report, links } = self;
        if links.references.iter().any(|(other, _)| matches!(other, Reference::Unknown)) {
            return;
        }
        loaded.sort_unstable();
        loaded.dedup();
        let units_of = |wanted: usize| {
            let fitting =
                loaded.iter().filter(move |(number, _)| number.unwrap_or(wanted) == wanted);
            fitting.map(|(_, unit)| &program.units[*unit])
        };
        let shared: HashSet<&str> = (units_of(PROCEDURE_SCRIPT))
            .flat_map(|unit| unit.procedures.keys().map(|name| &**name))
            .collect();
        let exists: Vec<bool> = (0..SCRIPT_COUNT).map(|n| units_of(n).next().is_some()).collect();
        for (reference, at) in links.references {
            match reference {
                Reference::Procedure(name) if !shared.contains(name.as_str()) => {
                    let known = program.units.iter().flat_map(|unit| unit.procedures.keys());
                    let mut help = report.suggest(&name, known.map(|name| &**name));
                    if help.is_empty() {
                        help = "shared procedures are loaded with --set script.99=FILE".into();
                    }
                    let message = format!("there is no procedure {}", quote(&name));
                    report.push(Diagnostic::error(at, message).with_help(help));
                }
                Reference::ScriptNumber(number)
                    if usize::try_from(number).ok().and_then(|n| exists.get(n)) != Some(&true) =>
                {
                    let message = format!("there is no script {number}, so this does nothing");
                    let help = format!("load one with --set script.{number}=FILE");
                    report.push(Diagnostic::warning(at, message).with_help(help));
                }
                Reference::NamedScript { file, is_started: false }
                    if !(0..program.units.len()).any(|unit| program.is_named(unit, &file)) =>
                {
                    let message =
                        format!("no script is named {}, so this does nothing", quote(&file));
                    report.push(Diagnostic::warning(at, message));
                }
                Reference::Read(slot) if !links.assigned.contains(slot) => {
                    let name = program.names.name(slot);
                    let known = (0..).zip(program.names.iter());
                    let known = known.filter(|(slot, _)| links.assigned.contains(*slot));
                    let help = report.suggest(name, known.map(|(_, name)| name));
                    let message = format!("no line sets {}", quote(name));
                    report.push(Diagnostic::warning(at, message).with_help(help));
                }
                _ => {}
            }
        }
    }
}

/// The path of a file that exists. For one that does not, the host is told where else it may lie.
fn find(program: &Program, name: &str, home: Home) -> Option<String> {
    let mut candidates = program.layout.candidates(name, home).into_iter();
    let found = candidates.find(|path| inspect_file(path).is_ok());
    if found.is_none() {
        program.layout.beyond_root(name, out_of_reach);
    }
    found
}

/// The path by which to read a script or a macro. That is its name as written, unless only the
/// folder layout leads to it, so that the host's messages and a snapshot speak of that name.
pub fn find_source(program: &Program, name: &str) -> String {
    if program.unit_of(name).is_some() {
        return name.into();
    }
    let found = find(program, name, Home::Root);
    found.filter(|path| *path != name.replace('\\', "/")).unwrap_or_else(|| name.into())
}
