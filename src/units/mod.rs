//! Unit groups of orders.
