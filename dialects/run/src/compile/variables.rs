//! The grammar of the commands that name a variable.

use clickhost_sdk::{Diagnostic, Grant, Severity, Word, closest, limits::STORAGE_KEY_BYTES};

use super::{
    arity::{self, Outcome},
    parser::{Parsed, Parser},
    survey::is_reserved,
};
use crate::{
    clause::{self, Binary, Clause, Term},
    program::{Action, Assignment, Command},
    screenshot,
    value::Kind,
};

impl Parser<'_, '_> {
    /// The slot of a variable that the line gives a value.
    pub(super) fn variable(&self, name: Word) -> Parsed<u32> {
        if is_reserved(name.text) {
            let why =
                if name.text.starts_with('.') { "starts with a period" } else { "is reserved" };
            return Err(self.error(name, format!("`{}` {why} and cannot be set", name.text)));
        }
        // The survey knows the name unless the line is a comment that is being tried as a command.
        Ok(self.survey.variables.slot(name.text).unwrap_or(u32::MAX))
    }

    /// The type of a variable, as far as counting values goes and where that is certain.
    fn shape(&self, name: Word) -> Option<Kind> {
        let slot = self.survey.variables.slot(name.text);
        slot.map_or(Some(Kind::Int), |slot| self.survey.usage(slot).shape())
    }

    fn can_be(&self, name: Word, kind: Kind) -> bool {
        let slot = self.survey.variables.slot(name.text);
        slot.is_some_and(|slot| self.survey.usage(slot).can_be(kind))
    }

    pub(super) fn create(&mut self, words: &[Word]) -> Parsed<Command> {
        let (kind, name, value) = match words {
            [first, name, value @ ..] if let Some(kind) = Kind::named(first.text) => {
                (kind, name, value)
            }
            [first, second, _, ..]
                if closest(first.text, Kind::ALL.map(Kind::name)).is_some()
                    && Term::keyword(second.text).is_none() =>
            {
                return Err(self.unknown(*first, "type", &Kind::ALL.map(Kind::name)));
            }
            [name, value @ ..] if !value.is_empty() => (Kind::Int, name, value),
            _ => return Err(self.incomplete("`create TYPE NAME VALUE`")),
        };
        let slot = self.variable(*name)?;
        Ok(Command::Assign(slot, Assignment::Create(kind, self.value_of(Some(kind), value)?)))
    }

    pub(super) fn set(&mut self, words: &[Word]) -> Parsed<Command> {
        let [name, value @ ..] = words else { return Err(self.incomplete("`set NAME VALUE`")) };
        let slot = self.variable(*name)?;
        let kind = self.shape(*name);
        if kind.is_none() && self.can_be(*name, Kind::Screenshot) && value.len() > 1 {
            self.need(Grant::Screen);
        }
        Ok(Command::Assign(slot, Assignment::Set(self.value_of(kind, value)?)))
    }

    /// The value for a variable of `kind`, or of a type that is known only when the line runs.
    fn value_of(&mut self, kind: Option<Kind>, words: &[Word]) -> Parsed<Clause> {
        match kind {
            None if words.is_empty() => Err(self.incomplete("a value after the name")),
            None => self.checked_terms(words, true).map(|(terms, _)| terms),
            Some(Kind::Color) => {
                let (terms, outcome) = self.checked_terms(words, true)?;
                self.count(outcome, &[3], "a color as `RED GREEN BLUE`, `at X Y` or a variable")?;
                Ok(terms)
            }
            Some(Kind::Screenshot) => self.screenshot(words),
            Some(_) => self.values(words, &[1], "a value after the name"),
        }
    }

    fn screenshot(&mut self, words: &[Word]) -> Parsed<Clause> {
        const FORMS: &str = "a screenshot as `X Y WIDTH HEIGHT`, as another's name, or as both";
        let (terms, outcome) = self.checked_terms(words, false)?;
        if let Outcome::Screenshot { numbers } = outcome {
            self.count(Outcome::Numbers(numbers), &[0, 4], FORMS)?;
        } else {
            self.need(Grant::Screen);
            self.count(outcome, &[4], FORMS)?;
        }
        Ok(terms)
    }

    pub(super) fn change(&mut self, operator: Binary, words: &[Word]) -> Parsed<Command> {
        const FORM: &str = "a name and then a value";
        let [name, value @ ..] = words else { return Err(self.incomplete(FORM)) };
        let slot = self.variable(*name)?;
        if let Some(kind) = self.shape(*name).filter(|kind| !kind.is_number()) {
            let message = format!("`{}` is a {}, not a number", name.text, kind.name());
            return Err(self.error(*name, message));
        }
        Ok(Command::Assign(slot, Assignment::Change(operator, self.values(value, &[1], FORM)?)))
    }

    pub(super) fn set_from_argument(&mut self, words: &[Word]) -> Parsed<Command> {
        let [prefix, name] = self.exactly(words, "`setargto PREFIX NAME`")?;
        let slot = self.variable(name)?;
        let arguments = self.context.as_ref().map_or(&[][..], |context| context.arguments);
        let is_sub_script = self.context.as_ref().is_some_and(|context| !context.file.is_empty());
        if is_sub_script && self.can_be(name, Kind::Screenshot) {
            self.need(Grant::Screen);
        }
        if let Some(terms) = clause::from_argument(prefix.text, arguments) {
            let checked = arity::check(&terms, self.survey);
            if checked.reads_screen || self.can_be(name, Kind::Screenshot) {
                self.need(Grant::Screen);
            }
            // No error yet, since the line may never run.
            if let Err((_, problem)) = checked.outcome {
                self.remark(Severity::Warning, |parser| {
                    let message = format!("the argument for `{}` will fail: {problem}", name.text);
                    Diagnostic::warning(parser.at(prefix), message)
                });
            }
        }
        Ok(Command::Assign(slot, Assignment::Argument { prefix: prefix.text.into() }))
    }

    pub(super) fn load_image(&mut self, words: &[Word]) -> Parsed<Command> {
        const FORM: &str = "`loadimage NAME [X Y]`";
        let [name, position @ ..] = words else { return Err(self.incomplete(FORM)) };
        let slot = self.image(*name)?;
        self.need(Grant::Files);
        let position = match position {
            [] => [Term::Number(0); 2].into(),
            _ => self.values(position, &[2], FORM)?,
        };
        Ok(Command::Assign(slot, Assignment::LoadImage { position }))
    }

    pub(super) fn save_image(&mut self, words: &[Word]) -> Parsed<Action> {
        let [name] = self.exactly(words, "`saveimage NAME`")?;
        if !self.can_be(name, Kind::Screenshot) {
            self.remark(Severity::Error, |parser| {
                let help = parser.suggest(name.text, parser.survey.variables.iter());
                let help =
                    if parser.survey.variables.slot(name.text).is_none() { &help } else { "" };
                parser.error(name, format!("`{}` is no screenshot", name.text)).with_help(help)
            });
        }
        self.image(name).map(Action::SaveImage)
    }

    fn image(&mut self, name: Word) -> Parsed<u32> {
        self.need(Grant::Storage);
        if screenshot::file_name(name.text).len() > STORAGE_KEY_BYTES {
            let message =
                format!("an image's file name may have at most {STORAGE_KEY_BYTES} bytes");
            return Err(self.error(name, message));
        }
        self.variable(name)
    }
}
