//! From source text to a program.

mod arguments;
mod arity;
mod blocks;
mod clauses;
mod commands;
mod line;
mod lower;
mod options;
mod parser;
mod survey;
mod typos;
mod variables;

use clickhost_sdk::{Diagnostic, FileError, Location, Names, Report, Script, read_text};
pub use line::Line;
pub use parser::Parser;
pub use survey::Survey;

use crate::{
    program::{Command, Compiled, Program, Statement},
    search_path,
};

// These hold for all the scripts of a run together, and keep them within the default memory limit.
const MOST_SCRIPTS: usize = 256;
const MOST_SUB_SCRIPT_BYTES: usize = 32 << 20;
const MOST_STATEMENTS: usize = 1_000_000;
const MOST_WORDS: usize = 2_000_000;
const MOST_VARIABLES: usize = 100_000;

/// What the scripts of one program share while they are compiled.
struct Shared<'a> {
    report: &'a mut Report,
    /// The paths of the scripts, by number, and the line that first runs each.
    files: Names,
    first_runs: Vec<Location>,
    statements: usize,
    words: usize,
    variables: usize,
}

impl Shared<'_> {
    /// The number of the script at `path`, which is compiled in its turn.
    fn script(&mut self, path: &str, run_at: Location) -> Result<u32, Diagnostic> {
        if self.files.slot(path).is_none() {
            if self.files.len() == MOST_SCRIPTS {
                return Err(too_many(run_at, MOST_SCRIPTS, "scripts"));
            }
            self.first_runs.push(run_at);
        }
        Ok(self.files.intern(path))
    }

    fn exceeded_limit(&self) -> Option<(usize, &'static str)> {
        let counts = [
            (self.statements, MOST_STATEMENTS, "statements"),
            (self.words, MOST_WORDS, "words after their commands"),
            (self.variables, MOST_VARIABLES, "variables"),
        ];
        counts.into_iter().find(|(count, most, _)| count > most).map(|(_, most, what)| (most, what))
    }
}

fn too_many(at: Location, most: usize, what: &str) -> Diagnostic {
    Diagnostic::error(at, format!("a script and those it runs may have at most {most} {what}"))
}

pub fn compile(main: &Script, report: &mut Report) -> Program {
    let mut program = Program { scripts: Vec::new(), arguments: main.arguments.as_slice().into() };
    let mut shared = Shared {
        report,
        files: Names::default(),
        first_runs: vec![Location::new("", 0, 0)],
        statements: 0,
        words: 0,
        variables: 0,
    };
    shared.files.intern("");
    match compile_all(main, &mut shared, &mut program.scripts) {
        Ok(()) => arguments::report_screen_reads(&program.scripts, report),
        Err(limit) => report.push(limit),
    }
    program
}

/// Gives up only at a limit. Other errors are reported, and compiling goes on.
fn compile_all(
    main: &Script,
    shared: &mut Shared,
    scripts: &mut Vec<Compiled>,
) -> Result<(), Diagnostic> {
    scripts.push(compile_file("", &main.text, &main.arguments, shared)?);
    let mut bytes = 0;
    while let Some(run_at) = shared.first_runs.get(scripts.len()).cloned() {
        let name = shared.files.name(scripts.len() as u32).to_owned();
        let (file, text) = search_path::find(&name, read_text).unwrap_or_else(|error| {
            shared.report.push(unreadable(&name, &error, run_at.clone()));
            (name, String::new())
        });
        bytes += text.len();
        if bytes > MOST_SUB_SCRIPT_BYTES {
            return Err(too_many(run_at, MOST_SUB_SCRIPT_BYTES, "bytes of sub-scripts"));
        }
        scripts.push(compile_file(&file, &text, &[], shared)?);
    }
    Ok(())
}

fn unreadable(file: &str, error: &FileError, run_at: Location) -> Diagnostic {
    let help = if file.ends_with(".txt.txt") {
        "`run` adds .txt itself, and looks beneath the root folder, which --root sets"
    } else {
        "`run` looks beneath the root folder, which is the main script's unless --root names another"
    };
    Diagnostic::error(run_at, error.message()).with_help(help)
}

fn compile_file(
    file: &str,
    text: &str,
    arguments: &[String],
    shared: &mut Shared,
) -> Result<Compiled, Diagnostic> {
    let survey = Survey::of(text);
    shared.variables += survey.variables.len();
    let mut statements = Vec::with_capacity(survey.statements + 1);
    let mut blocks = blocks::Blocks::new(file);
    let mut typos = typos::Typos::new(file, &survey);
    let mut inputs = Names::default();
    for line in line::lines(text) {
        if !line.is_statement() {
            typos.check(line, shared.report);
            continue;
        }
        shared.statements += 1;
        if let Some((most, what)) = shared.exceeded_limit() {
            return Err(too_many(Location::new(file, line.number, 0), most, what));
        }
        let context = parser::Context { file, arguments, inputs: &mut inputs, shared };
        let command = Parser::compile(&survey, line, context);
        statements.push(Statement { line: line.number, command });
        blocks.link(line, &mut statements, shared.report);
    }
    blocks.finish(shared.report);
    let line = statements.last().map_or(1, |last| last.line + 1);
    statements.push(Statement { line, command: Command::Return });
    // A script with errors never runs, and may have blocks that lead nowhere.
    if shared.report.has_errors() {
        statements = vec![Statement { line, command: Command::Return }];
    }
    let code = lower::lower(&statements, &survey);
    Ok(Compiled { file: file.into(), statements, variables: survey.variables, inputs, code })
}
