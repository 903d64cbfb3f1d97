//! Lua mode, which is recognised only to be refused.

use clickhost_sdk::{Diagnostic, Likeness, Location, numbered_lines, score_lines};

use crate::syntax::{BlockComments, without_comment};

/// The line that starts a file's first Lua block.
pub struct Lua(u32);

impl Lua {
    pub fn find(text: &str) -> Option<Self> {
        if !text.contains("--") {
            return None;
        }
        let mut comments = BlockComments::default();
        let mut lines = numbered_lines(text);
        lines.find(|(_, line)| is_marker(comments.strip(line))).map(|(number, _)| Self(number))
    }

    /// No other language has that line, so all of such a file counts as UOPilot's.
    pub fn score(text: &str) -> u32 {
        let judge =
            |line: &str| if line.trim().is_empty() { Likeness::None } else { Likeness::Statement };
        score_lines(text, judge)
    }

    pub fn error(&self, file: &str) -> Diagnostic {
        let message = "`--lua` starts UOPilot's Lua mode, which is not supported";
        Diagnostic::error(Location::new(file, self.0, 0), message)
            .with_help("only scripts in UOPilot's own language run here")
    }
}

fn is_marker(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix("--");
    rest.is_some_and(|rest| without_comment(rest).eq_ignore_ascii_case("lua"))
}
