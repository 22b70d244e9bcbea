//! How representations are placed: by transformations that may scale, and together with others to which they are related.

use super::StepFile;
use super::kind::Kind;
use super::lexer::{Lexer, Token, normalise};
use crate::Result;
use crate::formats::bytes::{WORK_PER_BYTE, parse_real};
use crate::kernel::Context;
use crate::model::{Digest, MAX_NESTING, Node, lookup};

/// The two largest scales between a representation and different neighbours, and the neighbour with the first.
#[derive(Clone, Copy)]
struct Largest {
    first: f64,
    second: f64,
    neighbour: Option<Node>,
}

impl Largest {
    const NONE: Self = Self { first: 1.0, second: 1.0, neighbour: None };

    fn include(&mut self, scale: f64, neighbour: Node) {
        if self.neighbour != Some(neighbour) {
            self.second = self.second.max(self.first.min(scale));
        }
        if scale > self.first {
            (self.first, self.neighbour) = (scale, Some(neighbour));
        }
    }
}

impl StepFile<'_> {
    /// The factor of a transformation, or of the item that stands for one. It is infinite if that is not known.
    fn factor(&self, node: Node, cx: &Context) -> Result<f64> {
        match self.kind(node) {
            Kind::Operator => {}
            Kind::Unknown | Kind::UnknownGeometry => return Ok(f64::INFINITY),
            _ => return Ok(1.0),
        }
        let record = self.record(node, cx)?;
        // The scales are the only attributes that are numbers. A symbol has one for each direction.
        let attributes = record.parts.iter().flat_map(|part| &part.attributes);
        let numbers = attributes.filter(|value| {
            matches!(value.untyped().text(), [b'0'..=b'9' | b'+' | b'-' | b'.', .., b'0'..=b'9' | b'.'] | [b'0'..=b'9'])
        });
        let mut scales = numbers.map(|number| number.real().map(f64::abs));
        let first = scales.next().unwrap_or(Ok(1.0))?;
        scales.try_fold(first, |all, scale| Ok(if scale? == first { all } else { f64::INFINITY }))
    }

    /// The factor by which a replica or a mapped item enlarges what it copies.
    pub(super) fn scale(&self, node: Node, cx: &Context) -> Result<f64> {
        self.outline.graph.children(node).nth(1).map_or(Ok(1.0), |operator| self.factor(operator, cx))
    }

    /// Bounds on the factor by which a map enlarges its representation. The standard undoes the transformation that is
    /// its origin, and some readers ignore that.
    pub(super) fn origin_scales(&self, map: Node, cx: &Context) -> Result<[f64; 2]> {
        let factor = self.outline.graph.children(map).next().map_or(Ok(1.0), |origin| self.factor(origin, cx))?;
        Ok(if factor.is_finite() { [(1.0 / factor).min(1.0), (1.0 / factor).max(1.0)] } else { [0.0, factor] })
    }

    /// A bound on the factor between the two representations of a relationship. Exporters differ on which is the part.
    fn relative_scale(&self, relationship: Node, pair: [Node; 2], cx: &Context) -> Result<f64> {
        let either_way = |node| self.factor(node, cx).map(|factor| factor.max(1.0 / factor));
        let mut most = 1.0;
        for child in self.outline.graph.children(relationship).filter(|child| !pair.contains(child)) {
            most *= match self.kind(child) {
                // The relationship's role refuses what it then places.
                _ if self.is_incomplete(child) => 1.0,
                Kind::Transformation => self
                    .outline
                    .graph
                    .children(child)
                    .try_fold(1.0, |all, item| Ok::<_, crate::Error>(all * either_way(item)?))?,
                Kind::Operator => either_way(child)?,
                // A transformation that only a text describes.
                _ if self.record(child, cx)?.part("FUNCTIONALLY_DEFINED_TRANSFORMATION").is_some() => f64::INFINITY,
                _ => either_way(child)?,
            };
        }
        Ok(most)
    }

    pub(super) fn is_representation(&self, node: Node) -> bool {
        matches!(self.kind(node), Kind::Representation | Kind::Shape)
    }

    /// The two representations of a relationship, unless one is a picture. They come first, and so are found even if one
    /// is of a type that is not known or lies in another file.
    fn related(&self, relationship: Node) -> Option<[Node; 2]> {
        let first_two = |is_member: &dyn Fn(Node) -> bool| {
            let mut children = self.outline.graph.children(relationship).filter(|&child| is_member(child));
            Some([children.next()?, children.next()?])
        };
        first_two(&|child| self.is_representation(child))
            .or_else(|| first_two(&|_| true).filter(|pair| pair.iter().all(|&node| self.kind(node) != Kind::Remark)))
    }

    /// Finds the sets of representations that relationships connect, and how much each set may enlarge a member.
    pub(super) fn read_assemblies(&mut self, cx: &Context) -> Result<()> {
        let mut links = Vec::new();
        for node in self.all(Kind::Relationship) {
            if let Some(pair) = self.related(node) {
                cx.push(&mut links, (pair, self.relative_scale(node, pair, cx)?))?;
            }
        }
        let mut members = cx.collect(links.iter().flat_map(|link| link.0))?;
        cx.sort_by(&mut members, Ord::cmp)?;
        members.dedup();
        let index = |node: Node| members.partition_point(|&member| member < node);
        let mut leaders = cx.collect(0..members.len())?;
        // For each member, among the relationships in which it comes first, and among those in which it comes second.
        let mut largest = cx.filled(members.len(), [Largest::NONE; 2])?;
        for &(pair, scale) in &links {
            cx.tick(200)?;
            let [a, b] = pair.map(|node| leader(&mut leaders, index(node)));
            leaders[a.max(b)] = a.min(b);
            (0..2).for_each(|side| largest[index(pair[side])][side].include(scale, pair[1 - side]));
        }
        // A way from a part to the top passes each member once, between two different neighbours. Each relationship on
        // it counts for the member that it names first, or each for the one that it names second.
        let (mut sets, mut products) = (cx.filled(members.len(), Vec::new())?, cx.filled(members.len(), [1.0; 2])?);
        for (member, &node) in members.iter().enumerate() {
            let first = leader(&mut leaders, member);
            cx.push(&mut sets[first], node)?;
            products[first] =
                [0, 1].map(|side| products[first][side] * largest[member][side].first * largest[member][side].second);
        }
        let scale =
            |(member, &node): (usize, &Node)| (node, products[leaders[member]][0].min(products[leaders[member]][1]));
        self.scales = cx.collect(members.iter().enumerate().map(scale))?;
        sets.retain(|set| !set.is_empty());
        self.outline.peers = sets;
        Ok(())
    }

    /// The numbers and truth values of an entity, with those of the points, directions and placements that it names.
    pub(super) fn digest(&self, node: Node, depth: usize, cx: &Context) -> Result<Digest> {
        let span = self.index.instances[node].span();
        cx.tick(WORK_PER_BYTE * span.len())?;
        let (mut lexer, mut digest) = (Lexer::new(&self.bytes[..span.end], span.start), Digest::default());
        loop {
            digest = match (lexer.next(), &*normalise(lexer.text())) {
                (Token::End, _) => break,
                (Token::Word, b".T.") => digest.with_bits(1),
                (Token::Word, b".CARTESIAN.") => digest.with_bits(2),
                (Token::Word, word) => digest.with(parse_real(word)),
                _ => digest,
            };
        }
        let is_placed =
            matches!(self.kind(node), Kind::Map | Kind::Replica | Kind::Relationship | Kind::Transformation);
        // Placements nest only a few levels deep, and each names only a few others.
        for child in self.outline.graph.children(node).take(MAX_NESTING).filter(|_| depth < 3) {
            if self.is_position(child, cx)? || (is_placed && self.kind(child) == Kind::Unknown) {
                digest = digest.with_bits(self.digest(child, depth + 1, cx)?.0).with_bits(self.slots(child, cx)?);
            }
        }
        Ok(digest)
    }

    fn is_position(&self, node: Node, cx: &Context) -> Result<bool> {
        Ok(match self.kind(node) {
            Kind::Point | Kind::Vector | Kind::Placement | Kind::Operator | Kind::Transformation => true,
            Kind::Other => self.record(node, cx)?.parts.iter().any(|part| part.keyword.starts_with(b"AXIS")),
            _ => false,
        })
    }

    /// Which attributes are references, counted from the last. A direction means what its place says.
    fn slots(&self, node: Node, cx: &Context) -> Result<u64> {
        let record = self.record(node, cx)?;
        let attributes = record.parts.iter().flat_map(|part| &part.attributes);
        Ok(attributes.fold(0, |slots, value| slots << 1 | u64::from(value.target().is_some())))
    }

    /// All that may place a representation which is related to others: every transformation between two, and every
    /// mapped item. Representations count by their order in the file, which outlasts a change of numbers.
    pub(super) fn assembly_digest(&self, cx: &Context) -> Result<Digest> {
        let rank = |node: Node| self.scales.partition_point(|entry| entry.0 < node) as u64;
        let units = |node: Node| lookup(&self.contexts, self.child(node, Kind::Context)?);
        let length = |node: Node| units(node).unwrap_or(&self.units).length;
        let (mut placed, mut related) = (Digest::default(), Digest::default());
        for node in self.all(Kind::Relationship) {
            let Some([first, second]) = self.related(node) else { continue };
            match self.digest(node, 0, cx)? {
                Digest(0) => related = related.plus(Digest(0).with_bits(rank(first)).with_bits(rank(second))),
                own => {
                    let own = own.with([first, second].map(length));
                    placed = placed.plus(own.with_bits(rank(first)).with_bits(rank(second)));
                }
            }
        }
        for node in self.all(Kind::Replica) {
            let Some(map) = self.child(node, Kind::Map) else { continue };
            let source = self.outline.graph.children(map).find(|&child| self.is_representation(child));
            let own = self.digest(node, 0, cx)?.with_bits(self.digest(map, 0, cx)?.0);
            placed = placed.plus(own.with_bits(source.map_or(0, rank)));
        }
        Ok(if placed == Digest::default() { placed } else { placed.with_bits(related.0) })
    }
}

/// The first member of the set that holds `member`. The way there is shortened for the next search.
fn leader(leaders: &mut [usize], member: usize) -> usize {
    let mut first = member;
    while leaders[first] != first {
        leaders[first] = leaders[leaders[first]];
        first = leaders[first];
    }
    leaders[member] = first;
    first
}
