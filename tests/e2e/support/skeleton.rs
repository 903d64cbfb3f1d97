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
    /// Against today's interface instead, with `additions.wat`.
    is_current: bool,
}

impl Skeleton {
    pub fn with(hook: &'static str, code: &str) -> Self {
        Self { name: "test".into(), text: Vec::new(), hooks: BTreeMap::new(), is_current: false }
            .and(hook, code)
    }

    pub fn step(code: &str) -> Self {
        Self::with("step", code)
    }

    pub fn calling(calls: &str) -> Self {
        Self::calling_in("step", calls)
    }

    /// A plugin against today's interface, in a notation where arguments come before their function.
    /// `'text'` and `xHEX` push an address and a length, and `5ms` and `never` a deadline.
    pub fn calling_in(hook: &'static str, calls: &str) -> Self {
        const INSTRUCTIONS: [&str; 6] =
            ["drop", "end", "loop", "memory.fill", "return", "unreachable"];
        let (mut text, mut code) = (Vec::new(), String::new());
        let mut place = |bytes: &[u8]| {
            text.extend(bytes);
            format!("i32.const {} i32.const {}", 1024 + text.len() - bytes.len(), bytes.len())
        };
        for (index, part) in calls.split('\'').enumerate() {
            if index % 2 == 1 {
                code += &(place(part.as_bytes()) + "\n");
                continue;
            }
            for word in part.split_whitespace() {
                code += &if let Some(hex) = word.strip_prefix('x') {
                    let byte = |at: usize| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
                    place(&Vec::from_iter((0..hex.len()).step_by(2).map(byte)))
                } else if let Some(Ok(milliseconds)) =
                    word.strip_suffix("ms").map(str::parse::<u64>)
                {
                    format!("i64.const {}", milliseconds * 1000)
                } else {
                    match word {
                        "never" => "i64.const -1".into(),
                        "again" => "br 0".into(),
                        _ if INSTRUCTIONS.contains(&word) => word.into(),
                        _ if word.parse::<i64>().is_ok() => format!("i32.const {word}"),
                        _ => format!("call ${word}"),
                    }
                };
                code += "\n";
            }
        }
        Self { is_current: true, ..Self::with(hook, &code).text(text) }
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
        if self.is_current {
            let additions = include_str!("../../plugins/additions.wat");
            text = text.replace("@1.0.0", "@1.1.0").replacen(
                "  (memory",
                &format!("{additions}  (memory"),
                1,
            );
        }
        let interface =
            if self.is_current { "wit/plugin.wit" } else { "tests/released/plugin.wit" };
        let mut module = wat::parse_str(text).unwrap();
        let mut resolve = Resolve::new();
        let (package, _) = resolve.push_path(repository(interface)).unwrap();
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
