//! The one error type.

/// Why a call failed. The message names the argument, the index and the value at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument breaks a documented rule.
    #[error("{0}")]
    InvalidInput(Message),
    /// The arguments are valid, but the operation is not defined for this combination of them.
    #[error("{0}")]
    Unsupported(Message),
    /// The tolerance, or another requirement on the result, cannot be met.
    #[error("{0}")]
    Unattainable(Message),
    /// The request would pass a limit on degree, points or memory.
    #[error("{0}")]
    LimitExceeded(Message),
    /// A file cannot be read. The message has the [line](Message::line).
    #[error("{0}")]
    Malformed(Message),
    /// The progress callback asked to stop.
    #[error("cancelled by the caller")]
    Cancelled,
}

/// What is wrong. It dereferences to its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    text: String,
    line: Option<usize>,
}

impl Message {
    /// The line of a file that is at fault, counted from 1. It is displayed before the text.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, line: None }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl std::ops::Deref for Message {
    type Target = str;
    fn deref(&self) -> &str {
        &self.text
    }
}

impl std::fmt::Display for Message {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.line.iter().try_for_each(|line| write!(formatter, "line {line}: "))?;
        formatter.write_str(self)
    }
}

impl Error {
    pub(crate) fn malformed(line: usize, text: String) -> Self {
        Self::Malformed(Message { text, line: Some(line) })
    }

    /// The same error, with the `subject` that it concerns before its text.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        use Error::*;
        if let InvalidInput(it) | Unsupported(it) | Unattainable(it) | LimitExceeded(it) | Malformed(it) = &mut self {
            it.text = format!("{subject}: {}", it.text);
        }
        self
    }
}

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Keeps an error that concerns one item of many, and passes on a cancellation.
pub(crate) fn unless_cancelled<T>(result: Result<T>) -> Result<Result<T>> {
    if let Err(Error::Cancelled) = result { Err(Error::Cancelled) } else { Ok(result) }
}

/// A place in a model, as messages name it.
pub(crate) fn near([x, y, z]: [f64; 3]) -> String {
    format!("near ({x:.6}, {y:.6}, {z:.6})")
}

/// Returns an error of the given kind, with a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::Error::$kind(format!($($message)+).into()))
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
