//! Measuring, filling, sorting and searching arrays.

use std::cmp::Ordering;

use super::*;
use crate::{
    machine::{out_of_room, value},
    real,
    syntax::bracketed,
};

pub const TABLE: &[Builtin] = &[
    function("size", &[Rest(Wording::Value)], size).english(),
    setting("size", &[Array, Numbers(0, 2)], resize),
    command("init_arr", &[Array, Rest(Wording::Value)], fill),
    command("sort_array", &[Array, Numbers(0, 1), Flags(&["dec"]), Remark], sort),
    command("delete_array", &[Array, Numbers(0, 2), Remark], delete),
    function(
        "indexof",
        &[Array, Flags(&["noabs", "case"]), Numbers(0, 3), Group(Wording::Value)],
        index_of,
    ),
];

/// More cells than this would not fit among the variables.
const MOST_CELLS: u64 = 1 << 22;

fn size(call: &mut Call) -> Given {
    let text = call.parts[0];
    let mut lexer = Lexer::new(text);
    if lexer.peek().is_some_and(|first| first.is_variable('%')) {
        let array = call.machine.take_variable(&mut lexer, call.host)?;
        let [rows, columns] = call.machine.get(array).shape();
        match lexer.group(Kind::OpenIndex, Kind::CloseIndex) {
            _ if !lexer.rest().is_empty() => {}
            None => return Ok(rows.into()),
            Some(index) => {
                let index = call.numbers_in(index, Form::INDEX)?;
                let Some(column) = index.get(1) else { return Ok(columns.into()) };
                let cell = call
                    .machine
                    .get(array)
                    .array()
                    .and_then(|it| it.select(index.at(0), Some(column)).first());
                return Ok(cell.map_or(0, |cell| cell.to_string().chars().count()).into());
            }
        }
    }
    Ok(call.text(0)?.chars().count().into())
}

/// The rows, cut or filled up to a size.
fn rectangle(
    call: &Call,
    array: &value::Array,
    [rows, columns]: [i64; 2],
) -> Result<Vec<Vec<Value>>, Halt> {
    let [rows, columns] = [rows, columns].map(|count| count.max(0) as u64);
    if rows.max(1).saturating_mul(columns.saturating_add(2)) > MOST_CELLS {
        return Err(out_of_room(call.host));
    }
    let row = |index: usize| {
        let cells = array.rows().get(index).into_iter().flatten().cloned();
        cells.chain(std::iter::repeat(Value::Unset)).take(columns as usize).collect()
    };
    Ok((0..rows as usize).map(row).collect())
}

fn shape(call: &mut Call) -> Result<[i64; 2], Halt> {
    let array = call.variable(0)?;
    Ok(call.machine.get(array).shape())
}

fn resize(call: &mut Call) -> Done {
    let (array, numbers, [_, columns]) = (call.array(0)?, call.numbers(1)?, shape(call)?);
    let rows = rectangle(call, &array, [numbers.at(0), numbers.get(1).unwrap_or(columns.max(1))])?;
    call.charge(rows.len() * 32)?;
    call.store_rows(0, rows)
}

fn fill(call: &mut Call) -> Done {
    let (array, text) = (call.variable(0)?, call.parts[1]);
    let (place, words) = split::next_group(text).unwrap_or(("", text));
    let place =
        bracketed(place).map(|place| call.numbers_in(place, Form::Only { least: 1, most: 3 }));
    let (row, width, first) = match place.transpose()? {
        Some(place) => (place.at(0), place.get(1).filter(|width| *width > 0), place.get(2)),
        None => (1, Some(1), None),
    };
    let (width, first) = (width.unwrap_or(i64::MAX), first.unwrap_or(1));
    for (index, word) in (0..).zip(call.words_in(words)?) {
        let element = [row.saturating_add(index / width), first.saturating_add(index % width)];
        call.machine.set_element(array, element, word.into(), call.host)?;
    }
    Ok(())
}

/// Numbers come first, by their value, then texts whatever their case, and empty cells last.
enum SortKey {
    Number(f64, i64),
    Text(String),
    Empty,
}

impl SortKey {
    fn new(cell: Option<&Value>) -> Self {
        let text = cell.map(Value::to_string).unwrap_or_default();
        match real::parse(&text) {
            Some(real) => {
                Self::Number(real + 0.0, cell.and_then(Value::number).unwrap_or(real as i64))
            }
            None if text.is_empty() => Self::Empty,
            None => Self::Text(fold(&text).into()),
        }
    }

    fn compare(&self, other: &Self, is_descending: bool) -> Ordering {
        let order = match (self, other) {
            (Self::Empty, Self::Empty) => return Ordering::Equal,
            (Self::Empty, _) => return Ordering::Greater,
            (_, Self::Empty) => return Ordering::Less,
            (Self::Number(one, whole), Self::Number(two, other)) => {
                one.total_cmp(two).then(whole.cmp(other))
            }
            (Self::Text(one), Self::Text(two)) => one.cmp(two),
            (Self::Number(..), _) => Ordering::Less,
            (Self::Text(_), _) => Ordering::Greater,
        };
        if is_descending { order.reverse() } else { order }
    }
}

/// A column's or a row's number as an index from 0.
fn line_index(call: &Call, number: i64) -> Result<usize, Halt> {
    let index =
        number.unsigned_abs().checked_sub(1).map(|index| index.try_into().unwrap_or(usize::MAX));
    index.ok_or_else(|| call.error("arrays count from 1, so 0 is no row or column"))
}

fn sort(call: &mut Call) -> Done {
    let (array, by, shape) = (call.array(0)?, call.numbers(1)?.get(0).unwrap_or(1), shape(call)?);
    let (line, is_descending) = (line_index(call, by)?, call.has(2, "dec"));
    let order = |keys: Vec<SortKey>| {
        let mut order = Vec::from_iter(0..keys.len());
        order.sort_by(|one, other| keys[*one].compare(&keys[*other], is_descending));
        order
    };
    let rows = if by > 0 {
        let order = order(array.rows().iter().map(|row| SortKey::new(row.get(line))).collect());
        order.into_iter().map(|index| array.rows()[index].clone()).collect()
    } else {
        let rows = rectangle(call, &array, shape)?;
        let Some(keys) = rows.get(line) else { return Ok(()) };
        let order = order(keys.iter().map(|cell| SortKey::new(Some(cell))).collect());
        rows.iter().map(|row| order.iter().map(|index| row[*index].clone()).collect()).collect()
    };
    call.charge(array.bytes())?;
    call.store_rows(0, rows)
}

fn delete(call: &mut Call) -> Done {
    let (array, numbers) = (call.array(0)?, call.numbers(1)?);
    let Some(which) = numbers.get(0) else { return call.store_rows(0, Vec::new()) };
    let start = line_index(call, which)?;
    let end =
        start.saturating_add(numbers.get(1).unwrap_or(1).max(0).try_into().unwrap_or(usize::MAX));
    let mut rows = array.rows().to_vec();
    if which < 0 {
        rows.drain(start.min(rows.len())..end.min(rows.len()));
    } else {
        rows.iter_mut().for_each(|row| _ = row.drain(start.min(row.len())..end.min(row.len())));
    }
    call.store_rows(0, rows)
}

fn index_of(call: &mut Call) -> Given {
    let (array, numbers) = (call.array(0)?, call.numbers(2)?);
    let wanted = call.text_in(bracketed(call.parts[3]).unwrap_or(call.parts[3]))?;
    let (is_part, minds_case) = (call.has(1, "noabs"), call.has(1, "case"));
    let comparable = |text: String| if minds_case { text } else { fold(&text).into() };
    let wanted = comparable(wanted);
    let (rows, count) = match *numbers.all() {
        [first, last, count] => (first..=last, count),
        [first, count] => (first..=i64::MAX, count),
        _ => (1..=i64::MAX, numbers.at(0)),
    };
    let mut places = Vec::new();
    for (row, cells) in (1i64..).zip(array.rows()).filter(|(row, _)| rows.contains(row)) {
        for (column, cell) in (1i64..).zip(cells) {
            let cell = comparable(cell.to_string());
            if if is_part { cell.contains(&wanted) } else { cell == wanted } {
                places.push([column, row]);
            }
        }
    }
    call.charge(array.bytes())?;
    places.sort_unstable();
    if count < 0 {
        places.reverse();
    }
    let count = usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX);
    if call.mode != Mode::Array {
        return Ok(places.get(count.saturating_sub(1)).map_or(-1, |[_, row]| *row).into());
    }
    let places = places.into_iter().take(if count == 0 { usize::MAX } else { count });
    Ok(places.map(|[column, row]| vec![row.into(), column.into()]).collect())
}
