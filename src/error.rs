//! The one error type.

/// Why a call failed. The message names the argument, the index and the value at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument breaks a documented rule.
    #[error("{0}")]
    InvalidInput(String),
    /// The arguments are valid, but the operation is not defined for this combination of them.
    #[error("{0}")]
    Unsupported(String),
    /// The tolerance, or another requirement on the result, cannot be met.
    #[error("{0}")]
    Unattainable(String),
    /// The request would pass a limit on degree, points or memory.
    #[error("{0}")]
    LimitExceeded(String),
    /// A file cannot be read.
    #[error("line {line}: {message}")]
    Malformed {
        /// The line at fault, counted from 1.
        line: usize,
        /// What is wrong there.
        message: String,
    },
    /// The progress callback asked to stop.
    #[error("cancelled by the caller")]
    Cancelled,
}

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Keeps the making of errors out of the code that runs.
#[cold]
#[inline(never)]
pub(crate) fn worded(kind: fn(String) -> Error, message: std::fmt::Arguments<'_>) -> Error {
    kind(message.to_string())
}

/// Returns an error of the given kind, with a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::error::worded($crate::Error::$kind, format_args!($($message)+)))
    };
}

/// Returns `Error::InvalidInput` unless the condition holds, so a comparison with NaN fails it.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            fail!(InvalidInput, $($message)+);
        }
    }};
}
