//! The sizes past which a problem is refused. `docs/limits.md` explains each.

/// The sizes past which a problem is refused with [`Error::Limit`](crate::Error::Limit).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most rows or columns in a matrix, and the highest degree of a polynomial.
    pub dimension: usize,
    /// The most decimal digits in one entry of an answer.
    pub digits: u64,
    /// The most generators in a pc presentation.
    pub pc_length: usize,
    /// The most bytes for one orbit, table or linear system.
    pub memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { dimension: 4096, digits: 1_000_000, pc_length: 2000, memory: 1 << 30 }
    }
}
