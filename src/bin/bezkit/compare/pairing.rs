//! Which item of one file stands for which of the other.

use std::collections::{HashMap, VecDeque};

use bezkit::cad::{Document, DocumentItem};
use bezkit::text::printable;
use bezkit::{Error, Result};

use super::cover;

/// What one file holds under one name.
type NamedItems<'a> = (&'a str, Vec<&'a DocumentItem>);

/// What the two files hold under one name: an item, its pieces, or nothing.
pub struct Counterparts<'a> {
    pub name: &'a str,
    pub sides: [Vec<&'a DocumentItem>; 2],
}

impl<'a> Counterparts<'a> {
    pub fn in_parameter_space(&self) -> bool {
        self.sides.iter().flatten().any(|item| item.in_parameter_space())
    }

    /// The item of one file, and those of the other that together cover its domain.
    pub fn whole_and_parts(&self) -> Result<(&'a DocumentItem, &[&'a DocumentItem])> {
        let invalid = |cause: &str| Err(Error::InvalidInput(cause.into()));
        let (whole, parts) = match self.sides.each_ref().map(Vec::as_slice) {
            [[], _] => return invalid("only the second file has this item"),
            [_, []] => return invalid("only the first file has this item"),
            [[whole], parts] | [parts, [whole]] if whole.parent.is_none() => (*whole, parts),
            [[first], parts @ [second]] if first.parent == second.parent => return Ok((first, parts)),
            _ => return invalid("the pieces belong to different parts of their parent"),
        };
        if parts[0].parent.is_some()
            && let Some(place) = cover::fault(whole, parts)?
        {
            let cause = format!("the pieces do not cover the domain exactly once, beside the parameters {place:?}");
            return invalid(&cause);
        }
        Ok((whole, parts))
    }
}

/// Pairs items by name, and equal names in order. If that fails because the items were renamed, as a change of format
/// does, and the counts agree, they are paired in order.
pub fn pairs(files: &[Document; 2]) -> Vec<Counterparts<'_>> {
    let same_format = files[0].format == files[1].format;
    let [a, b] = [(0, 1), (1, 0)].map(|(own, other)| groups(&files[own].items, &files[other].items, same_format));
    let mut waiting: HashMap<String, VecDeque<usize>> = HashMap::new();
    for (index, (name, _)) in b.iter().enumerate() {
        waiting.entry(printable(name)).or_default().push_back(index);
    }
    let mut partners: Vec<_> = a.iter().map(|(name, _)| waiting.get_mut(&printable(name))?.pop_front()).collect();
    let matched = partners.iter().flatten().count();
    if a.len() == b.len() && matched < a.len() && (matched == 0 || !same_format) {
        partners = (0..b.len()).map(Some).collect();
    }
    let mut b: Vec<_> = b.into_iter().map(Some).collect();
    let mut pairs = Vec::new();
    for ((name, first), partner) in a.into_iter().zip(partners) {
        let second = partner.and_then(|index| b[index].take()).map_or_else(Vec::new, |(_, items)| items);
        pairs.push(Counterparts { name, sides: [first, second] });
    }
    pairs.extend(b.into_iter().flatten().map(|(name, second)| Counterparts { name, sides: [Vec::new(), second] }));
    pairs
}

/// The items by name, with pieces under their parent's name if the other file holds that parent. Names are taken as a
/// text file spells them. A change of format drops trimming curves, so they count only within one format.
fn groups<'a>(items: &'a [DocumentItem], others: &[DocumentItem], same_format: bool) -> Vec<NamedItems<'a>> {
    // For each name, how many wholes of the other file still lack pieces, and the group that is being filled.
    let mut wholes: HashMap<String, (usize, Option<usize>)> = HashMap::new();
    for whole in others.iter().filter(|item| item.parent.is_none()) {
        wholes.entry(printable(&whole.name)).or_default().0 += 1;
    }
    let mut groups: Vec<NamedItems> = Vec::new();
    for item in items.iter().filter(|item| same_format || !item.in_parameter_space()) {
        let parent = item.parent.as_ref().and_then(|it| Some((&it.name, wholes.get_mut(&printable(&it.name))?)));
        match parent {
            // Two parents may share a name. When the name of the first piece comes again, the next such parent begins.
            Some((_, &mut (left, Some(open)))) if left == 0 || groups[open].1[0].name != item.name => {
                groups[open].1.push(item);
            }
            Some((name, state)) => {
                *state = (state.0 - 1, Some(groups.len()));
                groups.push((name, vec![item]));
            }
            None => groups.push((&item.name, vec![item])),
        }
    }
    groups
}
