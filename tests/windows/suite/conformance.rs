//! The cases in `tests/conformance`.

#[path = "../../conformance/cases.rs"]
mod cases;

use cases::conforms;

#[test]
fn run() {
    conforms("run");
}

#[test]
fn clicker() {
    conforms("clicker");
}

#[test]
fn uopilot() {
    conforms("uopilot");
}

#[test]
fn clicklang() {
    conforms("clicklang");
}
