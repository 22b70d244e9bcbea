//! Telling the formats apart.

use crate::Result;
use crate::formats::bytes::{find, is_line_break, mark_length};
use crate::formats::{dxf, iges, step};

/// How the files start that are known and not read.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x1f\x8b", "compressed with gzip: unpack it first"),
    (b"\x1f\x9d", "compressed with compress: unpack it first"),
    (b"PK\x03\x04", "compressed with zip: unpack it first"),
    (b"BZh", "compressed with bzip2: unpack it first"),
    (b"\xfd7zXZ", "compressed with xz: unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it first"),
    (b"7z\xbc\xaf", "compressed with 7-Zip: unpack it first"),
    (b"Rar!", "compressed with RAR: unpack it first"),
    (b"\x89HDF", "binary HDF5: export it as a STEP text file (ISO 10303-21)"),
    (b"<?xml", "XML: export it as a STEP text file (ISO 10303-21)"),
    (b"<!DOCTYPE html", "a web page: download the model itself"),
    (b"<!doctype html", "a web page: download the model itself"),
    (b"<html", "a web page: download the model itself"),
    (b"version https://git-lfs", "a Git LFS pointer: fetch the file with git lfs pull"),
    (b"{\\rtf", "rich text: save it as plain text"),
    (b"%PDF", "a PDF document: export the model as STEP or IGES"),
    (b"3D Geometry File Format", "a Rhino model: export it as STEP or IGES"),
    (b"**ABCDEFGH", "a Parasolid model: export it as STEP or IGES"),
    (b"AC10", "a DWG drawing: save it as DXF"),
    (b"AutoCAD DXB", "a DXB drawing: save it as DXF"),
    (b"<svg", "an SVG picture, which can be written but not read"),
    (b"V5_CFV2", "a CATIA model: export it as STEP or IGES"),
    (b"\xd0\xcf\x11\xe0", "a program's own binary document: export it as STEP or IGES"),
];

/// What gives a format away within the first `GLANCE` bytes, even if its very start is damaged.
const MARKS: [(&str, Format); 8] = [
    ("ISO-10303-21;", Format::Step),
    ("FILE_SCHEMA", Format::Step),
    ("1H,,1H;", Format::Iges),
    ("G0000001", Format::Iges),
    ("G      1", Format::Iges),
    ("D0000001", Format::Iges),
    ("D      1", Format::Iges),
    ("$ACADVER", Format::Dxf),
];
const GLANCE: usize = 1 << 13;
/// Where a tar archive has its mark.
const TAR_MARK: usize = 257;

/// A file format.
///
/// ```
/// use bezkit::cad::Format;
///
/// assert_eq!(Format::of(b"ISO-10303-21;\nHEADER;"), Ok(Format::Step));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The format of [`crate::text`].
    Text,
    /// ISO 10303-21, with the geometry of AP203, AP214 and AP242.
    Step,
    /// IGES up to version 5.3, in its fixed ASCII form.
    Iges,
    /// A DXF drawing. It is read as text or binary, and a new one is written as text.
    Dxf,
    /// Planar curves as SVG paths at true size. It is only written.
    Svg,
}

impl Format {
    /// The format of a file, from its first bytes. What is not STEP, IGES or DXF, whole or damaged, counts as text.
    ///
    /// # Errors
    /// [`crate::Error::Unsupported`] for a compressed file or a known format that is not read, with its name.
    pub fn of(bytes: &[u8]) -> Result<Self> {
        let content = &bytes[mark_length(bytes)..];
        if step::recognise(content) {
            return Ok(Self::Step);
        }
        if dxf::recognise(content) {
            return Ok(Self::Dxf);
        }
        if iges::recognise(content)? {
            return Ok(Self::Iges);
        }
        if let Some((_, what)) = SIGNATURES.iter().find(|(signature, _)| content.starts_with(signature)) {
            fail!(Unsupported, "the file is {what}");
        }
        let start = &bytes[..bytes.len().min(GLANCE)];
        if start.get(TAR_MARK..).is_some_and(|rest| rest.starts_with(b"ustar")) && start.contains(&0) {
            fail!(Unsupported, "the file is a tar archive: unpack it first");
        }
        // Wide characters have a zero byte for each letter of ASCII.
        let narrow: Vec<u8> = start.iter().copied().filter(|byte| !matches!(byte, 0 | 0xfe | 0xff)).collect();
        if 2 * narrow.len() <= start.len() && (step::recognise(&narrow) || iges::recognise(&narrow)?) {
            fail!(Unsupported, "the file is in UTF-16 or UTF-32, which STEP and IGES do not allow: save it as UTF-8");
        }
        if 2 * narrow.len() <= start.len() && dxf::recognise(&narrow) {
            fail!(Unsupported, "the file is in UTF-16 or UTF-32, which DXF does not allow: save it as UTF-8");
        }
        // The reader of a format can tell what is wrong with the start. A text file may have the marks by chance.
        let marked = MARKS.iter().find(|(mark, _)| find(start, mark.as_bytes()).is_some());
        Ok(marked.filter(|_| !starts_with_record(content)).map_or(Self::Text, |&(_, format)| format))
    }
}

/// Whether the first word outside a comment is one with which a record of the text format starts.
fn starts_with_record(bytes: &[u8]) -> bool {
    let mut lines = bytes.split(|&byte| is_line_break(byte)).map(<[u8]>::trim_ascii);
    let line = lines.find(|line| !matches!(line, [] | [b'#', ..])).unwrap_or_default();
    let word = &line[..line.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()];
    ["curve", "surface", "triangle", "piece"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes()))
}

impl std::fmt::Display for Format {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Text => "text",
            Self::Step => "STEP",
            Self::Iges => "IGES",
            Self::Dxf => "DXF",
            Self::Svg => "SVG",
        })
    }
}
