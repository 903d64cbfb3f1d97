//! Turns objects into the faces that the camera sees.

use glam::{DAffine3, DVec3, Vec4};

use super::{
    HEIGHT, WIDTH,
    face::{Corner, Face, Sides},
};
use crate::{
    assets::Assets,
    scene::{Camera, Color, Object, Shape},
};

/// The 2D camera shows ten units from top to bottom, and the 3D one sixty degrees.
const PIXELS_A_UNIT: f64 = HEIGHT as f64 / 10.0;
const FOCAL_LENGTH: f64 = HEIGHT as f64 / 2.0 * 1.732_050_807_568_877_2;

/// Each object counts as this much nearer than the one before, so the later wins where two coincide.
const BIAS_STEP: f64 = 5e-7;
const MOST_BIAS: f64 = 1e-4;

/// Anticlockwise from outside. The bits of a corner's number say whether its x, y and z are high.
const BOX_FACES: [[usize; 4]; 6] =
    [[0, 1, 3, 2], [5, 4, 6, 7], [1, 5, 7, 3], [4, 0, 2, 6], [2, 3, 7, 6], [4, 5, 1, 0]];

pub fn faces<'a>(camera: &Camera, objects: &[Object], assets: &'a Assets) -> Vec<Face<'a>> {
    let to_camera = DAffine3::from_rotation_z(-camera.roll.to_radians())
        * DAffine3::from_rotation_y(-camera.yaw.to_radians())
        * DAffine3::from_translation(-DVec3::from(camera.position));
    let bias_step = BIAS_STEP.min(MOST_BIAS / objects.len() as f64);
    let mut faces = Vec::new();
    for (index, object) in objects.iter().enumerate() {
        let lens =
            Lens { to_camera, perspective: camera.perspective, bias: index as f64 * bias_step };
        add_object(object, &lens, assets, &mut faces);
    }
    faces
}

fn add_object<'a>(object: &Object, lens: &Lens, assets: &'a Assets, faces: &mut Vec<Face<'a>>) {
    let size = DVec3::from(object.size);
    let (size, rotation) = match object.shape {
        Shape::Box { .. } => (size.abs(), 0.0),
        Shape::Picture { rotation, .. } => (size, rotation.to_radians()),
        Shape::Model { .. } => (size, 0.0),
    };
    let to_world = DAffine3::from_translation(object.position.into())
        * DAffine3::from_rotation_z(rotation)
        * DAffine3::from_scale(size);
    let corner = |point: DVec3| lens.project(to_world.transform_point3(point));
    let bounds: [Corner; 8] = std::array::from_fn(|bits| {
        corner(DVec3::from([1, 2, 4].map(|bit| if bits & bit == 0 { -0.5 } else { 0.5 })))
    });
    if bounds.iter().all(|corner| corner.depth < 0.0) {
        return;
    }
    match &object.shape {
        Shape::Box { color: [.., 0] } | Shape::Model { color: [.., 0], .. } => {}
        Shape::Box { color } => faces.extend(BOX_FACES.iter().filter_map(|numbers| {
            shaded_face(&numbers.map(|number| bounds[number]), *color, Sides::Front)
        })),
        Shape::Picture { file, .. } => {
            faces.extend(assets.pictures.get(file).and_then(|picture| {
                Face::textured(&BOX_FACES[0].map(|number| bounds[number]), picture)
            }))
        }
        Shape::Model { color, file } => {
            let Some(model) = assets.models.get(file) else { return };
            let corners: Vec<_> = model.vertices.iter().copied().map(corner).collect();
            // Inner sides would show through a translucent model, and darken it.
            let sides = match color {
                [.., 255] => Sides::Both,
                _ if size.element_product() < 0.0 => Sides::Back,
                _ => Sides::Front,
            };
            faces.extend(model.triangles.iter().filter_map(|numbers| {
                shaded_face(&numbers.map(|number| corners[number as usize]), *color, sides)
            }));
        }
    }
}

fn shaded_face<'a>(corners: &[Corner], color: Color, sides: Sides) -> Option<Face<'a>> {
    Face::flat(corners, sides, |normal| {
        let [red, green, blue, alpha] = color.map(f32::from);
        let light = brightness(normal) as f32;
        Vec4::new(red * light, green * light, blue * light, 1.0) * (alpha / 255.0)
    })
}

/// Light comes from all round, and shows a face's own colour to the camera's first position.
fn brightness(normal: DVec3) -> f64 {
    const FACING_POSITIVE: DVec3 = DVec3::new(0.62, 0.84, 0.92);
    const FACING_NEGATIVE: DVec3 = DVec3::new(0.7, 0.48, 1.0);
    let light = DVec3::select(normal.cmpgt(DVec3::ZERO), FACING_POSITIVE, FACING_NEGATIVE);
    light.dot(normal * normal)
}

struct Lens {
    to_camera: DAffine3,
    perspective: bool,
    bias: f64,
}

impl Lens {
    fn project(&self, world: DVec3) -> Corner {
        let point = self.to_camera.transform_point3(world);
        let (scale, weight, nearness) = if self.perspective {
            (FOCAL_LENGTH, point.z, 1.0 + self.bias)
        } else {
            (PIXELS_A_UNIT, 1.0, point.z.abs() * self.bias - point.z)
        };
        let centre = DVec3::new(WIDTH as f64 / 2.0, HEIGHT as f64 / 2.0, 1.0);
        let screen = centre * weight + DVec3::new(point.x, -point.y, 0.0) * scale;
        Corner { world, screen, depth: point.z, nearness }
    }
}
