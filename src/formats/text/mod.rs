//! A plain text format for curves, surfaces and triangles, in which every number keeps its bits.
//!
//! ```
//! let cx = &bezkit::Context::new();
//! let items = bezkit::text::read(b"curve line 1 2 0\n0 0 1 1\n0 0 0\n3 4 0\n", cx)?;
//! assert_eq!(items[0].name, "line");
//! assert_eq!(bezkit::text::read(&bezkit::text::write(&items, cx)?, cx)?, items);
//! # Ok::<(), bezkit::Error>(())
//! ```

mod read;
mod words;
mod write;

pub use crate::drawing::names::{is_control, printable};
pub use read::read;
pub(super) use words::{decode, quote};
pub(crate) use write::check_name;
pub use write::write;

use crate::{Geometry, Result, Shape};

/// The comment that opens a written file, before the version.
const VERSION_COMMENT: &str = "# bezkit text format ";
const VERSION: usize = 1;
/// The dimension of an item whose keyword names none: `curve` means the same as `curve3d`.
const PLAIN_DIMENSION: usize = 3;

/// One named curve, surface or triangle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// One word. Names need not be unique.
    pub name: String,
    /// Curves and surfaces are read as splines, and triangles as Bézier functions.
    pub geometry: Geometry,
    /// What the item is a piece of, if anything.
    pub parent: Option<Parent>,
}

impl Item {
    /// An item that is not a piece of another.
    pub fn new(name: impl Into<String>, geometry: impl Into<Geometry>) -> Self {
        Self { name: name.into(), geometry: geometry.into(), parent: None }
    }
}

/// The item that a piece was cut from. A piece of a curve or surface keeps the parent's parameters, so its knots tell
/// its sub-domain.
#[derive(Clone, Debug, PartialEq)]
pub struct Parent {
    /// The parent's name.
    pub name: String,
    /// For a triangle, and only then: its corners in the parent's domain, as in [`crate::Bezier::sub_triangle`].
    pub corners: Option<[[f64; 2]; 3]>,
}

impl Parent {
    fn check(&self, piece: &Geometry) -> Result<()> {
        let is_triangle = matches!(piece.shape(), Shape::Triangle(_));
        require!(is_triangle == self.corners.is_some(), "a piece has corners if it is a triangle, and only then");
        match (piece, &self.corners) {
            (Geometry::Bezier(triangle), Some(corners)) => {
                corners.iter().try_for_each(|corner| triangle.check_parameters(corner))
            }
            _ => Ok(()),
        }
    }
}
