//! A surface's facets and lines, painted from back to front.

use super::canvas::{Canvas, INK, Paint, TextAlign, Viewport};
use super::grid::{SampleGrid, positions};
use super::scale::{Scale, label};
use crate::algebra::span::bounding;
use crate::geometry::affine::unit;
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::{Context, Result};

/// The pixels that the surface may take.
const STAGE: [[f64; 2]; 2] = [[75.0, 495.0], [50.0, 470.0]];
/// The grey of a facet that has no value at some corner.
const UNDEFINED: Paint = Paint::Fill([200, 200, 200]);

/// Where a surface's picture is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// Over the parameters, with u to the right and v upwards.
    Domain,
    /// On the surface, seen at a slant.
    Surface,
}

/// A parallel projection.
pub(super) struct Camera {
    pub(super) right: [f64; 3],
    up: [f64; 3],
    /// Towards the viewer.
    pub(super) back: [f64; 3],
}

impl Camera {
    /// Looks at a slant onto the side that most of the surface faces. A closed surface is seen from above in z.
    pub(super) fn facing(grid: &SampleGrid) -> Self {
        let (mut above, mut area, size) = ([0.0; 3], 0.0, grid.size());
        for [a, b, c, d] in grid.facets().map(|facet| facet.map(|index| grid.points[index])) {
            let [first, second] = [(a, c), (b, d)].map(|(from, to)| [0, 1, 2].map(|k| (to[k] - from[k]) / size));
            let normal = vector::cross(&first, &second);
            (above, area) = ([0, 1, 2].map(|k| above[k] + normal[k]), area + vector::length(&normal));
        }
        let is_open = vector::normalise(&mut above) > 0.2 * area;
        let main = (0..3).max_by(|&a, &b| above[a].abs().total_cmp(&above[b].abs())).filter(|_| is_open);
        let above = main.map_or([0.0, 0.0, 1.0], |main| above.map(|x| x * above[main].signum()));
        let mut east = [0.0; 3];
        east[main.map_or(0, |main| (main + 1) % 3)] = 1.0;
        vector::reject(&mut east, &above);
        let east = unit(east);
        let north = vector::cross(&above, &east);
        let back = unit([0, 1, 2].map(|k| 0.75 * above[k] + 0.3 * east[k] - 0.6 * north[k]));
        let right = unit(vector::cross(&above, &back));
        Self { right, up: vector::cross(&back, &right), back }
    }
}

/// A pixel, and the value there.
type ValuedPixel = ([f64; 2], f64);

pub(super) struct Scene<'a> {
    surface: &'a Geometry,
    grid: &'a SampleGrid,
    /// None for a view of the domain.
    camera: Option<Camera>,
    viewport: Viewport,
    /// The polygons and lines to paint, each with its nearness to the viewer.
    shapes: Vec<(f64, Paint, Vec<[f64; 2]>)>,
    /// How far lines are moved towards the viewer, so that the facets they lie on do not hide them.
    lift: f64,
}

impl<'a> Scene<'a> {
    pub(super) fn new(surface: &'a Geometry, grid: &'a SampleGrid, view: View) -> Self {
        let camera = (view == View::Surface).then(|| Camera::facing(grid));
        let (viewport, lift) = match &camera {
            Some(Camera { right, up, back }) => {
                let seen = grid.points.iter().map(|point| [right, up].map(|axis| vector::dot(axis, point)));
                let depths = grid.facets().flat_map(|[a, b, c, d]| [[a, c], [b, d]]);
                let depths = depths.map(|ends| ends.map(|end| vector::dot(back, &grid.points[end])));
                let lift = depths.map(|[a, b]| (a - b).abs()).fold(1e-6 * grid.size(), f64::max);
                (Viewport::fitted(bounding(seen), STAGE), lift)
            }
            None => (Viewport::stretched(grid.domain, STAGE), f64::MAX),
        };
        Self { surface, grid, camera, viewport, shapes: Vec::new(), lift }
    }

    /// The pixel of a point, and its nearness.
    fn project(&self, parameters: [f64; 2], point: [f64; 3]) -> ([f64; 2], f64) {
        let Some(Camera { right, up, back }) = &self.camera else { return (self.viewport.pixel(parameters), 0.0) };
        (self.viewport.pixel([right, up].map(|axis| vector::dot(axis, &point))), vector::dot(back, &point))
    }

    fn project_sample(&self, index: usize) -> ([f64; 2], f64) {
        self.project(self.grid.parameters[index], self.grid.points[index])
    }

    /// Cuts each facet into the bands of the scale, and draws the cuts if `with_levels`.
    pub(super) fn paint(&mut self, values: &[f64], scale: &Scale, with_levels: bool) {
        for facet in self.grid.facets() {
            let projected = facet.map(|index| self.project_sample(index));
            let nearness = projected.iter().map(|corner| 0.25 * corner.1).sum::<f64>();
            let corners = [0, 1, 2, 3].map(|k| (projected[k].0, values[facet[k]]));
            let bands = corners.map(|corner| scale.band(corner.1));
            if corners.iter().any(|corner| !corner.1.is_finite()) {
                self.fill(nearness, UNDEFINED, &corners);
            } else if bands.iter().all(|&band| band == bands[0]) {
                self.fill(nearness, Paint::Fill(scale.colours[bands[0]]), &corners);
            } else {
                for triangle in [[0, 1, 2], [0, 2, 3]] {
                    self.fill_bands(nearness, triangle.map(|k| corners[k]).to_vec(), scale, with_levels);
                }
            }
        }
    }

    fn fill(&mut self, nearness: f64, paint: Paint, polygon: &[ValuedPixel]) {
        self.shapes.push((nearness, paint, polygon.iter().map(|vertex| vertex.0).collect()));
    }

    fn fill_bands(&mut self, nearness: f64, mut rest: Vec<ValuedPixel>, scale: &Scale, with_levels: bool) {
        let bands = rest.iter().map(|vertex| scale.band(vertex.1));
        let (first, last) = (bands.clone().min().unwrap_or(0), bands.max().unwrap_or(0));
        for band in first..last {
            let (level, mut parts, mut cut) = (scale.levels[band + 1], [Vec::new(), Vec::new()], Vec::new());
            for (&(from, a), &(to, b)) in rest.iter().zip(rest.iter().cycle().skip(1)) {
                parts[usize::from(a >= level)].push((from, a));
                if (a >= level) != (b >= level) {
                    let crossing = [0, 1].map(|k| from[k] + (to[k] - from[k]) * ((level - a) / (b - a)));
                    parts.iter_mut().for_each(|part| part.push((crossing, level)));
                    cut.push(crossing);
                }
            }
            self.fill(nearness, Paint::Fill(scale.colours[band]), &parts[0]);
            if with_levels {
                self.shapes.push((nearness + self.lift, Paint::Line(INK, if level == 0.0 { 2.0 } else { 0.6 }), cut));
            }
            [_, rest] = parts;
        }
        self.fill(nearness, Paint::Fill(scale.colours[last]), &rest);
    }

    /// Draws a polyline of the domain.
    pub(super) fn trace(&mut self, parameters: &[[f64; 2]], cx: &Context) -> Result<()> {
        let line = self.project_all(parameters, cx)?;
        self.stroke(&line, Paint::Line([20, 50, 130], 1.6));
        Ok(())
    }

    fn project_all(&self, parameters: &[[f64; 2]], cx: &Context) -> Result<Vec<([f64; 2], f64)>> {
        let points = positions(self.surface, parameters.as_flattened(), cx)?;
        Ok(parameters.iter().zip(points).map(|(&at, point)| self.project(at, point)).collect())
    }

    fn stroke(&mut self, line: &[([f64; 2], f64)], paint: Paint) {
        let steps =
            line.windows(2).map(|ends| (ends[0].1.max(ends[1].1) + self.lift, paint, vec![ends[0].0, ends[1].0]));
        self.shapes.extend(steps);
    }

    /// Adds the boundary, the axes of a domain, and a ring around each mark.
    pub(super) fn into_canvas(mut self, marks: &[[f64; 2]], cx: &Context) -> Result<Canvas> {
        let (count, columns) = (self.grid.points.len(), self.grid.columns);
        let rows = count / columns;
        for (first, stride, length) in
            [(0, 1, columns), (count - columns, 1, columns), (0, columns, rows), (columns - 1, columns, rows)]
        {
            let edge: Vec<_> = (0..length).map(|i| self.project_sample(first + i * stride)).collect();
            self.stroke(&edge, Paint::Line(INK, 1.0));
        }
        self.shapes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut canvas = Canvas::default();
        self.shapes.iter().for_each(|(_, paint, points)| canvas.path(*paint, points));
        self.project_all(marks, cx)?.into_iter().for_each(|(pixel, _)| canvas.ring(pixel));
        if self.camera.is_none() {
            let ([left, right], [top, bottom]) = STAGE.into();
            let [u, v] = self.grid.domain.map(|ends| ends.map(label));
            for (part, along_u, along_v) in [(0.0, &*u[0], &*v[0]), (0.5, "u", "v"), (1.0, &u[1], &v[1])] {
                canvas.text([left + part * (right - left), bottom + 18.0], TextAlign::Middle, along_u);
                canvas.text([left - 6.0, bottom + 4.0 + part * (top - bottom)], TextAlign::End, along_v);
            }
        }
        Ok(canvas)
    }
}
