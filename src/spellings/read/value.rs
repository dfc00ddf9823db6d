//! The one tree that every spelling is read into.
//!
//! A value takes 16 bytes and knows its place in the text. Compound values are shared, so a name
//! costs nothing to repeat, and they know their [`Size`], so that a repeat can be charged for.

use std::rc::Rc;

use malachite::Rational;
use malachite::base::num::logic::traits::SignificantBits;
use rustc_hash::FxHashSet;

use super::fault::{Place, Reading, too_large};
use super::text::plain;
use crate::Variable;
use crate::pc::{FinitePresentation, PcPresentation, Word};

/// The most brackets that may be open at once. It bounds every recursion over text.
pub(super) const MAX_NESTING: u32 = 100;
/// The greatest depth of a tree: each pair of brackets may hold a sum, product, sign and power.
const MAX_DEPTH: u32 = 4 * (MAX_NESTING + 1);

#[derive(Clone, Debug)]
pub(super) enum Value {
    Null(Place),
    Bool(Place, bool),
    /// An integer that fits a word.
    Small(Place, i64),
    /// The same in a list that a scalar has multiplied, so that it is no element's number.
    Scaled(Place, i64),
    /// Any other rational number.
    Rational(Place, Rc<Rational>),
    Element(Place, Element),
    /// Q or Z, or with an order a finite field.
    Ring(Place, Option<u32>),
    Text(Place, Rc<String>),
    Formula(Place, Rc<Formula>),
    List(Place, Rc<List>),
    Record(Place, Rc<Record>),
    Words(Place, Rc<(Words, Size)>),
}

/// What the grammar of words reads.
#[derive(Debug)]
pub(super) enum Words {
    /// Elements of a free group.
    List(Vec<Word>),
    Group(FinitePresentation),
    Pc(PcPresentation),
}

/// An element of a finite field, by its number in the least field that holds it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub(super) order: u32,
    pub(super) number: u32,
}

#[derive(Clone, Debug)]
pub(super) struct List {
    pub(super) items: Vec<Value>,
    pub(super) shape: Shape,
    size: Size,
}

/// What the spelling of a list tells, beyond its items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Plain,
    /// A vector that gp's `~` has made a column.
    Column,
    /// Surely a matrix, with so many columns even if it has no rows.
    Matrix(Option<usize>),
    /// The rows of a display, which may be several square matrices, one on top of another.
    Stack,
    /// The stacks of a display that has several.
    Blocks,
    /// Matrices, or lists of them, that together make one list.
    Parts,
    /// The same, as the generators of a group.
    Group,
    /// A vector in round brackets, which may be a cycle.
    Tuple,
    /// Tuples side by side, which are the cycles of one permutation.
    Cycles,
}

#[derive(Debug)]
pub(super) struct Formula {
    pub(super) term: Term,
    pub(super) has_variable: bool,
    pub(super) size: Size,
}

#[derive(Debug)]
pub(super) enum Term {
    /// `x` or `x[i,j]`.
    Variable(Variable),
    /// Any other name, which may be the variable, or the generator of the field.
    Name(String),
    Sum(Vec<Value>),
    Product(Vec<Value>),
    Negative(Value),
    Power(Value, i64),
}

impl Term {
    pub(super) fn operands(&self) -> &[Value] {
        match self {
            Self::Variable(_) | Self::Name(_) => &[],
            Self::Sum(operands) | Self::Product(operands) => operands,
            Self::Negative(operand) | Self::Power(operand, _) => std::slice::from_ref(operand),
        }
    }

    pub(super) fn at(self, place: Place) -> Reading<Value> {
        let mut size = Size::over(place, self.operands())?;
        if let Self::Name(name) = &self {
            size.weight += name.len() as u64;
        }
        let has_variable = matches!(self, Self::Variable(_))
            || self.operands().iter().any(|inner| inner.is_polynomial() || inner.is_permutation());
        Ok(Value::Formula(place, Rc::new(Formula { term: self, has_variable, size })))
    }
}

#[derive(Debug)]
pub(super) struct Record {
    pub(super) members: Vec<Member>,
    size: Size,
}

/// A key with its value.
#[derive(Clone, Debug)]
pub(super) struct Member {
    pub(super) place: Place,
    /// As [`key_name`] spells it.
    pub(super) key: String,
    pub(super) value: Value,
}

/// How large a value would be if nothing in it were shared.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    /// About the number of its nodes and words.
    pub(super) weight: u64,
    depth: u32,
}

impl Size {
    pub(super) const LEAF: Self = Self { weight: 1, depth: 0 };

    fn above(children: impl IntoIterator<Item = Self>) -> Self {
        children.into_iter().fold(Self::LEAF, |size, child| Self {
            weight: size.weight.saturating_add(child.weight),
            depth: size.depth.max(child.depth + 1),
        })
    }

    fn of_words<'w>(words: impl IntoIterator<Item = &'w Word>) -> Self {
        Self::above(words.into_iter().map(|word| match word {
            Word::Generator(_) => Self::LEAF,
            Word::Product(words) | Word::Commutator(words) => Self::of_words(words),
            Word::Power(base, _) => Self::of_words([&**base]),
            Word::Conjugate(base, by) => Self::of_words([&**base, by]),
        }))
    }

    /// The size of a node over `children`, unless that is too deep.
    pub(super) fn over<'v>(
        place: Place,
        children: impl IntoIterator<Item = &'v Value>,
    ) -> Reading<Self> {
        let size = Self::above(children.into_iter().map(Value::size));
        if size.depth > MAX_DEPTH { too_deep(place) } else { Ok(size) }
    }
}

pub(super) fn too_deep<T>(place: Place) -> Reading<T> {
    too_large!(place, "the nesting is deeper than the limit of {MAX_NESTING}")
}

fn is_in_cycles(character: char) -> bool {
    character.is_ascii_digit() || "(), ".contains(character)
}

/// A key in lower case, with `_` for `-` and for a blank, and `centraliser` spelled so.
pub(super) fn key_name(written: &str) -> String {
    let plain = |letter: char| if matches!(letter, '-' | ' ') { '_' } else { letter };
    let name: String =
        written.trim().chars().map(|letter| plain(letter).to_ascii_lowercase()).collect();
    name.replace("lizer", "liser")
}

/// A reference to the place in a value, which is as mutable as the reference to the value.
macro_rules! place_in {
    ($value:expr) => {
        match $value {
            Value::Null(place)
            | Value::Bool(place, _)
            | Value::Small(place, _)
            | Value::Scaled(place, _)
            | Value::Rational(place, _)
            | Value::Element(place, _)
            | Value::Ring(place, _)
            | Value::Text(place, _)
            | Value::Formula(place, _)
            | Value::List(place, _)
            | Value::Words(place, _)
            | Value::Record(place, _) => place,
        }
    };
}

impl Value {
    pub(super) fn number(place: Place, value: Rational) -> Self {
        match i64::try_from(&value) {
            Ok(small) => Self::Small(place, small),
            Err(_) => Self::Rational(place, Rc::new(value)),
        }
    }

    /// A string, with plain minus signs and blanks for typeset ones.
    pub(super) fn text(place: Place, text: impl Into<String>) -> Self {
        Self::Text(place, Rc::new(plain(text.into())))
    }

    pub(super) fn list(place: Place, shape: Shape, items: Vec<Self>) -> Reading<Self> {
        let size = Size::over(place, &items)?;
        Ok(Self::List(place, Rc::new(List { items, shape, size })))
    }

    pub(super) fn record(place: Place, members: Vec<Member>) -> Reading<Self> {
        let size = Size::over(place, members.iter().map(|member| &member.value))?;
        Ok(Self::Record(place, Rc::new(Record { members, size })))
    }

    pub(super) fn words(place: Place, words: Words) -> Reading<Self> {
        let size = match &words {
            Words::List(words) => Size::of_words(words),
            Words::Group(group) => {
                let Size { weight, depth } = Size::of_words(&group.relators);
                Size {
                    weight: weight
                        + group.generators.iter().map(|name| name.len() as u64).sum::<u64>(),
                    depth,
                }
            }
            Words::Pc(pc) => Size {
                weight: pc.relations.iter().map(|(_, right)| 1 + right.len() as u64).sum(),
                depth: 0,
            },
        };
        if size.depth > MAX_DEPTH {
            too_deep(place)
        } else {
            Ok(Self::Words(place, Rc::new((words, size))))
        }
    }

    pub(super) fn as_words(&self) -> Option<&Words> {
        match self {
            Self::Words(_, words) => Some(&words.0),
            _ => None,
        }
    }

    pub(super) fn as_term(&self) -> Option<&Term> {
        match self {
            Self::Formula(_, formula) => Some(&formula.term),
            _ => None,
        }
    }

    pub(super) fn place(&self) -> Place {
        *place_in!(self)
    }

    /// The same value, as found at another place.
    pub(super) fn moved_to(mut self, to: Place) -> Self {
        *place_in!(&mut self) = to;
        self
    }

    #[inline]
    pub(super) fn size(&self) -> Size {
        let leaf = |words: u64| Size { weight: 1 + words, depth: 0 };
        match self {
            Self::Rational(_, value) => leaf(4 + value.significant_bits() / 64),
            Self::Text(_, text) => leaf(text.len() as u64),
            Self::Formula(_, formula) => formula.size,
            Self::List(_, list) => list.size,
            Self::Record(_, record) => record.size,
            Self::Words(_, words) => words.1,
            _ => Size::LEAF,
        }
    }

    pub(super) fn as_rational(&self) -> Option<Rational> {
        match self {
            Self::Small(_, value) | Self::Scaled(_, value) => Some((*value).into()),
            Self::Rational(_, value) => Some(Rational::clone(value)),
            _ => None,
        }
    }

    pub(super) fn as_list(&self) -> Option<&List> {
        match self {
            Self::List(_, list) => Some(list),
            _ => None,
        }
    }

    pub(super) fn has_shape(&self, shape: Shape) -> bool {
        self.as_list().is_some_and(|list| list.shape == shape)
    }

    /// The same list in another shape.
    pub(super) fn reshaped(mut self, shape: Shape) -> Self {
        if let Self::List(_, list) = &mut self {
            Rc::make_mut(list).shape = shape;
        }
        self
    }

    /// Whether this is written as cycles are: in round brackets, with no point twice.
    pub(super) fn is_permutation(&self) -> bool {
        let mut seen = FxHashSet::default();
        let is_new = |point: &Self| matches!(*point, Self::Small(_, at @ 0..) if seen.insert(at));
        self.has_shape(Shape::Cycles)
            || (self.has_shape(Shape::Tuple) && self.children().all(is_new))
    }

    /// Whether this is a permutation in cycles, or holds some and nothing else.
    pub(super) fn holds_cycles(&self) -> bool {
        match self {
            Self::Text(_, text) => text.starts_with('(') && text.chars().all(is_in_cycles),
            Self::List(_, list) if !self.is_permutation() => {
                !list.items.is_empty() && list.items.iter().all(Self::holds_cycles)
            }
            _ => self.is_permutation(),
        }
    }

    /// Whether this could be an entry of a matrix.
    pub(super) fn is_scalar(&self) -> bool {
        use Value::{Element, Formula, Rational, Scaled, Small, Text};
        matches!(self, Small(..) | Scaled(..) | Rational(..) | Element(..) | Text(..) | Formula(..))
    }

    /// Whether this is a formula in the variables of a polynomial.
    pub(super) fn is_polynomial(&self) -> bool {
        matches!(self, Self::Formula(_, formula) if formula.has_variable)
    }

    /// Whether this list starts with a scalar, or with a `null` where one is missing.
    pub(super) fn is_vector(&self) -> bool {
        let first = self.as_list().and_then(|list| list.items.first());
        first.is_some_and(|first| first.is_scalar() || matches!(first, Self::Null(_)))
    }

    /// What this is, for a message.
    pub(super) fn describe(&self) -> &'static str {
        match self {
            Self::Null(_) => "null",
            Self::Bool(..) => "a truth value",
            Self::Small(..) | Self::Scaled(..) | Self::Rational(..) => "a number",
            Self::Element(..) => "an element of a finite field",
            Self::Ring(..) => "a ring",
            Self::Text(..) => "a string",
            Self::Formula(..) if self.is_polynomial() => "a polynomial",
            Self::Formula(..) => "a name with no value",
            Self::List(..) => "a list",
            Self::Record(..) => "a record",
            Self::Words(..) => "a group, or words in one",
        }
    }

    /// The items of a list, or the values of a record.
    pub(super) fn children(&self) -> impl Iterator<Item = &Self> {
        let (items, members) = match self {
            Self::List(_, list) => (&list.items[..], &[][..]),
            Self::Record(_, record) => (&[][..], &record.members[..]),
            _ => Default::default(),
        };
        items.iter().chain(members.iter().map(|member| &member.value))
    }
}

impl Record {
    pub(super) fn get(&self, key: &str) -> Option<&Value> {
        self.members.iter().find(|member| member.key == key).map(|member| &member.value)
    }

    /// Whether this is a matrix, given by its size and entries.
    pub(super) fn is_sparse_matrix(&self) -> bool {
        self.get("entries").is_some()
    }
}
