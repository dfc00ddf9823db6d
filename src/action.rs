//! The side on which matrices act.

/// How a matrix moves a vector. Vectors are listed as rows either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Action {
    /// v ↦ vg, as in GAP and Magma.
    #[default]
    Row,
    /// v ↦ gv.
    Column,
}
