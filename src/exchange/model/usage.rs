//! How the model uses each spline, and so how far the model moves when the spline does.

use super::affine::{Affine, Point};
use super::graph::children_first;
use super::motion::Motion;
use super::normals::obliquity;
use super::polygon::{polygon, turning};
use super::speeds::Window;
use super::stretch::{Extents, Meter};
use super::{File, Node, PRINTED_PRECISION, push};
use crate::Result;
use crate::evaluate::vector;
use crate::kernel::{Context, Sort, rounding};
use crate::spline::Spline;

/// The share of a parameter-space curve's largest coordinate by which it may move at most.
const REACH_MARGIN: f64 = 1.0 / 16.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Units {
    /// Millimetres per unit of length.
    pub(crate) length: f64,
    /// Radians per unit of angle.
    pub(crate) angle: f64,
    /// A bound on how much the file as a whole is enlarged.
    pub(crate) scale: f64,
}

/// What an entity makes of those that it refers to.
pub(crate) enum Role {
    /// It moves no more than they do.
    Plain,
    /// It gives them units. Those of a shape prevail over those of a view or an annotation.
    Context { units: Units, is_shape: bool },
    /// It draws them, in whatever units they have elsewhere.
    Style,
    /// It moves by up to this factor more.
    Scaled(f64),
    /// It lies at a distance along their normal, which for a curve in space is its tangent crossed with a direction.
    Offset { distance: f64, across: Option<Point> },
    /// It sweeps them, so that its normal comes from their tangent: by a motion, or in some other way.
    Sweep { factor: f64, motion: Option<Motion> },
    /// It joins their points of equal relative arc length.
    ByLength,
    /// It joins them end to end.
    Chain,
    /// It depends on them in a way that has no bound. The text completes "the spline is".
    Obstacle(&'static str),
}

/// The strictest of the uses of an entity.
#[derive(Clone, Copy, PartialEq)]
struct Demand {
    /// How much the units count: 0 for the file's, 1 for a view's, 2 for a shape's.
    rank: u8,
    units: Units,
    /// The largest offset in millimetres.
    offset: f64,
    /// What makes the offset's direction from a curve's tangent.
    motion: Option<Motion>,
    by_length: bool,
    obstacle: Option<&'static str>,
}

const SKEW_OFFSET: &str = "under an offset whose direction does not follow from its tangent alone";

impl Demand {
    #[inline(never)]
    fn join(self, other: Self) -> Self {
        let leader = if (other.rank, other.units.length) > (self.rank, self.units.length) { other } else { self };
        let disagree = self.motion.zip(other.motion).is_some_and(|(a, b)| a != b);
        Self {
            rank: leader.rank,
            units: Units { scale: self.units.scale.max(other.units.scale), ..leader.units },
            offset: self.offset.max(other.offset),
            motion: self.motion.or(other.motion),
            by_length: self.by_length || other.by_length,
            obstacle: self.obstacle.or(other.obstacle).or(disagree.then_some(SKEW_OFFSET)),
        }
    }

    /// The demand inside a placement. Only a scaled rotation keeps the angles on which an offset depends.
    #[inline(never)]
    fn placed(mut self, placement: Option<&Affine>) -> Self {
        if let Some(placement) = placement {
            let [least, most] = placement.scales();
            self.motion = self.motion.map(|motion| motion.inside(placement));
            self.units.scale *= most;
            self.refuse_if(self.offset > 0.0 && most - least > PRINTED_PRECISION * most, SKEW_OFFSET);
        }
        self
    }

    fn refuse_if(&mut self, condition: bool, obstacle: &'static str) {
        self.obstacle = self.obstacle.or(condition.then_some(obstacle));
    }

    /// What an entity passes on to its `children` many children.
    fn through(mut self, role: Role, children: usize) -> Self {
        match role {
            Role::Plain => {}
            Role::Context { units, is_shape } => {
                (self.rank, self.units) = (1 + u8::from(is_shape), Units { scale: self.units.scale, ..units });
            }
            Role::Style => self.rank = self.rank.min(1),
            Role::Scaled(factor) => {
                self.refuse_if(self.motion.is_some(), SKEW_OFFSET);
                self.units.scale *= factor;
            }
            Role::Offset { distance, across } => {
                self.refuse_if(self.motion.is_some() || (across.is_some() && self.offset > 0.0), SKEW_OFFSET);
                self.offset += distance.abs() * self.units.length * self.units.scale;
                self.motion = across.map(Motion::Along);
            }
            Role::Sweep { factor, motion } => {
                self.refuse_if(self.offset > 0.0 && (motion.is_none() || self.motion.is_some()), SKEW_OFFSET);
                self.motion = motion.filter(|_| self.offset > 0.0);
                self.units.scale *= factor;
            }
            Role::ByLength => {
                self.refuse_if(self.offset > 0.0, SKEW_OFFSET);
                self.by_length = true;
            }
            // The changes of the parts' lengths add up.
            Role::Chain if self.by_length => self.units.scale *= children as f64,
            Role::Chain => {}
            Role::Obstacle(obstacle) => self.refuse_if(true, obstacle),
        }
        self
    }
}

/// A use of a spline as a parameter-space curve.
struct Host {
    spline: Node,
    surface: Node,
    /// The transformations on the way take a point x to one no longer than `scale * |x| + shift`.
    scale: f64,
    shift: f64,
    is_transformed: bool,
}

/// How far the model moves at most: `gain` millimetres for each unit by which the spline moves, and `offset`
/// millimetres for each radian by which its tangent or normal turns, and `jump` millimetres more in any case.
pub(crate) struct Sensitivity {
    pub(crate) gain: f64,
    pub(crate) offset: f64,
    pub(crate) jump: f64,
    /// This holds while the spline moves by no more than `reach` and its polygon turns by no more than `turning`.
    pub(crate) reach: f64,
    pub(crate) turning: Option<f64>,
}

impl Sensitivity {
    pub(crate) fn holds_for(&self, result: &Spline, distance: f64) -> bool {
        distance <= self.reach && self.turning.is_none_or(|most| turning(result) <= most)
    }
}

/// The uses of all splines of a file.
pub(crate) struct Usage<'a> {
    file: &'a dyn File,
    /// For each entity an index into `demands`, which most share, or one of the two marks.
    indices: Vec<u32>,
    demands: Vec<Demand>,
    hosts: Vec<Host>,
    extents: Extents,
}

const UNUSED: u32 = u32::MAX;
const IN_PARAMETER_SPACE: u32 = u32::MAX - 1;

impl<'a> Usage<'a> {
    pub(crate) fn new(file: &'a dyn File, cx: &Context) -> Result<Self> {
        let root = Demand { rank: 0, units: file.units(), offset: 0.0, motion: None, by_length: false, obstacle: None };
        let indices = cx.filled(file.outline().graph.len(), UNUSED)?;
        let mut usage =
            Self { file, indices, demands: vec![root], hosts: Vec::new(), extents: Extents::new(file, cx)? };
        for &node in children_first(file, cx)?.iter().rev() {
            usage.pass_down(node as Node, cx)?;
        }
        usage.find_hosts(cx)?;
        Ok(usage)
    }

    fn pass_down(&mut self, node: Node, cx: &Context) -> Result<()> {
        let graph = &self.file.outline().graph;
        let children = graph.children(node).len();
        cx.tick(32 * children)?;
        let mut passed = if self.indices[node] == UNUSED { 0 } else { self.indices[node] };
        if let Some(&demand) = self.demands.get(passed as usize) {
            let demand = demand.placed(self.file.placement(node)).through(self.file.role(node, cx)?, children);
            passed = self.index_of(demand, [passed; 2], cx)?;
        }
        for (child, parametric) in graph.links(node) {
            let (old, new) = (self.indices[child], if parametric { IN_PARAMETER_SPACE } else { passed });
            self.indices[child] = match (self.demands.get(old as usize), self.demands.get(new as usize)) {
                (Some(a), Some(b)) if old != new => self.index_of(a.join(*b), [old, new], cx)?,
                _ => old.min(new),
            };
        }
        Ok(())
    }

    #[inline(never)]
    fn index_of(&mut self, demand: Demand, candidates: [u32; 2], cx: &Context) -> Result<u32> {
        if let Some(index) = candidates.into_iter().find(|&index| self.demands[index as usize] == demand) {
            return Ok(index);
        }
        push(&mut self.demands, demand, cx)?;
        Ok(self.demands.len() as u32 - 1)
    }

    /// Follows each parameter-space curve down to the splines that it is made of.
    fn find_hosts(&mut self, cx: &Context) -> Result<()> {
        let (file, outline) = (self.file, self.file.outline());
        // Composites that share their parts can have exponentially many paths.
        let mut budget = 16 * outline.graph.link_count() + (1 << 16);
        let mut pending = Vec::new();
        for trim in &outline.trims {
            pending.push((trim.curve, 1.0, 0.0, false));
            while let Some((node, mut scale, mut shift, mut is_transformed)) = pending.pop() {
                cx.tick(64)?;
                if let Some(placement) = file.placement(node) {
                    (scale, shift) = (scale * placement.scales()[1], shift + scale * vector::length(&placement.shift));
                    is_transformed = true;
                }
                if outline.splines.binary_search(&node).is_ok() {
                    push(
                        &mut self.hosts,
                        Host { spline: node, surface: trim.surface, scale, shift, is_transformed },
                        cx,
                    )?;
                    continue;
                }
                if !matches!(file.role(node, cx)?, Role::Plain | Role::Context { .. } | Role::Chain) {
                    scale = f64::INFINITY;
                }
                let children = outline.graph.children(node);
                let Some(left) = budget.checked_sub(children.len()) else {
                    return Err(file.fault(trim.curve, "its parts are nested and shared beyond the limit"));
                };
                budget = left;
                cx.reserve(&mut pending, children.len())?;
                pending.extend(children.map(|child| (child, scale, shift, is_transformed)));
            }
        }
        self.hosts.arrange_by_key(|host| (host.spline, host.surface));
        Ok(())
    }

    fn hosts(&self, spline: Node) -> &[Host] {
        let rest = &self.hosts[self.hosts.partition_point(|host| host.spline < spline)..];
        &rest[..rest.partition_point(|host| host.spline == spline)]
    }

    #[inline(never)]
    fn demand(&self, node: Node) -> Demand {
        self.demands.get(self.indices[node] as usize).unwrap_or(&self.demands[0]).placed(self.file.placement(node))
    }

    pub(crate) fn is_parametric(&self, spline: Node) -> bool {
        match self.indices[spline] {
            UNUSED => self.file.is_marked_parametric(spline),
            // A style or a layer may refer to a parameter-space curve as well.
            index => index == IN_PARAMETER_SPACE || (self.demand(spline).rank < 2 && !self.hosts(spline).is_empty()),
        }
    }

    /// Millimetres per unit of a spline in model space.
    pub(crate) fn unit(&self, spline: Node) -> f64 {
        self.demand(spline).units.length
    }

    pub(crate) fn sensitivity(&self, node: Node, spline: &Spline, cx: &Context) -> Result<Sensitivity> {
        let (demand, hosts) = (self.demand(node), self.hosts(node));
        if let Some(obstacle) = demand.obstacle {
            fail!(Unsupported, "the spline is {obstacle}, so a change of it has no bound in the model");
        }
        let [by_angle, by_distance] = demand.motion.map_or(Ok([1.0, 0.0]), |motion| leverage(spline, motion, cx))?;
        let in_model = self.indices[node] != IN_PARAMETER_SPACE || hosts.is_empty();
        let gain = if in_model { demand.units.length * demand.units.scale + demand.offset * by_distance } else { 0.0 };
        let mut result =
            Sensitivity { gain, offset: demand.offset * by_angle, jump: 0.0, reach: f64::INFINITY, turning: None };
        if demand.by_length {
            // Curves within d of each other that turn by at most K differ in length by at most d (2 + K), on any
            // part (Fáry). Points of equal relative length then lie within d + 2 d (2 + K).
            let most = 2.0 * turning(spline) + std::f64::consts::PI;
            (result.gain, result.turning) = (gain * (5.0 + 2.0 * most), Some(most));
        }
        let size = rounding::largest(spline.points());
        for host in hosts {
            if !host.scale.is_finite() {
                fail!(Unsupported, "the spline is under an offset or a replica in parameter space, which has no bound");
            }
            let Units { length, angle, scale } = self.demand(host.surface).units;
            let reach = host.scale * size * (3.0_f64.sqrt() + REACH_MARGIN) + host.shift;
            result.reach = if size > 0.0 { size * REACH_MARGIN } else { f64::MIN_POSITIVE };
            let window = (!host.is_transformed).then(|| Window::around(spline, result.reach));
            let (stretch, jump) =
                Meter::new(self.file, &self.extents, angle, cx).stretch(host.surface, reach, window)?;
            result.gain = result.gain.max(host.scale * stretch * length * scale);
            result.jump = result.jump.max(jump * length * scale);
        }
        if !(result.gain + result.offset).is_finite() {
            fail!(Unsupported, "the scale at which the model uses the spline has no bound");
        }
        Ok(result)
    }
}

/// Bounds on how far the unit normal of a swept curve moves: for each radian by which the tangent turns, and for each
/// unit by which the curve moves.
fn leverage(spline: &Spline, motion: Motion, cx: &Context) -> Result<[f64; 2]> {
    let points: Vec<_> = polygon(spline).collect();
    // How much the velocity changes for each unit by which the curve moves. Two unit vectors differ by at most twice
    // the difference of any vectors along them, over the length of either.
    let drift = match motion {
        Motion::Along(_) => 0.0,
        Motion::FromStart(sweep) => 2.0 / vector::length(&sweep),
        Motion::About { .. } => 1.0,
    };
    if motion.level_direction(&points).is_some() {
        // The result stays in the plane, in which all points of a revolution move the same way.
        return Ok([1.0, if matches!(motion, Motion::About { .. }) { 0.0 } else { 2.0 * drift }]);
    }
    let factor = match spline.dimension() {
        3 => 2.0 * obliquity(&spline.clone().into(), motion, cx)?,
        _ => f64::INFINITY,
    };
    if !factor.is_finite() {
        fail!(Unsupported, "the curve is under an offset, which has no direction where the curve runs along its sweep");
    }
    let fastest = points.iter().map(|&point| vector::length(&motion.velocity(point))).fold(0.0, f64::max);
    Ok([factor * fastest, factor * drift])
}
