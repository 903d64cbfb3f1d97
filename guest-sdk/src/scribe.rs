//! Writing a script from what the user did: implement [`Scribe`] and name the type in
//! [`export_scribe!`](crate::export_scribe).

use std::{fmt::Display, marker::PhantomData};

pub use crate::bindings::writer::exports::clickhost::plugin::scribe::{
    AnyButton, Deed, Draft, Omission, Spot, Stroke, Turn,
};
use crate::{Rgb, bindings::writer::exports::clickhost::plugin::scribe::Guest};

/// Writes one language, for `clickhost record --as` and `clickhost pick`.
pub trait Scribe: Sized {
    /// Writes the first lines. `window` is the corner of the window that the script will be kept in.
    fn begin(window: Option<Spot>, page: &mut Page) -> Self;

    /// Writes one deed, or names what the language lacks for it, in the plural: "drags".
    fn write(&mut self, deed: &Deed, page: &mut Page) -> Result<(), &'static str>;

    /// Writes the last lines.
    fn end(self, _page: &mut Page) {}

    /// How a script writes a colour, if the language has colours.
    fn spell_color(_color: Rgb) -> Option<String> {
        None
    }

    /// The whole script.
    fn draft(deeds: &[Deed], window: Option<Spot>) -> Draft {
        let (mut page, mut omissions) = (Page(String::new()), Vec::new());
        let mut scribe = Self::begin(window, &mut page);
        for (number, deed) in (0..).zip(deeds) {
            if let Err(what) = scribe.write(deed, &mut page) {
                omissions.push(Omission { deed: number, what: what.into() });
            }
        }
        scribe.end(&mut page);
        Draft { text: page.0, omissions }
    }
}

/// A script as far as it has been written.
pub struct Page(String);

impl Page {
    /// Adds a line.
    pub fn line(&mut self, text: impl Display) {
        self.0 += &format!("{text}\n");
    }
}

impl Spot {
    /// Its coordinates, counted from `corner` if there is one.
    pub fn from_corner(self, corner: Option<Self>) -> (i32, i32) {
        let corner = corner.unwrap_or(Self { x: 0, y: 0 });
        (self.x.saturating_sub(corner.x), self.y.saturating_sub(corner.y))
    }
}

#[doc(hidden)]
pub struct Exported<S>(PhantomData<S>);

impl<S: Scribe> Guest for Exported<S> {
    fn write(deeds: Vec<Deed>, window: Option<Spot>) -> Draft {
        S::draft(&deeds, window)
    }

    fn spell_color(color: Rgb) -> Option<String> {
        S::spell_color(color)
    }
}

/// Makes a [`Scribe`](crate::scribe::Scribe) the component's writer. It does nothing outside WebAssembly.
#[macro_export]
macro_rules! export_scribe {
    ($scribe:ty) => {
        #[cfg(target_family = "wasm")]
        const _: () = {
            type Exported = $crate::scribe::Exported<$scribe>;
            $crate::bindings::writer::export_writer!(Exported with_types_in $crate::bindings::writer);
        };
    };
}
