//! The commands that act.

use clickhost_sdk::{Diagnostic, Grant};

use super::{
    Reference, UnitCompiler,
    parameters::{Wording, may_be_several_words},
    unit::Compiled,
};
use crate::{
    code::Code,
    command::{Command, Control},
    keys,
    program::{Action, Parameters, SCRIPT_COUNT, Span},
    syntax::{Form, Kind, Lexer, first_word, fold, literal},
};

impl<'a> UnitCompiler<'a> {
    pub(super) fn command(&mut self, command: Command, rest: &'a str) -> Compiled<Action> {
        if let Some(grant) = command.grant() {
            self.need(grant);
        }
        let is_bare = command == Command::WaitForTarget && is_prose(rest);
        let rest = if is_bare { &rest[..0] } else { rest };
        let parameters = match command.form(!rest.is_empty()) {
            Some(form) => self.numeric_command(command, rest, form)?,
            None => Parameters { text: self.text_command(command, rest)?, code: Span::default() },
        };
        Ok(Action::Command(command, parameters))
    }

    fn numeric_command(
        &mut self,
        command: Command,
        rest: &'a str,
        form: Form,
    ) -> Compiled<Parameters> {
        let parse = self.parse(rest, form)?;
        match command {
            Command::Mouse(_) => self.unit.uses_version_2 |= parse.count == 4,
            Command::Wait => {
                self.unit.uses_version_2 |= self.tokens.windows(2).any(|pair| {
                    matches!(pair[0].kind, Kind::Arithmetic(_) | Kind::Open)
                        && pair[1].kind != Kind::Word
                });
            }
            Command::Drag if parse.count == 5 || self.drag_has_amount() => {
                self.need(Grant::Keyboard)
            }
            Command::Control(Control::Resume) if rest.is_empty() => {
                return Err(self.error(rest, "a script's number or `all` is missing"));
            }
            Command::Control(_) => {
                if let [Code::Constant(number)] = self.unit.code(parse.parameters.code) {
                    self.refer(Reference::ScriptNumber(*number), rest);
                }
            }
            _ => {}
        }
        Ok(parse.parameters)
    }

    /// Whether the last tokens end in an amount, if each text variable or array row is a point.
    fn drag_has_amount(&self) -> bool {
        let mut numbers = 0;
        let mut tokens = self.tokens.iter();
        while let Some(token) = tokens.next() {
            numbers += match token.kind {
                _ if token.is_word("all") => return true,
                _ if token.is_variable('%') => {
                    let index = tokens.by_ref().take_while(|next| next.kind != Kind::CloseIndex);
                    if index.skip(1).count() == 1 { 2 } else { 1 }
                }
                _ if token.is_variable('$') => 2,
                Kind::Integer(_) | Kind::Variable(_) => 1,
                Kind::Arithmetic(_) => -1,
                _ => 0,
            };
        }
        numbers == 5 && self.tokens.iter().any(may_be_several_words)
    }

    fn text_command(&mut self, command: Command, rest: &'a str) -> Compiled<Span> {
        let wording = match command {
            Command::Say | Command::Send | Command::Message => Wording::Prose,
            Command::Print => Wording::Value,
            _ => Wording::Name,
        };
        let span = self.text(rest, wording)?;
        match command {
            Command::Sendex => {
                if let Some(text) = literal(rest) {
                    keys::sequence(&text, &self.at(rest))?;
                }
            }
            Command::KeyDown | Command::KeyUp => {
                if let Some(key) = literal(first_word(rest).0) {
                    keys::required(&key, &self.at(rest))?;
                }
            }
            Command::Alarm if !rest.is_empty() => self.need(Grant::Files),
            Command::Terminate => _ = self.required(rest, "a window's title")?,
            Command::Exec => self.exec(rest)?,
            Command::LoadMacro => match self.file_name(rest)? {
                Some(file) => self.refer(Reference::Macro(file), rest),
                None => self.note_unknown_grants(rest),
            },
            _ => {}
        }
        Ok(span)
    }

    fn exec(&mut self, rest: &'a str) -> Compiled<()> {
        let is_after_blank = |start: usize| rest[..start].ends_with(char::is_whitespace);
        let second = Lexer::new(rest).find(|token| is_after_blank(token.start));
        match literal(rest[..second.map_or(rest.len(), |second| second.start)].trim_end()) {
            Some(program) if program.is_empty() => {
                return Err(self.error(rest, "a program is missing"));
            }
            Some(program) => self.need(Grant::Exec(program)),
            None => {
                let warning = Diagnostic::warning(self.at(rest), "a variable names the program");
                self.report.push(warning.with_help("it starts only with --allow exec=PROGRAM"));
            }
        }
        Ok(())
    }

    /// The file that a text names, unless a variable is part of it.
    fn file_name(&self, text: &'a str) -> Compiled<Option<String>> {
        match literal(text) {
            Some(file) if file.is_empty() => Err(self.error(text, "a file's name is missing")),
            file => Ok(file),
        }
    }

    fn note_unknown_grants(&mut self, file: &'a str) {
        let message = "a variable names this file, so the grants that it needs are not listed";
        self.report.push(Diagnostic::note(self.at(file), message));
    }

    pub(super) fn log(&mut self, rest: &'a str) -> Compiled<Action> {
        let (word, after) = first_word(rest);
        match (&*fold(word), after) {
            ("on" | "off" | "clear" | "open" | "close", "") | ("mode", _) => Ok(Action::Nothing),
            _ => self.command(Command::Print, rest),
        }
    }

    pub(super) fn load_script(&mut self, rest: &'a str) -> Compiled<Action> {
        self.need(Grant::Files);
        let (word, name) = first_word(rest);
        let number = self.parameters(word, Form::OnlyNumber)?;
        let known = match self.unit.code(number.code) {
            [Code::Constant(number)] => match usize::try_from(*number) {
                Ok(number @ ..SCRIPT_COUNT) => Some(number),
                _ => return Err(self.error(word, "scripts are numbered from 0 to 99")),
            },
            _ => None,
        };
        match self.file_name(name)? {
            Some(file) => self.refer(Reference::Script { number: known, file }, name),
            None => {
                self.note_unknown_grants(name);
                self.refer(Reference::UnknownScript, name);
            }
        }
        Ok(Action::LoadScript { number, file: self.text(name, Wording::Name)? })
    }
}

/// Whether a text is a comment where an optional number could stand.
fn is_prose(text: &str) -> bool {
    let mut tokens = Lexer::new(text).skip_while(|token| token.text == "-");
    tokens.next().is_some_and(|first| {
        first.kind == Kind::Word && first.text.starts_with(char::is_alphabetic)
    }) && tokens.next().is_none_or(|second| second.kind != Kind::Open)
}
