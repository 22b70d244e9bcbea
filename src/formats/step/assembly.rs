//! How representations are placed: by transformations that may scale, and together with others to which they are related.

use super::file::StepFile;
use super::kind::Kind;
use super::lexer::{Lexer, Token, normalise};
use crate::formats::bytes::{WORK_PER_BYTE, parse_real};
use crate::model::assembly::members;
use crate::model::{Digest, EntityId, MAX_NESTING, lookup};
use crate::{Context, Result};

impl StepFile<'_> {
    /// The factor of a transformation, or of the item that stands for one. It is infinite if that is not known.
    pub(super) fn factor(&self, node: EntityId, cx: &Context) -> Result<f64> {
        match self.kind(node) {
            Kind::Operator => {}
            Kind::Unknown | Kind::UnknownGeometry => return Ok(f64::INFINITY),
            _ => return Ok(1.0),
        }
        let record = self.record(node, cx)?;
        // The scales are the only attributes that are numbers. A symbol has one for each direction.
        let numbers = record.attributes().filter(|value| {
            matches!(value.untyped().text(), [b'0'..=b'9' | b'+' | b'-' | b'.', .., b'0'..=b'9' | b'.'] | [b'0'..=b'9'])
        });
        let mut scales = numbers.map(|number| number.real().map(f64::abs));
        let first = scales.next().unwrap_or(Ok(1.0))?;
        scales.try_fold(first, |all, scale| Ok(if scale? == first { all } else { f64::INFINITY }))
    }

    /// The factor by which a replica or a mapped item enlarges what it copies.
    pub(super) fn scale(&self, node: EntityId, cx: &Context) -> Result<f64> {
        self.children(node).nth(1).map_or(Ok(1.0), |operator| self.factor(operator, cx))
    }

    /// The least and the greatest factor by which a reader may have a map enlarge its representation. The standard
    /// undoes the transformation that is its origin, and some readers ignore that.
    pub(super) fn origin_scales(&self, map: EntityId, cx: &Context) -> Result<[f64; 2]> {
        let factor = self.children(map).next().map_or(Ok(1.0), |origin| self.factor(origin, cx))?;
        Ok(if factor.is_finite() { [(1.0 / factor).min(1.0), (1.0 / factor).max(1.0)] } else { [0.0, factor] })
    }

    /// The factor between the two representations of a relationship, in the direction in which it enlarges.
    fn relative_scale(&self, relationship: EntityId, pair: [EntityId; 2], cx: &Context) -> Result<f64> {
        let either_way = |node| self.factor(node, cx).map(|factor| factor.max(1.0 / factor));
        let mut most = 1.0;
        for child in self.children(relationship).filter(|child| !pair.contains(child)) {
            most *= match self.kind(child) {
                // This lies in another file, so the relationship's role is an obstacle anyway.
                _ if self.is_incomplete(child) => 1.0,
                Kind::Transformation => {
                    self.children(child).try_fold(1.0, |all, item| either_way(item).map(|x| all * x))?
                }
                Kind::Operator => either_way(child)?,
                // A transformation that only a text describes may have any scale.
                _ if self.record(child, cx)?.part("FUNCTIONALLY_DEFINED_TRANSFORMATION").is_some() => f64::INFINITY,
                _ => either_way(child)?,
            };
        }
        Ok(most)
    }

    pub(super) fn is_representation(&self, node: EntityId) -> bool {
        matches!(self.kind(node), Kind::Representation | Kind::Shape)
    }

    /// The two representations of a relationship, unless one is a picture. They come first, and so are found even if one
    /// is of a type that is not known or lies in another file.
    fn related(&self, relationship: EntityId) -> Option<[EntityId; 2]> {
        let first_two = |is_member: &dyn Fn(EntityId) -> bool| {
            let mut children = self.children(relationship).filter(|&child| is_member(child));
            Some([children.next()?, children.next()?])
        };
        first_two(&|child| self.is_representation(child))
            .or_else(|| first_two(&|_| true).filter(|pair| pair.iter().all(|&node| self.kind(node) != Kind::Remark)))
    }

    /// The pairs of representations that relationships connect, each with the scale between them.
    pub(super) fn read_relationships(&self, cx: &Context) -> Result<Vec<([EntityId; 2], f64)>> {
        let mut relationships = Vec::new();
        for (node, pair) in self.all(Kind::Relationship).filter_map(|node| Some((node, self.related(node)?))) {
            cx.push(&mut relationships, (pair, self.relative_scale(node, pair, cx)?))?;
        }
        Ok(relationships)
    }

    /// The numbers and truth values of an entity, with those of the points, directions and placements that it names.
    pub(super) fn numbers(&self, node: EntityId, depth: usize, cx: &Context) -> Result<Digest> {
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
        for child in self.children(node).take(MAX_NESTING).filter(|_| depth < 3) {
            if self.is_position(child, cx)? || (is_placed && self.kind(child) == Kind::Unknown) {
                digest = digest.with_bits(self.numbers(child, depth + 1, cx)?.0).with_bits(self.slots(child, cx)?);
            }
        }
        Ok(digest)
    }

    fn is_position(&self, node: EntityId, cx: &Context) -> Result<bool> {
        Ok(match self.kind(node) {
            Kind::Point | Kind::Vector | Kind::Placement | Kind::Operator | Kind::Transformation => true,
            Kind::Other => self.record(node, cx)?.parts.iter().any(|part| part.keyword.starts_with(b"AXIS")),
            _ => false,
        })
    }

    /// One bit for each attribute, which is set for a reference. A direction's place says which axis it is.
    fn slots(&self, node: EntityId, cx: &Context) -> Result<u64> {
        Ok(self.record(node, cx)?.attributes().fold(0, |slots, value| slots << 1 | u64::from(value.target().is_some())))
    }

    /// All that may place a representation which is related to others: every transformation between two, and every
    /// mapped item. Representations count by their order in the file, which outlasts a change of numbers.
    pub(super) fn assembly_digest(&self, cx: &Context) -> Result<Digest> {
        let members = members(&self.outline.relationships, cx)?;
        let rank = |node: EntityId| members.partition_point(|&member| member < node) as u64;
        let units = |node: EntityId| lookup(&self.contexts, self.child(node, Kind::Context)?);
        let length = |node: EntityId| units(node).unwrap_or(&self.outline.units).length;
        let (mut placed, mut related) = (Digest::default(), Digest::default());
        for node in self.all(Kind::Relationship) {
            let Some([first, second]) = self.related(node) else { continue };
            let with_pair = |digest: Digest| digest.with_bits(rank(first)).with_bits(rank(second));
            match self.numbers(node, 0, cx)? {
                none @ Digest(0) => related = related.plus(with_pair(none)),
                own => placed = placed.plus(with_pair(own.with([first, second].map(length)))),
            }
        }
        for node in self.all(Kind::Replica) {
            let Some(map) = self.child(node, Kind::Map) else { continue };
            let source = self.children(map).find(|&child| self.is_representation(child));
            let own = self.numbers(node, 0, cx)?.with_bits(self.numbers(map, 0, cx)?.0);
            placed = placed.plus(own.with_bits(source.map_or(0, rank)));
        }
        Ok(if placed == Digest::default() { placed } else { placed.with_bits(related.0) })
    }
}
