//! From source text to a program.

mod blocks;
mod builtins;
mod flow;
mod keywords;
mod linker;
mod lua;
mod parameters;
mod set;
mod settings;
mod shortcuts;
mod signs;
mod survey;
mod typos;
mod unit;

use std::rc::Rc;

use clickhost_sdk::{Diagnostic, Grant, Location, Report, Script, script_folder};
use linker::Linker;
pub use lua::Lua;
pub use signs::first_sign;
pub use unit::UnitCompiler;

use crate::{
    layout::Layout,
    program::{Program, Unit},
    reference::Reference,
    version::Version,
};

/// Further references go unchecked until they run, unless they name a file.
const MOST_REFERENCES: usize = 100_000;
/// See [`Size::items`](crate::program::Size::items).
pub const MOST_ITEMS: usize = 1_000_000;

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
    let mut program = Program {
        numbered: vec![(0, 0)],
        name: script.name.clone(),
        layout: Layout::new(&script_folder()),
        ..Program::default()
    };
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
    linker.check_files();
    linker.check_references(loaded);
    program
}

/// The unit of a script, which is compiled now if no line named its file literally.
pub fn load_script(
    program: &mut Rc<Program>,
    file: &str,
    at: Location,
) -> Result<usize, Diagnostic> {
    let file = linker::find_source(program, file);
    if program.unit_of(&file).is_none() {
        extend(program, Reference::Script { number: None, file: file.clone() }, at.clone())?;
    }
    program.unit_of(&file).ok_or_else(|| Diagnostic::error(at, "the script was not loaded"))
}

/// Compiles one line that a running script has put together. Its statement is the unit's first.
pub fn line(
    program: &mut Rc<Program>,
    text: &str,
    version: Version,
    at: Location,
) -> Result<Unit, Diagnostic> {
    let (program, mut report) = (Rc::make_mut(program), Report::default());
    let (size, names) = (program.size, program.names.len());
    let unit = UnitCompiler::new("", text, version, program, &mut report).compile_alone();
    // Of all that it added, only the names stay.
    program.size = size;
    program.size.items += program.names.len() - names;
    match report.first_error() {
        Some(error) => Err(Diagnostic { at, ..error.clone() }),
        None => Ok(unit),
    }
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
