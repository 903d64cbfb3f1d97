//! What a variable holds.

use std::{
    fmt::{self, Display},
    rc::Rc,
};

use serde::{Deserialize, Serialize};

/// About what an element, and a row or a text's allocation, take in memory.
const ELEMENT_BYTES: usize = 16;
const OVERHEAD_BYTES: usize = 32;

/// Texts and arrays are shared, so that saving a snapshot does not copy them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub enum Value {
    #[default]
    Unset,
    Number(i64),
    Text(#[serde(with = "shared")] Rc<String>),
    Array(#[serde(with = "shared")] Rc<Array>),
}

impl Value {
    /// A text that is exactly how a number prints becomes that number, which code can use.
    pub fn from_text(mut text: String) -> Self {
        let is_plain = text == "0"
            || text.trim_start_matches('-').starts_with(|first| matches!(first, '1'..='9'));
        match text.parse() {
            Ok(number) if is_plain => Self::Number(number),
            _ => {
                text.shrink_to_fit();
                Self::Text(Rc::new(text))
            }
        }
    }

    pub fn is_set(&self) -> bool {
        !matches!(self, Self::Unset)
    }

    #[inline]
    pub fn number(&self) -> Option<i64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    pub fn array(&self) -> Option<&Array> {
        match self {
            Self::Array(array) => Some(array),
            _ => None,
        }
    }

    /// Its rows and columns, if it is an array.
    pub fn shape(&self) -> [i64; 2] {
        self.array().map_or([0, 0], |array| [array.size(), array.columns as i64])
    }

    /// The memory that it takes beyond its own cell.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Unset | Self::Number(_) => 0,
            Self::Text(text) => OVERHEAD_BYTES + text.len(),
            Self::Array(array) => array.bytes,
        }
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Number(count as i64)
    }
}

impl From<bool> for Value {
    fn from(holds: bool) -> Self {
        Self::Number(holds.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::from_text(text)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::from_text(text.into())
    }
}

impl From<Array> for Value {
    fn from(array: Array) -> Self {
        Self::Array(Rc::new(array))
    }
}

impl FromIterator<Vec<Value>> for Value {
    fn from_iter<Rows: IntoIterator<Item = Vec<Value>>>(rows: Rows) -> Self {
        Array::from(Vec::from_iter(rows)).into()
    }
}

impl Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Text(text) => formatter.write_str(text),
            Self::Unset | Self::Array(_) => Ok(()),
        }
    }
}

/// Rows of elements. An array of one dimension has one element in each row.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "Vec<Vec<Value>>")]
pub struct Array {
    rows: Vec<Vec<Value>>,
    /// The length of the longest row.
    columns: usize,
    bytes: usize,
}

impl Array {
    /// Reads text in which `|` ends a cell and `/` a row.
    pub fn from_text(text: &str) -> Self {
        let row = |row: &str| row.split_terminator('|').map(Value::from).collect();
        Self::from(Vec::from_iter(text.split_terminator('/').map(row)))
    }

    /// The reverse of [`Self::from_text`], which stops once it is longer than `most` bytes.
    pub fn to_text(&self, most: usize) -> String {
        let mut text = String::new();
        for row in &self.rows {
            for (index, cell) in row.iter().enumerate() {
                if text.len() > most {
                    return text;
                }
                text += &format!("{}{cell}", if index > 0 { "|" } else { "" });
            }
            text.push('/');
        }
        text
    }

    pub fn rows(&self) -> &[Vec<Value>] {
        &self.rows
    }

    pub fn size(&self) -> i64 {
        self.rows.len() as i64
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// A row, or with a column only that element of it. Both count from 1.
    pub fn select(&self, row: i64, column: Option<i64>) -> &[Value] {
        let index = |position: i64| usize::try_from(position.checked_sub(1)?).ok();
        let row = index(row).and_then(|row| self.rows.get(row)).map_or(&[][..], Vec::as_slice);
        match column {
            None => row,
            Some(column) => index(column).and_then(|at| row.get(at..=at)).unwrap_or_default(),
        }
    }

    /// The bytes that the array must grow by to have this element, counted from 0.
    pub fn growth(&self, row: usize, column: usize) -> usize {
        let missing = |index: usize, length: usize| index.saturating_add(1).saturating_sub(length);
        let columns = missing(column, self.rows.get(row).map_or(0, Vec::len));
        (missing(row, self.rows.len()).saturating_mul(OVERHEAD_BYTES))
            .saturating_add(columns.saturating_mul(ELEMENT_BYTES))
    }

    /// Sets an element, counted from 0.
    pub fn set(&mut self, row: usize, column: usize, value: Value) {
        self.bytes += self.growth(row, column) + value.bytes();
        self.columns = self.columns.max(column + 1);
        if row >= self.rows.len() {
            self.rows.resize_with(row + 1, Vec::new);
        }
        let row = &mut self.rows[row];
        if column >= row.len() {
            // Most rows stay this short, and would otherwise get room for four elements.
            if column < 4 {
                row.reserve_exact(column + 1 - row.len());
            }
            row.resize(column + 1, Value::Unset);
        }
        self.bytes -= std::mem::replace(&mut row[column], value).bytes();
    }
}

impl From<Vec<Vec<Value>>> for Array {
    fn from(rows: Vec<Vec<Value>>) -> Self {
        let elements = rows.iter().flatten().map(|value| ELEMENT_BYTES + value.bytes());
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        Self { bytes: rows.len() * OVERHEAD_BYTES + elements.sum::<usize>(), columns, rows }
    }
}

impl Serialize for Array {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.rows.serialize(serializer)
    }
}

pub mod shared {
    use std::rc::Rc;

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<T: Serialize, S: Serializer>(value: &Rc<T>, to: S) -> Result<S::Ok, S::Error> {
        T::serialize(value, to)
    }

    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Rc<T>, D::Error> {
        T::deserialize(from).map(Rc::new)
    }
}
