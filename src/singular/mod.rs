//! Radicals and elimination, through Singular.
