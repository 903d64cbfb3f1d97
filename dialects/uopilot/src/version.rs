//! The two generations of the language.

/// Decides how a file's words are read wherever the two differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    /// 1.07.
    #[default]
    One,
    /// 2.x.
    Two,
}

impl Version {
    pub fn name(self) -> &'static str {
        match self {
            Self::One => "1.07",
            Self::Two => "2.x",
        }
    }
}
