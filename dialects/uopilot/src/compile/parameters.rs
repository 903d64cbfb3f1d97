//! A command's parameters: their names, their grammar and their code.

use clickhost_sdk::{Diagnostic, Grant, quote};

use super::{Links, MOST_ITEMS, Reference, UnitCompiler, unit::Compiled, unsupported};
use crate::{
    code::{Code, Variable},
    program::{Parameters, Span},
    syntax::{Form, Kind, Lexer, MOST_TOKENS, Parser, Reserved, Token, fold, with_lower_case},
};

const LONGEST_NAME: usize = 255;
const MOST_NOTED_READS: usize = 1000;
/// Parameters past this much code are not refused: they run by substitution.
const MOST_CODES: usize = 2_000_000;

/// What kind of text a command takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wording {
    /// Numbers and conditions.
    Formula,
    /// Text that is stored or printed, where functions are usual.
    Value,
    /// Text for people, where `copy (of it)` is no function and quotes are no sign of version 2.
    Prose,
    /// File names, titles and keys, where only variables mean anything.
    Name,
}

/// How parameters parsed.
pub struct Parse {
    pub parameters: Parameters,
    /// How many values they are, taking each variable for one, or 0 if they did not parse so.
    pub count: usize,
}

impl<'a> UnitCompiler<'a> {
    /// Takes text that is substituted when it runs.
    pub(super) fn text(&mut self, text: &'a str, wording: Wording) -> Compiled<Span> {
        self.tokens.clear();
        let mut lexer = Lexer::new(text).peekable();
        while let Some(token) = lexer.next() {
            if matches!(token.kind, Kind::Variable(_)) {
                let slot = self.slot(token)?;
                if wording == Wording::Formula {
                    self.note_read(slot, token);
                }
            } else if wording != Wording::Name {
                self.survey(token, lexer.peek(), wording)?;
            }
            if self.tokens.len() <= MOST_TOKENS {
                self.tokens.push(token);
            }
        }
        Ok(self.span(text))
    }

    /// Notes what a token says about the script's version and needs.
    fn survey(&mut self, token: Token<'a>, next: Option<&Token>, wording: Wording) -> Compiled<()> {
        let bracket = next.filter(|next| next.kind == Kind::Open);
        self.unit.uses_version_2 |= match token.kind {
            Kind::Quoted => wording != Wording::Prose,
            Kind::Comparison(_) | Kind::Logic(_) if wording == Wording::Formula => {
                matches!(token.text, "==" | "!=" | "<=" | ">=" | "&&" | "||")
            }
            Kind::Reserved(Reserved::Timer(1..) | Reserved::WorkWindow, _) => true,
            _ => bracket.is_some() && (token.is_word("size") || token.is_word("findwindow")),
        };
        match token.kind {
            Kind::Word if bracket.is_some() && token.is_word("findwindow") => {
                self.need(Grant::Windows);
            }
            Kind::Word => {
                let is_call = bracket.is_some_and(|open| wording != Wording::Prose || !open.spaced);
                let is_unsupported = with_lower_case(token.text, |word| {
                    Some(
                        (is_call && unsupported::is_function(word))
                            || (wording == Wording::Formula && unsupported::is_variable(word)),
                    )
                });
                if is_unsupported == Some(true) {
                    let error = unsupported::error(self.at(token.text), token.text);
                    return Err(error.with_help("if it is meant as a word, put it in quotes"));
                }
            }
            Kind::Reserved(Reserved::Game(_), _) if wording == Wording::Formula => {
                self.note_feed(token.text);
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn note_feed(&mut self, part: &'a str) {
        if !std::mem::replace(&mut self.feed_noted, true) {
            let note = Diagnostic::note(self.at(part), "game variables come from --feed FILE");
            self.report.push(note);
        }
    }

    pub(super) fn parameters(&mut self, text: &'a str, form: Form) -> Compiled<Parameters> {
        self.parse(text, form).map(|parse| parse.parameters)
    }

    /// Checks parameters as far as their variables allow, and compiles them if they are numeric.
    pub(super) fn parse(&mut self, text: &'a str, form: Form) -> Compiled<Parse> {
        let span = self.text(text, Wording::Formula)?;
        let start = self.unit.code.len();
        let mut parser =
            Parser::new(text, &self.tokens, Some(&self.program.names), &mut self.unit.code);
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
            (Ok(_), Some(next))
                if form == Form::Number && !is_open_ended && next.kind != Kind::Word =>
            {
                let rest = quote(&text[next.start..]);
                self.warn(next.text, format!("{rest} follows the value, so it is a comment"));
            }
            _ => {}
        }
        Ok(Parse { parameters: Parameters { text: span, code }, count: parsed.unwrap_or(0) })
    }

    /// Keeps the code from `start` on if it stands for the whole of the last tokens.
    pub(super) fn keep_code(&mut self, start: usize, is_parsed: bool) -> Span {
        let code = &self.unit.code[start..];
        // A variable that seemed to be in a comment may hold an operator or further parameters.
        let variables = self.tokens.iter().filter(|token| matches!(token.kind, Kind::Variable(_)));
        let is_complete = is_parsed
            && code.iter().filter(|code| code.names_variable()).count() == variables.count()
            && !code.iter().any(|code| matches!(code, Code::Textual));
        if is_complete && self.program.size.codes + code.len() <= MOST_CODES {
            self.program.size.codes += code.len();
        } else {
            self.unit.code.truncate(start);
        }
        Span { start: start as u32, end: self.unit.code.len() as u32 }
    }

    /// Remembers where a `#` variable is first used, in case no line turns out to set it.
    fn note_read(&mut self, slot: u32, token: Token<'a>) {
        let Links { assigned, read, references, .. } = &mut self.links;
        // Finding a column takes time in a long line, so few are found.
        let has_room = references.len() < MOST_NOTED_READS;
        if token.is_variable('#') && has_room && !assigned.contains(slot) && read.insert(slot) {
            self.refer(Reference::Read(slot), token.text);
        }
    }

    fn slot(&mut self, token: Token<'a>) -> Compiled<u32> {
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

pub fn may_be_several_words(token: &Token) -> bool {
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
