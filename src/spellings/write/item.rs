//! The typed parts of an answer, from which every format for programs is written.

use std::borrow::Cow;

use malachite::{Integer, Natural, Rational};

use super::Out;
use super::grid::Grid;
use crate::finite::{self, Field};
use crate::pc::{Listed, PcPresentation};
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
    /// The images of 0, 1, and so on, which are written from 1.
    Permutation(&'a [u32]),
    List(Vec<Item<'a>>),
    Stream(&'a dyn Stream),
    Record(Record<'a>),
    /// Generators of a matrix group. A script also gets the group itself, under the key `group`.
    Group(MatrixGroup<'a>),
    /// A consistent presentation with only powers and commutators, which equal normal words.
    Pc(&'a dyn Listed),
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

/// A list of records with pc groups in them, which may be too long to hold.
pub(crate) trait Stream: std::fmt::Debug {
    fn len(&self) -> usize;

    /// Passes each item to `write`, with its number from 0.
    fn each(&self, out: &mut Out<'_>, write: &mut dyn FnMut(&mut Out<'_>, usize, &Item<'_>));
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

    /// The key of the pc group on which the record's automorphisms act, if it has any, and that group.
    pub(super) fn acted_on(&self) -> Option<(&'static str, &'a dyn Listed)> {
        self.0.iter().find(|(_, item)| matches!(item, Item::Automorphisms(_)))?;
        self.0
            .iter()
            .find_map(|(key, item)| if let Item::Pc(pc) = item { Some((*key, *pc)) } else { None })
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

    /// Exponent vectors.
    pub(crate) fn vectors(vectors: &'a [Vec<u32>]) -> Self {
        Self::list(vectors.iter().map(Self::list))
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

/// A presentation as JSON has it: a record whose relations are strings.
pub(super) fn pc_record(pc: &dyn Listed) -> Record<'static> {
    let relations = Item::list(pc.texts().map(|relation| relation.to_string()));
    Record::new().with("prime", pc.prime()).with("length", pc.length()).with("relations", relations)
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
    &'a PcPresentation => |pc: &'a PcPresentation| Item::Pc(pc),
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
