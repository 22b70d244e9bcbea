//! Telling the formats apart.

use crate::Result;
use crate::exchange::model::{File, MAX_FILE_SIZE, mark_length};
use crate::exchange::{iges, step};
use crate::kernel::Context;

/// How the files start that are known and not read.
const SIGNATURES: [(&[u8], &str); 10] = [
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
];

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The format of [`crate::text`].
    Text,
    /// ISO 10303-21, with the geometry of AP203, AP214 and AP242.
    Step,
    /// IGES up to version 5.3, in its fixed ASCII form.
    Iges,
}

impl Format {
    /// The format of a file, from its first bytes. What is neither STEP nor IGES counts as text.
    ///
    /// # Errors
    /// [`crate::Error::Unsupported`] for a compressed or binary variant, with its name.
    pub fn of(bytes: &[u8]) -> Result<Self> {
        let content = &bytes[mark_length(bytes)..];
        if step::recognise(content) {
            return Ok(Self::Step);
        }
        if iges::recognise(content)? {
            return Ok(Self::Iges);
        }
        if let Some((_, what)) = SIGNATURES.iter().find(|(signature, _)| content.starts_with(signature)) {
            fail!(Unsupported, "the file is {what}");
        }
        if let [0xff, 0xfe, wide @ ..] | [0xfe, 0xff, wide @ ..] = bytes {
            let narrow: Vec<u8> = wide.iter().take(1024).copied().filter(|&byte| byte != 0).collect();
            if step::recognise(&narrow) || iges::recognise(&narrow)? {
                fail!(Unsupported, "the file is in UTF-16, which STEP and IGES do not allow: save it as UTF-8");
            }
        }
        Ok(Self::Text)
    }
}

impl std::fmt::Display for Format {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Text => "text",
            Self::Step => "STEP",
            Self::Iges => "IGES",
        })
    }
}

/// Indexes a STEP or IGES file.
pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<(Format, Box<dyn File + 'a>)> {
    if bytes.len() > MAX_FILE_SIZE {
        fail!(LimitExceeded, "the file has {} bytes, above the limit of {MAX_FILE_SIZE}", bytes.len());
    }
    Ok(match Format::of(bytes)? {
        Format::Step => (Format::Step, Box::new(step::StepFile::new(bytes, cx)?)),
        Format::Iges => (Format::Iges, Box::new(iges::IgesFile::new(bytes, cx)?)),
        Format::Text => fail!(
            Unsupported,
            "the file is neither STEP, which starts with ISO-10303-21, nor IGES, which has an S in column 73"
        ),
    })
}
