//! Ideal classes.
