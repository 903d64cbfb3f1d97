//! Replaces variables, reserved words and functions in a line by their text.

use clickhost_sdk::{Halt, Host};

use super::{Machine, Mode, expansion::Expansion, value::Value};
use crate::{
    library::{self, Role},
    real,
    syntax::{Form, GameVariable, Kind, LONGEST_TEXT, Lexer, Reserved, Token, with_lower_case},
    version::Version,
};

/// What became of a token.
enum Replacement {
    AsWritten,
    /// What a variable holds.
    Value,
    /// What a function gave.
    Result,
    /// Several values, each of which is sealed already if it must be.
    Spread,
    Word(Kind),
}

/// One pass over one text.
struct Substitution<'a> {
    machine: &'a mut Machine,
    host: &'a mut Host,
    lexer: Lexer<'a>,
    mode: Mode,
    version: Version,
    output: Expansion,
    /// The kind of the token before the current one.
    previous: Option<Kind>,
}

impl Machine {
    pub fn substitute(
        &mut self,
        text: &str,
        mode: Mode,
        host: &mut Host,
    ) -> Result<Expansion, Halt> {
        let output = Expansion { text: String::with_capacity(text.len() + 16), sealed: Vec::new() };
        let (lexer, version) = (Lexer::new(text), self.version());
        self.nested(host, |machine, host| {
            Substitution { machine, host, lexer, mode, version, output, previous: None }.run(text)
        })
    }
}

impl<'a> Substitution<'a> {
    fn run(mut self, text: &'a str) -> Result<Expansion, Halt> {
        let mut copied = 0;
        while let Some(token) = self.lexer.next() {
            self.output.text.push_str(&text[copied..token.start]);
            let start = self.output.text.len();
            let seal = match self.replace(token)? {
                Replacement::AsWritten => {
                    self.output.text.push_str(&text[token.start..self.lexer.position()]);
                    None
                }
                Replacement::Value => self.seal(start, false),
                Replacement::Result => self.seal(start, true),
                Replacement::Spread => None,
                Replacement::Word(kind) => Some(kind),
            };
            self.output.sealed.extend(seal.map(|kind| (start..self.output.text.len(), kind)));
            (copied, self.previous) = (self.lexer.position(), Some(token.kind));
            self.charge(self.output.text.len() - start + 16)?;
        }
        self.output.text.push_str(&text[copied..]);
        Ok(self.output)
    }

    /// The kind of the one token that the value from `start` on must stay, if it must.
    fn seal(&self, start: usize, is_result: bool) -> Option<Kind> {
        if !self.mode.is_numeric() {
            return (self.mode == Mode::Arguments).then_some(Kind::Quoted);
        }
        let neighbours = [self.previous, self.lexer.peek().map(|next| next.kind)];
        let is_beside = |wanted: fn(Kind) -> bool| neighbours.into_iter().flatten().any(wanted);
        // Anywhere else, a variable's `10,20` is a point or a text.
        let is_calculated = is_result
            || self.mode == Mode::Reals
            || is_beside(|kind| match kind {
                Kind::Comparison(comparison) => !comparison.is_equality(),
                kind => matches!(kind, Kind::Arithmetic(_)),
            });
        if self.version == Version::Two
            && is_calculated
            && real::is_fraction(&self.output.text[start..])
        {
            return Some(Kind::Real);
        }
        is_beside(|kind| matches!(kind, Kind::Comparison(_))).then_some(Kind::Quoted)
    }

    fn charge(&mut self, bytes: usize) -> Result<(), Halt> {
        if self.output.text.len() > LONGEST_TEXT {
            return Err(self.host.error("with its variables, this line is longer than 1 MiB"));
        }
        self.machine.charge(bytes, self.host)
    }

    fn replace(&mut self, token: Token<'a>) -> Result<Replacement, Halt> {
        match token.kind {
            Kind::Quoted => {
                self.output.text.push_str(token.unquoted());
                Ok(Replacement::Word(Kind::Quoted))
            }
            Kind::Variable(_) if token.is_variable('%') => self.element(token),
            Kind::Variable(script) => Ok(self.variable(token, script)),
            _ if matches!(self.mode, Mode::Name | Mode::Arguments) => Ok(Replacement::AsWritten),
            Kind::Reserved(reserved, script) if self.mode != Mode::Path => {
                Ok(self.reserved(reserved, script))
            }
            Kind::Word => self.builtin(token),
            _ => Ok(Replacement::AsWritten),
        }
    }

    /// The value of a variable, in the script that a variable after its dot names if there is one.
    fn value(&mut self, token: Token) -> Value {
        let mut ahead = self.lexer.clone();
        if let Some(script) = self.machine.computed_script(&mut ahead) {
            let value = self.machine.value_of(token.name(), Some(script));
            // `#whole.#tenths` is more likely text than a variable that was never set.
            if value.is_set() || token.is_variable('%') {
                self.lexer = ahead;
                return value;
            }
        }
        let Kind::Variable(script) = token.kind else { return Value::Unset };
        self.machine.value_of(token.name(), script)
    }

    fn variable(&mut self, token: Token, script: Option<u8>) -> Replacement {
        let value = self.value(token);
        if value.is_set() {
            self.output.push(value);
            return Replacement::Value;
        }
        if self.mode == Mode::Path && self.version == Version::Two {
            return self.glued_variable(token.text);
        }
        let name = token.name().strip_prefix('#').filter(|_| self.mode == Mode::Arguments);
        match name.and_then(|name| with_lower_case(name, Reserved::named)) {
            Some(reserved) => self.reserved(reserved, script),
            None => Replacement::AsWritten,
        }
    }

    /// In a file's name such as `#n_small.bmp`, the variable may end before an underscore.
    fn glued_variable(&mut self, text: &str) -> Replacement {
        for (end, _) in text.rmatch_indices('_').take(8) {
            let value = self.machine.value_of(&text[..end], None);
            if value.is_set() {
                self.output.push(format_args!("{value}{}", &text[end..]));
                return Replacement::Value;
            }
        }
        Replacement::AsWritten
    }

    fn element(&mut self, token: Token) -> Result<Replacement, Halt> {
        let array = self.value(token);
        if self.lexer.peek().is_none_or(|next| next.kind != Kind::OpenIndex) {
            return Ok(Replacement::AsWritten);
        }
        let index = self.lexer.group(Kind::OpenIndex, Kind::CloseIndex);
        self.charge(index.unwrap_or(self.lexer.rest()).len() * 4)?;
        let Some(index) = index else { return Ok(Replacement::AsWritten) };
        let index = self.machine.substitute(index, Mode::Formula, self.host)?;
        match self.machine.evaluate_text(&index, Form::INDEX, self.host)? {
            Err(fault) if self.mode.is_numeric() => return Err(fault),
            Err(_) => return Ok(Replacement::AsWritten),
            Ok(_) => {}
        }
        let (row, column) = (self.machine.stack[0], self.machine.stack.get(1).copied());
        let elements = array.array().map_or(&[][..], |array| array.select(row, column));
        let delimiter = if elements.len() > 1 { self.delimiter() } else { String::new() };
        for (position, element) in elements.iter().enumerate() {
            self.output.text.push_str(if position > 0 { &delimiter } else { "" });
            let start = self.output.text.len();
            self.output.push(element);
            if self.mode == Mode::Reals && elements.len() > 1 {
                let seal = self.seal(start, false);
                self.output.sealed.extend(seal.map(|kind| (start..self.output.text.len(), kind)));
            }
            self.charge(1)?;
        }
        let is_sealed = self.mode == Mode::Reals && elements.len() > 1;
        Ok(if is_sealed { Replacement::Spread } else { Replacement::Value })
    }

    /// What stands between the elements of a row. Where they are parameters, they stay apart.
    fn delimiter(&self) -> String {
        let is_compared = [self.previous, self.lexer.peek().map(|next| next.kind)]
            .iter()
            .any(|kind| matches!(kind, Some(Kind::Comparison(_))));
        match self.mode.is_numeric() && !is_compared {
            true => " ".into(),
            false => self.machine.delimiter().into(),
        }
    }

    fn builtin(&mut self, name: Token) -> Result<Replacement, Halt> {
        let Some(entry) = library::value(name.text).filter(|entry| entry.since <= self.version)
        else {
            return Ok(Replacement::AsWritten);
        };
        let is_plain_word = match entry.role {
            Role::Function => {
                self.version == Version::One || self.lexer.peek().is_some_and(|next| next.spaced)
            }
            _ => true,
        };
        if entry.refusal().is_some() && entry.role == Role::Word
            || self.mode == Mode::Path && entry.is_english && is_plain_word
        {
            return Ok(Replacement::AsWritten);
        }
        let Some(arguments) = entry.take_arguments(&mut self.lexer, self.version) else {
            let is_unclosed = self.lexer.peek().is_some_and(|next| next.kind == Kind::Open);
            self.charge(if is_unclosed { self.lexer.rest().len() * 4 } else { 0 })?;
            return Ok(Replacement::AsWritten);
        };
        self.charge(arguments.len() * 4)?;
        // After a sign, a word of the game that no feed gives is the text to compare with.
        let is_compared = matches!(self.previous, Some(Kind::Comparison(_)));
        let mode = if entry.role == Role::Word && is_compared { Mode::Text } else { self.mode };
        let value = entry.call(arguments, &[], mode, self.machine, self.host)?;
        match value.array() {
            Some(array) => self.output.text.push_str(&array.to_text(LONGEST_TEXT)),
            None if value.is_set() => self.output.push(&value),
            None => return Ok(Replacement::AsWritten),
        }
        Ok(Replacement::Result)
    }

    fn reserved(&mut self, reserved: Reserved, script: Option<u8>) -> Replacement {
        let Self { machine, host, output, .. } = self;
        match reserved {
            Reserved::Hour => output.push(machine.local_time(host).hour),
            Reserved::Minute => output.push(format_args!("{:02}", machine.local_time(host).minute)),
            Reserved::Second => output.push(format_args!("{:02}", machine.local_time(host).second)),
            Reserved::Timer(timer) => output.push(machine.timer(timer, script, host)),
            Reserved::WorkWindow => {
                self.lexer.skip_empty_brackets();
                output.push(machine.work_window(script, host).number());
            }
            Reserved::Game(variable) => {
                let value = match self.mode.is_numeric() {
                    true => machine.game_value_or_default(variable.name(), script, host),
                    false => machine.game_value(variable.name(), script, host),
                };
                let Some(value) = value else { return Replacement::AsWritten };
                output.text.push_str(&value);
                let is_message = variable == GameVariable::LAST_MESSAGE;
                return Replacement::Word(if is_message { Kind::Message } else { Kind::Quoted });
            }
        }
        Replacement::Value
    }
}
