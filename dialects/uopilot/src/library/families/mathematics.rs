//! Mathematics. A result that is no finite number, or an argument that is no number, gives -1.

use std::f64::consts::PI;

use super::*;
use crate::{library::Parameter, machine::random, real};

const ONE: &[Parameter] = &[Reals(1, 1)];
const TWO: &[Parameter] = &[Reals(2, 2)];
const FOUR: &[Parameter] = &[Reals(4, 4)];
const LIST: &[Parameter] = &[Rest(Wording::Value)];

pub const TABLE: &[Builtin] = &[
    function("random", &[Rest(Wording::Formula)], below).old().english(),
    function("abs", ONE, |call| of(call, |[x]| x.abs())).english(),
    function("round", ONE, |call| of(call, |[x]| x.round())).english(),
    function("floor", ONE, |call| of(call, |[x]| x.floor())).english(),
    function("ceil", ONE, |call| of(call, |[x]| x.ceil())),
    function("trunc", ONE, |call| of(call, |[x]| x.trunc())),
    function("frac", ONE, fraction),
    function("sqrt", ONE, |call| of(call, |[x]| x.abs().sqrt())),
    function("power", TWO, |call| of(call, |[base, exponent]| base.powf(exponent))).english(),
    function("exp", ONE, |call| of(call, |[x]| x.exp())).english(),
    function("ln", ONE, |call| of(call, |[x]| x.ln())),
    function("log", TWO, |call| of(call, |[base, x]| x.ln() / base.ln())).english(),
    function("sin", ONE, |call| of(call, |[x]| x.sin())).english(),
    function("cos", ONE, |call| of(call, |[x]| x.cos())).english(),
    function("tan", ONE, |call| of(call, |[x]| x.tan())).english(),
    function("arcsin", ONE, |call| of(call, |[x]| x.asin())),
    function("arccos", ONE, |call| of(call, |[x]| x.acos())),
    function("arctan", ONE, |call| of(call, |[x]| x.atan())),
    function("degtorad", ONE, |call| of(call, |[x]| x.to_radians())),
    function("radtodeg", ONE, |call| of(call, |[x]| x.to_degrees())),
    word("pi", |_| Ok(result(Some(PI)))).english(),
    function("mod", TWO, |call| divide(call, i64::checked_rem)).english(),
    function("div", TWO, |call| divide(call, i64::checked_div)).english(),
    function("minx", LIST, |call| summarize(call, |list| list.iter().copied().reduce(f64::min))),
    function("maxx", LIST, |call| summarize(call, |list| list.iter().copied().reduce(f64::max))),
    function("mean", LIST, |call| {
        summarize(call, |list| Some(list.iter().sum::<f64>() / list.len() as f64))
    })
    .english(),
    function("point_distance", FOUR, |call| of(call, |[x1, y1, x2, y2]| (x2 - x1).hypot(y2 - y1))),
    function("point_direction", FOUR, |call| {
        of(call, |[x1, y1, x2, y2]| (y2 - y1).atan2(x2 - x1).to_degrees().rem_euclid(360.0))
    }),
    function("lengthdir_x", TWO, |call| {
        of(call, |[length, angle]| length * exact(angle.to_radians().cos()))
    }),
    function("lengthdir_y", TWO, |call| {
        of(call, |[length, angle]| length * exact(angle.to_radians().sin()))
    }),
];

fn result(value: Option<f64>) -> Value {
    value
        .filter(|value| value.is_finite())
        .map_or(Value::Number(-1), |value| real::format(value).into())
}

fn of<const COUNT: usize>(call: &mut Call, function: fn([f64; COUNT]) -> f64) -> Given {
    let arguments = call.reals_in(call.parts[0], COUNT, COUNT)?;
    Ok(result(arguments.and_then(|arguments| arguments.try_into().ok()).map(function)))
}

/// A right angle in radians is not exact, which would leave a trace where 0 belongs.
fn exact(ratio: f64) -> f64 {
    if ratio.abs() < 1e-15 { 0.0 } else { ratio }
}

fn below(call: &mut Call) -> Given {
    let bound = call.machine.substitute(call.parts[0], Mode::Formula, call.host)?;
    let is_new = call.machine.version() == Version::Two;
    let form = if is_new { Form::Only { least: 1, most: 1 } } else { Form::Number };
    let has_number = bound.text.starts_with(|first: char| first.is_ascii_digit());
    match call.machine.evaluate_text(&bound, form, call.host)? {
        Ok(_) => Ok(random(call.machine.stack[0], call.host).into()),
        Err(fault) if call.mode.is_numeric() || (is_new && has_number) => Err(fault),
        // In a text, the brackets may hold prose.
        Err(_) => Ok(Value::Unset),
    }
}

fn fraction(call: &mut Call) -> Given {
    let Some(&[value]) = call.reals_in(call.parts[0], 1, 1)?.as_deref() else {
        return Ok(result(None));
    };
    let text = result(Some(value)).to_string();
    Ok(text.split_once(',').map_or("0", |(_, digits)| digits).into())
}

/// Integers are divided as such, since a real has too few digits for the largest.
fn divide(call: &mut Call, operation: fn(i64, i64) -> Option<i64>) -> Given {
    let text = call.machine.substitute(call.parts[0], Mode::Reals, call.host)?;
    let operands =
        match call.machine.evaluate_text(&text, Form::Only { least: 2, most: 2 }, call.host)? {
            Ok(_) => call.machine.stack.clone(),
            Err(_) => call
                .reals_in(call.parts[0], 2, 2)?
                .into_iter()
                .flatten()
                .map(|real| real as i64)
                .collect(),
        };
    Ok(operands
        .first_chunk()
        .and_then(|&[left, right]| operation(left, right))
        .unwrap_or(-1)
        .into())
}

/// Sums up a list of numbers, or each column of a whole array.
fn summarize(call: &mut Call, summary: fn(&[f64]) -> Option<f64>) -> Given {
    let text = call.parts[0];
    if !text.starts_with('%') || text.contains('[') {
        return Ok(result(call.reals_in(text, 0, usize::MAX)?.and_then(|list| summary(&list))));
    }
    let array = call.array_named(text)?;
    let mut columns: Vec<Vec<f64>> = Vec::new();
    for row in array.rows() {
        columns.resize(columns.len().max(row.len()), Vec::new());
        for (column, cell) in columns.iter_mut().zip(row) {
            column.extend(
                cell.number()
                    .map(|number| number as f64)
                    .or_else(|| real::parse(&cell.to_string())),
            );
        }
    }
    let results = Vec::from_iter(columns.iter().map(|column| result(summary(column)).to_string()));
    Ok(if results.is_empty() { result(None) } else { results.join("|").into() })
}
