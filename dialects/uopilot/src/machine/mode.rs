//! What substituted text is for.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Numbers and conditions. A value beside a comparison sign stays one word.
    Formula,
    /// A mathematical function's arguments, where a value such as `2,5` is one number.
    Reals,
    /// Text to type, print or store.
    Text,
    /// The value of a whole array.
    Array,
    /// File names, titles and keys, where a plain word stays as it is.
    Path,
    /// Only variables are replaced.
    Name,
    /// For `exec`: every value stays one word, and `#hits` is the reserved variable.
    Arguments,
}

impl Mode {
    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Formula | Self::Reals)
    }
}
