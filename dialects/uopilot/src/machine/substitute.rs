//! Replaces variables, reserved words and functions in a line by their text.

use clickhost_sdk::{DateTime, Halt, Host};

use super::{Machine, evaluate::random, expansion::Expansion, value::Value};
use crate::{
    code::Variable,
    syntax::{
        Form, GameVariable, Kind, LONGEST_TEXT, Lexer, MOST_NESTING, Reserved, Token, fold,
        with_lower_case,
    },
};

/// The most bytes that one statement may handle, which keeps every step short.
const MOST_WORK: usize = 32 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Numbers and conditions. A value beside a comparison sign stays one word.
    Formula,
    /// Text to type, print or store.
    Text,
    /// Only variables are replaced.
    Name,
    /// For `exec`: every value stays one word, and `#hits` is the reserved variable.
    Arguments,
}

/// What became of a token.
enum Replacement {
    AsWritten,
    Value,
    Word(Kind),
}

/// One pass over one text.
struct Substitution<'a> {
    machine: &'a mut Machine,
    host: &'a mut Host,
    lexer: Lexer<'a>,
    mode: Mode,
    depth: usize,
    output: Expansion,
    /// Read once, so that the hour and the minute of one line belong together.
    time: Option<DateTime>,
}

impl Machine {
    pub(super) fn substitute(
        &mut self,
        text: &str,
        mode: Mode,
        host: &mut Host,
    ) -> Result<Expansion, Halt> {
        Substitution::run(self, host, text, mode, 0)
    }
}

impl<'a> Substitution<'a> {
    fn run(
        machine: &'a mut Machine,
        host: &'a mut Host,
        text: &'a str,
        mode: Mode,
        depth: usize,
    ) -> Result<Expansion, Halt> {
        if depth > MOST_NESTING {
            return Err(host.error(format!("brackets nest more than {MOST_NESTING} deep")));
        }
        let output = Expansion { text: String::with_capacity(text.len() + 16), sealed: Vec::new() };
        let mut pass =
            Self { machine, host, lexer: Lexer::new(text), mode, depth, output, time: None };
        let is_comparison = |token: Token| matches!(token.kind, Kind::Comparison(_));
        let (mut copied, mut follows_comparison) = (0, false);
        while let Some(token) = pass.lexer.next() {
            pass.output.text.push_str(&text[copied..token.start]);
            let start = pass.output.text.len();
            let seal = match pass.replace(token)? {
                Replacement::AsWritten => {
                    pass.output.text.push_str(&text[token.start..pass.lexer.position()]);
                    None
                }
                Replacement::Value => (mode == Mode::Arguments
                    || mode == Mode::Formula
                        && (follows_comparison || pass.lexer.peek().is_some_and(is_comparison)))
                .then_some(Kind::Quoted),
                Replacement::Word(kind) => Some(kind),
            };
            pass.output.sealed.extend(seal.map(|kind| (start..pass.output.text.len(), kind)));
            (copied, follows_comparison) = (pass.lexer.position(), is_comparison(token));
            pass.charge(pass.output.text.len() - start + 16)?;
        }
        pass.output.text.push_str(&text[copied..]);
        Ok(pass.output)
    }

    fn charge(&mut self, bytes: usize) -> Result<(), Halt> {
        self.machine.work += bytes;
        if self.output.text.len() > LONGEST_TEXT {
            return Err(self.host.error("with its variables, this line is longer than 1 MiB"));
        }
        if self.machine.work > MOST_WORK {
            return Err(self.host.error("this line handles more than 32 MiB of text"));
        }
        Ok(())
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
            Kind::Reserved(reserved, script) => Ok(self.reserved(reserved, script)),
            Kind::Word => self.function(token),
            _ => Ok(Replacement::AsWritten),
        }
    }

    fn value(&self, token: Token) -> Value {
        let Kind::Variable(script) = token.kind else { return Value::Unset };
        let slot = self.machine.program.names.slot(&fold(token.name()));
        slot.map(|slot| self.machine.get(Variable { slot, script }).clone()).unwrap_or_default()
    }

    fn variable(&mut self, token: Token, script: Option<u8>) -> Replacement {
        let value = self.value(token);
        if value.is_set() {
            self.output.push(value);
            return Replacement::Value;
        }
        let name = token.name().strip_prefix('#').filter(|_| self.mode == Mode::Arguments);
        match name.and_then(|name| with_lower_case(name, Reserved::named)) {
            Some(reserved) => self.reserved(reserved, script),
            None => Replacement::AsWritten,
        }
    }

    /// What the brackets that come next hold.
    fn group(&mut self, open: Kind, close: Kind) -> Result<Option<&'a str>, Halt> {
        if self.lexer.peek().is_none_or(|next| next.kind != open) {
            return Ok(None);
        }
        let group = self.lexer.group(open, close);
        self.charge(group.unwrap_or(self.lexer.rest()).len() * 4)?;
        Ok(group)
    }

    /// Leaves the values of a bracket's text on the stack. False means that it is prose.
    fn operands(&mut self, text: &'a str, form: Form) -> Result<bool, Halt> {
        let inside =
            Substitution::run(self.machine, self.host, text, Mode::Formula, self.depth + 1)?;
        match self.machine.evaluate_text(&inside, form, self.host)? {
            Err(fault) if self.mode == Mode::Formula => Err(fault),
            outcome => Ok(outcome.is_ok()),
        }
    }

    fn element(&mut self, token: Token) -> Result<Replacement, Halt> {
        let Some(index) = self.group(Kind::OpenIndex, Kind::CloseIndex)? else {
            return Ok(Replacement::AsWritten);
        };
        if !self.operands(index, Form::Index)? {
            return Ok(Replacement::AsWritten);
        }
        let (row, column) = (self.machine.stack[0], self.machine.stack.get(1).copied());
        let array = self.value(token);
        let elements = array.array().map_or(&[][..], |array| array.select(row, column));
        for (position, element) in elements.iter().enumerate() {
            self.output.push(format_args!("{}{element}", if position > 0 { " " } else { "" }));
            self.charge(1)?;
        }
        Ok(Replacement::Value)
    }

    fn function(&mut self, name: Token) -> Result<Replacement, Halt> {
        let is_function = ["random", "size", "findwindow"].iter().any(|known| name.is_word(known));
        let inside = if is_function { self.group(Kind::Open, Kind::Close)? } else { None };
        let Some(inside) = inside else { return Ok(Replacement::AsWritten) };
        let value = if name.is_word("random") {
            self.operands(inside, Form::Number)?.then(|| random(self.machine.stack[0], self.host))
        } else if name.is_word("size") {
            let array = Lexer::new(inside).next().filter(|array| array.is_variable('%'));
            array.map(|array| self.value(array).array().map_or(0, |array| array.size()))
        } else {
            let title = Substitution::run(
                self.machine,
                self.host,
                inside.trim(),
                Mode::Name,
                self.depth + 1,
            )?;
            self.charge(MOST_WORK / 1000)?;
            let found = (!title.text.is_empty()).then(|| self.host.find_window(&title.text));
            Some(found.flatten().map_or(0, i64::from))
        };
        let Some(value) = value else { return Ok(Replacement::AsWritten) };
        self.output.push(value);
        Ok(Replacement::Value)
    }

    fn reserved(&mut self, reserved: Reserved, script: Option<u8>) -> Replacement {
        let Self { machine, host, output, time, .. } = self;
        let mut time = || *time.get_or_insert_with(|| host.local_time());
        let owner = script.map_or(machine.shared.current, usize::from);
        match reserved {
            Reserved::Hour => output.push(time().hour),
            Reserved::Minute => output.push(format_args!("{:02}", time().minute)),
            Reserved::Second => output.push(format_args!("{:02}", time().second)),
            Reserved::Timer(timer) => output.push(machine.timer(timer, script, host)),
            Reserved::WorkWindow => output.push(machine.tasks[owner].progress.window.unwrap_or(0)),
            Reserved::Game(variable) => {
                let value = match self.mode {
                    Mode::Formula => machine.game_value_or_default(variable, script, host),
                    _ => machine.game_value(variable, script, host),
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
