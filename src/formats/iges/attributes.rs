//! The names and colours of entities.

use super::file::IgesFile;
use super::kind;
use super::layout::DirectoryField;
use super::tokens::string;
use crate::formats::bytes::parse_integer;
use crate::formats::text::decode;
use crate::model::structure::Colour;
use crate::model::{EntityId, lookup, unless_malformed};
use crate::{Context, Result};

/// The colours 1 to 8: black, red, green, blue, yellow, magenta, cyan and white.
const NUMBERED: [[u8; 3]; 8] = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 1, 1]];

impl IgesFile<'_> {
    pub(super) fn colour(&self, node: EntityId, cx: &Context) -> Result<Option<Colour>> {
        let colours = &self.tables(cx)?.colours;
        Ok(match parse_integer(self.layout.field(node, DirectoryField::Colour).trim_ascii()) {
            Some(number @ 1..=8) => Some(NUMBERED[number as usize - 1].map(f64::from)),
            // The pointer should be negated, but not every exporter does that.
            Some(pointer) => self.layout.target(pointer.abs()).and_then(|target| lookup(colours, target)).copied(),
            None => None,
        })
    }

    /// The name that a property gives an entity.
    ///
    /// The pointers to properties end a record, after their count. They are sought from the end, since where they start
    /// depends on the type, and exporters leave out parameters or add some.
    pub(super) fn given_name(&self, node: EntityId, cx: &Context) -> Result<Option<&str>> {
        let names = &self.tables(cx)?.names;
        if names.is_empty() {
            return Ok(None);
        }
        let parameters = self.parameters(node, cx)?;
        let Some(reader) = unless_malformed(parameters.reader())? else { return Ok(None) };
        let mut name = None;
        for (count, word) in cx.collect(reader.words)?.into_iter().rev().enumerate() {
            let Some(number) = parse_integer(word) else { break };
            if name.is_some() && number == count as i64 {
                return Ok(name);
            }
            let Some(target) = self.layout.target(number) else { break };
            name = lookup(names, target).map(String::as_str).filter(|name| !name.is_empty()).or(name);
        }
        Ok(None)
    }

    /// The name in a subfigure's definition, or else that of a property, or else the label in the directory.
    pub(super) fn title(&self, node: EntityId, cx: &Context) -> Result<String> {
        if matches!(self.entries[node].kind, kind::SUBFIGURE | kind::NETWORK) {
            let name = string(self.parameters(node, cx)?.reader()?.words.nth(1).unwrap_or_default());
            if !name.is_empty() {
                return Ok(name);
            }
        }
        Ok(self.given_name(node, cx)?.map_or_else(|| decode(self.layout.label(node).trim_ascii()), str::to_owned))
    }
}
