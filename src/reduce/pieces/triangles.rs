//! Where to split a triangle: by newest-vertex bisection. A piece is also halved while a neighbour has a corner in the
//! middle of one of its edges, so neighbours share whole edges, and yet the refinement stays local.

use std::collections::BTreeSet;

use super::fitter::{CORNERS, PieceFitter, Trial};
use super::rim::Rim;
use super::rounds::Rounds;
use crate::Result;
use crate::geometry::bezier::casteljau::halve;
use crate::geometry::bezier::{Bezier, Net, triangle};
use crate::geometry::spline::Knots;
use crate::kernel::Axis;
use crate::reduce::Piece;

/// Corners stay exact, and so do their barycentric coordinates, for this many bisections.
const MOST_BISECTIONS: usize = 96;

/// A point in the domain of the source.
type Uv = [f64; 2];

struct Leaf {
    corners: [Uv; 3],
    /// The source over these corners, homogeneous if it has weights. Halving averages two points at a time, so an edge
    /// gets the same bits from both sides.
    net: Vec<f64>,
    bisections: usize,
    piece: Option<Piece>,
}

struct Bisection<'a> {
    fitter: &'a PieceFitter<'a>,
    source: &'a Bezier,
    /// The power of two by which the weights in the leaves are scaled.
    scale: f64,
    /// The boundary opposite each corner, if the result is to be watertight.
    rims: Vec<Rim<'a>>,
    leaves: Vec<Leaf>,
    /// The middles of the edges that are halved, or must be.
    middles: BTreeSet<[u64; 2]>,
}

pub(super) fn split(fitter: &PieceFitter, source: &Bezier) -> Result<Vec<Piece>> {
    let mut bisection = Bisection::new(fitter, source)?;
    let mut rounds = Rounds::default();
    loop {
        bisection.conform()?;
        if bisection.leaves.len() > 1 && fitter.asked.continuity.is_some_and(|order| order > 0) {
            fail!(Unsupported, "the triangle must be split, and its pieces can only have continuity 0");
        }
        for index in 0..bisection.leaves.len() {
            let leaf = &bisection.leaves[index];
            if leaf.piece.is_some() {
                continue;
            }
            let (part, lay_rims) = (bisection.part(leaf), |fit: &mut Bezier| bisection.lay_rims(leaf.corners, fit));
            match fitter.attempt(&fitter.joined, &part, leaf.corners.to_vec(), lay_rims)? {
                Trial::Passed(piece) => bisection.leaves[index].piece = Some(piece),
                Trial::Failed(miss) if leaf.bisections >= MOST_BISECTIONS || !fitter.reduces[0] => {
                    return Err(fitter.give_up(&miss));
                }
                Trial::Failed(miss) => {
                    bisection.middles.insert(key(leaf.middle(0)));
                    rounds.add(miss, fitter);
                }
            }
        }
        let Some(worst) = rounds.worst.take() else {
            return Ok(bisection.leaves.into_iter().filter_map(|leaf| leaf.piece).collect());
        };
        rounds.next(&worst, bisection.leaves.len() + 1, fitter)?;
    }
}

fn key(vertex: Uv) -> [u64; 2] {
    vertex.map(f64::to_bits)
}

/// The indices of the edge opposite `corner`, from the corner after it to the one before it.
fn edge(degree: usize, corner: usize) -> Vec<usize> {
    let positions = (0..=degree).map(|step| {
        let mut index = [0, degree - step, step];
        index.rotate_right(corner);
        triangle::position(index)
    });
    positions.collect()
}

/// The parameter of `vertex` on the boundary opposite `corner`, if it lies there.
fn on_boundary([u, v]: Uv, corner: usize) -> Option<f64> {
    let barycentric = [u, v, 1.0 - u - v];
    (barycentric[corner] == 0.0).then_some(barycentric[(corner + 2) % 3])
}

impl Leaf {
    fn middle(&self, opposite: usize) -> Uv {
        let (from, to) = (self.corners[(opposite + 1) % 3], self.corners[(opposite + 2) % 3]);
        [0.5 * (from[0] + to[0]), 0.5 * (from[1] + to[1])]
    }
}

impl<'a> Bisection<'a> {
    fn new(fitter: &'a PieceFitter<'a>, source: &'a Bezier) -> Result<Self> {
        let (mut rims, mut middles, degree) = (Vec::new(), BTreeSet::new(), source.shape.degrees()[0]);
        for corner in (0..3).filter(|_| fitter.asked.watertight) {
            let rim = Rim::new(fitter, Axis::U, &Knots::bezier(degree, [0.0, 1.0]), &source.net, edge(degree, corner))?;
            let (from, to) = (CORNERS[(corner + 1) % 3], CORNERS[(corner + 2) % 3]);
            middles.extend(rim.cuts().map(|t| key([0, 1].map(|i| (1.0 - t) * from[i] + t * to[i]))));
            rims.push(rim);
        }
        let (mut net, scale) = (source.net.points.clone(), source.net.weight_scale());
        if let Some(weights) = source.weights().filter(|_| source.net.has_uneven_weights()) {
            let pairs = net.chunks_exact(source.dimension()).zip(weights.iter().map(|weight| weight * scale));
            net = pairs.flat_map(|(point, weight)| point.iter().chain(&[1.0]).map(move |x| x * weight)).collect();
        }
        let leaves = vec![Leaf { corners: CORNERS, net, bisections: 0, piece: None }];
        Ok(Self { fitter, source, scale, rims, leaves, middles })
    }

    /// Bisects until no leaf has a halved edge.
    fn conform(&mut self) -> Result<()> {
        let (shape, cx) = (self.source.shape, self.fitter.cx);
        loop {
            let before = self.leaves.len();
            let mut index = 0;
            while index < self.leaves.len() {
                let (count, leaf) = (self.leaves.len(), &mut self.leaves[index]);
                cx.tick(256)?;
                if !(0..3).any(|opposite| self.middles.contains(&key(leaf.middle(opposite)))) {
                    index += 1;
                    continue;
                }
                self.fitter.admit(count + 1)?;
                cx.afford((count + 1).saturating_mul(size_of_val(&leaf.net[..])))?;
                cx.tick(leaf.net.len() * shape.degrees()[0])?;
                let ([a, b, c], middle) = (leaf.corners, leaf.middle(0));
                self.middles.insert(key(middle));
                let (mut net, width) = (vec![0.0; leaf.net.len()], leaf.net.len() / shape.count());
                halve(shape, Axis::U, &mut net, &mut leaf.net, width);
                (leaf.corners, leaf.bisections, leaf.piece) = ([middle, c, a], leaf.bisections + 1, None);
                let other = Leaf { corners: [middle, a, b], net, bisections: leaf.bisections, piece: None };
                cx.push(&mut self.leaves, other)?;
            }
            if self.leaves.len() == before {
                return Ok(());
            }
        }
    }

    fn part(&self, leaf: &Leaf) -> Bezier {
        let (shape, dimension) = (self.source.shape, self.source.dimension());
        if leaf.bisections == 0 {
            return self.source.clone();
        }
        if !self.source.net.has_uneven_weights() {
            let weights = self.source.net.weights.clone();
            return Bezier { shape, net: Net { dimension, points: leaf.net.clone(), weights } };
        }
        let homogeneous = leaf.net.chunks_exact(dimension + 1);
        let weights = homogeneous.clone().map(|point| point[dimension] / self.scale).collect();
        let points = homogeneous.flat_map(|point| point[..dimension].iter().map(|x| x / point[dimension])).collect();
        let mut net = Net { dimension, points, weights: Some(weights) };
        // Multiplying by a weight and dividing again has moved the source's own corners.
        for (corner, vertex) in leaf.corners.iter().enumerate() {
            if let Some(own) = CORNERS.iter().position(|own| own == vertex) {
                let [from, to] = [own, corner].map(|corner| corner_index(shape.degrees()[0], corner));
                net.point_mut(to).copy_from_slice(self.source.net.point(from));
            }
        }
        Bezier { shape, net }
    }

    fn follow_rims(&self, corners: [Uv; 3], fit: &mut Bezier) -> Result<()> {
        let (degree, corners) = (fit.shape.degrees()[0], corners.map(|[u, v]| [u, v, 1.0 - u - v]));
        for (index, point) in triangle::indices(degree).zip(fit.net.points.chunks_exact_mut(fit.net.dimension)) {
            let at = [0, 1, 2].map(|i| (0..3).map(|corner| index[corner] as f64 * corners[corner][i]).sum::<f64>());
            for (boundary, rim) in self.rims.iter().enumerate() {
                let (from, to) = (at[(boundary + 1) % 3], at[(boundary + 2) % 3]);
                if from + to > 0.0 {
                    rim.pull(to / (from + to), (from + to) / degree as f64, point)?;
                }
            }
        }
        Ok(())
    }

    fn lay_rims(&self, corners: [Uv; 3], fit: &mut Bezier) -> Result<()> {
        let degree = fit.shape.degrees()[0];
        if self.fitter.spreads_rims() {
            self.follow_rims(corners, fit)?;
        }
        for (boundary, rim) in self.rims.iter().enumerate() {
            let along = corners.map(|vertex| on_boundary(vertex, boundary));
            for corner in 0..3 {
                if let (Some(from), Some(to)) = (along[(corner + 1) % 3], along[(corner + 2) % 3]) {
                    rim.lay_edge([from, to], fit, edge(degree, corner))?;
                }
                if let Some(t) = along[corner] {
                    rim.lay_point(t, fit, corner_index(degree, corner))?;
                }
            }
        }
        Ok(())
    }
}

fn corner_index(degree: usize, corner: usize) -> usize {
    edge(degree, (corner + 2) % 3)[0]
}
