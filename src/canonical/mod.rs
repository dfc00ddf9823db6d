//! Canonical forms under a p-subgroup of GL(d,q).

pub(crate) mod stabilise;
