//! The sizes past which a problem is refused. `docs/limits.md` explains each.

/// The sizes past which a problem is refused with [`Error::Limit`](crate::Error::Limit).
///
/// ```
/// let mut limits = stabgen::Limits::default();
/// limits.dimension = 10_000;
/// let context = stabgen::Context::default().with_limits(limits);
/// ```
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
    /// The most bytes in the text of a problem.
    pub input_bytes: u64,
    /// The most decimal digits in one number of a problem, whether written out or as a power.
    pub input_digits: u64,
    /// The most entries that a problem's text may stand for without writing them out: through
    /// names, ranges, scalar multiples and sparse matrices.
    pub growth: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            dimension: 4096,
            digits: 1_000_000,
            pc_length: 2000,
            memory: 1 << 30,
            input_bytes: 1 << 28,
            input_digits: 1_000_000,
            growth: 1 << 24,
        }
    }
}
