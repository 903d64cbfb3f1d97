use std::fs;

use super::{BINARY, Case, Running, repository};

/// The blocks of shell commands beneath a heading of a page.
pub fn commands(page: &str, heading: &str) -> Vec<String> {
    let text = fs::read_to_string(repository(page)).unwrap();
    let (_, rest) = text.split_once(&format!("# {heading}\n")).expect("the page has the heading");
    let section = rest.split("\n## ").next().unwrap();
    let blocks = section.split("```sh\n").skip(1);
    blocks.map(|block| block.split("```").next().unwrap().into()).collect()
}

impl Case {
    /// Runs commands as a user would type them, with clickhost and the case's `bin` on the path.
    pub fn shell(&self, commands: &str) -> Running<'_> {
        let folder = std::path::Path::new(BINARY).parent().unwrap();
        let path = format!(
            "{}:{}:{}",
            self.path("bin").display(),
            folder.display(),
            std::env::var("PATH").unwrap()
        );
        self.spawn(self.command("bash").env("PATH", path).args(["-ec", commands]))
    }
}
