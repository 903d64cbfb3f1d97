use std::collections::BTreeMap;

use wit_component::{ComponentEncoder, StringEncoding};
use wit_parser::Resolve;

use super::{Case, repository};

const HOOKS: [&str; 9] =
    ["items", "realloc", "describe", "detect", "check", "start", "step", "snapshot", "restore"];

/// A plugin made from `tests/plugins/skeleton.wat`, against the released interface.
/// In a hook, `TEXT` pushes the text's address and length.
pub struct Skeleton {
    name: String,
    text: Vec<u8>,
    hooks: BTreeMap<&'static str, String>,
}

impl Skeleton {
    pub fn with(hook: &'static str, code: &str) -> Self {
        Self { name: "test".into(), text: Vec::new(), hooks: BTreeMap::new() }.and(hook, code)
    }

    pub fn step(code: &str) -> Self {
        Self::with("step", code)
    }

    pub fn and(mut self, hook: &'static str, code: &str) -> Self {
        assert!(HOOKS.contains(&hook));
        self.hooks.insert(hook, code.into());
        self
    }

    pub fn text(self, text: impl AsRef<[u8]>) -> Self {
        Self { text: text.as_ref().into(), ..self }
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    pub fn build(&self) -> Vec<u8> {
        let escaped =
            |bytes: &[u8]| bytes.iter().map(|byte| format!("\\{byte:02x}")).collect::<String>();
        let mut text = include_str!("../../plugins/skeleton.wat")
            .replace("{{name-length}}", &escaped(&[self.name.len() as u8]))
            .replace("{{name}}", &escaped(self.name.as_bytes()))
            .replace("{{text}}", &escaped(&self.text));
        for hook in HOOKS {
            let code = self.hooks.get(hook).cloned().unwrap_or_default();
            text = text.replace(
                &format!("{{{{{hook}}}}}"),
                &code.replace("TEXT", &format!("(i32.const 1024) (i32.const {})", self.text.len())),
            );
        }
        let mut module = wat::parse_str(text).unwrap();
        let mut resolve = Resolve::new();
        let (package, _) = resolve.push_path(repository("tests/released/plugin.wit")).unwrap();
        let world = resolve.select_world(&[package], Some("plugin")).unwrap();
        wit_component::embed_component_metadata(&mut module, &resolve, world, StringEncoding::UTF8)
            .unwrap();
        ComponentEncoder::default().validate(true).module(&module).unwrap().encode().unwrap()
    }

    /// A folder with this as `plugin.wasm`, and a cache of its own so that it does not crowd the shared one.
    pub fn case(&self) -> Case {
        Case::new("anything\n")
            .file("plugin.wasm", self.build())
            .env("CLICKHOST_CACHE_DIR", "../cache")
    }
}
