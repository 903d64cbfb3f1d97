//! From source text to a program.

mod blocks;
mod commands;
mod flow;
mod keywords;
mod parameters;
mod set;
mod shortcuts;
mod typos;
mod unit;
mod unsupported;

use std::{
    collections::{BTreeMap, HashSet},
    rc::Rc,
};

use clickhost_sdk::{Diagnostic, Grant, Location, Report, Script, did_you_mean, read_text};
pub use unit::UnitCompiler;

use crate::{
    color::RangeKind,
    program::{PROCEDURE_SCRIPT, Program, SCRIPT_COUNT},
    recording::Recording,
    syntax::quote,
};

const DEFAULT_LINE_DELAY_MS: u32 = 100;
const MOST_BYTES: usize = 32 << 20;
const MOST_FILES: usize = 1000;
/// Further references go unchecked until they run, unless they name a file.
const MOST_REFERENCES: usize = 100_000;
/// See [`Size::items`](crate::program::Size::items).
const MOST_ITEMS: usize = 1_000_000;

/// Something that a line says about other files, to be followed up once it has been compiled.
enum Reference {
    Script {
        number: Option<usize>,
        file: String,
    },
    Macro(String),
    /// A `load_script` whose file is known only at run time.
    UnknownScript,
    /// A call of a procedure that the line's own file lacks.
    Procedure(String),
    ScriptNumber(i64),
    /// The first use of a variable as a number.
    Read(u32),
}

/// What units leave for the program as a whole.
#[derive(Default)]
struct Links {
    references: Vec<(Reference, Location)>,
    assigned: Slots,
    read: Slots,
    /// The programs that `exec` names.
    programs: HashSet<String>,
}

/// A set of variables.
#[derive(Default)]
struct Slots(Vec<bool>);

impl Slots {
    fn contains(&self, slot: u32) -> bool {
        self.0.get(slot as usize) == Some(&true)
    }

    /// Gives whether the slot is new to the set.
    fn insert(&mut self, slot: u32) -> bool {
        self.0.resize(self.0.len().max(slot as usize + 1), false);
        !std::mem::replace(&mut self.0[slot as usize], true)
    }
}

pub fn program(script: &Script, report: &mut Report) -> Program {
    let mut program = Program { numbered: vec![(0, 0)], ..Program::default() };
    let files = apply_settings(script, &mut program, report);
    let mut linker = Linker::new(&mut program, report);
    linker.add_unit("", &script.text);
    for (number, file) in files {
        linker.report.need(Grant::Files, Location::new("", 0, 0));
        match linker.script(file) {
            Ok(unit) => linker.program.numbered.push((number, unit)),
            Err(cause) => {
                linker.report.push(Diagnostic::usage(format!("script.{number}: {cause}")))
            }
        }
    }
    let loaded = linker.follow_references();
    linker.check_references(loaded);
    program
}

/// The unit of a script, which is compiled now if no line named its file literally.
pub fn load_script(
    program: &mut Rc<Program>,
    file: &str,
    at: Location,
) -> Result<usize, Diagnostic> {
    if program.unit_of(file).is_none() {
        extend(program, Reference::Script { number: None, file: file.into() }, at.clone())?;
    }
    program.unit_of(file).ok_or_else(|| Diagnostic::error(at, "the script was not loaded"))
}

/// Reads a macro now, if no line named its file literally.
pub fn load_macro(program: &mut Rc<Program>, file: &str, at: Location) -> Result<(), Diagnostic> {
    if program.recordings.contains_key(file) {
        return Ok(());
    }
    extend(program, Reference::Macro(file.into()), at)
}

fn extend(program: &mut Rc<Program>, wanted: Reference, at: Location) -> Result<(), Diagnostic> {
    let mut report = Report::default();
    let mut linker = Linker::new(Rc::make_mut(program), &mut report);
    linker.links.references.push((wanted, at));
    linker.follow_references();
    report.first_error().cloned().map_or(Ok(()), Err)
}

/// Applies the plain settings, and gives the files of the numbered scripts.
fn apply_settings<'a>(
    script: &'a Script,
    program: &mut Program,
    report: &mut Report,
) -> BTreeMap<usize, &'a str> {
    let mut line_delay = DEFAULT_LINE_DELAY_MS;
    let mut files = BTreeMap::new();
    for (key, value) in &script.settings {
        let number = key.strip_prefix("script.").and_then(|number| number.parse().ok());
        let mut refuse = |rule| report.push(Diagnostic::usage(format!("{key}={value}: {rule}")));
        match (key.as_str(), value.as_str(), number) {
            ("linedelay", ..) => match value.parse() {
                Ok(milliseconds) => line_delay = milliseconds,
                Err(_) => refuse("the delay is a whole number of milliseconds"),
            },
            ("color-range", "number", _) => program.color_range = Some(RangeKind::Number),
            ("color-range", "channels", _) => program.color_range = Some(RangeKind::Channels),
            ("color-range", ..) => refuse("the choices are `number` and `channels`"),
            (_, "", Some(_)) => refuse("the file's name is missing"),
            (_, file, Some(number @ 1..SCRIPT_COUNT)) => _ = files.insert(number, file),
            _ => refuse("further scripts are numbered from 1 to 99"),
        }
    }
    program.line_delay = u64::from(line_delay) * 1000;
    files
}

/// Brings files into a program.
struct Linker<'a> {
    program: &'a mut Program,
    report: &'a mut Report,
    links: Links,
}

/// Units, and the numbers that they are loaded as where those are literal.
type Loaded = Vec<(Option<usize>, usize)>;

impl<'a> Linker<'a> {
    fn new(program: &'a mut Program, report: &'a mut Report) -> Self {
        Self { program, report, links: Links::default() }
    }

    fn add_unit(&mut self, file: &str, text: &str) -> usize {
        let links = std::mem::take(&mut self.links);
        let (unit, links) = UnitCompiler::new(file, text, self.program, self.report).compile(links);
        self.links = links;
        self.program.size.bytes += text.len();
        self.program.units.push(Rc::new(unit));
        self.program.units.len() - 1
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

    fn script(&mut self, file: &str) -> Result<usize, String> {
        match self.program.unit_of(file) {
            Some(unit) => Ok(unit),
            None => self.read(file).map(|text| self.add_unit(file, &text)),
        }
    }

    fn recording(&mut self, file: &str, at: &Location) -> Result<(), Diagnostic> {
        if !self.program.recordings.contains_key(file) {
            let text = self.read(file).map_err(|cause| Diagnostic::error(at.clone(), cause))?;
            self.program.size.bytes += text.len();
            let recording = Recording::parse(file, &text)?;
            self.program.size.items += recording.inputs.len();
            self.program.recordings.insert(file.into(), Rc::new(recording));
        }
        for grant in &self.program.recordings[file].grants {
            self.report.need(grant.clone(), at.clone());
        }
        Ok(())
    }

    /// Loads every literally named file, and those that they name in turn.
    fn follow_references(&mut self) -> Loaded {
        let mut loaded: Loaded =
            self.program.numbered.iter().map(|(number, unit)| (Some(*number), *unit)).collect();
        let mut tried_in_vain = HashSet::new();
        let mut next = 0;
        while let Some((reference, at)) = self.links.references.get(next) {
            next += 1;
            let (file, script) = match reference {
                Reference::Script { number, file } => (file.clone(), Some(*number)),
                Reference::Macro(file) => (file.clone(), None),
                _ => continue,
            };
            if tried_in_vain.contains(&file) || tried_in_vain.len() >= MOST_FILES {
                continue;
            }
            let at = at.clone();
            let outcome = match script {
                Some(number) => (self.script(&file).map(|unit| loaded.push((number, unit))))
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

    /// Reports procedures, scripts and variables that no file provides.
    fn check_references(self, mut loaded: Loaded) {
        let Self { program, report, links } = self;
        if links.references.iter().any(|(other, _)| matches!(other, Reference::UnknownScript)) {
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
        let mut suggestions = typos::Suggestions::default();
        for (reference, at) in links.references {
            match reference {
                Reference::Procedure(name) if !shared.contains(name.as_str()) => {
                    let known = program.units.iter().flat_map(|unit| unit.procedures.keys());
                    let mut help =
                        suggestions.help(|| did_you_mean(&name, known.map(|name| &**name)));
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
                Reference::Read(slot) if !links.assigned.contains(slot) => {
                    let name = program.names.name(slot);
                    let known = (0..).zip(program.names.iter());
                    let known = known.filter(|(slot, _)| links.assigned.contains(*slot));
                    let help = suggestions.help(|| did_you_mean(name, known.map(|(_, name)| name)));
                    let message = format!("no line sets {}", quote(name));
                    report.push(Diagnostic::warning(at, message).with_help(help));
                }
                _ => {}
            }
        }
    }
}
