//! The parts, faces and instances of a STEP or IGES file.

use std::ffi::c_char;
use std::sync::Arc;

use super::growable::Growable;
use super::status::{message_of, status_of};
use super::{
    Buffer, Out, bezkit_context, bezkit_status, boundary, element, free, required, slice, unknown, unless_zero,
};
use crate::Result;
use crate::cad::{Face, Instance, Model, ModelOptions};

/// The parts, assemblies, faces and edges of a STEP or IGES file, in millimetres. It never changes.
pub struct bezkit_model(pub(super) Arc<Model>);

/// How a model is read. Call bezkit_model_options_init() first.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct bezkit_model_options {
    /// Set by bezkit_model_options_init().
    pub size: usize,
    /// Loose faces are neighbours where their edges are within this many millimetres. The default of 0 leaves the
    /// choice to the library, which then keeps the open shells of a STEP file apart.
    pub sewing: f64,
}

unsafe impl Growable for bezkit_model_options {
    const SIZES: &[usize] = &[std::mem::offset_of!(Self, sewing) + size_of::<f64>()];

    fn defaults() -> Self {
        Self { size: 0, sewing: 0.0 }
    }
}

/// A model as a whole.
#[repr(C)]
pub struct bezkit_model_info {
    /// The number of parts and assemblies that the file defines.
    pub part_count: usize,
    /// The number of their placed copies.
    pub instance_count: usize,
    /// The number of things that are left out, such as parts in other files. Faces have a status of their own.
    pub omission_count: usize,
    /// The number of instances that have faces.
    pub placed_parts: usize,
    /// The number of solids in all instances.
    pub placed_solids: usize,
    /// The number of faces in all instances.
    pub placed_faces: usize,
}

/// A part or an assembly as the file defines it, once, however often it is placed.
#[repr(C)]
pub struct bezkit_part_info {
    /// The number of its solids.
    pub solid_count: usize,
    /// The number of its faces.
    pub face_count: usize,
    /// The number of its edges.
    pub edge_count: usize,
    /// Red, green and blue in sRGB, from 0 to 1. They are NaN if it has no colour.
    pub colour: [f64; 3],
}

/// One face of a part.
#[repr(C)]
pub struct bezkit_face_info {
    /// As in bezkit_part_info.
    pub colour: [f64; 3],
    /// BEZKIT_OK, or the error for which it cannot be understood: see BEZKIT_MODEL_TEXT_FACE_MESSAGE.
    pub status: bezkit_status,
    /// Always 0.
    pub reserved: i32,
}

/// One placed copy of a part or an assembly.
#[repr(C)]
pub struct bezkit_instance_info {
    /// The index of the part.
    pub part: usize,
    /// The index of the instance that holds it, which is lower than its own, or -1 if there is none.
    pub parent: isize,
    /// The rows of the matrix that takes (x, y, z, 1) from the part into the model.
    pub placement: [[f64; 4]; 3],
}

/// A text that a model holds: one of BEZKIT_MODEL_TEXT_*.
pub type bezkit_model_text_kind = i32;

/// The name of a part.
pub const BEZKIT_MODEL_TEXT_PART_NAME: bezkit_model_text_kind = 0;
/// The name of an instance.
pub const BEZKIT_MODEL_TEXT_INSTANCE_NAME: bezkit_model_text_kind = 1;
/// The name of the part, or the number of the entity, that is left out.
pub const BEZKIT_MODEL_TEXT_OMISSION_NAME: bezkit_model_text_kind = 2;
/// Why it is left out.
pub const BEZKIT_MODEL_TEXT_OMISSION_MESSAGE: bezkit_model_text_kind = 3;
/// The number of a face, as in "#307" or "D391".
pub const BEZKIT_MODEL_TEXT_FACE_NAME: bezkit_model_text_kind = 4;
/// The text that the file attaches to a face.
pub const BEZKIT_MODEL_TEXT_FACE_LABEL: bezkit_model_text_kind = 5;
/// The kind of a face's surface, such as "plane", "cylinder" or "spline". Later releases may know more.
pub const BEZKIT_MODEL_TEXT_FACE_KIND: bezkit_model_text_kind = 6;
/// Why a face cannot be understood. It is empty if the face is sound.
pub const BEZKIT_MODEL_TEXT_FACE_MESSAGE: bezkit_model_text_kind = 7;

fn face_of(model: &Model, part: usize, face: usize) -> Result<&Face> {
    element(element(model.parts(), part)?.faces(), face)
}

/// Sets `options` to the defaults. Pass `sizeof *options` as `size`.
///
/// Errors: BEZKIT_INVALID_INPUT for a size that this library does not know.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_options_init(options: *mut bezkit_model_options, size: usize) -> bezkit_status {
    boundary(None, |_| unsafe { Ok(Growable::init(options, size)?) })
}

/// Reads the model in the `length` bytes of a STEP or IGES file. NULL `options` stand for the defaults. The call
/// succeeds even if some faces cannot be understood or some parts are missing: check the status of each face, and
/// `omission_count`. Free `result` with bezkit_model_free().
///
/// Errors: BEZKIT_MALFORMED, with the entity and the line; BEZKIT_UNSUPPORTED for another format; BEZKIT_INVALID_INPUT
/// for a bad option; BEZKIT_LIMIT_EXCEEDED for an assembly that expands too far; BEZKIT_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_read(
    context: Option<&bezkit_context>,
    contents: *const c_char,
    length: usize,
    options: *const bezkit_model_options,
    result: *mut *mut bezkit_model,
) -> bezkit_status {
    boundary(context, |cx| unsafe {
        let (result, contents) = (Out::new("result", result)?, slice("contents", contents.cast(), length)?);
        let options = ModelOptions { sewing: unless_zero(Growable::load_or_defaults(options)?.sewing) };
        result.give(bezkit_model(Arc::new(Model::read(contents, &options, cx)?)))
    })
}

/// Frees a model. Its checks and meshes remain usable. Never fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_free(model: *mut bezkit_model) {
    unsafe { free(model) }
}

/// Fills `info` with the counts.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_describe(
    context: Option<&bezkit_context>,
    model: Option<&bezkit_model>,
    info: *mut bezkit_model_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let model = &required("model", model)?.0;
        let placed = model.counts();
        Out::new("info", info)?.set(bezkit_model_info {
            part_count: model.parts().len(),
            instance_count: model.instances().len(),
            omission_count: model.omissions().len(),
            placed_parts: placed.parts,
            placed_solids: placed.solids,
            placed_faces: placed.faces,
        })
    })
}

/// Fills `info` for the part at `index`.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_part(
    context: Option<&bezkit_context>,
    model: Option<&bezkit_model>,
    index: usize,
    info: *mut bezkit_part_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let part = element(required("model", model)?.0.parts(), index)?;
        Out::new("info", info)?.set(bezkit_part_info {
            solid_count: part.solids(),
            face_count: part.faces().len(),
            edge_count: part.edge_count(),
            colour: part.colour().unwrap_or([f64::NAN; 3]),
        })
    })
}

/// Fills `info` for a face of a part.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_face(
    context: Option<&bezkit_context>,
    model: Option<&bezkit_model>,
    part: usize,
    face: usize,
    info: *mut bezkit_face_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let face = face_of(&required("model", model)?.0, part, face)?;
        let colour = face.colour().unwrap_or([f64::NAN; 3]);
        Out::new("info", info)?.set(bezkit_face_info { colour, status: status_of(face.fault()), reserved: 0 })
    })
}

/// Fills `info` for the instance at `index`.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_instance(
    context: Option<&bezkit_context>,
    model: Option<&bezkit_model>,
    index: usize,
    info: *mut bezkit_instance_info,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let &Instance { part, parent, placement, .. } = element(required("model", model)?.0.instances(), index)?;
        let parent = parent.map_or(-1, usize::cast_signed);
        Out::new("info", info)?.set(bezkit_instance_info { part, parent, placement })
    })
}

/// Sets `cause` to the error for which the omission at `index` is left out.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_omission(
    context: Option<&bezkit_context>,
    model: Option<&bezkit_model>,
    index: usize,
    cause: *mut bezkit_status,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        Out::new("cause", cause)?.set(status_of(Some(&element(required("model", model)?.0.omissions(), index)?.cause)))
    })
}

/// Copies a text of the part, instance or omission at `index` into your buffer: its length in bytes of UTF-8, and a
/// NUL. For a text of a face, `index` is that of its part. Otherwise `face` is ignored.
///
/// Errors: BEZKIT_INVALID_INPUT for an index past the end; BEZKIT_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezkit_model_text(
    context: Option<&bezkit_context>,
    model: Option<&bezkit_model>,
    kind: bezkit_model_text_kind,
    index: usize,
    face: usize,
    text: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> bezkit_status {
    boundary(context, |_| unsafe {
        let (text, model) = (Buffer::new("text", text, capacity, size)?, &required("model", model)?.0);
        let (face, omission) = (|| face_of(model, index, face), || element(model.omissions(), index));
        match kind {
            BEZKIT_MODEL_TEXT_PART_NAME => text.write_string(element(model.parts(), index)?.name()),
            BEZKIT_MODEL_TEXT_INSTANCE_NAME => text.write_string(&element(model.instances(), index)?.name),
            BEZKIT_MODEL_TEXT_OMISSION_NAME => text.write_string(&omission()?.name),
            BEZKIT_MODEL_TEXT_OMISSION_MESSAGE => text.write_string(omission()?.cause.to_string()),
            BEZKIT_MODEL_TEXT_FACE_NAME => text.write_string(face()?.name()),
            BEZKIT_MODEL_TEXT_FACE_LABEL => text.write_string(face()?.label()),
            BEZKIT_MODEL_TEXT_FACE_KIND => text.write_string(face()?.kind()),
            BEZKIT_MODEL_TEXT_FACE_MESSAGE => text.write_string(message_of(face()?.fault())),
            _ => Err(unknown("kind", kind, "MODEL_TEXT").into()),
        }
    })
}
