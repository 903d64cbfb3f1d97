//! What the game shows.

use serde::{Deserialize, Serialize};

use crate::assets::Assets;

const MOST_OBJECTS: usize = 10_000;
const MOST_TRIANGLES: usize = 200_000;

/// Red, green, blue and alpha.
pub type Color = [u8; 4];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub position: [f64; 3],
    /// Degrees about the y axis.
    pub yaw: f64,
    /// Degrees about the z axis.
    pub roll: f64,
    pub perspective: bool,
}

/// Everything in a frame but its objects.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub background: [u8; 3],
    pub camera: Camera,
    /// What a mod shows in place of the count.
    pub text: Option<String>,
    pub menu: bool,
    pub clicks: f64,
    pub goal: f64,
}

impl Default for View {
    fn default() -> Self {
        Self {
            background: [49, 77, 121],
            camera: Camera { position: [0.0, 0.0, -10.0], ..Camera::default() },
            text: None,
            menu: false,
            clicks: 0.0,
            goal: 0.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Object {
    /// Of its centre.
    pub position: [f64; 3],
    pub size: [f64; 3],
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Box { color: Color },
    Picture { rotation: f64, file: String },
    Model { color: Color, file: String },
}

/// The frame that the mods are building, and enough of the one before to draw it again.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Scene {
    pub view: View,
    objects: Vec<Object>,
    triangles: usize,
    previous: Option<Previous>,
}

/// Objects are only ever appended or cleared, so the last frame's need no copy.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Previous {
    view: View,
    object_count: usize,
    cleared: Option<Vec<Object>>,
}

impl Scene {
    pub fn begin_frame(&mut self) {
        let view = self.view.clone();
        self.previous = Some(Previous { view, object_count: self.objects.len(), cleared: None });
        self.view.text = None;
        self.view.menu = false;
    }

    pub fn end_frame(&mut self, clicks: f64, goal: f64) {
        self.previous = None;
        self.view.clicks = clicks;
        self.view.goal = goal;
    }

    /// The last frame that was completed.
    pub fn last_frame(&self) -> (&View, &[Object]) {
        let Some(previous) = &self.previous else { return (&self.view, &self.objects) };
        let objects = previous.cleared.as_ref().unwrap_or(&self.objects);
        (&previous.view, &objects[..previous.object_count.min(objects.len())])
    }

    pub fn add(&mut self, object: Object, assets: &Assets) -> Result<(), String> {
        let triangles = self.triangles + triangles(&object, assets)?;
        if self.objects.len() >= MOST_OBJECTS {
            return Err(format!("the scene cannot hold more than {MOST_OBJECTS} objects"));
        }
        if triangles > MOST_TRIANGLES {
            return Err(format!("the scene cannot hold more than {MOST_TRIANGLES} triangles"));
        }
        self.triangles = triangles;
        self.objects.push(object);
        Ok(())
    }

    pub fn clear(&mut self) {
        let objects = std::mem::take(&mut self.objects);
        if let Some(previous) = &mut self.previous {
            previous.cleared.get_or_insert(objects);
        }
        self.triangles = 0;
    }

    /// Checks a restored scene against the limits and the assets of this build.
    pub fn revalidate(&mut self, assets: &Assets) -> Result<(), String> {
        for object in self.last_frame().1 {
            triangles(object, assets)?;
        }
        self.triangles = 0;
        let objects = std::mem::take(&mut self.objects);
        objects.into_iter().try_for_each(|object| self.add(object, assets))
    }
}

fn triangles(object: &Object, assets: &Assets) -> Result<usize, String> {
    let (count, file) = match &object.shape {
        Shape::Box { .. } => return Ok(12),
        Shape::Picture { file, .. } => (assets.pictures.get(file).map(|_| 2), file),
        Shape::Model { file, .. } => {
            (assets.models.get(file).map(|model| model.triangles.len()), file)
        }
    };
    count.ok_or_else(|| format!("no mod loads {file}"))
}
