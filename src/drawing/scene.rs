//! A surface's facets and lines, painted from back to front.

use std::collections::BTreeSet;

use super::canvas::{Canvas, Paint, TextAlign, Viewport};
use super::grid::{SampleGrid, extent, positions};
use super::key::{Symbol, draw_key};
use super::scale::{Scale, label};
use crate::algebra::span::{Region, bounding, within};
use crate::geometry::affine::unit;
use crate::geometry::bezier::Shape;
use crate::geometry::spline::Geometry;
use crate::geometry::vector;
use crate::kernel::Axis;
use crate::{Context, Result};

/// The pixels that the surface may take.
const STAGE: [[f64; 2]; 2] = [[75.0, 495.0], [50.0, 470.0]];
/// A box of umbilics is hatched if it extends over this share of the domain, in steps of that length.
const LARGE_BOX: f64 = 1.0 / 64.0;
/// The lines of the hatching are this share of the domain apart.
const HATCHING: f64 = 1.0 / 12.0;
/// Umbilics within a square of so many pixels share one mark.
const MARK_SPACING: f64 = 16.0;
/// A mark lies on white, so that it shows on any colour.
const HALO: Paint = Paint::Line([255; 3], 3.5);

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
    /// Looks at a slant onto the side that most of the area faces. A closed shape is seen from above in z.
    pub(super) fn facing(grids: &[&SampleGrid]) -> Self {
        let (mut above, mut area, size) = ([0.0; 3], 0.0, extent(grids).1);
        for normal in grids.iter().flat_map(|grid| grid.facets().map(move |facet| grid.normal(facet, size))) {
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
    /// What the key has to explain.
    symbols: BTreeSet<Symbol>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(surface: &'a Geometry, grid: &'a SampleGrid, view: View) -> Self {
        let camera = (view == View::Surface).then(|| Camera::facing(&[grid]));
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
        Self { surface, grid, camera, viewport, shapes: Vec::new(), lift, symbols: BTreeSet::new() }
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
                let paint = self.using(Symbol::Undefined);
                self.fill(nearness, paint, &corners);
            } else if bands.iter().all(|&band| band == bands[0]) {
                self.fill(nearness, Paint::Fill(scale.colours[bands[0]]), &corners);
            } else {
                for triangle in [[0, 1, 2], [0, 2, 3]] {
                    self.fill_bands(nearness, triangle.map(|k| corners[k]).to_vec(), scale, with_levels);
                }
            }
        }
    }

    /// The paint of a symbol, which the key then lists.
    fn using(&mut self, symbol: Symbol) -> Paint {
        self.symbols.insert(symbol);
        symbol.paint()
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
                let paint = self.using(if level == 0.0 { Symbol::ZeroLevel } else { Symbol::Level });
                self.shapes.push((nearness + self.lift, paint, cut));
            }
            [_, rest] = parts;
        }
        self.fill(nearness, Paint::Fill(scale.colours[last]), &rest);
    }

    /// Draws a polyline of the domain.
    pub(super) fn trace(&mut self, parameters: &[[f64; 2]], symbol: Symbol, cx: &Context) -> Result<()> {
        let line = self.project_all(parameters, cx)?;
        self.stroke(&line, symbol);
        Ok(())
    }

    fn project_all(&self, parameters: &[[f64; 2]], cx: &Context) -> Result<Vec<([f64; 2], f64)>> {
        let points = positions(self.surface, parameters.as_flattened(), cx)?;
        Ok(parameters.iter().zip(points).map(|(&at, point)| self.project(at, point)).collect())
    }

    fn stroke(&mut self, line: &[([f64; 2], f64)], symbol: Symbol) {
        let paint = self.using(symbol);
        let steps =
            line.windows(2).map(|ends| (ends[0].1.max(ends[1].1) + self.lift, paint, vec![ends[0].0, ends[1].0]));
        self.shapes.extend(steps);
    }

    /// The point of the surface's domain that is next to some parameters. A box may reach beyond a triangle.
    fn inside(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        if let Shape::Triangle(_) = self.surface.shape() { [u, v.min(1.0 - u)] } else { [u, v] }
    }

    /// Hatches a box of umbilics if it is large, and returns its centre.
    fn hatch(&mut self, region: Region, cx: &Context) -> Result<[f64; 2]> {
        let domain = self.grid.domain;
        let is_inside = (0..2)
            .all(|k| domain[k][0] <= region[k][0] && region[k][0] <= region[k][1] && region[k][1] <= domain[k][1]);
        require!(is_inside, "the umbilics {region:?} are no box in the domain {domain:?}");
        let shares = [0, 1].map(|k| (region[k][1] - region[k][0]) / (domain[k][1] - domain[k][0]));
        for axis in Axis::BOTH.into_iter().filter(|&axis| shares[axis] >= LARGE_BOX) {
            let (steps, gaps) = ((shares[axis] / LARGE_BOX) as usize, 1 + (shares[axis.other()] / HATCHING) as usize);
            for line in 0..=gaps {
                let place = |step: usize| {
                    let mut at = [line as f64 / gaps as f64; 2];
                    at[axis] = step as f64 / steps as f64;
                    self.inside(within(region, at))
                };
                self.trace(&(0..=steps).map(place).collect::<Vec<_>>(), Symbol::UmbilicRegion, cx)?;
            }
        }
        Ok(self.inside(within(region, [0.5; 2])))
    }

    /// Whether a facet lies in front of a projected point.
    fn hides(&self, (pixel, nearness): ([f64; 2], f64)) -> bool {
        let covers = |polygon: &[[f64; 2]]| {
            let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
            let crossed = sides.filter(|(a, b)| (a[1] > pixel[1]) != (b[1] > pixel[1]));
            crossed.filter(|(a, b)| a[0] + (b[0] - a[0]) * (pixel[1] - a[1]) / (b[1] - a[1]) > pixel[0]).count() % 2
                == 1
        };
        let nearer = self.shapes.iter().rev().take_while(|shape| shape.0 > nearness + self.lift);
        nearer.filter(|shape| matches!(shape.1, Paint::Fill(_))).any(|shape| covers(&shape.2))
    }

    /// Draws a mark at each of some parameters, on top of the sorted shapes.
    fn mark(&mut self, places: &[[f64; 2]], symbol: Symbol, canvas: &mut Canvas, cx: &Context) -> Result<()> {
        let mut taken = BTreeSet::new();
        for place in self.project_all(places, cx)? {
            if symbol == Symbol::Extreme || taken.insert(place.0.map(|x| (x / MARK_SPACING) as i64)) {
                cx.tick(16 * self.shapes.len())?;
                let (outline, own) = (symbol.outline(place.0), self.using(symbol));
                canvas.path(HALO, &outline);
                canvas.path(if self.hides(place) { self.using(Symbol::Hidden) } else { own }, &outline);
            }
        }
        Ok(())
    }

    /// Adds the boundary, the marks, the axes of a domain and the key.
    pub(super) fn into_canvas(mut self, extremes: &[[f64; 2]], umbilics: &[Region], cx: &Context) -> Result<Canvas> {
        let (count, columns) = (self.grid.points.len(), self.grid.columns);
        let rows = count / columns;
        for (first, stride, length) in
            [(0, 1, columns), (count - columns, 1, columns), (0, columns, rows), (columns - 1, columns, rows)]
        {
            let edge: Vec<_> = (0..length).map(|i| self.project_sample(first + i * stride)).collect();
            self.stroke(&edge, Symbol::Boundary);
        }
        let centres = umbilics.iter().map(|&region| self.hatch(region, cx)).collect::<Result<Vec<_>>>()?;
        self.shapes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut canvas = Canvas::default();
        self.shapes.iter().for_each(|(_, paint, points)| canvas.path(*paint, points));
        self.mark(&centres, Symbol::Umbilic, &mut canvas, cx)?;
        self.mark(extremes, Symbol::Extreme, &mut canvas, cx)?;
        draw_key(&self.symbols, &mut canvas);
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
