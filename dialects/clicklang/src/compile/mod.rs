//! From the text of mods to a program.

mod commands;
mod file;
mod operands;
mod symbols;
mod typos;

use clickhost_sdk::{Diagnostic, FileError, Grant, Location, Report, Script, Severity, read_text};

use self::typos::Typos;
pub use self::{commands::parse_line, symbols::Symbols};
use crate::program::{Mod, Program};

pub const MOD_EXTENSION: &str = ".cttm";
const FUNC_EXTENSION: &str = ".cttf";
const MOST_FILES: usize = 1000;
const MOST_SOURCE_BYTES: usize = 32 << 20;

pub fn compile(script: &Script, report: &mut Report) -> Program {
    report.need(Grant::Stage, Location::new("", 0, 0));
    let mut compiler = Compiler {
        report,
        program: Program::default(),
        symbols: Symbols::new(),
        typos: Typos::default(),
        pending: Vec::new(),
        source_bytes: script.text.len(),
        is_full: false,
    };
    compiler.compile_mod(&script.name, "", script.text.clone());
    for argument in &script.arguments {
        compiler.compile_argument(argument);
    }
    Program { values: compiler.symbols.into_values(), ..compiler.program }
}

pub fn has_extension(name: &str, extension: &str) -> bool {
    let start = name.len().saturating_sub(extension.len());
    name.get(start..).is_some_and(|end| end.eq_ignore_ascii_case(extension))
}

struct Compiler<'a> {
    report: &'a mut Report,
    program: Program,
    symbols: Symbols,
    typos: Typos,
    /// The path and text of each file of the current mod, in the order in which they are compiled.
    pending: Vec<(String, String)>,
    source_bytes: usize,
    /// A limit was passed or no more errors would be shown, so the remaining lines are left out.
    is_full: bool,
}

impl Compiler<'_> {
    fn compile_argument(&mut self, argument: &str) {
        let nowhere = Location::new("", 0, 0);
        if !has_extension(argument, MOD_EXTENSION) {
            let message = format!("the argument `{argument}` is ignored: it is no .cttm file");
            return self.report.push(Diagnostic::warning(nowhere, message));
        }
        self.report.need(Grant::Files, nowhere.clone());
        // A shell completes paths from the working folder, which a plugin does not know.
        let mut first_error = None;
        for path in shorter_paths(argument) {
            match self.read_source(path) {
                Ok(text) => {
                    if path != argument {
                        let message = format!("loading {path} in the root folder for {argument}");
                        let help = "name further mods from the root folder, as `func` does";
                        self.report.push(Diagnostic::warning(nowhere, message).with_help(help));
                    }
                    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
                    return self.compile_mod(name, path, text);
                }
                Err(error) => {
                    let may_be_elsewhere = matches!(error, FileError::Missing(_));
                    first_error.get_or_insert(error);
                    if !may_be_elsewhere {
                        break;
                    }
                }
            }
        }
        let message = first_error.as_ref().map_or(argument, FileError::message);
        let help = "further mods must lie beneath the root folder, which `--root` sets";
        self.report.push(Diagnostic::usage(message).with_help(help));
    }

    fn compile_mod(&mut self, name: &str, path: &str, text: String) {
        let first_file = self.first_file();
        self.pending = vec![(path.into(), text)];
        let update = self.compile_file(0);
        let mut index = 1;
        while index < self.pending.len() {
            self.compile_file(index);
            index += 1;
        }
        self.warn_of_unset_variables();
        self.pending.clear();
        self.typos.report(&self.symbols, self.report);
        self.program.mods.push(Mod {
            name: name.into(),
            files: first_file..self.program.files.len(),
            update,
            variables: self.symbols.take_variables(),
        });
    }

    /// The entry that [`Program::files`] will have for a `func` file of the current mod.
    fn request_func(&mut self, name: &str) -> Result<u32, String> {
        let extension = if has_extension(name, FUNC_EXTENSION) { "" } else { FUNC_EXTENSION };
        let path = format!("{name}{extension}");
        let index = match self.pending.iter().position(|(other, _)| *other == path) {
            Some(index) => index,
            None => {
                let text = self.read_source(&path).map_err(|error| error.message().to_owned())?;
                self.pending.push((path, text));
                self.pending.len() - 1
            }
        };
        Ok((self.first_file() + index) as u32)
    }

    fn first_file(&self) -> usize {
        self.program.mods.last().map_or(0, |previous| previous.files.end)
    }

    fn read_source(&mut self, path: &str) -> Result<String, FileError> {
        let too_much = |what: String| FileError::Unusable(format!("{path} would make over {what}"));
        if self.first_file() + self.pending.len() >= MOST_FILES {
            return Err(too_much(format!("{MOST_FILES} mods and `func` files")));
        }
        if self.source_bytes <= MOST_SOURCE_BYTES {
            let text = read_text(path)?;
            self.source_bytes += text.len();
            if self.source_bytes <= MOST_SOURCE_BYTES {
                return Ok(text);
            }
        }
        Err(too_much(format!("{} MiB of source text", MOST_SOURCE_BYTES >> 20)))
    }

    fn warn_of_unset_variables(&mut self) {
        let known: Vec<_> = self.symbols.known_names().collect();
        for (name, variable) in self.symbols.variables() {
            if self.is_full || self.report.is_full(Severity::Warning) {
                break;
            }
            if let Some(place) = variable.first_read.filter(|_| !variable.is_assigned) {
                let at = Location::new(&self.pending[place.file].0, place.line, place.column);
                let warning = Diagnostic::warning(at, format!("`{name}` is never set, so it is 0"));
                let help = self.report.suggest(name, known.iter().copied());
                self.report.push(warning.with_help(help));
            }
        }
    }
}

/// A path, then the same without each leading folder in turn.
fn shorter_paths(path: &str) -> impl Iterator<Item = &str> {
    let is_absolute = path.starts_with(['/', '\\']) || path.get(1..2) == Some(":");
    let tails = path.match_indices(['/', '\\']).map(|(offset, _)| &path[offset + 1..]);
    // Asking for a hidden folder would have the whole run refused.
    let tails = tails.filter(|tail| !tail.split(['/', '\\']).any(|part| part.starts_with('.')));
    (!is_absolute).then_some(path).into_iter().chain(tails)
}
