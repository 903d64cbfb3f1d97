use wasmtime::Result;

use super::Imports;
use crate::bindings::{Entry, FileError, imports::files};

impl files::Host for Imports {
    fn read(&mut self, path: String) -> Result<Result<Vec<u8>, FileError>> {
        self.read_with("read", |files| files.read(&path))
    }

    fn read_text(&mut self, path: String) -> Result<Result<String, FileError>> {
        self.read_with("read-text", |files| files.read_text(&path).map(|text| text.to_string()))
    }

    fn inspect(&mut self, path: String) -> Result<Result<Entry, FileError>> {
        self.read_with("inspect", |files| files.inspect(&path))
    }

    fn entries(&mut self, folder: String) -> Result<Result<Vec<Entry>, FileError>> {
        self.read_with("entries", |files| files.entries(&folder))
    }

    fn script_folder(&mut self) -> Result<String> {
        Ok(self.files("script-folder")?.script_folder())
    }

    fn out_of_reach(&mut self, levels: u8, path: String) -> Result<()> {
        self.files("out-of-reach")?.note_out_of_reach(levels, &path);
        Ok(())
    }
}
