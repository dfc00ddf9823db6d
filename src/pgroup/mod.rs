//! Quotients, isomorphism and classification of finite p-groups.
