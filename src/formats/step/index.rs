//! The instances of a file, by their numbers, and the references between them.

use std::ops::Range;

use super::StepFile;
use super::kind::Kind;
use super::scan::scan;
use crate::formats::bytes::line_at;
use crate::kernel::Context;
use crate::model::{File, Node, Outline, Trim};
use crate::{Error, Result};

pub(super) struct Instance {
    pub(super) number: u64,
    pub(super) start: u32,
    pub(super) end: u32,
    /// Where its references end in the list of all.
    pub(super) references_end: u32,
    pub(super) kind: Kind,
}

impl Instance {
    /// The bytes from the `#` to the semicolon.
    pub(super) fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Default)]
pub(super) struct Index {
    pub(super) instances: Vec<Instance>,
    /// The numbers that stand outside the instances: those to which other files may refer, and those of values.
    pub(super) anchored: Vec<u64>,
    /// The instances that lie in another file, or hold a value that another file or the schema defines.
    pub(super) external: Vec<Node>,
    /// The splines of types that cannot be converted.
    pub(super) foreign: Vec<Node>,
    /// The composite curves and surfaces.
    pub(super) composites: Vec<Node>,
    pub(super) is_signed: bool,
    /// Where the file ends, with its comments and signatures.
    pub(super) end: usize,
    pub(super) highest: u64,
    /// The instance of each number that is not far above the count of instances, and those of the others in order.
    dense: Vec<u32>,
    sparse: Vec<(u64, u32)>,
}

const ABSENT: u32 = u32::MAX;

impl Index {
    /// The index, and the numbers to which the instances refer, one after the other.
    pub(super) fn new(bytes: &[u8], cx: &Context) -> Result<(Self, Vec<u64>)> {
        let (mut index, references) = scan(bytes, cx)?;
        if let Some(node) = index.tabulate(cx)? {
            let instance = &index.instances[node];
            let message = format!("entity #{} is defined twice", instance.number);
            return Err(Error::malformed(line_at(bytes, instance.span().start), message));
        }
        Ok((index, references))
    }

    /// Fills the tables for `find`, and returns an instance whose number is taken, if there is one.
    fn tabulate(&mut self, cx: &Context) -> Result<Option<Node>> {
        self.highest = self.instances.iter().map(|instance| instance.number).max().unwrap_or(0);
        self.dense = cx.filled(self.highest.min(12 * self.instances.len() as u64) as usize + 1, ABSENT)?;
        for (node, instance) in self.instances.iter().enumerate() {
            cx.tick(16)?;
            match usize::try_from(instance.number).ok().and_then(|number| self.dense.get_mut(number)) {
                Some(slot @ &mut ABSENT) => *slot = node as u32,
                Some(_) => return Ok(Some(node)),
                None => cx.push(&mut self.sparse, (instance.number, node as u32))?,
            }
        }
        cx.sort_by(&mut self.sparse, Ord::cmp)?;
        Ok(self.sparse.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].1 as Node))
    }

    pub(super) fn find(&self, number: u64) -> Option<Node> {
        let node = match usize::try_from(number).ok().and_then(|number| self.dense.get(number)) {
            Some(&node) => node,
            None => self.sparse[self.sparse.binary_search_by_key(&number, |entry| entry.0).ok()?].1,
        };
        (node != ABSENT).then_some(node as Node)
    }
}

impl StepFile<'_> {
    /// Resolves the references.
    pub(super) fn link(&self, references: &[u64], cx: &Context) -> Result<Outline> {
        let (mut outline, mut first) = (Outline::default(), 0);
        for (node, instance) in self.index.instances.iter().enumerate() {
            let mut surface = None;
            for (place, &number) in references[first..instance.references_end as usize].iter().enumerate() {
                cx.tick(16)?;
                let Some(child) = self.index.find(number) else {
                    // Some exporters write #0 for an attribute that has no value.
                    let is_optional =
                        instance.kind == Kind::Operator || (instance.kind == Kind::Placement && place > 0);
                    if number == 0 && (is_optional || !self.is_geometry(node)) {
                        continue;
                    }
                    return Err(self.fault(node, &format!("it refers to #{number}, which is not in the file")));
                };
                outline.graph.link(child, surface.is_some(), cx)?;
                match surface {
                    Some(surface) => cx.push(&mut outline.trims, Trim { curve: child, surface })?,
                    None => surface = Some(child).filter(|_| instance.kind == Kind::Pcurve),
                }
            }
            first = instance.references_end as usize;
            outline.graph.close(cx)?;
            if matches!(instance.kind, Kind::SplineCurve | Kind::SplineSurface) || self.is_foreign(node) {
                cx.push(&mut outline.splines, node)?;
            }
        }
        Ok(outline)
    }
}
