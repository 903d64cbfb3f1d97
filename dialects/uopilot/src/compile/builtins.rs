//! Checking a use of one of the library's commands or functions against its entry.

use clickhost_sdk::{Grant, quote};

use super::{UnitCompiler, unit::Compiled};
use crate::{
    library::{Entry, Need, Parameter, Review, Role, hits_name},
    program::{Action, Parameters, Span},
    reference::Reference,
    syntax::{Kind, Lexer, fold, literal},
};

impl<'a> UnitCompiler<'a> {
    /// A line that is a command, a setting, a query, or a function whose value is dropped.
    pub(super) fn builtin(&mut self, entry: &'static Entry, rest: &'a str) -> Compiled<Action> {
        let text = entry.unwrapped(rest);
        if entry.role == Role::Function && !entry.acts && entry.refusal().is_none() {
            self.warn_of_line(format!("the value of {} is not used", quote(entry.name)));
        }
        let name = self.statement_start();
        let mut code = Span::default();
        for (parameter, part) in entry.signature.iter().zip(self.review(entry, name, text)?) {
            match *parameter {
                Parameter::Formula(form) => code = self.parameters(part, form)?.code,
                _ => _ = self.text(part, parameter.wording())?,
            }
        }
        Ok(Action::Builtin(entry, Parameters { text: self.span(text), code }))
    }

    /// Divides the arguments among the entry's parameters, and notes what the use needs.
    pub(super) fn review(
        &mut self,
        entry: &Entry,
        name: &'a str,
        text: &'a str,
    ) -> Compiled<Vec<&'a str>> {
        if let Some(refusal) = entry.refusal() {
            // An entry such as `plugin` stands for every name that starts so.
            let written =
                Lexer::new(name).next().filter(|word| fold(word.text).starts_with(entry.name));
            let refusal =
                written.map_or(refusal.clone(), |word| refusal.replacen(entry.name, word.text, 1));
            return Err(self.error(name, refusal));
        }
        let parts = entry
            .bind(text)
            .map_err(|mismatch| mismatch.diagnostic(&entry.title(), self.at(mismatch.rest)))?;
        for (parameter, &part) in entry.signature.iter().zip(&parts) {
            self.note_part(*parameter, part)?;
        }
        let mut further = Vec::new();
        if let Some(check) = entry.review {
            let (at, version) = (self.at(text), self.unit.version);
            let mut review = Review::new(entry.name, &parts, version, at, self.report);
            check(&mut review)?;
            further = review.needs;
            for (reference, part) in review.references {
                self.refer(reference, parts[part]);
            }
        }
        for &need in entry.needs.iter().chain(&further) {
            match need.grant() {
                Some(grant) => self.need(grant),
                None if need == Need::Clipboard => self.report.need_clipboard(self.whole_line()),
                None => self.note_feed(name),
            }
        }
        Ok(parts)
    }

    /// Notes the variables that an argument writes and the file that it reads.
    fn note_part(&mut self, parameter: Parameter, part: &'a str) -> Compiled<()> {
        match parameter {
            Parameter::Hits if !part.starts_with('%') => {
                let name = hits_name(part);
                self.warn(
                    part,
                    format!("{} has no `%`, so the hits go to {}", quote(part), quote(&name)),
                );
                self.intern(&name);
            }
            Parameter::Output | Parameter::Optional(Parameter::Output) if !part.is_empty() => {
                self.target(&mut Lexer::new(part), &['#', '$', '%'])?;
            }
            Parameter::Source(home) => {
                self.need(Grant::Files);
                if let Some(name) =
                    literal(part).filter(|_| Lexer::new(part).all(|it| it.kind != Kind::Open))
                {
                    self.refer(Reference::Data(name, home), part);
                }
            }
            _ => {}
        }
        Ok(())
    }
}
