//! The pictures, models and sounds that mods name, decoded once while compiling.

mod model;
mod picture;
mod sound;

use std::collections::BTreeMap;

use clickhost_sdk::{Sound, read_file};

pub use self::{
    model::Model,
    picture::{Bitmap, Picture},
};

const MOST_DECODED_BYTES: usize = 96 << 20;
const MOST_FILES: usize = 1000;

#[derive(Default)]
pub struct Assets {
    pub pictures: Shelf<Picture>,
    pub models: Shelf<Model>,
    pub sounds: Shelf<Sound>,
    budget: Budget,
}

impl Assets {
    pub fn load_picture(&mut self, file: &str) -> Result<(), String> {
        self.pictures.load(file, "picture", &mut self.budget, Picture::decode)
    }

    pub fn load_model(&mut self, file: &str) -> Result<(), String> {
        self.models.load(file, "model", &mut self.budget, Model::decode)
    }

    pub fn load_sound(&mut self, file: &str) -> Result<(), String> {
        self.sounds.load(file, "sound", &mut self.budget, sound::decode)
    }
}

/// Assets of one kind by file name. Failures are kept too, so that no file is decoded twice.
pub struct Shelf<T>(BTreeMap<String, Result<T, String>>);

impl<T> Default for Shelf<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T> Shelf<T> {
    pub fn get(&self, file: &str) -> Option<&T> {
        self.0.get(file)?.as_ref().ok()
    }

    fn load(
        &mut self,
        file: &str,
        kind: &str,
        budget: &mut Budget,
        decode: fn(&[u8], &mut Budget) -> Result<T, String>,
    ) -> Result<(), String> {
        if !self.0.contains_key(file) {
            if self.0.len() >= MOST_FILES {
                return Err(format!("{file} would make over {MOST_FILES} {kind}s"));
            }
            let unusable = |why: String| format!("cannot use the {kind} {file}: {why}");
            let asset = budget.spend(0).map_err(unusable).and_then(|()| {
                let bytes = read_file(file).map_err(|error| error.message().to_owned())?;
                decode(&bytes, budget).map_err(unusable)
            });
            self.0.insert(file.into(), asset);
        }
        self.0[file].as_ref().map(drop).map_err(String::clone)
    }
}

/// Bounds the memory that assets take, and with it the time that decoding them takes.
#[derive(Default)]
struct Budget {
    spent: usize,
}

impl Budget {
    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.spent = self.spent.saturating_add(bytes);
        if self.spent > MOST_DECODED_BYTES {
            return Err(format!(
                "the assets decode to over {} MiB in all",
                MOST_DECODED_BYTES >> 20
            ));
        }
        Ok(())
    }
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("it is damaged or of an unsupported kind ({})", error.to_string().trim())
}
