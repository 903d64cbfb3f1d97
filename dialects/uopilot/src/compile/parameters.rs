//! A command's parameters: their names, their grammar and their code.

use clickhost_sdk::{Diagnostic, Grant, Severity, quote};

use super::{Links, MOST_ITEMS, UnitCompiler, unit::Compiled};
use crate::{
    code::{Code, Variable},
    program::{Parameters, Span},
    reference::Reference,
    syntax::{Form, Kind, Lexer, Parser, Token, Wording, fold},
    version::Version,
};

const LONGEST_NAME: usize = 255;
const MOST_NOTED_READS: usize = 1000;
/// Parameters past this much code are not refused: they run by substitution.
const MOST_CODES: usize = 2_000_000;

impl<'a> UnitCompiler<'a> {
    pub(super) fn note_feed(&mut self, part: &'a str) {
        if !std::mem::replace(&mut self.feed_noted, true) {
            let note = Diagnostic::note(self.at(part), "game variables come from --feed FILE");
            self.report.push(note);
        }
    }

    /// Checks parameters as far as their variables allow, and compiles them if they are numeric.
    pub(super) fn parameters(&mut self, text: &'a str, form: Form) -> Compiled<Parameters> {
        let span = self.text(text, Wording::Formula)?;
        let start = self.unit.code.len();
        let (names, version) = (Some(&self.program.names), self.unit.version);
        let mut parser = Parser::new(text, &self.tokens, names, &mut self.unit.code, version);
        let parsed = parser.parse(form);
        let leftover = parser.peek();
        let is_pasted = self.tokens.windows(2).any(|pair| is_pasted(pair[0], pair[1]));
        let is_open_ended = is_pasted || self.tokens.iter().any(may_be_several_words);
        let reads_pixel = match parsed {
            Ok(_) => self.unit.code[start..].iter().any(|code| matches!(code, Code::Pixel { .. })),
            Err(_) => form == Form::Condition && is_open_ended,
        };
        if reads_pixel {
            self.need(Grant::Screen);
        }
        let code = self.keep_code(start, parsed.is_ok() && !is_pasted);
        match (parsed, leftover) {
            (Err(fault), _) if !is_open_ended => {
                let part = fault.token.map_or(&text[text.len()..], |token| token.text);
                return Err(fault.diagnostic(self.at(part)));
            }
            (Ok(_), Some(next)) if !is_open_ended => {
                self.warn_of_surplus(&text[next.start..], next, form)
            }
            _ => {}
        }
        Ok(Parameters { text: span, code })
    }

    /// Warns of a comment after the parameters that may have been meant as more of them.
    fn warn_of_surplus(&mut self, rest: &'a str, next: Token<'a>, form: Form) {
        let is_doubtful = match self.unit.version {
            _ if form == Form::Number => next.kind != Kind::Word,
            Version::One => false,
            Version::Two if form.has_options() => next.kind == Kind::Word && next.text.is_ascii(),
            Version::Two => {
                matches!(next.kind, Kind::Integer(_) | Kind::Variable(_) | Kind::Computed)
            }
        };
        if is_doubtful && !self.report.is_full(Severity::Warning) {
            self.warn(next.text, format!("{} follows the value, so it is a comment", quote(rest)));
        }
    }

    /// Keeps the code from `start` on if it stands for the whole of the last tokens.
    pub(super) fn keep_code(&mut self, start: usize, is_parsed: bool) -> Span {
        let code = &self.unit.code[start..];
        // A variable that seemed to be in a comment may hold an operator or further parameters.
        let variables = self.tokens.iter().filter(|token| matches!(token.kind, Kind::Variable(_)));
        let is_complete = is_parsed
            && code.iter().filter(|code| code.names_variable()).count() == variables.count()
            && !code.iter().any(|code| matches!(code, Code::Textual | Code::Real(_)));
        if is_complete && self.program.size.codes + code.len() <= MOST_CODES {
            self.program.size.codes += code.len();
        } else {
            self.unit.code.truncate(start);
        }
        Span { start: start as u32, end: self.unit.code.len() as u32 }
    }

    /// Remembers where a `#` variable is first used, in case no line turns out to set it.
    pub(super) fn note_read(&mut self, slot: u32, token: Token<'a>) {
        let Links { assigned, read, references, .. } = &mut self.links;
        // Finding a column takes time in a long line, so few are found.
        let has_room = references.len() < MOST_NOTED_READS;
        if token.is_variable('#') && has_room && !assigned.contains(slot) && read.insert(slot) {
            self.refer(Reference::Read(slot), token.text);
        }
    }

    pub(super) fn slot(&mut self, token: Token<'a>) -> Compiled<u32> {
        let name = &token.name()[1..];
        if name.len() > LONGEST_NAME && name.chars().count() > LONGEST_NAME {
            return Err(
                self.error(token.text, format!("a name has at most {LONGEST_NAME} characters"))
            );
        }
        if self.program.size.items > MOST_ITEMS {
            return Err(self.error(token.text, "there is no room for another name"));
        }
        Ok(self.intern(token.name()))
    }

    pub(super) fn intern(&mut self, name: &str) -> u32 {
        let known = self.program.names.len();
        let slot = self.program.names.intern(&fold(name));
        self.program.size.items += self.program.names.len() - known;
        slot
    }

    /// Takes the variable that a command writes, which must have one of these sigils.
    pub(super) fn target(&mut self, lexer: &mut Lexer<'a>, sigils: &[char]) -> Compiled<Variable> {
        let rest = lexer.rest();
        match lexer.next() {
            Some(token @ Token { kind: Kind::Variable(script), .. })
                if token.text.starts_with(sigils) =>
            {
                let slot = self.slot(token)?;
                self.links.assigned.insert(slot);
                Ok(Variable { slot, script })
            }
            _ => Err(self.error(rest, format!("expected a variable such as `{}name`", sigils[0]))),
        }
    }
}

fn may_be_several_words(token: &Token) -> bool {
    token.is_variable('$') || token.is_variable('%')
}

/// Whether substitution joins two tokens into one word, as in `#tens#ones`.
fn is_pasted(first: Token, second: Token) -> bool {
    !second.spaced
        && matches!(second.kind, Kind::Variable(_))
        && matches!(
            first.kind,
            Kind::Variable(_) | Kind::Integer(_) | Kind::Word | Kind::CloseIndex
        )
}
