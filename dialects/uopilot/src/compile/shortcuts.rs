//! Picks the compact instruction for each statement that has one.

use crate::{
    code::{Code, Operator, Variable},
    program::{Action, Condition, Shortcut, Span, Unit},
};

/// Longer code would make a statement cost much more than the one unit of fuel that it is charged.
const LONGEST_CODE: usize = 64;

pub fn choose(unit: &Unit) -> Vec<Shortcut> {
    let indices = 0..unit.statements.len() as u32;
    indices.map(|index| shortcut(unit, index).unwrap_or(Shortcut::None)).collect()
}

fn shortcut(unit: &Unit, index: u32) -> Option<Shortcut> {
    Some(match unit.statement(index).action {
        Action::Nothing => Shortcut::Jump(index + 1),
        Action::Skip { block } => Shortcut::Jump(unit.block(block).closer? + 1),
        Action::Continue { block } => Shortcut::Jump(unit.block(block).closer?),
        Action::Jump { target, returns: false, .. } => Shortcut::Jump(target?),
        Action::SetNumber { variable: Variable { slot, script: None }, value } => {
            assignment(slot, value.code, local_code(unit, value.code)?)
        }
        Action::Test { condition: Condition::Formula(formula), negated, block } => {
            let otherwise = unit.block(block).otherwise()?;
            test(formula.code, local_code(unit, formula.code)?, negated, otherwise)
        }
        Action::EndLoop { block } => {
            let opener = unit.block(block).opener;
            match unit.statement(opener).action {
                Action::For { counter: Variable { slot, script: None }, .. } => {
                    Shortcut::EndFor { opener, counter: slot }
                }
                Action::Repeat { .. } => Shortcut::EndRepeat { opener },
                Action::Test { .. } => Shortcut::Jump(opener),
                _ => return None,
            }
        }
        _ => return None,
    })
}

fn local_code(unit: &Unit, span: Span) -> Option<&[Code]> {
    let code = unit.code(span);
    let fits = (1..=LONGEST_CODE).contains(&code.len());
    (fits && code.iter().all(|code| code.is_local())).then_some(code)
}

fn assignment(target: u32, span: Span, code: &[Code]) -> Shortcut {
    let (source, amount) = match *code {
        [Code::Own(source)] => (source, 0),
        [Code::Own(source), Code::Constant(amount), Code::Apply(Operator::Add)]
        | [Code::Constant(amount), Code::Own(source), Code::Apply(Operator::Add)] => {
            (source, amount)
        }
        [Code::Own(source), Code::Constant(amount), Code::Apply(Operator::Subtract)] => {
            (source, amount.wrapping_neg())
        }
        _ => return Shortcut::Assign { target, code: span },
    };
    if source == target {
        Shortcut::Increase { target, amount }
    } else {
        Shortcut::Add { target, source, amount }
    }
}

fn test(span: Span, code: &[Code], negated: bool, otherwise: u32) -> Shortcut {
    if let [Code::Own(left), right, Code::Compare(comparison)] = *code {
        let comparison = if negated { comparison.negated() } else { comparison };
        match right {
            Code::Constant(right) if let Some(accepted) = comparison.interval(right) => {
                return Shortcut::CompareConstant { left, accepted, otherwise };
            }
            Code::Own(right) => {
                return Shortcut::CompareVariables { left, comparison, right, otherwise };
            }
            _ => {}
        }
    }
    Shortcut::Test { code: span, negated, otherwise }
}
