//! The words in which values travel to and from C.
//!
//! A value is a tag and a size, followed by that many limbs (lowest first) or that many values.
//! A handle carries its address in place of a size. The C side fixes the shape of each reply, so
//! the accessors treat any other as a fault in the binding, and panic.

use malachite::base::num::conversion::traits::ExactFrom;
use malachite::{Integer, Natural};

use crate::rational::Matrix;

const LIST: u64 = 0;
const NATURAL: u64 = 1;
const NEGATIVE: u64 = 2;
const HANDLE: u64 = 3;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Integer(Integer),
    List(Vec<Value>),
    Handle(u64),
}

impl Value {
    pub(super) fn encode(&self) -> Vec<u64> {
        let mut words = Vec::new();
        self.append_to(&mut words);
        words
    }

    fn append_to(&self, words: &mut Vec<u64>) {
        match self {
            Self::Integer(x) => {
                let size = x.unsigned_abs_ref();
                words.extend([if *x < 0 { NEGATIVE } else { NATURAL }, size.limb_count()]);
                words.extend(size.limbs());
            }
            Self::List(items) => {
                words.extend([LIST, items.len() as u64]);
                items.iter().for_each(|item| item.append_to(words));
            }
            Self::Handle(address) => words.extend([HANDLE, *address]),
        }
    }

    /// Takes one value off the front of `words`.
    pub(super) fn decode(words: &mut &[u64]) -> Self {
        let (tag, size) = (words[0], words[1]);
        *words = &words[2..];
        match tag {
            HANDLE => Self::Handle(size),
            LIST => Self::List((0..size).map(|_| Self::decode(words)).collect()),
            _ => {
                let (limbs, rest) = words.split_at(size as usize);
                *words = rest;
                Integer::from_sign_and_abs(tag == NATURAL, Natural::from_limbs_asc(limbs)).into()
            }
        }
    }

    pub(super) fn integer(self) -> Integer {
        match self {
            Self::Integer(x) => x,
            _ => unreachable!("PARI gave no integer"),
        }
    }

    pub(super) fn natural(self) -> Natural {
        Natural::exact_from(self.integer())
    }

    pub(super) fn count(self) -> usize {
        usize::exact_from(&self.integer())
    }

    pub(super) fn list<T>(self, item: impl FnMut(Self) -> T) -> Vec<T> {
        match self {
            Self::List(items) => items.into_iter().map(item).collect(),
            _ => unreachable!("PARI gave no list"),
        }
    }

    pub(super) fn tuple<const N: usize>(self) -> [Self; N] {
        self.list(|item| item).try_into().expect("PARI gave a list of the agreed length")
    }

    pub(super) fn integers(self) -> Vec<Integer> {
        self.list(Self::integer)
    }

    pub(super) fn matrix(self, columns: usize) -> Matrix {
        Matrix::from_integers(columns, self.list(Self::integers))
    }

    /// A vector, as a matrix of one row.
    pub(super) fn row(self) -> Matrix {
        let entries = self.integers();
        Matrix::from_integers(entries.len(), [entries])
    }

    /// The numerators of a matrix of one row.
    pub(super) fn from_row(row: &Matrix) -> Self {
        row.to_integers()[0][..].into()
    }
}

impl From<Integer> for Value {
    fn from(x: Integer) -> Self {
        Self::Integer(x)
    }
}

impl From<&Natural> for Value {
    fn from(x: &Natural) -> Self {
        Self::Integer(x.into())
    }
}

impl From<&[Integer]> for Value {
    fn from(list: &[Integer]) -> Self {
        Self::List(list.iter().cloned().map(Self::Integer).collect())
    }
}

/// The rows of numerators.
impl From<&Matrix> for Value {
    fn from(matrix: &Matrix) -> Self {
        let row = |row: Vec<Integer>| Self::List(row.into_iter().map(Self::Integer).collect());
        Self::List(matrix.to_integers().into_iter().map(row).collect())
    }
}
