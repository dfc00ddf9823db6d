//! What a command is: a name, its help, its keys, and a function from the keys to a report.

use super::commands::COMMANDS;
use super::{Keys, Report, nearest};
use crate::error::invalid;
use crate::{Context, Result};

/// One kind of problem that can be given as text, such as `arithmetic` or `tensor factor`.
#[derive(Debug)]
pub struct Command {
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    pub(crate) about: &'static str,
    pub(crate) help: &'static str,
    pub(crate) keys: &'static [Key],
    pub(crate) solve: fn(&Keys<'_>, &Context) -> Result<Box<dyn Report>>,
}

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

impl Command {
    /// Every command.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        COMMANDS.iter().copied().flatten()
    }

    /// The command with this name or alias.
    pub fn named(name: &str) -> Result<&'static Self> {
        let found = Self::all().find(|known| known.name == name || known.aliases.contains(&name));
        found.ok_or_else(|| {
            let nearest = nearest(name, Self::all().map(Self::name)).unwrap_or_default();
            invalid!("there is no command `{name}`; the nearest is `{nearest}`")
        })
    }

    /// Its name, of one word or two.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its other names.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// What it does, in one line.
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// Further help, with examples.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// The keys of its problems.
    pub fn keys(&self) -> &'static [Key] {
        self.keys
    }
}

impl Key {
    /// The finite field. Its value is read by [`Keys::field`].
    pub(crate) const FIELD: Self =
        Self::new("field", Kind::Field, "The finite field: its size q, or GF(q)");

    /// The side on which matrices act. Its value is read by [`Keys::action`].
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
