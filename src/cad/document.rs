//! The items of a file in any format, for callers that treat text, STEP, IGES and DXF alike.

use super::flatten::View;
use super::placed::placed;
use super::write::spline_for;
use super::{Entity, Format, Placement, Space, read};
use crate::error::unless_cancelled;
use crate::formats::text::{self, Parent};
use crate::kernel::check;
use crate::{Context, Error, Geometry, Result};

/// The curves, surfaces and triangles of a text, STEP, IGES or DXF file.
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
    /// The items in the file's order. In STEP, IGES and DXF these are the splines.
    pub items: Vec<DocumentItem>,
    /// What was assumed or left out in reading it. Each is one line of text.
    pub notes: Vec<String>,
}

/// One item of a [`Document`]: a [`text::Item`] or an [`Entity`], with the facts of both.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DocumentItem {
    /// The name in a text file, or else the entity's number as it is usually written: `#307`, `D391` or `#2F`.
    pub name: String,
    /// The text that a CAD file attaches to the entity, which in DXF is mostly its layer. In a text file it is empty.
    pub label: String,
    /// What the coordinates mean. A text file is in model space, with a unit of 1.
    pub space: Space,
    /// How a CAD file places the item in its model, unless it has been placed already.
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
            return Ok(Self { format, resolution: None, items: cx.collect(items)?, notes: Vec::new() });
        }
        let contents = read(bytes, cx)?;
        let items = contents.entities.into_iter().map(DocumentItem::from_entity);
        Ok(Self { format, resolution: contents.resolution, items: cx.collect(items)?, notes: contents.notes })
    }

    /// As [`Self::read`], but a DXF drawing gives its splines where its model space shows them. A spline in a block
    /// comes once for each copy that the inserts make, and the names of several are numbered: `#2F@1`, `#2F@2`. These
    /// are the items to [`write`](super::write()) into another format. If model space has no spline, paper space stands
    /// in for it, or else the blocks that are never inserted.
    ///
    /// # Errors
    /// Also [`crate::Error::LimitExceeded`] if the inserts expand to more than 1,000,000 splines and blocks.
    pub fn read_placed(bytes: &[u8], cx: &Context) -> Result<Self> {
        let format @ Format::Dxf = Format::of(bytes)? else { return Self::read(bytes, cx) };
        let (entities, notes) = placed(bytes, cx)?;
        let items = entities.into_iter().map(|it| DocumentItem { placement: None, ..DocumentItem::from_entity(it) });
        Ok(Self { format, resolution: None, items: cx.collect(items)?, notes })
    }

    /// Gives the items the two coordinates that they have in an SVG file, for a caller that wants to reduce them in its
    /// own way before it writes them. An item that is no curve within `tolerance` of a plane parallel to the page gets
    /// an error in place of its geometry. Returns a proved bound on how far each item has moved. The notes say if the
    /// page is not seen from above, or if the curves lie at different depths.
    pub fn flatten(&mut self, tolerance: f64, cx: &Context) -> Result<Vec<f64>> {
        check::positive("tolerance", tolerance)?;
        let in_space = |item: &DocumentItem, cx: &Context| spline_for(Format::Svg, item.geometry()?, cx);
        let curves = cx.map(&self.items, |cx, item| unless_cancelled(in_space(item, cx)))?;
        let valid = cx.collect(curves.iter().flatten())?;
        let view = View::of(&valid, tolerance, cx)?;
        self.notes.extend(view.notes(&valid));
        let mut bounds = cx.filled(curves.len(), 0.0)?;
        for ((item, curve), bound) in self.items.iter_mut().zip(curves).zip(&mut bounds) {
            let flat = unless_cancelled(curve.and_then(|curve| view.flatten(&curve, cx)))?;
            *bound = flat.as_ref().map_or(0.0, |(_, bound)| *bound);
            item.geometry = flat.map(|(flat, _)| flat.into());
        }
        Ok(bounds)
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
