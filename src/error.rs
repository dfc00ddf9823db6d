//! Why there is no answer.

/// The result of anything that can be refused or stopped.
pub type Result<T> = std::result::Result<T, Error>;

/// Why there is no answer. Each message names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The problem is malformed, or is not one that the algorithm accepts.
    #[error("{0}")]
    Invalid(String),
    /// The problem is sound, but past a limit on size or memory.
    #[error("{0}")]
    Limit(String),
    /// An outside program that this problem needs is not installed.
    #[error("{0}")]
    MissingProgram(String),
    /// The time allowed by [`Context::with_timeout`](crate::Context::with_timeout) ran out.
    #[error("the time limit was reached; raise `Context::with_timeout`")]
    TimedOut,
    /// The computation was stopped through a [`StopHandle`](crate::StopHandle).
    #[error("interrupted")]
    Interrupted,
    /// A self-check failed, so the answer was withheld. This is a fault in stabgen.
    #[error("internal error, please report it with the input: {0}")]
    Internal(String),
}

impl Error {
    /// The status with which the program ends on this error.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Internal(_) => 1,
            Self::Invalid(_) => 2,
            Self::Limit(_) | Self::MissingProgram(_) | Self::TimedOut => 3,
            // What a shell reports for a program that Ctrl-C has ended.
            Self::Interrupted => 130,
        }
    }
}

/// An [`Error::Invalid`] with a formatted message.
macro_rules! invalid {
    ($($message:tt)*) => { $crate::Error::Invalid(format!($($message)*)) };
}

/// An [`Error::Limit`] with a formatted message.
macro_rules! limit {
    ($($message:tt)*) => { $crate::Error::Limit(format!($($message)*)) };
}

/// An [`Error::Internal`] with a formatted message.
macro_rules! internal {
    ($($message:tt)*) => { $crate::Error::Internal(format!($($message)*)) };
}

pub(crate) use {internal, invalid, limit};
