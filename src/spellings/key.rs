//! The keys of a problem: what each is called, and what it holds.

/// One key of a command's problems. On the command line it is also a flag.
#[derive(Debug, PartialEq, Eq)]
pub struct Key {
    name: &'static str,
    kind: Kind,
    help: &'static str,
    pub(super) bare: Bare,
}

/// Which data a key takes, of those of its kind that the input gives under no key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bare {
    None,
    /// Those that are written as the generators of a group.
    Groups,
    All,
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
    /// Text, such as a group presentation.
    Text,
    /// A list of permutations, as lists of images or as cycles.
    Permutations,
    /// A list of records, each with some of these keys.
    Records(&'static [Key]),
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
        Self { name, kind, help, bare: Bare::None }
    }

    /// Lets this key take data of its kind that the input gives under no key.
    pub(crate) const fn bare(self) -> Self {
        Self { bare: Bare::All, ..self }
    }

    /// As [`Self::bare`], but only for `Group(...)` and its like, which no other key then takes.
    pub(crate) const fn bare_groups(self) -> Self {
        Self { bare: Bare::Groups, ..self }
    }

    pub(super) fn holds_polynomials(&self) -> bool {
        matches!(self.kind, Kind::Polynomial | Kind::Polynomials)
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
        self.bare != Bare::None
    }
}
