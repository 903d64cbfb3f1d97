//! Dividing arguments among parameters. Checking and running do this alike, on the text as written.

use clickhost_sdk::{Diagnostic, Location, quote};

use super::split::{next_group, next_number, next_word, skip_gap};
use crate::{
    layout::Home,
    syntax::{Form, Kind, Lexer, Wording, is_remark},
};

#[derive(Clone, Copy)]
pub enum Parameter {
    /// All that is left, as numbers of this form.
    Formula(Form),
    /// All that is left, as text, which may be empty.
    Rest(Wording),
    /// All that is left, as from `least` to `most` real numbers.
    Reals(u8, u8),
    /// All that is left, as the name of a file to write.
    Target,
    /// All that is left, as the name of a file to read.
    Source(Home),
    /// From `least` to `most` integers.
    Numbers(u8, u8),
    /// One word of text.
    Text,
    /// One word that names a file.
    Path,
    /// A date, which may be followed by a time.
    Moment,
    /// Brackets, or else one word.
    Group(Wording),
    /// A whole array.
    Array,
    /// A whole array, where the `%` may be missing.
    Hits,
    /// A variable, an element or an array to be set.
    Output,
    /// Any of these words, or none.
    Flags(&'static [&'static str]),
    Optional(&'static Parameter),
    /// Nothing, or a comment that is clearly one.
    Remark,
}

impl Parameter {
    pub fn wording(self) -> Wording {
        match self {
            Self::Rest(wording) | Self::Group(wording) => wording,
            Self::Formula(_) | Self::Reals(..) | Self::Numbers(..) => Wording::Formula,
            Self::Target | Self::Source(_) | Self::Path => Wording::Path,
            Self::Text | Self::Moment => Wording::Value,
            Self::Optional(parameter) => parameter.wording(),
            Self::Array | Self::Hits | Self::Output | Self::Flags(_) | Self::Remark => {
                Wording::Name
            }
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Formula(_) | Self::Reals(..) | Self::Numbers(..) => "a number",
            Self::Target | Self::Source(_) | Self::Path => "a file's name",
            Self::Moment => "a date",
            Self::Group(_) => "a part in brackets",
            Self::Array | Self::Hits => "an array such as `%list`",
            Self::Output => "a variable to set",
            _ => "a text",
        }
    }

    /// The texts that may be left after it, in the order in which they are tried.
    fn readings<'a>(self, text: &'a str, worst: &mut Mismatch<'a>) -> Vec<&'a str> {
        let (word, after) = next_word_if_needed(self, text);
        let end = &text[text.len()..];
        let only_if = |fits: bool, rest| Vec::from_iter(fits.then_some(rest));
        match self {
            Self::Formula(_) | Self::Rest(_) => vec![end],
            Self::Target | Self::Source(_) => only_if(!text.is_empty(), end),
            Self::Remark => only_if(is_remark(text), end),
            Self::Numbers(least, most) => numbers(text, least, most, worst),
            Self::Reals(least, most) => {
                let rests = numbers(text, 0, u8::MAX, worst);
                let count = rests.len() - 1;
                // Commas, signs and variables leave the count open until the line runs.
                let is_open = !rests[0].is_empty() || text.contains([',', '-', '$', '%']);
                if !is_open && count > most.into() {
                    worst.note(rests[count - usize::from(most)], None);
                } else if !is_open && count < least.into() {
                    worst.note(end, Some(self));
                } else {
                    return vec![end];
                }
                Vec::new()
            }
            Self::Text | Self::Path => only_if(!word.is_empty(), after),
            Self::Moment if word.is_empty() => Vec::new(),
            Self::Moment => vec![after, next_word(after).1],
            Self::Group(_) => {
                next_group(text).map_or(only_if(!word.is_empty(), after), |it| vec![it.1])
            }
            Self::Array => only_if(is_variable(word, "%") && !word.ends_with(']'), after),
            Self::Hits => {
                let is_name =
                    word.chars().count() > 1 && Lexer::new(word).map(|it| it.kind).eq([Kind::Word]);
                only_if(is_name || (is_variable(word, "%") && !word.ends_with(']')), after)
            }
            Self::Output => only_if(is_variable(word, "#$%"), after),
            Self::Flags(flags) => {
                let (mut rest, mut next) = (text, (word, after));
                while flags.iter().any(|flag| next.0.eq_ignore_ascii_case(flag)) {
                    (rest, next) = (next.1, next_word(next.1));
                }
                vec![rest]
            }
            Self::Optional(parameter) => [parameter.readings(text, worst), vec![text]].concat(),
        }
    }
}

/// Most lines have one parameter that takes everything, and are not split at all.
fn next_word_if_needed(parameter: Parameter, text: &str) -> (&str, &str) {
    match parameter {
        Parameter::Formula(_) | Parameter::Rest(_) | Parameter::Numbers(..) => ("", text),
        _ => next_word(text),
    }
}

fn is_variable(word: &str, sigils: &str) -> bool {
    let mut lexer = Lexer::new(word);
    let is_fitting =
        lexer.next().is_some_and(|first| sigils.chars().any(|sigil| first.is_variable(sigil)));
    lexer.computed_script();
    if word.starts_with('%') {
        lexer.group(Kind::OpenIndex, Kind::CloseIndex);
    }
    is_fitting && lexer.rest().is_empty()
}

/// What is left after each possible count of numbers, from the most down.
fn numbers<'a>(text: &'a str, least: u8, most: u8, worst: &mut Mismatch<'a>) -> Vec<&'a str> {
    let mut rests = Vec::from_iter((least == 0).then_some(text));
    let (mut rest, mut is_open) = (text, false);
    for count in 1..=most {
        let Some((number, after)) = next_number(rest) else { break };
        // A text or a row may hold several numbers, and is counted when the line runs.
        (rest, is_open) = (after, is_open || number.starts_with(['$', '%']));
        rests.extend((count >= least || is_open).then_some(rest));
    }
    if rests.is_empty() {
        worst.note(rest, Some(Parameter::Numbers(least, most)));
    }
    rests.reverse();
    rests
}

/// The array that a search fills. Without its `%`, 2.42 takes the first letter for one.
pub fn hits_name(word: &str) -> String {
    format!("%{}", word.split_at(word.ceil_char_boundary(1)).1)
}

/// The furthest place at which arguments failed to fit.
pub struct Mismatch<'a> {
    pub rest: &'a str,
    /// None if nothing more was expected.
    expected: Option<Parameter>,
    is_noted: bool,
}

impl<'a> Mismatch<'a> {
    fn note(&mut self, rest: &'a str, expected: Option<Parameter>) {
        let rest = skip_gap(rest);
        if !self.is_noted || rest.len() < self.rest.len() {
            *self = Self { rest, expected, is_noted: true };
        }
    }

    pub fn diagnostic(&self, title: &str, at: Location) -> Diagnostic {
        let found = quote(next_word(self.rest).0);
        let message = match self.expected {
            None | Some(Parameter::Remark) => format!("{title} has no parameter for {found}"),
            Some(expected) if self.rest.is_empty() => {
                format!("{title} lacks {}", expected.description())
            }
            Some(expected) => {
                format!("{title} needs {} in the place of {found}", expected.description())
            }
        };
        Diagnostic::error(at, message)
    }
}

/// The part of the text for each parameter. It is empty for one that was left out.
pub fn bind<'a>(signature: &[Parameter], text: &'a str) -> Result<Vec<&'a str>, Mismatch<'a>> {
    if let [Parameter::Formula(_) | Parameter::Rest(_)] = signature {
        return Ok(vec![text]);
    }
    let mut worst = Mismatch { rest: text, expected: None, is_noted: false };
    let mut parts = Vec::with_capacity(signature.len());
    if fit(signature, text, &mut parts, &mut worst) { Ok(parts) } else { Err(worst) }
}

fn fit<'a>(
    signature: &[Parameter],
    text: &'a str,
    parts: &mut Vec<&'a str>,
    worst: &mut Mismatch<'a>,
) -> bool {
    let text = skip_gap(text);
    let Some((parameter, further)) = signature.split_first() else {
        if !text.is_empty() {
            worst.note(text, None);
        }
        return text.is_empty();
    };
    let readings = parameter.readings(text, worst);
    if readings.is_empty() {
        worst.note(text, Some(*parameter));
    }
    readings.into_iter().any(|rest| {
        parts.push(text[..text.len() - rest.len()].trim_end());
        let fits = fit(further, rest, parts, worst);
        parts.truncate(parts.len() - usize::from(!fits));
        fits
    })
}
