//! How a call ended.

use std::ffi::c_char;

use crate::Error;

/// BEZKIT_OK or one of the errors that follow it. Treat a value that you do not know as an error.
pub type bezkit_status = i32;

/// The call succeeded.
pub const BEZKIT_OK: bezkit_status = 0;
/// An argument breaks a documented rule.
pub const BEZKIT_INVALID_INPUT: bezkit_status = 1;
/// The arguments are valid, but the operation is not defined for this combination of them.
pub const BEZKIT_UNSUPPORTED: bezkit_status = 2;
/// The tolerance, or another requirement on the result, cannot be met.
pub const BEZKIT_UNATTAINABLE: bezkit_status = 3;
/// The request would pass a limit on degree, points or memory, or the system refused the memory.
pub const BEZKIT_LIMIT_EXCEEDED: bezkit_status = 4;
/// A file's contents cannot be read. The message names the line.
pub const BEZKIT_MALFORMED: bezkit_status = 5;
/// The progress callback asked to stop.
pub const BEZKIT_CANCELLED: bezkit_status = 6;
/// A buffer is too short. The size that it needs was written.
pub const BEZKIT_BUFFER_TOO_SMALL: bezkit_status = 7;
/// The context is in another call, on another thread or around this callback. Its message is left alone.
pub const BEZKIT_BUSY: bezkit_status = 8;
/// A defect in bezkit was caught. The context and all handles remain usable.
pub const BEZKIT_INTERNAL_ERROR: bezkit_status = 9;

/// A few words for a status, for calls made without a context. The string is static. Never fails.
#[unsafe(no_mangle)]
pub extern "C" fn bezkit_status_name(status: bezkit_status) -> *const c_char {
    let name = match status {
        BEZKIT_OK => c"ok",
        BEZKIT_INVALID_INPUT => c"invalid input",
        BEZKIT_UNSUPPORTED => c"unsupported",
        BEZKIT_UNATTAINABLE => c"unattainable",
        BEZKIT_LIMIT_EXCEEDED => c"limit exceeded",
        BEZKIT_MALFORMED => c"malformed",
        BEZKIT_CANCELLED => c"cancelled",
        BEZKIT_BUFFER_TOO_SMALL => c"buffer too small",
        BEZKIT_BUSY => c"context busy",
        BEZKIT_INTERNAL_ERROR => c"internal error",
        _ => c"unknown status",
    };
    name.as_ptr()
}

/// An error of the library, or one that only the C interface has.
pub(super) struct CallError {
    pub(super) status: bezkit_status,
    pub(super) message: String,
}

/// The status of one item among many, which may have failed while the call succeeded.
pub(super) fn status_of(failure: Option<&Error>) -> bezkit_status {
    failure.map_or(BEZKIT_OK, |error| CallError::from(error.clone()).status)
}

/// The message that goes with `status_of`.
pub(super) fn message_of(failure: Option<&Error>) -> String {
    failure.map(Error::to_string).unwrap_or_default()
}

/// What the body of a C function returns.
pub(super) type CallResult = Result<(), CallError>;

impl From<Error> for CallError {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::InvalidInput(_) => BEZKIT_INVALID_INPUT,
            Error::Unsupported(_) => BEZKIT_UNSUPPORTED,
            Error::Unattainable(_) => BEZKIT_UNATTAINABLE,
            Error::LimitExceeded(_) => BEZKIT_LIMIT_EXCEEDED,
            Error::Malformed(_) => BEZKIT_MALFORMED,
            Error::Cancelled => BEZKIT_CANCELLED,
        };
        Self { status, message: error.to_string() }
    }
}
