//! The splines of a file.

use super::format::Format;
use super::open::open;
use crate::model::Outline;
use crate::model::read::{Entity, entities};
use crate::{Context, Result};

/// What [`read`] finds in a file.
///
/// ```
/// let file = b"ISO-10303-21; DATA; #1=CARTESIAN_POINT('',(0.,0.,0.)); #2=CARTESIAN_POINT('',(3.,4.,0.));
///     #3=BEZIER_CURVE('edge',1,(#1,#2),.UNSPECIFIED.,.F.,.F.); ENDSEC; END-ISO-10303-21;";
/// let edge = bezkit::cad::read(file, &bezkit::Context::new())?.entities.remove(0);
/// assert_eq!((edge.name.as_str(), edge.spline?.evaluate(&[0.5])?), ("#3", vec![1.5, 2.0, 0.0]));
/// # Ok::<(), bezkit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contents {
    /// STEP, IGES or DXF.
    pub format: Format,
    /// The resolution that the file states, or the smallest of several.
    pub resolution: Option<f64>,
    /// The splines, in the file's order.
    pub entities: Vec<Entity>,
    /// What was assumed in reading it, such as the unit of a drawing that states none. Each is one line of text.
    pub notes: Vec<String>,
}

/// Reads the splines of a STEP, IGES or DXF file.
///
/// # Errors
/// [`crate::Error::Malformed`], with the entity and the line, if the file is truncated, if a reference is dangling or
/// circular, if a count disagrees with its data, or if a second file follows. [`crate::Error::Unsupported`] if it has another
/// format.
pub fn read(bytes: &[u8], cx: &Context) -> Result<Contents> {
    let (format, file, _) = open(bytes, cx)?;
    let Outline { resolution, notes, .. } = file.outline();
    Ok(Contents { format, resolution: *resolution, entities: entities(&*file, cx)?, notes: notes.clone() })
}
