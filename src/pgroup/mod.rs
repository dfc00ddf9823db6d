//! Quotients, isomorphism and classification of finite p-groups.

mod multiplicator;
