//! Clauses: prefix expressions, evaluated from right to left on a stack.

use crate::value::digits;

/// The words that stand for one value or for several, in the order of the text.
pub type Clause = Box<[Term]>;

/// Each scan can take milliseconds, and a statement cannot be interrupted.
pub const MOST_SCANS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Number(i32),
    /// By its slot.
    Variable(u32),
    System(System),
    /// `input`, with the word's number in the script's `inputs`.
    Input(u32),
    Binary(Binary),
    Function(Function),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    MouseX,
    MouseY,
    ScreenWidth,
    ScreenHeight,
    Skipped,
    ScanX,
    ScanY,
}

/// An operator that makes one number of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

/// Any other operator. A channel is 0 for red, 1 for green and 2 for blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Not,
    Random,
    Channel(u8),
    At,
    ColorAt,
    Scan,
    ImageColorAt,
    ImageColor,
    ImageChannel(u8),
}

/// Every reserved word but `input`, which takes the next word as it is written.
pub const KEYWORDS: &[(&str, Term)] = &[
    ("true", Term::Number(1)),
    ("false", Term::Number(0)),
    ("+", Term::Binary(Binary::Add)),
    ("-", Term::Binary(Binary::Subtract)),
    ("*", Term::Binary(Binary::Multiply)),
    ("/", Term::Binary(Binary::Divide)),
    ("%", Term::Binary(Binary::Remainder)),
    ("<", Term::Binary(Binary::Less)),
    ("<=", Term::Binary(Binary::LessOrEqual)),
    (">", Term::Binary(Binary::Greater)),
    (">=", Term::Binary(Binary::GreaterOrEqual)),
    ("==", Term::Binary(Binary::Equal)),
    ("!=", Term::Binary(Binary::NotEqual)),
    ("and", Term::Binary(Binary::And)),
    ("or", Term::Binary(Binary::Or)),
    ("not", Term::Function(Function::Not)),
    ("random", Term::Function(Function::Random)),
    ("redpart", Term::Function(Function::Channel(0))),
    ("greenpart", Term::Function(Function::Channel(1))),
    ("bluepart", Term::Function(Function::Channel(2))),
    ("colorat", Term::Function(Function::ColorAt)),
    ("scan", Term::Function(Function::Scan)),
    ("imagecolorat", Term::Function(Function::ImageColorAt)),
    ("imagecolor", Term::Function(Function::ImageColor)),
    ("imagered", Term::Function(Function::ImageChannel(0))),
    ("imagegreen", Term::Function(Function::ImageChannel(1))),
    ("imageblue", Term::Function(Function::ImageChannel(2))),
    (".mousex", Term::System(System::MouseX)),
    (".mousey", Term::System(System::MouseY)),
    (".screenwidth", Term::System(System::ScreenWidth)),
    (".screenheight", Term::System(System::ScreenHeight)),
    (".skipped", Term::System(System::Skipped)),
    (".scanx", Term::System(System::ScanX)),
    (".scany", Term::System(System::ScanY)),
];

impl Term {
    pub fn keyword(word: &str) -> Option<Self> {
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            return None;
        }
        KEYWORDS.iter().find(|(keyword, _)| *keyword == word).map(|(_, term)| *term)
    }

    pub fn is_operator(self) -> bool {
        matches!(self, Self::Binary(_) | Self::Function(_))
    }
}

impl Binary {
    /// `None` is a division by zero.
    #[inline]
    pub fn apply(self, left: i32, right: i32) -> Option<i32> {
        Some(match self {
            Self::Divide | Self::Remainder if right == 0 => return None,
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
            Self::Less => (left < right).into(),
            Self::LessOrEqual => (left <= right).into(),
            Self::Greater => (left > right).into(),
            Self::GreaterOrEqual => (left >= right).into(),
            Self::Equal => (left == right).into(),
            Self::NotEqual => (left != right).into(),
            Self::And => ((left != 0) & (right != 0)).into(),
            Self::Or => ((left | right) != 0).into(),
        })
    }
}

/// What `setargto` assigns: the rest of the first argument that starts with `prefix`, read as a
/// clause with commas between its words and no variables, not even the system's.
pub fn from_argument(prefix: &str, arguments: &[String]) -> Option<Clause> {
    let mut words = arguments.iter().find_map(|argument| argument.strip_prefix(prefix))?.split(',');
    let mut terms = Vec::new();
    while let Some(word) = words.next() {
        terms.push(match word {
            "at" if terms.is_empty() => Term::Function(Function::At),
            "input" => {
                let wanted = words.next();
                Term::Number(arguments.iter().any(|given| Some(&**given) == wanted).into())
            }
            _ => Term::keyword(word)
                .filter(|term| !matches!(term, Term::System(_)))
                .unwrap_or_else(|| Term::Number(digits(word))),
        });
    }
    Some(terms.into())
}
