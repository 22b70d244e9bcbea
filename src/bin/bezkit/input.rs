//! Reading files, whose format is recognised from their content.

use std::fs;
use std::io::{self, Read};
use std::path::Path;
use std::sync::OnceLock;

use bezkit::cad::{self, Format, Placement, Space};
use bezkit::text::{self, Parent};
use bezkit::{Context, Geometry};

use crate::job::{Fatal, Outcome};
use crate::output::is_standard;

/// Without `--memory-limit` a file is read whatever its size. A stream may never end, so it stops at the size of the
/// largest STEP or IGES file.
const LONGEST_STREAM: u64 = 1 << 32;

static LIMIT: OnceLock<u32> = OnceLock::new();

/// A curve, surface or triangle of a file in any format.
pub struct Item {
    /// In a CAD file, the entity's number, as in `#307` or `D391`.
    pub name: String,
    /// What a CAD file calls the entity.
    pub label: String,
    pub parent: Option<Parent>,
    /// Whether this is a trimming curve in a surface's (u, v).
    pub in_parameter_space: bool,
    /// The most millimetres in space that a unit of the item's coordinates stands for, if that is known.
    pub stretch: Option<f64>,
    /// What places the item in a CAD file's model.
    pub placement: Option<Placement>,
    geometry: bezkit::Result<Geometry>,
}

impl Item {
    /// A sound CAD file may still hold an entity that is no valid spline. That one item then fails.
    pub fn geometry(&self) -> bezkit::Result<&Geometry> {
        self.geometry.as_ref().map_err(Clone::clone)
    }

    /// The item as it was read, if it is valid.
    pub fn into_text(self) -> Option<text::Item> {
        let mut item = text::Item::new(self.name, self.geometry.ok()?);
        item.parent = self.parent;
        Some(item)
    }
}

impl From<text::Item> for Item {
    fn from(text::Item { name, geometry, parent, .. }: text::Item) -> Self {
        Self {
            name,
            label: String::new(),
            parent,
            in_parameter_space: false,
            stretch: Some(1.0),
            placement: None,
            geometry: Ok(geometry),
        }
    }
}

impl From<cad::Entity> for Item {
    fn from(cad::Entity { name, label, space, spline, placement, .. }: cad::Entity) -> Self {
        let (in_parameter_space, stretch) = match space {
            Space::Parameter { stretch, .. } => (true, stretch),
            Space::Model { .. } => (false, Some(1.0)),
            _ => (false, None),
        };
        let geometry = spline.map(Geometry::from);
        Self { name, label, parent: None, in_parameter_space, stretch, placement: Some(placement), geometry }
    }
}

/// The bytes of a file, or of standard input for "-".
pub struct File<'a> {
    pub path: &'a Path,
    pub format: Format,
    pub bytes: Vec<u8>,
}

impl<'a> File<'a> {
    pub fn read(path: &'a Path) -> Outcome<Self> {
        let bytes = contents(path).map_err(|error| Fatal::at(path, format!("cannot read: {error}")))?;
        if bytes.trim_ascii().is_empty() {
            return Err(Fatal::at(path, "the file is empty"));
        }
        Ok(Self { path, format: Format::of(&bytes).map_err(|error| Fatal::at(path, error))?, bytes })
    }

    /// All items in order, and the resolution that a CAD file states.
    pub fn parse(&self, context: &Context) -> Outcome<(Vec<Item>, Option<f64>)> {
        let parsed = match self.format {
            Format::Text => {
                text::read(&self.bytes, context).map(|items| (items.into_iter().map(Item::from).collect(), None))
            }
            _ => cad::read(&self.bytes, context)
                .map(|contents| (contents.entities.into_iter().map(Item::from).collect(), contents.resolution)),
        };
        parsed.map_err(|error| Fatal::at(self.path, error))
    }

    /// The items that are shapes in their own right, which trimming curves are not.
    pub fn shapes(&self, context: &Context) -> Outcome<Vec<Item>> {
        let (mut items, _) = self.parse(context)?;
        items.retain(|item| !item.in_parameter_space);
        Ok(items)
    }
}

/// Sets the size of the largest input, in MiB.
pub fn limit(mebibytes: u32) {
    LIMIT.get_or_init(|| mebibytes);
}

/// Reads no more than the limit, and nothing of a file that is known to pass it.
fn contents(path: &Path) -> io::Result<Vec<u8>> {
    let (source, size): (Box<dyn Read>, u64) = if is_standard(path) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = fs::File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    let most = LIMIT.get().map_or(size.max(LONGEST_STREAM), |&mebibytes| u64::from(mebibytes) << 20);
    let mut bytes = Vec::new();
    if size <= most {
        bytes.try_reserve_exact(usize::try_from(size).unwrap_or(usize::MAX))?;
        source.take(most + 1).read_to_end(&mut bytes)?;
    }
    if size.max(bytes.len() as u64) > most {
        let cause = format!("the input is larger than the memory limit of {} MiB: raise --memory-limit", most >> 20);
        return Err(io::Error::other(cause));
    }
    Ok(bytes)
}
