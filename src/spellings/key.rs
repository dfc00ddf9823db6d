//! The keys of a problem: what each is called, and what it holds.

/// One key of a command's problems. On the command line it is also a flag.
#[derive(Debug)]
pub struct Key {
    name: &'static str,
    kind: Kind,
    help: &'static str,
    takes_bare_data: bool,
}

/// What a key holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// True or false. As a flag it takes no value.
    Switch,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// An integer.
    Integer,
    /// A list of integers.
    Integers,
    /// A finite field.
    Field,
    /// One vector.
    Vector,
    /// One matrix, or one list of vectors.
    Matrix,
    /// A list of matrices, or of lists of vectors.
    Matrices,
    /// One polynomial.
    Polynomial,
    /// A list of polynomials.
    Polynomials,
    /// A pc presentation: a record of `prime`, `length` and `relations`.
    Pc,
    /// Text that the command reads itself, such as a group presentation.
    Text,
}

impl Key {
    /// The finite field. Its value is read by `Keys::field`.
    pub(crate) const FIELD: Self =
        Self::new("field", Kind::Field, "The finite field: its size q, or GF(q)");

    /// The side on which matrices act. Its value is read by `Keys::action`.
    pub(crate) const ACTION: Self = Self::new(
        "action",
        Kind::Choice(&["row", "column"]),
        "Whether matrices act on rows, from the right (the default), or on columns",
    );

    pub(crate) const fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, kind, help, takes_bare_data: false }
    }

    /// Lets this key take data of its kind that the input gives under no key.
    pub(crate) const fn bare(self) -> Self {
        Self { takes_bare_data: true, ..self }
    }

    /// Its name, in lower case with `_` between words.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it holds.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// What it means, in one line.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// Whether it takes data of its kind that the input gives under no key.
    pub fn takes_bare_data(&self) -> bool {
        self.takes_bare_data
    }
}
