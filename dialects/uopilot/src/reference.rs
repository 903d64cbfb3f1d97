//! What a line says about other files, to be followed up once it has been compiled.

use crate::layout::Home;

pub enum Reference {
    Script {
        number: Option<usize>,
        file: String,
    },
    /// A file's name in the place of a script's number, and whether the line starts that script.
    NamedScript {
        file: String,
        is_started: bool,
    },
    Macro(String),
    /// A picture to be read.
    Picture(String),
    /// A file that the script can do without.
    Data(String, Home),
    /// A line that may load any script or set any variable.
    Unknown,
    /// A call of a procedure that the line's own file lacks.
    Procedure(String),
    ScriptNumber(i64),
    /// The first use of a variable as a number.
    Read(u32),
}
