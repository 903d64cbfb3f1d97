//! A colour as each dialect writes it.

use std::collections::BTreeMap;

use super::reading;
use crate::{
    bindings::Rgb,
    control::Control,
    plugin::{Instance, catalog},
    policy::limits::Limits,
};

/// The plugins, by name. One that cannot be loaded or that faults is left out.
pub struct ColorForms(Vec<(String, Instance)>);

/// Its channels differ, so that no two forms of it look alike.
const SAMPLE: Rgb = 0x12_3456;

impl ColorForms {
    pub fn load() -> Self {
        let load = |entry: catalog::Entry| {
            let plugin = entry.load(&reading::runtime().ok()?).ok()?;
            let mut instance =
                Instance::new(&plugin, &Limits::default(), Control::default()).ok()?;
            instance.spell_color(SAMPLE).ok()??;
            Some((entry.name, instance))
        };
        Self(catalog::entries().into_iter().filter_map(load).collect())
    }

    /// The common forms, then which dialect takes which. The labels come last, so that a program can
    /// rely on the places of the rest.
    pub fn describe(&mut self, color: Rgb) -> String {
        let mut users = BTreeMap::<String, Vec<&str>>::new();
        for (dialect, instance) in &mut self.0 {
            let sample = instance.spell_color(SAMPLE).ok().flatten();
            let common =
                common_forms(SAMPLE).into_iter().find(|(_, form)| Some(form) == sample.as_ref());
            let form = common
                .map(|(name, _)| name.into())
                .or_else(|| instance.spell_color(color).ok().flatten());
            if let Some(form) = form {
                users.entry(form).or_default().push(dialect);
            }
        }
        let [(_, channels), (_, number), (_, hex)] = common_forms(color);
        let mut labels = Vec::from_iter(
            users.iter().map(|(form, dialects)| format!("{}: {form}", dialects.join(", "))),
        );
        labels.sort();
        let labels =
            if labels.is_empty() { String::new() } else { format!("  ({})", labels.join("; ")) };
        format!("rgb {channels}  number {number}  {hex}{labels}")
    }
}

/// Three channels, one number with red in its lowest byte, and hex.
fn common_forms(color: Rgb) -> [(&'static str, String); 3] {
    let [_, red, green, blue] = color.to_be_bytes();
    [
        ("rgb", format!("{red} {green} {blue}")),
        ("number", u32::from_le_bytes([red, green, blue, 0]).to_string()),
        ("hex", format!("#{color:06x}")),
    ]
}
