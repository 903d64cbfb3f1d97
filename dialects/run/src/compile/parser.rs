//! Reading one line, and saying what is wrong with it.

use clickhost_sdk::{Diagnostic, Grant, Location, Names, Severity, Word, suggest_or_list};

use super::{
    Shared,
    line::{LONGEST_COMMAND, Line, Role},
    survey::Survey,
};
use crate::program::Command;

pub type Parsed<T> = Result<T, Diagnostic>;

/// What a line is compiled into. A line that is only being judged has none.
pub(super) struct Context<'a, 'r> {
    pub file: &'a str,
    /// Known only for the main script.
    pub arguments: &'a [String],
    pub inputs: &'a mut Names,
    pub shared: &'a mut Shared<'r>,
}

pub struct Parser<'a, 'r> {
    pub(super) survey: &'a Survey<'a>,
    pub(super) line: Line<'a>,
    pub(super) context: Option<Context<'a, 'r>>,
    well_formed: bool,
}

impl<'a, 'r> Parser<'a, 'r> {
    /// The line's command, or `Nothing` if it has an error.
    pub(super) fn compile(survey: &'a Survey, line: Line<'a>, context: Context<'a, 'r>) -> Command {
        let mut parser = Self { survey, line, context: Some(context), well_formed: true };
        parser.statement().unwrap_or_else(|error| {
            parser.remark(error.severity, |_| error);
            Command::Nothing
        })
    }

    /// Whether the line fits the grammar, whatever names it uses.
    pub fn accepts(survey: &'a Survey, line: Line<'a>) -> bool {
        let mut parser = Self { survey, line, context: None, well_formed: true };
        parser.statement().is_ok() && parser.well_formed
    }

    fn statement(&mut self) -> Parsed<Command> {
        match self.line.role {
            Role::Command(command) if self.line.takes_text() => self.text_command(command),
            Role::Command(_) if self.line.is_too_long() => {
                let message = format!("a command may be at most {LONGEST_COMMAND} bytes long");
                Err(self.error(self.line.first, message))
            }
            Role::Command(command) => {
                let words: Vec<_> = self.line.rest().collect();
                if let Some(context) = &mut self.context {
                    context.shared.words += words.len();
                }
                self.command(command, &words)
            }
            Role::Label(name) => {
                self.define_label(name);
                Ok(Command::Nothing)
            }
            _ => Ok(Command::Nothing),
        }
    }

    fn define_label(&mut self, name: &str) {
        self.ignore(self.line.rest().next().as_slice());
        if let Some(first) = self.survey.labels.get(name)
            && first.line != self.line.number
        {
            self.remark(Severity::Warning, |parser| {
                let message = format!("line {} has the same label, and jumps go there", first.line);
                Diagnostic::warning(parser.at(parser.line.first), message)
            });
        }
    }

    /// The statement of the label that is the only one of `words`.
    pub(super) fn label(&mut self, words: &[Word], form: &str) -> Parsed<u32> {
        let [name] = self.exactly(words, form)?;
        let label = self.survey.labels.get(name.text);
        if label.is_none() {
            self.remark(Severity::Error, |parser| {
                let known = parser.survey.label_names.iter().copied();
                let help = parser.suggest(name.text.trim_start_matches(':'), known);
                parser.error(name, format!("there is no label `{}`", name.text)).with_help(help)
            });
        }
        Ok(label.map_or(0, |label| label.statement))
    }

    /// The first `N` words, with a warning if there are more.
    pub(super) fn exactly<'w, const N: usize>(
        &mut self,
        words: &[Word<'w>],
        form: &str,
    ) -> Parsed<[Word<'w>; N]> {
        let (wanted, extra) = words.split_first_chunk().ok_or_else(|| self.incomplete(form))?;
        self.ignore(extra);
        Ok(*wanted)
    }

    pub(super) fn ignore(&mut self, extra: &[Word]) {
        if let Some(first) = extra.first() {
            self.doubt(*first, "the rest of this line is ignored", "a comment needs its own line");
        }
    }

    pub(super) fn incomplete(&self, form: &str) -> Diagnostic {
        let message = format!("this `{}` is incomplete", self.line.first.text);
        self.error(self.line.first, message).with_help(format!("write {form}"))
    }

    /// An error for a word that is none of `choices`.
    pub(super) fn unknown(&self, word: Word, what: &str, choices: &[&str]) -> Diagnostic {
        let help = suggest_or_list(word.text, choices);
        self.error(word, format!("`{}` is no {what}", word.text)).with_help(help)
    }

    pub(super) fn suggest<'n>(&self, word: &str, names: impl Iterator<Item = &'n str>) -> String {
        self.context.as_ref().map(|it| it.shared.report.suggest(word, names)).unwrap_or_default()
    }

    pub(super) fn error(&self, word: Word, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.at(word), message)
    }

    /// Warns of a line that runs although it does not fit the grammar.
    pub(super) fn doubt(&mut self, word: Word, message: &str, help: &str) {
        self.well_formed = false;
        self.remark(Severity::Warning, |parser| {
            Diagnostic::warning(parser.at(word), message).with_help(help)
        });
    }

    /// Reports a diagnostic, which is made only if somebody will read it.
    pub(super) fn remark(&mut self, severity: Severity, make: impl FnOnce(&Self) -> Diagnostic) {
        let wanted = self.context.as_ref().is_some_and(|it| !it.shared.report.is_full(severity));
        if let (Some(diagnostic), Some(context)) = (wanted.then(|| make(self)), &mut self.context) {
            context.shared.report.push(diagnostic);
        }
    }

    pub(super) fn need(&mut self, grant: Grant) {
        let at = self.at(self.line.first);
        if let Some(context) = &mut self.context {
            context.shared.report.need(grant, at);
        }
    }

    pub(super) fn at(&self, word: Word) -> Location {
        let file = self.context.as_ref().map_or("", |context| context.file);
        Location::new(file, self.line.number, word.column)
    }
}
