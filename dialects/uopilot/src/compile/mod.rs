//! From source text to a program.

mod blocks;
mod commands;
mod flow;
mod keywords;
mod linker;
mod parameters;
mod set;
mod settings;
mod shortcuts;
mod typos;
mod unit;
mod unsupported;

use std::rc::Rc;

use clickhost_sdk::{Diagnostic, Grant, Location, Report, Script};
use linker::Linker;
pub use unit::UnitCompiler;

use crate::program::Program;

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
    let files = settings::apply(script, &mut program, report);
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
