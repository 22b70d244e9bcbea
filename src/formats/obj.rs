//! Writes meshes and polylines as Wavefront OBJ, with numbers that keep their bits.
//!
//! ```
//! let cx = &bezkit::Context::new();
//! let line = bezkit::text::read(b"curve line 1 2 0  0 0 1 1  0 0 0  3 4 0", cx)?.remove(0);
//! let mut file = bezkit::obj::Writer::new();
//! file.polyline(&line.name, &line.geometry.polyline(1e-3, 100, cx)?, cx)?;
//! assert_eq!(file.finish(), b"o line\nv 0.0 0.0 0.0\nv 3.0 4.0 0.0\nl 1 2\n");
//! # Ok::<(), bezkit::Error>(())
//! ```

use std::io::Write;
use std::ops::Range;

use super::text::is_control;
use crate::tessellate::{Mesh, Polyline};
use crate::{Context, Result};

/// The room that any line needs, apart from a name. The longest is a face of nine indices.
const LINE: usize = 256;

/// Collects named objects into the text of one file.
#[derive(Debug, Default)]
pub struct Writer {
    text: Vec<u8>,
    /// How many vertices and corners the earlier objects have. Indices in OBJ count from 1 through the whole file.
    vertices: usize,
    corners: usize,
}

impl Writer {
    /// An empty file.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty file with room for `bytes`.
    pub(super) fn with_capacity(bytes: usize, cx: &Context) -> Result<Self> {
        Ok(Self { text: cx.with_capacity(bytes.saturating_add(LINE))?, ..Self::default() })
    }

    /// Adds an object with faces. Its texture coordinates are the surface's parameters. On failure nothing is added.
    pub fn mesh(&mut self, name: &str, mesh: &Mesh, cx: &Context) -> Result<()> {
        self.grouped_mesh(name, mesh, [(None, 0..mesh.triangles.len())], cx)
    }

    /// As `mesh`, with the given runs of triangles. Each that has a name is a group.
    pub(super) fn grouped_mesh<'a>(
        &mut self,
        name: &str,
        mesh: &Mesh,
        runs: impl IntoIterator<Item = (Option<&'a str>, Range<usize>)>,
        cx: &Context,
    ) -> Result<()> {
        self.object(name, mesh.points.as_flattened(), 3, cx, |writer| {
            mesh.parameters.iter().try_for_each(|pair| writer.numbers("vt", *pair, cx))?;
            mesh.normals.iter().try_for_each(|normal| writer.numbers("vn", *normal, cx))?;
            for (group, run) in runs {
                group.iter().try_for_each(|group| writer.heading("g", group, cx))?;
                for (triangle, corners) in mesh.triangles[run.clone()].iter().zip(mesh.corners.iter().skip(run.start)) {
                    let [a, b, c] = triangle.map(|vertex| writer.vertices + vertex as usize + 1);
                    let [p, q, r] = corners.map(|corner| writer.corners + corner as usize + 1);
                    writer.line(format_args!("f {a}/{p}/{p} {b}/{q}/{q} {c}/{r}/{r}"), cx)?;
                }
            }
            writer.corners += mesh.parameters.len();
            Ok(())
        })
    }

    /// Adds an object with lines, of dimension at most 3. On failure nothing is added.
    pub fn polyline(&mut self, name: &str, polyline: &Polyline, cx: &Context) -> Result<()> {
        let (points, count) = (&polyline.points, polyline.parameters.len());
        let dimension = points.len() / count.max(1);
        if !(1..=3).contains(&dimension) {
            fail!(Unsupported, "an OBJ file holds points of dimension 1 to 3, not {dimension}");
        }
        let is_closed = count > 2 && points[..dimension] == points[points.len() - dimension..];
        let distinct = count - usize::from(is_closed);
        self.object(name, &points[..distinct * dimension], dimension, cx, |writer| {
            for end in 1..count {
                let [from, to] = [end - 1, end % distinct].map(|vertex| writer.vertices + vertex + 1);
                writer.line(format_args!("l {from} {to}"), cx)?;
            }
            Ok(())
        })
    }

    /// Returns the text of the file.
    pub fn finish(self) -> Vec<u8> {
        self.text
    }

    fn object(
        &mut self,
        name: &str,
        points: &[f64],
        dimension: usize,
        cx: &Context,
        elements: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let length = self.text.len();
        self.heading("o", name, cx)?;
        let padded = |point: &[f64]| [0, 1, 2].map(|c| point.get(c).copied().unwrap_or(0.0));
        let vertices = points.chunks_exact(dimension).try_for_each(|point| self.numbers("v", padded(point), cx));
        vertices.and_then(|()| elements(self)).inspect_err(|_| self.text.truncate(length))?;
        self.vertices += points.len() / dimension;
        Ok(())
    }

    fn heading(&mut self, keyword: &str, name: &str, cx: &Context) -> Result<()> {
        // White space would end the name, # would start a comment and \ would continue the line.
        let name = name.replace(|c: char| c.is_whitespace() || is_control(c) || c == '#' || c == '\\', "_");
        cx.reserve(&mut self.text, name.len() + LINE)?;
        self.text.extend([keyword, " ", if name.is_empty() { "unnamed" } else { &name }, "\n"].concat().bytes());
        Ok(())
    }

    fn numbers<const N: usize>(&mut self, keyword: &str, values: [f64; N], cx: &Context) -> Result<()> {
        cx.reserve(&mut self.text, LINE)?;
        self.text.extend(keyword.bytes());
        for value in values {
            self.text.push(b' ');
            self.text.extend_from_slice(zmij::Buffer::new().format(value).as_bytes());
        }
        self.text.push(b'\n');
        cx.tick(LINE)
    }

    fn line(&mut self, words: std::fmt::Arguments<'_>, cx: &Context) -> Result<()> {
        cx.reserve(&mut self.text, LINE)?;
        // Writing to a vector cannot fail.
        let _ = writeln!(self.text, "{words}");
        cx.tick(LINE)
    }
}
