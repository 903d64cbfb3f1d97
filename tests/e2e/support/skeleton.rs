use std::{collections::BTreeMap, sync::LazyLock};

use wit_component::{ComponentEncoder, StringEncoding};
use wit_parser::Resolve;

use super::{Case, repository};

const HOOKS: [&str; 9] =
    ["items", "realloc", "describe", "detect", "check", "start", "step", "snapshot", "restore"];

static RELEASED_WORLD: LazyLock<Vec<u8>> =
    LazyLock::new(|| world_section("tests/released/plugin.wit"));
static CURRENT_WORLD: LazyLock<Vec<u8>> = LazyLock::new(|| world_section("wit/plugin.wit"));

/// The custom section by which a module tells which world it is for.
fn world_section(interface: &str) -> Vec<u8> {
    let (mut resolve, mut section) = (Resolve::new(), Vec::new());
    let (package, _) = resolve.push_path(repository(interface)).unwrap();
    let world = resolve.select_world(&[package], Some("plugin")).unwrap();
    wit_component::embed_component_metadata(&mut section, &resolve, world, StringEncoding::UTF8)
        .unwrap();
    section
}

/// A plugin made from `tests/plugins/skeleton.wat`, against the released interface.
/// In a hook, `TEXT` pushes the text's address and length.
pub struct Skeleton {
    name: String,
    text: Vec<u8>,
    hooks: BTreeMap<&'static str, String>,
    /// Further imports and functions, which make it a plugin against today's interface.
    additions: Option<String>,
}

impl Skeleton {
    pub fn with(hook: &'static str, code: &str) -> Self {
        Self { name: "test".into(), text: Vec::new(), hooks: BTreeMap::new(), additions: None }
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
        Self::with(hook, &code).text(text).importing(include_str!("../../plugins/additions.wat"))
    }

    pub fn importing(self, additions: &str) -> Self {
        Self { additions: Some(additions.into()), ..self }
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
        if let Some(additions) = &self.additions {
            text = text.replace("@1.0.0", "@1.1.0").replacen(
                "  (memory",
                &format!("{additions}  (memory"),
                1,
            );
        }
        let mut module = wat::parse_str(text).unwrap();
        module.extend(if self.additions.is_some() { &*CURRENT_WORLD } else { &*RELEASED_WORLD });
        ComponentEncoder::default().module(&module).unwrap().encode().unwrap()
    }

    /// A folder with this as `plugin.wasm`, and a cache of its own so that it does not crowd the shared one.
    pub fn case(&self) -> Case {
        Case::new("anything\n")
            .file("plugin.wasm", self.build())
            .env("CLICKHOST_CACHE_DIR", "../cache")
    }
}
