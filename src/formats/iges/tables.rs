//! Reading the records that many faces share: lists of vertices and edges, names and colours.

use super::file::{IgesFile, ListedEdge, Tables};
use super::kind;
use super::parameters::Reader;
use super::tokens::string;
use crate::geometry::affine::placed;
use crate::model::structure::Key;
use crate::model::{EntityId, unless_malformed};
use crate::{Context, Error, Result};

/// The form of a property that is a name.
const NAME: i32 = 15;

impl IgesFile<'_> {
    pub(super) fn tables(&self, cx: &Context) -> Result<&Tables> {
        if let Some(tables) = self.tables.get() {
            return Ok(tables);
        }
        let mut tables = Tables::default();
        for (node, entry) in self.entries.iter().enumerate() {
            match (entry.kind, entry.form) {
                (kind::VERTICES, _) => {
                    let vertex = |reader: &mut Reader| Ok(placed(reader.point()?, self.placement(node)));
                    cx.push(&mut tables.vertices, (node, self.list(node, vertex, cx)?))?;
                }
                (kind::EDGES, _) => {
                    let edge = |reader: &mut Reader| {
                        Ok(ListedEdge { curve: reader.pointer()?, vertices: [key(reader)?, key(reader)?] })
                    };
                    cx.push(&mut tables.edges, (node, self.list(node, edge, cx)?))?;
                }
                (kind::PROPERTY, NAME) => {
                    let parameters = self.parameters(node, cx)?;
                    let name = unless_malformed(parameters.reader())?.and_then(|mut reader| reader.words.nth(1));
                    cx.push(&mut tables.names, (node, string(name.unwrap_or_default())))?;
                }
                (kind::COLOUR, _) => {
                    let parameters = self.parameters(node, cx)?;
                    if let Some(percentages) = unless_malformed(parameters.reader())?.and_then(|reader| reader.peek(0))
                    {
                        cx.push(&mut tables.colours, (node, percentages.map(|part| (part / 100.0).clamp(0.0, 1.0))))?;
                    }
                }
                _ => {}
            }
        }
        Ok(self.tables.get_or_init(|| tables))
    }

    /// The items of a record that starts with their count. The inner error concerns only the faces that use it.
    fn list<T>(&self, node: EntityId, item: impl Fn(&mut Reader) -> Result<T>, cx: &Context) -> Result<Result<Vec<T>>> {
        let parameters = self.parameters(node, cx)?;
        let items = parameters.reader().and_then(|mut reader| {
            let mut items = Vec::new();
            (0..reader.count()?).try_for_each(|_| cx.push(&mut items, item(&mut reader)?))?;
            Ok(items)
        });
        match items {
            Ok(_) | Err(Error::Malformed(_)) => Ok(items),
            Err(error) => Err(error),
        }
    }
}

/// Takes a pointer to a list and a place in it, which counts from 1.
pub(super) fn key(reader: &mut Reader) -> Result<Option<Key>> {
    let (list, place) = (reader.pointer()?, reader.code()?);
    Ok(list.map(|list| (list, place)))
}
