//! Wavefront OBJ models.

use glam::{DVec3, Vec3};

use super::{Budget, damaged};

const MOST_TRIANGLES: usize = 100_000;

/// A mesh that just fills a cube of side 1 around the origin.
pub struct Model {
    pub vertices: Vec<DVec3>,
    /// Anticlockwise when seen from outside.
    pub triangles: Vec<[u32; 3]>,
}

impl Model {
    pub(super) fn decode(bytes: &[u8], budget: &mut Budget) -> Result<Self, String> {
        budget.spend(bytes.len())?;
        let geometry = geometry_lines(&String::from_utf8_lossy(bytes))?;
        let options = tobj::LoadOptions {
            triangulate: true,
            ignore_points: true,
            ignore_lines: true,
            ..tobj::LoadOptions::default()
        };
        let no_materials = |_: &std::path::Path| Err(tobj::LoadError::OpenFileFailed);
        let (parts, _) = tobj::load_obj_buf(&mut geometry.as_bytes(), &options, no_materials)
            .map_err(damaged)?;
        let mesh = parts.into_iter().next().map(|part| part.mesh).unwrap_or_default();
        if mesh.indices.is_empty() {
            return Err("it has no faces, so it is probably no Wavefront OBJ file".into());
        }
        if !mesh.positions.iter().all(|coordinate| coordinate.is_finite()) {
            return Err("one of its vertices is not at a finite position".into());
        }
        let points = mesh.positions.as_chunks().0.iter();
        let vertices = fit_to_cube(points.map(|point| Vec3::from(*point).as_dvec3()).collect());
        let triangles = mesh.indices.as_chunks().0.to_vec();
        budget.spend(size_of_val(&*vertices) + size_of_val(&*triangles))?;
        Ok(Self { vertices, triangles })
    }
}

/// Only the vertices and faces. That makes one mesh, whose size is known before it is built.
fn geometry_lines(text: &str) -> Result<String, String> {
    let (mut kept, mut triangles) = (String::new(), 0);
    for line in text.trim_start_matches('\u{feff}').split(['\n', '\r']) {
        let line = line.split('#').next().unwrap_or_default();
        let mut words = line.split_whitespace();
        match words.next() {
            Some("v") => {}
            Some("f") => triangles += words.count().saturating_sub(2).max(1),
            _ => continue,
        }
        kept.extend([line, "\n"]);
    }
    if triangles > MOST_TRIANGLES {
        return Err(format!("it has {triangles} triangles, and the most is {MOST_TRIANGLES}"));
    }
    Ok(kept)
}

fn fit_to_cube(mut vertices: Vec<DVec3>) -> Vec<DVec3> {
    let low = vertices.iter().copied().fold(DVec3::INFINITY, DVec3::min);
    let high = vertices.iter().copied().fold(DVec3::NEG_INFINITY, DVec3::max);
    // In OBJ files z comes towards the viewer.
    let extent = (high - low).max(DVec3::splat(f64::MIN_POSITIVE)) * DVec3::new(1.0, 1.0, -1.0);
    for vertex in &mut vertices {
        *vertex = (*vertex - low.midpoint(high)) / extent;
    }
    vertices
}
