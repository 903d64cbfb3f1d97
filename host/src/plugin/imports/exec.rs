use wasmtime::Result;

use super::Imports;
use crate::bindings::{Instant, ProgramState, imports::exec};

impl exec::Host for Imports {
    fn spawn(&mut self, program: String, arguments: Vec<String>) -> Result<Result<(), String>> {
        Ok(self.gate("spawn")?.spawn(program, arguments)?.map(drop))
    }

    fn launch(&mut self, program: String, arguments: Vec<String>) -> Result<Result<u32, String>> {
        Ok(self.gate("launch")?.launch(program, arguments)?)
    }

    fn join(&mut self, program: u32, until: Instant) -> Result<ProgramState> {
        Ok(self.gate("join")?.join(program, until)?)
    }
}
