//! Compiles one file, turning counts of lines into jumps.

use std::{cmp::Reverse, collections::BTreeMap};

use clickhost_sdk::{Diagnostic, Grant, Location, Severity, numbered_lines};

use super::{
    Compiler,
    commands::{Block, Parsed, Statement, parse_line},
    symbols::Place,
};
use crate::program::{Action, File, Instruction, Placement};

const MOST_STATEMENTS: usize = 1_000_000;
const MOST_SLOTS: usize = 250_000;

impl Compiler<'_> {
    /// Compiles one of the pending files, and returns the instruction that starts its frames.
    pub(super) fn compile_file(&mut self, index: usize) -> usize {
        let (path, text) = &mut self.pending[index];
        let (path, text) = (path.clone(), std::mem::take(text));
        let start = self.program.instructions.len();
        let mut file = FileCompiler {
            compiler: self,
            path,
            index,
            line: 0,
            blocks: BTreeMap::new(),
            loop_ends: Vec::new(),
            gotos: Vec::new(),
            update: None,
        };
        for (line, text) in numbered_lines(&text) {
            file.line = line;
            file.compile_line(text);
            file.close_blocks(line);
        }
        file.line += 1;
        file.end_section("the file ends");
        file.finish(start)
    }
}

struct FileCompiler<'c, 'r> {
    compiler: &'c mut Compiler<'r>,
    path: String,
    index: usize,
    line: u32,
    /// The open blocks, by last line and first instruction: the order in which they close.
    blocks: BTreeMap<(u32, Reverse<usize>), Block>,
    /// The last line of each open `while`, outermost first.
    loop_ends: Vec<u32>,
    /// The instruction, column and target line of each `goto`.
    gotos: Vec<(usize, u32, f64)>,
    update: Option<usize>,
}

impl FileCompiler<'_, '_> {
    fn compile_line(&mut self, text: &str) {
        self.compiler.is_full |= self.compiler.report.is_full(Severity::Error);
        if self.compiler.is_full {
            return;
        }
        self.compiler.symbols.place = Place { file: self.index, line: self.line, column: 0 };
        match parse_line(text, &mut self.compiler.symbols) {
            None => self.compiler.typos.inspect(text, &self.path, self.line),
            Some(Ok(parsed)) => self.compile_statement(parsed),
            Some(Err(mistake)) => {
                let error = Diagnostic::error(self.at(mistake.column), mistake.message);
                self.compiler.report.push(error.with_help(mistake.help));
            }
        }
        let excess = if self.next_index() > MOST_STATEMENTS {
            format!("{MOST_STATEMENTS} statements")
        } else if self.compiler.symbols.slot_count() > MOST_SLOTS {
            format!("{MOST_SLOTS} different variables and numbers")
        } else {
            return;
        };
        self.compiler.is_full = true;
        self.error(0, format!("the mods have more than {excess}"));
    }

    fn compile_statement(&mut self, Parsed { statement, column, surplus }: Parsed) {
        if let Some(column) = surplus {
            let warning = Diagnostic::warning(self.at(column), "the rest of this line is ignored");
            self.compiler.report.push(warning.with_help("a remark can start with `//`"));
        }
        match statement {
            Statement::Compute(instruction) => self.emit(instruction),
            Statement::Act(action) => {
                self.prepare(&action);
                self.emit(Instruction::Act(self.compiler.program.actions.len() as u32));
                self.compiler.program.actions.push(action);
            }
            Statement::Block(block) => self.open_block(block),
            Statement::Goto(line) => {
                self.gotos.push((self.next_index(), column, line));
                self.emit(Instruction::Jump(0));
            }
            Statement::Func(name) => {
                self.compiler.report.need(Grant::Files, self.at(0));
                match self.compiler.request_func(name) {
                    Ok(file) => self.emit(Instruction::Call(file)),
                    Err(message) => self.error(column, message),
                }
            }
            Statement::Update if self.index > 0 => {
                self.warn(self.line, "`[Update]` does nothing in a `func` file".into());
            }
            Statement::Update if self.update.is_some() => {
                self.warn(self.line, "only the first `[Update]` counts".into());
            }
            Statement::Update => {
                self.end_section("`[Update]` comes");
                self.update = Some(self.next_index());
            }
        }
    }

    /// Notes the grant that an action needs, and decodes its asset.
    fn prepare(&mut self, action: &Action) {
        let assets = &mut self.compiler.program.assets;
        let (grant, loaded) = match action {
            Action::Save { .. } | Action::Load { .. } => (Grant::Storage, Ok(())),
            Action::PlaySound(file) => (Grant::Files, assets.load_sound(file)),
            Action::Add(placement) => match &**placement {
                Placement::Box { .. } => return,
                Placement::Picture { file, .. } => (Grant::Files, assets.load_picture(file)),
                Placement::Model { file, .. } => (Grant::Files, assets.load_model(file)),
            },
            _ => return,
        };
        self.compiler.report.need(grant, self.at(0));
        if let Err(message) = loaded {
            self.error(0, message);
        }
    }

    fn open_block(&mut self, block: Block) {
        let mut last = self.line.saturating_add(block.lines);
        if let Some(&loop_end) = self.loop_ends.last().filter(|end| **end < last) {
            self.warn_of_short_block(self.line, block, loop_end, "the enclosing `while` ends");
            last = loop_end;
        }
        if block.repeats {
            if let Some((&(end, _), _)) = self.blocks.first_key_value()
                && end < last
            {
                let message = format!("this loop goes on past line {end}, where its `if` ends");
                self.warn(self.line, message);
            }
            self.loop_ends.push(last);
        }
        self.blocks.insert((last, Reverse(self.next_index())), block);
        self.emit(Instruction::Jump(0));
    }

    /// Closes the blocks that end on or before `line`.
    fn close_blocks(&mut self, line: u32) {
        while let Some(entry) = self.blocks.first_entry().filter(|entry| entry.key().0 <= line) {
            let ((_, Reverse(head)), block) = entry.remove_entry();
            self.close_block(head, block);
        }
    }

    fn close_block(&mut self, head: usize, block: Block) {
        if block.repeats {
            self.loop_ends.pop();
            self.emit(block.condition.jump(true, head as u32 + 1));
        }
        let skip = block.condition.jump(!block.runs_when, self.next_index() as u32);
        self.compiler.program.instructions[head] = skip;
    }

    /// Ends the lines that run once, or the file, and with them every block that reaches further.
    fn end_section(&mut self, why: &str) {
        self.line -= 1;
        let blocks = std::mem::take(&mut self.blocks).into_iter();
        let innermost_first: BTreeMap<_, _> =
            blocks.map(|((_, head), block)| (head, block)).collect();
        for (Reverse(head), block) in innermost_first {
            self.warn_of_short_block(self.compiler.program.lines[head], block, self.line, why);
            self.close_block(head, block);
        }
        self.line += 1;
        self.emit(Instruction::End);
    }

    fn finish(self, start: usize) -> usize {
        let Compiler { program, report, .. } = self.compiler;
        let file = File { path: self.path, code: start..program.instructions.len() };
        for (index, column, line) in self.gotos {
            match program.find_line(&file, line) {
                Ok(target) => program.instructions[index] = Instruction::Jump(target as u32),
                Err(message) => {
                    let at = Location::new(&file.path, program.lines[index], column);
                    report.push(Diagnostic::error(at, message));
                }
            }
        }
        let update = self.update.unwrap_or(file.code.end - 1);
        program.files.push(file);
        update
    }

    fn emit(&mut self, instruction: Instruction) {
        self.compiler.program.instructions.push(instruction);
        self.compiler.program.lines.push(self.line);
    }

    fn next_index(&self) -> usize {
        self.compiler.program.instructions.len()
    }

    fn at(&self, column: u32) -> Location {
        Location::new(&self.path, self.line, column)
    }

    fn error(&mut self, column: u32, message: String) {
        self.compiler.report.push(Diagnostic::error(self.at(column), message));
    }

    fn warn(&mut self, line: u32, message: String) {
        self.compiler.report.push(Diagnostic::warning(Location::new(&self.path, line, 0), message));
    }

    fn warn_of_short_block(&mut self, line: u32, block: Block, last: u32, why: &str) {
        let (covered, wanted) = (last - line, block.lines);
        self.warn(line, format!("this covers {covered} of its {wanted} lines, since {why} first"));
    }
}
