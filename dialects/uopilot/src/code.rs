//! Numbers and conditions in postfix form.

use std::cmp::Ordering;

use crate::syntax::Options;

/// A variable or an array, and the script after its dot.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub slot: u32,
    pub script: Option<u8>,
}

/// One operation on a stack of integers, where true is 1 and false is 0.
#[derive(Clone, Copy, Debug)]
pub enum Code {
    Constant(i64),
    /// A variable of the running script.
    Own(u32),
    /// A variable named with a script's number.
    Qualified(Variable),
    /// Takes a row and, if it has one, a column.
    Element {
        array: Variable,
        has_column: bool,
    },
    Size(Variable),
    Timer {
        timer: u8,
        script: Option<u8>,
    },
    Random,
    Negate,
    Duplicate,
    Apply(Operator),
    Compare(Comparison),
    /// Takes x, y and the two ends of a colour range.
    Pixel {
        absolute: bool,
    },
    /// These words were among the numbers.
    Options(Options),
    /// It never reaches a program, whose code works on integers.
    Real(f64),
    /// Something that only substitution can work out. It never reaches a program.
    Textual,
}

impl Code {
    /// Whether the running script's own variables are all that it needs.
    pub fn is_local(self) -> bool {
        match self {
            Self::Element { array, .. } | Self::Size(array) => array.script.is_none(),
            Self::Qualified(_) | Self::Timer { .. } | Self::Random | Self::Pixel { .. } => false,
            Self::Options(_) | Self::Real(_) | Self::Textual => false,
            _ => true,
        }
    }

    pub fn names_variable(self) -> bool {
        matches!(self, Self::Own(_) | Self::Qualified(_) | Self::Element { .. } | Self::Size(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
    Xor,
}

impl Operator {
    /// The result, unless it is a division by zero.
    #[inline]
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        Some(match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide if right == 0 => return None,
            Self::Divide => left.wrapping_div(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
        })
    }
}

/// The orderings that a comparison accepts, a bit each, so that testing one takes no branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison(u8);

impl Comparison {
    pub const LESS: Self = Self(0b001);
    pub const EQUAL: Self = Self(0b010);
    pub const GREATER: Self = Self(0b100);
    pub const UNEQUAL: Self = Self::EQUAL.negated();
    pub const AT_MOST: Self = Self::GREATER.negated();
    pub const AT_LEAST: Self = Self::LESS.negated();
    /// `<-` and `->`, which look for one text in another and never become code.
    pub const CONTAINS: Self = Self(0b01000);
    pub const CONTAINED: Self = Self(0b10000);

    pub const fn negated(self) -> Self {
        Self(self.0 ^ 0b111)
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Self::EQUAL | Self::UNEQUAL)
    }

    /// The integers that compare so with `right`, unless that is none of them.
    pub fn interval(self, right: i64) -> Option<Interval> {
        let accepted =
            [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|it| self.accepts(it));
        let (first, last) = match accepted {
            [true, false, false] => (i64::MIN, right.checked_sub(1)?),
            [true, true, false] => (i64::MIN, right),
            [false, true, false] => (right, right),
            [false, true, true] => (right, i64::MAX),
            [false, false, true] => (right.checked_add(1)?, i64::MAX),
            [true, false, true] => (right.wrapping_add(1), right.wrapping_sub(1)),
            [true, true, true] => (i64::MIN, i64::MAX),
            [false, false, false] => return None,
        };
        Some(Interval { first, span: last.wrapping_sub(first) as u64 })
    }

    #[inline]
    pub fn accepts(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }
}

/// A run of integers that may wrap round, so that one test serves for every comparison.
#[derive(Clone, Copy)]
pub struct Interval {
    first: i64,
    span: u64,
}

impl Interval {
    #[inline]
    pub fn contains(self, number: i64) -> bool {
        number.wrapping_sub(self.first) as u64 <= self.span
    }
}
