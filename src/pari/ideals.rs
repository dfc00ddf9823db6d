//! Ideals of number fields, and modules over their integers.
