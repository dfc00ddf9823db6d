//! The typed parts of an answer, from which every format for programs is written.

use std::borrow::Cow;

use malachite::{Integer, Natural, Rational};

use super::grid::Grid;
use crate::finite::{self, Field};
use crate::{Polynomial, RationalMatrix};

/// Keys with their items, in the order in which they are written.
#[derive(Debug, Default)]
pub(crate) struct Record<'a>(pub(super) Vec<(&'static str, Item<'a>)>);

/// One part of an answer. Most are made by `into()`: from numbers, strings, matrices, records,
/// and from options and vectors of these.
#[derive(Debug)]
pub(crate) enum Item<'a> {
    Null,
    Bool(bool),
    Number(Rational),
    /// The order of a group, which JSON always writes as a string.
    Order(Cow<'a, Natural>),
    Text(Cow<'a, str>),
    /// A polynomial over Q, or over a finite field with elements' numbers for coefficients.
    Polynomial(Cow<'a, Polynomial>, Option<Field>),
    /// The first row of a matrix.
    Vector(Grid<'a>),
    Matrix(Grid<'a>),
    List(Vec<Item<'a>>),
    Record(Record<'a>),
    /// Generators of a matrix group. A script also gets the group itself, under the key `group`.
    Group(MatrixGroup<'a>),
    Pc(PcGroup),
    /// Generators of a group of automorphisms of the same record's [`Item::Pc`]. A script also
    /// gets that group, under the key `group`.
    Automorphisms(Automorphisms<'a>),
}

#[derive(Debug)]
pub(crate) struct MatrixGroup<'a> {
    pub(super) generators: Vec<Grid<'a>>,
    pub(super) degree: usize,
    /// `None` for Q.
    pub(super) field: Option<Field>,
    /// `None` if the group is infinite.
    pub(super) order: Option<Cow<'a, Natural>>,
}

/// A consistent pc presentation of a p-group. Relations that are left out are trivial.
#[derive(Debug)]
pub(crate) struct PcGroup {
    pub(crate) prime: u64,
    pub(crate) length: usize,
    pub(crate) relations: Vec<PcRelation>,
}

/// A relation whose right side is a normal word of `(generator, exponent)`, counted from 0.
#[derive(Debug)]
pub(crate) enum PcRelation {
    /// g_i^p, for `Power(i, word)`.
    Power(usize, Vec<(usize, u64)>),
    /// [g_j, g_i] with j > i, for `Commutator(j, i, word)`.
    Commutator(usize, usize, Vec<(usize, u64)>),
}

#[derive(Debug)]
pub(crate) struct Automorphisms<'a> {
    length: usize,
    exponents: Vec<u32>,
    pub(super) order: &'a Natural,
}

impl<'a> Record<'a> {
    pub(crate) fn new() -> Self {
        Self(Vec::with_capacity(8))
    }

    pub(crate) fn with(mut self, key: &'static str, item: impl Into<Item<'a>>) -> Self {
        self.0.push((key, item.into()));
        self
    }

    /// Adds the key only if there is an item, where [`Self::with`] would add a null.
    pub(crate) fn with_some(self, key: &'static str, item: Option<impl Into<Item<'a>>>) -> Self {
        item.into_iter().fold(self, |record, item| record.with(key, item))
    }
}

impl<'a> Item<'a> {
    pub(crate) fn order(order: &'a Natural) -> Self {
        Self::Order(Cow::Borrowed(order))
    }

    pub(crate) fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub(crate) fn polynomial(polynomial: &'a Polynomial, field: Option<Field>) -> Self {
        Self::Polynomial(Cow::Borrowed(polynomial), field)
    }

    /// The vector that is the one row of `matrix`.
    pub(crate) fn vector(matrix: impl Into<Grid<'a>>) -> Self {
        Self::Vector(matrix.into())
    }

    /// A subgroup of GL(`degree`, Q), whose `order` is `None` if it is infinite.
    pub(crate) fn rational_group(
        degree: usize,
        generators: impl IntoIterator<Item = &'a RationalMatrix>,
        order: Option<Natural>,
    ) -> Self {
        let generators = generators.into_iter().map(Grid::from).collect();
        Self::Group(MatrixGroup { generators, degree, field: None, order: order.map(Cow::Owned) })
    }

    /// A subgroup of GL(`degree`, `field`).
    pub(crate) fn finite_group(
        field: Field,
        degree: usize,
        generators: impl IntoIterator<Item = &'a finite::Matrix>,
        order: &'a Natural,
    ) -> Self {
        let generators = generators.into_iter().map(Grid::from).collect();
        let order = Some(Cow::Borrowed(order));
        Self::Group(MatrixGroup { generators, degree, field: Some(field), order })
    }

    /// A group of automorphisms of a pc group with `length` generators. `exponents` holds, for each
    /// automorphism in turn, the exponent vector of the image of each pc generator.
    pub(crate) fn automorphisms(length: usize, exponents: Vec<u32>, order: &'a Natural) -> Self {
        Self::Automorphisms(Automorphisms { length, exponents, order })
    }
}

/// The exponent vectors, one after another, of the images under one automorphism.
pub(super) struct Images<'a> {
    pub(super) length: usize,
    pub(super) exponents: &'a [u32],
}

impl Automorphisms<'_> {
    pub(super) fn images(&self) -> Vec<Images<'_>> {
        let each = self.exponents.chunks((self.length * self.length).max(1));
        each.map(|exponents| Images { length: self.length, exponents }).collect()
    }
}

impl PcGroup {
    /// The presentation as JSON has it: a record whose relations are strings.
    pub(super) fn to_record(&self) -> Record<'static> {
        let relations = self.relations.iter().map(|relation| match relation {
            PcRelation::Power(i, word) => format!("g{}^{} = {}", i + 1, self.prime, plain(word)),
            PcRelation::Commutator(j, i, word) => {
                format!("[g{},g{}] = {}", j + 1, i + 1, plain(word))
            }
        });
        Record::new()
            .with("prime", self.prime)
            .with("length", self.length)
            .with("relations", Item::list(relations))
    }
}

fn plain(word: &[(usize, u64)]) -> String {
    spell_word(word, "1", |i| format!("g{i}"))
}

/// A word such as `g3^2*g4`, where `name` spells a generator from its number, counted from 1.
pub(super) fn spell_word(
    word: &[(usize, u64)],
    identity: &str,
    name: impl Fn(usize) -> String,
) -> String {
    let syllable = |&(i, exponent): &(usize, u64)| match exponent {
        1 => name(i + 1),
        _ => format!("{}^{exponent}", name(i + 1)),
    };
    if word.is_empty() {
        return identity.to_owned();
    }
    word.iter().map(syllable).collect::<Vec<_>>().join("*")
}

macro_rules! items_from {
    ($($source:ty => $convert:expr,)*) => {$(
        impl<'a> From<$source> for Item<'a> {
            fn from(value: $source) -> Self {
                $convert(value)
            }
        }
    )*};
}

fn number<'a>(value: impl Into<Rational>) -> Item<'a> {
    Item::Number(value.into())
}

items_from! {
    bool => Item::Bool,
    u32 => number,
    u64 => number,
    usize => number,
    i64 => number,
    Natural => number,
    Integer => number,
    Rational => number,
    &'a Natural => number,
    &'a Integer => number,
    &'a Rational => |value: &Rational| number(value.clone()),
    &'a u32 => |value: &u32| number(*value),
    &'a u64 => |value: &u64| number(*value),
    &'a usize => |value: &usize| number(*value),
    &'a str => |text| Item::Text(Cow::Borrowed(text)),
    &'a String => |text: &'a String| Item::Text(Cow::Borrowed(text)),
    String => |text| Item::Text(Cow::Owned(text)),
    RationalMatrix => |matrix| Item::Matrix(Grid::from(matrix)),
    &'a RationalMatrix => |matrix| Item::Matrix(Grid::from(matrix)),
    finite::Matrix => |matrix| Item::Matrix(Grid::from(matrix)),
    &'a finite::Matrix => |matrix| Item::Matrix(Grid::from(matrix)),
    Record<'a> => Item::Record,
    PcGroup => Item::Pc,
}

impl<'a, T: Into<Item<'a>>> From<Option<T>> for Item<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<'a, T: Into<Item<'a>>> From<Vec<T>> for Item<'a> {
    fn from(values: Vec<T>) -> Self {
        Self::list(values)
    }
}
