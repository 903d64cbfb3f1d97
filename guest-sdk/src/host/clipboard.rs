//! The desktop's clipboard. Declare its use with [`Report::need_clipboard`](crate::Report::need_clipboard).

use super::{Host, imports};

impl Host {
    /// The clipboard's text, which is empty if it holds none.
    pub fn clipboard(&mut self) -> String {
        self.before_call();
        imports::clipboard::paste()
    }

    /// Replaces what the clipboard holds, with at most [`CALL_BYTES`](crate::limits::CALL_BYTES).
    pub fn set_clipboard(&mut self, text: &str) {
        self.before_call();
        imports::clipboard::copy(text);
    }
}
