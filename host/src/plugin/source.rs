//! A plugin's file, in binary or in text.

use std::borrow::Cow;

use wasmtime::Engine;

/// Only WebAssembly gets through, so precompiled machine code can never pass for a plugin.
pub fn binary_form(bytes: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    let binary =
        if bytes.starts_with(b"\0asm") {
            bytes.into()
        } else if bytes.is_empty() {
            return Err("is empty, and so not a WebAssembly component".into());
        } else if Engine::detect_precompiled(bytes).is_some() {
            return Err("is precompiled machine code, not a WebAssembly component".into());
        } else {
            let text = crate::text::encoding::decode(bytes, None)
                .map(|decoded| decoded.text)
                .unwrap_or_default();
            if !text.trim_start().starts_with(['(', ';']) {
                return Err("is not a WebAssembly component".into());
            }
            Cow::Owned(wat::parse_str(&text).map_err(|error| {
                format!("is not valid WebAssembly text: {}", text_error(&error))
            })?)
        };
    if binary.starts_with(b"\0asm\x01\0\0\0") {
        return Err("is a core WebAssembly module, not a component; `wasm-tools component new` makes one of it".into());
    }
    Ok(binary)
}

/// The cause and the position from the parser's several lines.
fn text_error(error: &wat::Error) -> String {
    let text = error.to_string();
    let position = text
        .split_once("<anon>:")
        .map(|(_, rest)| format!(" (line and column {})", first_line(rest)));
    format!("{}{}", first_line(&text), position.unwrap_or_default())
}

pub fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}
