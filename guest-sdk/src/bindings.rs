//! The plugin interface as Rust, generated from its WIT definition.

#![allow(missing_docs, clippy::all, clippy::undocumented_unsafe_blocks)]

wit_bindgen::generate!({
    path: "../wit",
    world: "plugin",
    pub_export_macro: true,
    export_macro_name: "export_plugin",
    default_bindings_module: "clickhost_sdk::bindings",
    additional_derives: [PartialEq, Eq],
});

pub mod writer {
    wit_bindgen::generate!({
        path: "../wit",
        world: "writer",
        pub_export_macro: true,
        export_macro_name: "export_writer",
        default_bindings_module: "clickhost_sdk::bindings::writer",
        additional_derives: [PartialEq, Eq],
    });
}
