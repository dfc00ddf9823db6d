//! Problems from text, and answers as text.
