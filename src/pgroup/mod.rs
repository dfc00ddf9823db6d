//! Finite p-groups by pc presentations.
