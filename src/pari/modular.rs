//! Linear algebra and units modulo an ideal.
