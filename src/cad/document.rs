//! The items of a file in any format, for callers that treat text, STEP and IGES alike.

use super::{Entity, Format, Placement, Space, read};
use crate::formats::text::{self, Parent};
use crate::{Context, Error, Geometry, Result};

/// The curves, surfaces and triangles of a text, STEP or IGES file.
///
/// ```
/// use bezkit::cad::{self, Document, Format};
///
/// let cx = &bezkit::Context::new();
/// let mut text = Document::read(b"curve line 1 2 0  0 0 1 1  0 0 0  3 4 0", cx)?;
/// let step = Document::read(&cad::write(&[text.items.remove(0).into_item()?], Format::Step, 1e-3, cx)?, cx)?;
/// assert_eq!((text.format, step.format), (Format::Text, Format::Step));
/// assert_eq!((step.items[0].label.as_str(), step.items[0].geometry()?.count()), ("line", 2));
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The format, which is recognised from the content.
    pub format: Format,
    /// The resolution that a STEP or IGES file states, or the smallest of several.
    pub resolution: Option<f64>,
    /// The items in the file's order. In STEP and IGES these are the splines.
    pub items: Vec<DocumentItem>,
}

/// One item of a [`Document`]: a [`text::Item`] or an [`Entity`], with the facts of both.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DocumentItem {
    /// The name in a text file, or else the entity's number as it is usually written: `#307` or `D391`.
    pub name: String,
    /// The text that a STEP or IGES file attaches to the entity. In a text file it is empty.
    pub label: String,
    /// What the coordinates mean. A text file is in model space, with a unit of 1.
    pub space: Space,
    /// How a STEP or IGES file places the item in its model.
    pub placement: Option<Placement>,
    /// The item that this one is a piece of. Only a text file has pieces.
    pub parent: Option<Parent>,
    /// The entity's number, or 0 in a text file.
    pub(crate) number: u64,
    geometry: Result<Geometry>,
}

impl Document {
    /// Reads a file with [`text::read`] or [`read()`], as [`Format::of`] decides, and has the errors of those three.
    pub fn read(bytes: &[u8], cx: &Context) -> Result<Self> {
        let format = Format::of(bytes)?;
        if format == Format::Text {
            let items = text::read(bytes, cx)?.into_iter().map(DocumentItem::from_text);
            return Ok(Self { format, resolution: None, items: cx.collect(items)? });
        }
        let contents = read(bytes, cx)?;
        let items = contents.entities.into_iter().map(DocumentItem::from_entity);
        Ok(Self { format, resolution: contents.resolution, items: cx.collect(items)? })
    }
}

impl DocumentItem {
    pub(crate) fn from_text(text::Item { name, geometry, parent }: text::Item) -> Self {
        let space = Space::Model { unit: 1.0 };
        Self { name, label: String::new(), space, placement: None, parent, number: 0, geometry: Ok(geometry) }
    }

    fn from_entity(Entity { number, name, label, space, spline, placement }: Entity) -> Self {
        Self { name, label, space, placement: Some(placement), parent: None, number, geometry: spline.map(Into::into) }
    }

    /// The geometry, or why the entity is no valid spline. A sound file may hold such an entity among good ones.
    pub fn geometry(&self) -> Result<&Geometry> {
        self.geometry.as_ref().map_err(Error::clone)
    }

    /// Whether this is a trimming curve in the (u, v) of a surface, rather than a shape in the model.
    pub fn in_parameter_space(&self) -> bool {
        matches!(self.space, Space::Parameter { .. })
    }

    /// The item as [`write`](super::write()) takes it. It fails as [`Self::geometry`] does.
    pub fn into_item(self) -> Result<text::Item> {
        Ok(text::Item { name: self.name, geometry: self.geometry?, parent: self.parent })
    }
}
