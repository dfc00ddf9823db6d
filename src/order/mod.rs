//! Orders in algebras over Q.
