//! One file, line by line.

use clickhost_sdk::{Diagnostic, Grant, Likeness, Location, Report, Severity, quote};

use super::{
    Links, MOST_ITEMS, MOST_REFERENCES,
    blocks::Blocks,
    keywords::{Flow, Keyword},
    shortcuts,
    typos::Typos,
};
use crate::{
    program::{Action, Program, Span, Statement, Unit},
    reference::Reference,
    syntax::{
        BlockComments, Kind, LONGEST_TEXT, Lexer, Token, first_word, fold, literal, without_comment,
    },
    version::Version,
};

pub(super) type Compiled<T> = Result<T, Diagnostic>;

/// Compiles a file. Every `&'a str` that its methods take is a part of the current line.
pub struct UnitCompiler<'a> {
    pub(super) program: &'a mut Program,
    pub(super) report: &'a mut Report,
    pub(super) unit: Unit,
    pub(super) blocks: Blocks,
    pub(super) links: Links,
    /// The tokens of the last parameters, kept to save allocating them for each line.
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) feed_noted: bool,
    source: &'a str,
    line: &'a str,
    line_number: u32,
    typos: Typos<'a>,
    comments: BlockComments,
}

impl<'a> UnitCompiler<'a> {
    pub fn new(
        file: &str,
        source: &'a str,
        version: Version,
        program: &'a mut Program,
        report: &'a mut Report,
    ) -> Self {
        Self {
            program,
            report,
            unit: Unit { file: file.into(), version, ..Unit::default() },
            blocks: Blocks::default(),
            links: Links::default(),
            tokens: Vec::new(),
            feed_noted: false,
            source,
            line: "",
            line_number: 0,
            typos: Typos::default(),
            comments: BlockComments::default(),
        }
    }

    pub(super) fn compile(mut self, links: Links) -> (Unit, Links) {
        self.links = links;
        // Growing by doubling would need three times the room for a moment.
        let lines = self.source.bytes().filter(|byte| *byte == b'\n').count();
        self.unit.statements.reserve_exact(lines.min(MOST_ITEMS) + 2);
        let mut last_uncommented = 0;
        for line in self.source.lines() {
            if !self.comments.is_open {
                last_uncommented = self.line_number + 1;
            }
            self.line(line);
            if self.program.size.items > MOST_ITEMS {
                let message =
                    format!("there are more than {MOST_ITEMS} commands, labels and names");
                self.report.push(Diagnostic::error(self.whole_line(), message));
                return (Unit { file: self.unit.file, ..Unit::default() }, Links::default());
            }
        }
        if self.comments.is_open {
            let at = Location::new(&self.unit.file, last_uncommented, 0);
            self.report
                .push(Diagnostic::warning(at, "this `(*` has no `*)`, so the rest is a comment"));
        }
        if self.unit.statements.is_empty() && !self.report.has_errors() {
            let at = Location::new(&self.unit.file, 0, 0);
            self.report.push(Diagnostic::warning(at, "the script has no commands"));
        }
        self.push(Action::Restart, self.line_number + 1);
        self.unit.statements.shrink_to_fit();
        self.unit.source = self.source.into();
        self.unit.blocks = std::mem::take(&mut self.blocks.all);
        self.warn_of_unclosed_blocks();
        self.resolve_names();
        self.unit.shortcuts = shortcuts::choose(&self.unit);
        (self.unit, self.links)
    }

    /// Compiles a source that is one command, with no lines around it to form a block with.
    pub(super) fn compile_alone(mut self) -> Unit {
        self.line = self.source;
        let text = without_comment(self.source);
        let action = match Keyword::starting(text) {
            Some((Keyword::Flow(flow), word, _))
                if !matches!(flow, Flow::Jump { .. } | Flow::Call | Flow::Return) =>
            {
                Err(self.error(text, format!("`eval` cannot run {}", quote(word.text))))
            }
            Some((keyword, _, rest)) => self.statement(keyword, rest),
            None if text.is_empty() => Ok(Action::Nothing),
            None => Err(self.error(text, format!("{} is no command", quote(text)))),
        };
        match action {
            Ok(action) => self.push(action, 1),
            Err(error) => self.report.push(error),
        }
        Unit { source: self.source.into(), ..self.unit }
    }

    /// Compiles the next line, and says how well it fitted.
    pub fn line(&mut self, line: &'a str) -> Likeness {
        (self.line, self.line_number) = (line, self.line_number + 1);
        if self.program.size.items > MOST_ITEMS {
            return Likeness::None;
        }
        let is_new = self.unit.version == Version::Two;
        let text = without_comment(if is_new { self.comments.strip(line) } else { line });
        if let Some(label) = text.strip_prefix(':') {
            return self.label(first_word(label).0);
        }
        let Some((keyword, word, rest)) = Keyword::starting(text) else {
            self.comment_line(text);
            return Likeness::None;
        };
        if keyword.since() > self.unit.version && !keyword.is_evident(rest) {
            self.warn_of_version(word.text, "this line is a comment");
            return Likeness::None;
        }
        let (action, likeness) = match self.statement(keyword, rest) {
            Ok(action) => (action, Likeness::Statement),
            Err(error) => {
                self.report.push(error);
                (Action::Nothing, Likeness::Malformed)
            }
        };
        self.push(action, self.line_number);
        likeness
    }

    pub(super) fn statement(&mut self, keyword: Keyword, rest: &'a str) -> Compiled<Action> {
        if rest.len() > LONGEST_TEXT {
            return Err(self.error(rest, "a command's line holds at most 1 MiB"));
        }
        match keyword {
            Keyword::Flow(flow) => self.flow(flow, rest),
            Keyword::Set => self.set(rest),
            Keyword::Get => self.get(rest),
            Keyword::Builtin(entry) => self.builtin(entry, rest),
        }
    }

    fn push(&mut self, action: Action, line: u32) {
        self.program.size.items += 1;
        self.unit.statements.push(Statement { line, action });
    }

    fn label(&mut self, name: &'a str) -> Likeness {
        if name.is_empty() {
            return Likeness::None;
        }
        let key = fold(name);
        if self.unit.labels.contains_key(&*key) {
            self.warn(name, format!("the label {} is repeated; the first one counts", quote(name)));
        } else {
            self.program.size.items += 1;
            self.unit.labels.insert(key.into(), self.next_index());
        }
        Likeness::Statement
    }

    /// Warns if a line that is a comment looks like a command.
    fn comment_line(&mut self, text: &'a str) {
        let mut rest = Lexer::new(text);
        let first = rest.next().filter(|first| first.kind == Kind::Word && !first.spaced);
        let Some(first) = first.filter(|_| !self.report.is_full(Severity::Warning)) else { return };
        let has_parameter = rest.peek().is_some_and(|next| match next.kind {
            Kind::Open => !next.spaced || first.text.contains('_'),
            kind => matches!(kind, Kind::Variable(_)) || first.text.contains('_'),
        });
        if let Some(meant) = self.typos.meant(first, rest) {
            self.report.push(Diagnostic::mistyped_command(self.at(text), first.text, meant));
        } else if self.unit.version == Version::Two && first.text.is_ascii() && has_parameter {
            self.warn(
                text,
                format!("{} is no command, so this line is a comment", quote(first.text)),
            );
        }
    }

    /// Warns that a word of 2.x means nothing in this file.
    pub(super) fn warn_of_version(&mut self, word: &'a str, consequence: &str) {
        if !self.report.is_full(Severity::Warning) {
            let message =
                format!("{} belongs to UOPilot 2.x, and in 1.07 {consequence}", quote(word));
            let warning = Diagnostic::warning(self.at(word), message);
            self.report.push(warning.with_help("--set version=2 reads the file as 2.x"));
        }
    }

    fn warn_of_unclosed_blocks(&mut self) {
        for block in self.unit.blocks.iter().filter(|block| block.closer.is_none()) {
            let at = Location::new(&self.unit.file, self.unit.statement(block.opener).line, 0);
            let warning = Diagnostic::warning(at, block.kind.unclosed());
            self.report.push(warning.with_help("the script fails if it has to skip to that end"));
        }
    }

    /// Points jumps at their labels, and notes the calls that another file must answer.
    fn resolve_names(&mut self) {
        let Unit { file, statements, labels, procedures, .. } = &mut self.unit;
        for Statement { line, action } in statements {
            let (Action::Jump { label: span, .. } | Action::Call(span)) = *action else { continue };
            let (before, written) = self.source[..span.end as usize].split_at(span.start as usize);
            let Some(name) = literal(first_word(written).0) else { continue };
            let name = fold(name.trim_start_matches(':'));
            let at = || {
                let column = before.chars().rev().take_while(|next| *next != '\n').count();
                Location::new(file, *line, column as u32 + 1)
            };
            match action {
                Action::Jump { target, .. } => {
                    *target = labels.get(&*name).copied();
                    if target.is_none() && !self.report.is_full(Severity::Warning) {
                        let known = labels.keys().map(|label| &**label);
                        let message = format!("there is no label {}", quote(&name));
                        let help = self.report.suggest(&name, known);
                        self.report.push(Diagnostic::warning(at(), message).with_help(help));
                    }
                }
                _ if procedures.contains_key(&*name) => {}
                _ if self.links.references.len() >= MOST_REFERENCES => {}
                _ => self.links.references.push((Reference::Procedure(name.into()), at())),
            }
        }
    }

    pub(super) fn next_index(&self) -> u32 {
        self.unit.statements.len() as u32
    }

    pub(super) fn span(&self, part: &'a str) -> Span {
        let start = (part.as_ptr().addr() - self.source.as_ptr().addr()) as u32;
        Span { start, end: start + part.len() as u32 }
    }

    pub(super) fn at(&self, part: &'a str) -> Location {
        let before = &self.line[..part.as_ptr().addr() - self.line.as_ptr().addr()];
        Location::new(&self.unit.file, self.line_number, before.chars().count() as u32 + 1)
    }

    pub(super) fn whole_line(&self) -> Location {
        Location::new(&self.unit.file, self.line_number, 0)
    }

    pub(super) fn error(&self, part: &'a str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.at(part), message)
    }

    pub(super) fn warn(&mut self, part: &'a str, message: impl Into<String>) {
        self.report.push(Diagnostic::warning(self.at(part), message));
    }

    pub(super) fn warn_of_line(&mut self, message: impl Into<String>) {
        self.warn(self.statement_start(), message);
    }

    pub(super) fn statement_start(&self) -> &'a str {
        self.line.trim_start()
    }

    pub(super) fn need(&mut self, grant: Grant) {
        self.program.uses_storage |= grant == Grant::Storage;
        self.report.need(grant, self.whole_line());
    }

    pub(super) fn refer(&mut self, reference: Reference, part: &'a str) {
        let names_file = !matches!(reference, Reference::Read(_) | Reference::ScriptNumber(_));
        if names_file || self.links.references.len() < MOST_REFERENCES {
            self.program.size.items += usize::from(names_file);
            self.links.references.push((reference, self.at(part)));
        }
    }
}
