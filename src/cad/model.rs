//! Reading a whole model.

use super::format::Format;
use super::open::open;
use crate::model::brep::{Model, build, check_sewing};
use crate::{Context, Result};

/// How a [`Model`] is read.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ModelOptions {
    /// The distance in millimetres within which the edges of loose faces count as shared. Without one, it follows from
    /// the file's resolution and the size of each part. The open shells of a STEP file are sewn only if a distance is
    /// given.
    pub sewing: Option<f64>,
}

impl Model {
    /// Reads the parts, assemblies, faces and edges of a STEP or IGES file. A DXF drawing has none of these.
    ///
    /// A face that cannot be understood has a [`fault`](super::Face::fault), and what else is left out is among the
    /// [`omissions`](Self::omissions). Neither is an error.
    ///
    /// # Errors
    /// Those of [`read`](super::read()). [`crate::Error::InvalidInput`] if an assembly contains itself, and
    /// [`crate::Error::LimitExceeded`] if the assemblies expand to more than 1,000,000 instances or 256 levels.
    pub fn read(bytes: &[u8], options: &ModelOptions, cx: &Context) -> Result<Self> {
        check_sewing(options.sewing)?;
        if Format::of(bytes)? == Format::Text {
            fail!(Unsupported, "only STEP and IGES files hold a model, and this file is neither");
        }
        build(&*open(bytes, cx)?.1, options.sewing, cx)
    }
}
