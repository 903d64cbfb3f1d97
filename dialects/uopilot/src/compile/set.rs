//! `set` and `get`.

use clickhost_sdk::{Grant, Severity, did_you_mean, quote};

use super::{UnitCompiler, parameters::Wording, unit::Compiled, unsupported};
use crate::{
    code::Variable,
    command::Command,
    program::{Action, Parameters, Search},
    syntax::{Form, GameVariable, Kind, Lexer, Parser, Reserved, Token, fold},
};

impl<'a> UnitCompiler<'a> {
    pub(super) fn set(&mut self, rest: &'a str) -> Compiled<Action> {
        let mut lexer = Lexer::new(rest);
        let Some(name) = lexer.peek() else {
            return Err(self.error(rest, "a variable is missing"));
        };
        if !matches!(name.kind, Kind::Variable(_)) {
            lexer.next();
            let command = self.setter(name)?;
            return self.command(command, lexer.rest());
        }
        let variable = self.target(&mut lexer, &['#', '$', '%'])?;
        if name.is_variable('%') {
            return self.set_element(variable, lexer);
        }
        let value = lexer.rest();
        if lexer.next().is_some_and(|function| function.is_word("findcolor"))
            && let Some(inside) = lexer.group(Kind::Open, Kind::Close)
        {
            return self.find_color(variable, inside);
        }
        Ok(if name.is_variable('#') {
            Action::SetNumber { variable, value: self.parameters(value, Form::Number)? }
        } else {
            Action::SetText { variable, text: self.text(value, Wording::Value)? }
        })
    }

    /// The command that sets a reserved variable.
    fn setter(&mut self, name: Token<'a>) -> Compiled<Command> {
        let command = match name.kind {
            Kind::Reserved(Reserved::Timer(timer), script) => Command::SetTimer { timer, script },
            Kind::Reserved(Reserved::WorkWindow, None) => Command::SetWorkWindow,
            Kind::Reserved(Reserved::Game(variable), script) if variable.is_writable() => {
                Command::SetGame { variable, script }
            }
            Kind::Reserved(..) => {
                return Err(self.error(name.text, format!("{} is read-only", quote(name.text))));
            }
            _ if name.is_word("linedelay") => Command::SetLineDelay,
            _ if unsupported::is_setting(&fold(name.text)) => {
                return Err(unsupported::error(self.at(name.text), &format!("set {}", name.text)));
            }
            _ => {
                let known =
                    GameVariable::writable_names().chain(["timer", "linedelay", "workwindow"]);
                let mut help = String::new();
                if !self.report.is_full(Severity::Error) {
                    help = did_you_mean(name.text, known);
                }
                if help.is_empty() {
                    help = "a variable starts with #, $ or %".into();
                }
                let message = format!("{} cannot be set", quote(name.text));
                return Err(self.error(name.text, message).with_help(help));
            }
        };
        self.unit.uses_version_2 |=
            !matches!(command, Command::SetGame { .. } | Command::SetTimer { timer: 0, .. });
        Ok(command)
    }

    fn set_element(&mut self, array: Variable, mut lexer: Lexer<'a>) -> Compiled<Action> {
        let Some(index) = lexer.group(Kind::OpenIndex, Kind::CloseIndex) else {
            if lexer.rest().is_empty() {
                return Ok(Action::ClearArray(array));
            }
            self.text(lexer.rest(), Wording::Value)?;
            return Err(self.error(lexer.rest(), "expected an index, as in `[1]` or `[1 2]`"));
        };
        let index = self.parameters(index, Form::Index)?;
        let value = lexer.rest();
        let text = self.text(value, Wording::Value)?;
        let start = self.unit.code.len();
        let is_number =
            Parser::new(value, &self.tokens, Some(&self.program.names), &mut self.unit.code)
                .parse(Form::OnlyNumber)
                .is_ok();
        let is_computed = is_number && !is_verbatim(value, &self.tokens);
        let is_arithmetic = is_computed && has_operator(&self.tokens);
        let value = Parameters { text, code: self.keep_code(start, is_computed) };
        Ok(Action::SetElement { array, index, value, is_arithmetic })
    }

    fn find_color(&mut self, count: Variable, inside: &'a str) -> Compiled<Action> {
        self.unit.uses_version_2 = true;
        self.need(Grant::Screen);
        // The colours are the bracket that the array for the hits follows.
        let mut lexer = Lexer::new(inside);
        let (area, colors) = loop {
            let before = &inside[..lexer.position()];
            let is_bracket = lexer.peek().map(|next| next.kind == Kind::Open);
            let group = lexer.group(Kind::Open, Kind::Close);
            let mut ahead = lexer.clone();
            let is_array = ahead.next().is_some_and(|next| next.is_variable('%'))
                && ahead.next().is_none_or(|next| next.kind != Kind::OpenIndex);
            match (group, is_bracket) {
                (Some(colors), _) if is_array => break (before, colors),
                (Some(_), _) => {}
                (None, Some(false)) => _ = lexer.next(),
                (None, _) => {
                    let help = "write findcolor (X1 Y1 X2 Y2 STEPX STEPY (COLOURS) %hits)";
                    let message = "`findcolor` needs its colours in brackets, and then an array";
                    return Err(self.error(inside, message).with_help(help));
                }
            }
        };
        Ok(Action::FindColor(Box::new(Search {
            count,
            area: self.parameters(area, Search::AREA)?,
            colors: self.parameters(colors, Form::Colors)?,
            hits: self.target(&mut lexer, &['%'])?,
            options: self.parameters(lexer.rest(), Search::OPTIONS)?,
        })))
    }

    pub(super) fn get(&mut self, rest: &'a str) -> Compiled<Action> {
        let mut lexer = Lexer::new(rest);
        match lexer.next() {
            Some(what) if what.is_word("color") => {
                self.need(Grant::Screen);
                let variable = self.target(&mut lexer, &['#', '$'])?;
                Ok(Action::GetColor {
                    variable,
                    point: self.parameters(lexer.rest(), Form::POINT)?,
                })
            }
            Some(what) if what.is_word("mouse_pos") => Ok(Action::GetPointer {
                x: self.target(&mut lexer, &['#', '$'])?,
                y: self.target(&mut lexer, &['#', '$'])?,
                absolute: lexer.next().is_some_and(|next| next.is_word("abs")),
            }),
            what => {
                let name = format!("get {}", what.map_or("", |what| what.text));
                let message = format!("{} is not supported", quote(name.trim_end()));
                Err(self.error(rest, message).with_help("`get color` and `get mouse_pos` are"))
            }
        }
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
