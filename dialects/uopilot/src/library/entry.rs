//! One name of the library, and how it is used.

use std::ops::Deref;

use clickhost_sdk::{Host, quote};

use super::{
    Parameter, Role,
    builtin::{Builtin, Given, Run},
    call::Call,
    signature::{Mismatch, bind},
};
use crate::{
    code::Code,
    machine::{Machine, Mode, value::Value},
    syntax::{Kind, Lexer, bracketed},
    version::Version,
};

pub struct Entry {
    pub name: &'static str,
    pub builtin: &'static Builtin,
}

impl Deref for Entry {
    type Target = Builtin;

    fn deref(&self) -> &Builtin {
        self.builtin
    }
}

impl Entry {
    /// Its name as a script writes it, in backquotes.
    pub fn title(&self) -> String {
        let verb = match self.role {
            Role::Setting => "set ",
            Role::Query => "get ",
            _ => "",
        };
        quote(&format!("{verb}{}", self.name))
    }

    pub fn refusal(&self) -> Option<String> {
        let Run::Refused(reason) = self.run else { return None };
        Some(format!("{} is not supported: {reason}", self.title()))
    }

    /// Moves past what belongs to a function or a word whose name has just been taken.
    pub fn take_arguments<'a>(&self, lexer: &mut Lexer<'a>, version: Version) -> Option<&'a str> {
        match (self.role, version) {
            (Role::Function, Version::One) => lexer.group(Kind::Open, Kind::Close).map(str::trim),
            (Role::Function, Version::Two) => lexer.open_group().map(str::trim),
            _ => {
                lexer.skip_empty_brackets();
                let rest = lexer.rest();
                // A word of the game may have a script's number and an index.
                if !self.signature.is_empty() {
                    lexer.suffix(|script| matches!(script.kind, Kind::Integer(_)));
                    if self.name == "skills" {
                        lexer.group(Kind::OpenIndex, Kind::CloseIndex);
                    }
                }
                Some(rest[..rest.len() - lexer.rest().len()].trim_end())
            }
        }
    }

    /// A line's arguments, without the brackets that 2.x allows around all of them.
    pub fn unwrapped<'a>(&self, text: &'a str) -> &'a str {
        let mut lexer = Lexer::new(text);
        match self.signature {
            _ if self.role == Role::Function || self.acts => match lexer.open_group() {
                Some(inside) if lexer.rest().is_empty() => inside.trim(),
                _ => text,
            },
            [] | [Parameter::Formula(_) | Parameter::Rest(_)] => text,
            _ => bracketed(text).unwrap_or(text),
        }
    }

    pub fn bind<'a>(&self, text: &'a str) -> Result<Vec<&'a str>, Mismatch<'a>> {
        bind(self.signature, text)
    }

    /// Runs it. The code is that of its formula, or empty.
    pub fn call(
        &self,
        text: &str,
        code: &[Code],
        mode: Mode,
        machine: &mut Machine,
        host: &mut Host,
    ) -> Given {
        let parts = match self.refusal() {
            Some(refusal) => return Err(host.error(refusal)),
            None => self
                .bind(text)
                .map_err(|mismatch| mismatch.diagnostic(&self.title(), host.location()))?,
        };
        let (name, signature) = (self.name, self.signature);
        let mut call = Call { machine, host, name, signature, parts, code, mode };
        match self.run {
            Run::Action(run) => run(&mut call).map(|()| Value::Unset),
            Run::Value(run) => run(&mut call),
            Run::Refused(_) => Ok(Value::Unset),
        }
    }
}
