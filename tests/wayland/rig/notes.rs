//! What a witness has received.

#[derive(Default)]
pub struct Notes {
    /// Buttons, the wheel and keys.
    pub events: Vec<String>,
    pub text: String,
    pub moves_with_a_button: u32,
    pub relative_motion: (f64, f64),
    pub is_shown: bool,
    pub has_focus: bool,
    /// Whether the right button captures the mouse, as in a game.
    pub is_game: bool,
    pub has_captured: bool,
}
