//! Automorphism groups of finite p-groups.
