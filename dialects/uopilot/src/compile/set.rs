//! `set` and `get`.

use clickhost_sdk::{Diagnostic, Severity, did_you_mean, quote};

use super::{UnitCompiler, unit::Compiled};
use crate::{
    code::Variable,
    library::{self, Role},
    program::{Action, Parameters},
    syntax::{Form, GameVariable, Kind, Lexer, Parser, Token, Wording},
    version::Version,
};

impl<'a> UnitCompiler<'a> {
    pub(super) fn set(&mut self, rest: &'a str) -> Compiled<Action> {
        let mut lexer = Lexer::new(rest);
        let Some(name) = lexer.peek() else {
            return Err(self.error(rest, "a variable is missing"));
        };
        if !matches!(name.kind, Kind::Variable(_)) {
            lexer.next();
            return self.setting(name, lexer.rest());
        }
        let variable = self.target(&mut lexer, &['#', '$', '%'])?;
        if self.unit.version == Version::Two && lexer.computed_script().is_some() {
            return self.text(rest, Wording::Value).map(Action::SetElsewhere);
        }
        let value = lexer.rest();
        Ok(if name.is_variable('%') {
            self.set_element(variable, lexer)?
        } else if name.is_variable('$') {
            Action::SetText { variable, text: self.text(value, Wording::Value)? }
        } else if value.is_empty() && self.unit.version == Version::Two {
            Action::SetNumber { variable, value: Parameters::default() }
        } else {
            Action::SetNumber { variable, value: self.parameters(value, Form::Number)? }
        })
    }

    /// `set` with a word in the place of a variable.
    fn setting(&mut self, name: Token<'a>, value: &'a str) -> Compiled<Action> {
        match name.kind {
            _ if let Some(entry) = library::setting(name.text) => self.builtin(entry, value),
            Kind::Reserved(variable, script) if variable.is_writable() => {
                let value = self.parameters(value, variable.form())?;
                Ok(Action::SetReserved { variable, script, value })
            }
            _ if matches!(name.kind, Kind::Reserved(..))
                || library::value(name.text).is_some_and(|entry| entry.role == Role::Word) =>
            {
                Err(self.error(name.text, format!("{} is read-only", quote(name.text))))
            }
            _ => {
                let known = GameVariable::writable_names().chain(["timer"]);
                let known = known.chain(library::names(Role::Setting));
                let message = format!("{} cannot be set", quote(name.text));
                Err(self.unknown(name.text, message, known, "a variable starts with #, $ or %"))
            }
        }
    }

    pub(super) fn get(&mut self, rest: &'a str) -> Compiled<Action> {
        let mut lexer = Lexer::new(rest);
        let what = lexer.next().map_or(rest, |what| what.text);
        match library::query(what) {
            Some(entry) => self.builtin(entry, lexer.rest()),
            None => {
                let message = format!("there is no {}", quote(format!("get {what}").trim_end()));
                let known = Vec::from_iter(library::names(Role::Query));
                let help = format!("`get` takes {}", known.join(", "));
                Err(self.unknown(what, message, known.into_iter(), &help))
            }
        }
    }

    /// An error that suggests the nearest known word, or else gives the general help.
    fn unknown(
        &self,
        word: &'a str,
        message: String,
        known: impl Iterator<Item = &'static str>,
        general: &str,
    ) -> Diagnostic {
        let is_shown = !self.report.is_full(Severity::Error);
        let help = is_shown.then(|| did_you_mean(word, known)).filter(|help| !help.is_empty());
        self.error(word, message).with_help(help.unwrap_or_else(|| general.into()))
    }

    fn set_element(&mut self, array: Variable, mut lexer: Lexer<'a>) -> Compiled<Action> {
        let Some(index) = lexer.group(Kind::OpenIndex, Kind::CloseIndex) else {
            let value = lexer.rest();
            if value.starts_with('[') || (self.unit.version == Version::One && !value.is_empty()) {
                return Err(self.error(value, "expected an index, as in `[1]` or `[1 2]`"));
            }
            return Ok(Action::SetArray { array, value: self.text(value, Wording::Value)? });
        };
        let index = self.parameters(index, Form::INDEX)?;
        let value = lexer.rest();
        let text = self.text(value, Wording::Value)?;
        let start = self.unit.code.len();
        let (names, version) = (Some(&self.program.names), self.unit.version);
        let is_number = Parser::new(value, &self.tokens, names, &mut self.unit.code, version)
            .parse(Form::OnlyNumber)
            .is_ok();
        let is_computed = is_number && !is_verbatim(value, &self.tokens);
        let is_arithmetic = is_computed && has_operator(&self.tokens);
        let value = Parameters { text, code: self.keep_code(start, is_computed) };
        Ok(Action::SetElement { array, index, value, is_arithmetic })
    }
}

/// Whether a value is digits and signs that are meant as written, like `007` or `12-25`.
fn is_verbatim(value: &str, tokens: &[Token]) -> bool {
    let is_digit_or_sign =
        |token: &Token| matches!(token.kind, Kind::Integer(_) | Kind::Arithmetic(_));
    tokens.iter().all(|token| !token.spaced && is_digit_or_sign(token))
        && !value.parse::<i64>().is_ok_and(|number| number.to_string() == value)
}

/// Whether there is an operator outside any index.
fn has_operator(tokens: &[Token]) -> bool {
    let mut depth = 0;
    tokens.iter().any(|token| {
        depth +=
            i32::from(token.kind == Kind::OpenIndex) - i32::from(token.kind == Kind::CloseIndex);
        depth == 0 && matches!(token.kind, Kind::Arithmetic(_))
    })
}
