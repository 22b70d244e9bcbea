//! Which item of one file stands for which of the other.

use std::collections::{HashMap, HashSet, VecDeque};

use bezkit::cad::Format;
use bezkit::{Error, Geometry, Result};

use crate::input::Item;

/// What the two files hold under one name: an item, its pieces, or nothing.
pub struct Pair<'a> {
    pub name: &'a str,
    sides: [Vec<&'a Item>; 2],
}

impl<'a> Pair<'a> {
    pub fn in_parameter_space(&self) -> bool {
        self.sides.iter().flatten().any(|item| item.in_parameter_space)
    }

    /// The item of one file, and those of the other that together cover its domain.
    pub fn whole_and_parts(&self) -> Result<(&'a Item, &[&'a Item])> {
        let invalid = |cause: &str| Err(Error::InvalidInput(cause.into()));
        let (whole, parts) = match self.sides.each_ref().map(Vec::as_slice) {
            [[], _] => return invalid("only the second file has this item"),
            [_, []] => return invalid("only the first file has this item"),
            [[whole], parts] | [parts, [whole]] if whole.parent.is_none() => (*whole, parts),
            [[first], parts @ [second]] if first.parent == second.parent => return Ok((first, parts)),
            _ => return invalid("the pieces belong to different parts of their parent"),
        };
        if parts[0].parent.is_some() && !covers(whole, parts)? {
            return invalid("the pieces do not cover the domain exactly once");
        }
        Ok((whole, parts))
    }
}

/// Pairs items by name, and equal names in order. If that fails because the items were renamed, as a change of format
/// does, and the counts agree, they are paired in order.
pub fn pairs(files: &[(Format, Vec<Item>); 2]) -> Vec<Pair<'_>> {
    let same_format = files[0].0 == files[1].0;
    let [a, b] = [0, 1].map(|side| groups(&files[side].1, &files[1 - side].1, same_format));
    let mut waiting: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for (index, (name, _)) in b.iter().enumerate() {
        waiting.entry(name).or_default().push_back(index);
    }
    let mut partners: Vec<_> = a.iter().map(|(name, _)| waiting.get_mut(name)?.pop_front()).collect();
    let matched = partners.iter().flatten().count();
    if a.len() == b.len() && matched < a.len() && (matched == 0 || !same_format) {
        partners = (0..b.len()).map(Some).collect();
    }
    let mut b: Vec<_> = b.into_iter().map(Some).collect();
    let mut pairs = Vec::new();
    for ((name, first), partner) in a.into_iter().zip(partners) {
        let second = partner.and_then(|index| b[index].take()).map_or_else(Vec::new, |(_, items)| items);
        pairs.push(Pair { name, sides: [first, second] });
    }
    pairs.extend(b.into_iter().flatten().map(|(name, second)| Pair { name, sides: [Vec::new(), second] }));
    pairs
}

/// The items by name, with a run of pieces under its parent's name if the other file holds that parent. A change of
/// format drops trimming curves, so they count only within one format.
fn groups<'a>(items: &'a [Item], others: &[Item], same_format: bool) -> Vec<(&'a str, Vec<&'a Item>)> {
    let wholes: HashSet<_> = others.iter().filter(|item| item.parent.is_none()).map(|item| &item.name).collect();
    let mut groups: Vec<(&str, Vec<&Item>)> = Vec::new();
    for item in items.iter().filter(|item| same_format || !item.in_parameter_space) {
        let parent = item.parent.as_ref().map(|parent| &parent.name).filter(|name| wholes.contains(name));
        match (parent, groups.last_mut()) {
            // Where the pieces' names start again, so does another parent of the same name.
            (Some(parent), Some((name, run)))
                if name == parent && run[0].parent.is_some() && run[0].name != item.name =>
            {
                run.push(item);
            }
            _ => groups.push((parent.unwrap_or(&item.name), vec![item])),
        }
    }
    groups
}

/// Whether the parts' domains add up to that of the whole.
fn covers(whole: &Item, parts: &[&Item]) -> Result<bool> {
    if let Geometry::Bezier(_) = whole.geometry()? {
        let area = |[a, b, c]: [[f64; 2]; 3]| ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs();
        let total: f64 = parts.iter().filter_map(|part| part.parent.as_ref()?.corners).map(area).sum();
        return Ok((total - 1.0).abs() <= 4.0 * f64::EPSILON * parts.len() as f64);
    }
    // Boxes tile a box exactly when their corners, with alternating signs, cancel against its corners.
    let mut corners: HashMap<[u64; 2], isize> = HashMap::new();
    for (item, sign) in parts.iter().map(|&part| (part, 1)).chain([(whole, -1)]) {
        let Geometry::Spline(spline) = item.geometry()? else { return Ok(false) };
        let [u, v] = [0, 1].map(|axis| spline.knots().get(axis).map_or([0.0, 1.0], |knots| knots.domain()));
        for (i, j, turn) in [(0, 0, 1), (0, 1, -1), (1, 0, -1), (1, 1, 1)] {
            *corners.entry([u[i], v[j]].map(|t| (t + 0.0).to_bits())).or_default() += sign * turn;
        }
    }
    Ok(corners.values().all(|&count| count == 0))
}
