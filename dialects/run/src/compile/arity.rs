//! Counting the values of a clause without running it.

use super::survey::Survey;
use crate::{
    clause::{Function, KEYWORDS, MOST_SCANS, Term},
    value::Kind,
};

pub const NOT_A_NUMBER: &str = "a screenshot stands where a number is needed";

/// What a clause gives.
#[derive(Clone, Copy)]
pub enum Outcome {
    Numbers(usize),
    /// A screenshot, and numbers after it.
    Screenshot {
        numbers: usize,
    },
    /// It depends on the type that a variable has when the line runs.
    Unknown,
}

pub struct Checked {
    /// Or which term is at fault, and why.
    pub outcome: Result<Outcome, (usize, String)>,
    pub reads_screen: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    Number,
    Screenshot,
}

pub fn check(terms: &[Term], survey: &Survey) -> Checked {
    let shape = |term: &Term| match term {
        Term::Variable(slot) => survey.usage(*slot).shape(),
        _ => Some(Kind::Int),
    };
    let reads_screen = terms.iter().enumerate().any(|(index, term)| match term {
        Term::Function(Function::At | Function::ColorAt) => true,
        Term::Function(Function::Scan) => {
            terms.get(index + 1).and_then(shape) != Some(Kind::Screenshot)
        }
        _ => false,
    });
    let scans =
        terms.iter().enumerate().filter(|(_, term)| **term == Term::Function(Function::Scan));
    let outcome = match scans.map(|(index, _)| index).nth(MOST_SCANS) {
        Some(index) => Err((index, format!("a line may have at most {MOST_SCANS} scans"))),
        None => count(terms, shape),
    };
    Checked { outcome, reads_screen }
}

fn count(
    terms: &[Term],
    shape: impl Fn(&Term) -> Option<Kind>,
) -> Result<Outcome, (usize, String)> {
    let mut stack = Vec::new();
    for (index, term) in terms.iter().enumerate().rev() {
        match shape(term) {
            None => return Ok(Outcome::Unknown),
            Some(Kind::Color) => stack.extend([Item::Number; 3]),
            Some(Kind::Screenshot) => stack.push(Item::Screenshot),
            Some(_) => apply(*term, &mut stack).map_err(|problem| (index, problem))?,
        }
    }
    Ok(match stack.split_last() {
        Some((_, later)) if later.contains(&Item::Screenshot) => {
            return Err((0, NOT_A_NUMBER.into()));
        }
        Some((Item::Screenshot, later)) => Outcome::Screenshot { numbers: later.len() },
        _ => Outcome::Numbers(stack.len()),
    })
}

fn apply(term: Term, stack: &mut Vec<Item>) -> Result<(), String> {
    let has_screenshot = stack.last() == Some(&Item::Screenshot);
    let (takes_screenshot, takes, gives, form) = match term {
        Term::Binary(_) => (false, 2, 1, "two values"),
        Term::Function(function) => match function {
            Function::Not | Function::Random => (false, 1, 1, "a value"),
            Function::Channel(_) => (false, 3, 1, "a color"),
            Function::At => (false, 2, 3, "X and Y"),
            Function::ColorAt => (false, 5, 1, "X, Y and a color"),
            Function::Scan if has_screenshot => (true, 3, 1, "a screenshot and a color"),
            Function::Scan => (false, 7, 1, "X, Y, a width, a height and a color"),
            Function::ImageColorAt => (true, 5, 1, "a screenshot, X, Y and a color"),
            Function::ImageColor => (true, 2, 3, "a screenshot, X and Y"),
            Function::ImageChannel(_) => (true, 2, 1, "a screenshot, X and Y"),
        },
        _ => (false, 0, 1, ""),
    };
    let mut pop = |item| stack.pop() == Some(item);
    if (takes_screenshot && !pop(Item::Screenshot)) || !(0..takes).all(|_| pop(Item::Number)) {
        let name = KEYWORDS.iter().find(|(_, known)| *known == term).map_or("at", |(name, _)| name);
        return Err(format!("`{name}` needs {form} after it"));
    }
    stack.extend(std::iter::repeat_n(Item::Number, gives));
    Ok(())
}
