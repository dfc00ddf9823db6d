//! Number fields, through libpari.
