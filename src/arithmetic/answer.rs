//! The answer: a polycyclic sequence, its structure, and what it rests on.

use std::fmt;

use malachite::{Integer, Natural};

use super::{Compact, RingElement};
use crate::order::SimpleFactor;
use crate::rational::Matrix;
use crate::words;

/// The stabiliser G_L.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// What sort of group G is.
    pub kind: Kind,
    /// The size of the matrices.
    pub degree: usize,
    /// The dimension of G.
    pub dimension: usize,
    /// A polycyclic sequence, in the caller's coordinates; empty in a summary, and in a compact
    /// answer. For [`Kind::Units`] it is any finite set that generates.
    ///
    /// It starts with lifts of independent generators of the image in G's maximal torus, those of
    /// finite order first, and ends with a T-sequence for the unipotent elements.
    pub generators: Vec<Matrix>,
    /// For each member of the sequence, its order modulo the later ones; 0 means infinite. It is
    /// empty for [`Kind::Units`].
    pub relative_orders: Vec<u64>,
    /// How many relative orders are infinite.
    pub hirsch_length: usize,
    /// What the completeness of the generators rests on.
    pub proof: Proof,
    /// The image of G_L in a maximal torus, if G is solvable and not unipotent.
    pub torus: Option<TorusPart>,
    /// For each of the problem's `elements`, the e with element = g1^e1 g2^e2 …, if it is a member.
    pub exponents: Option<Vec<Option<Vec<Integer>>>>,
    /// A consistent polycyclic presentation, if asked for. Pairs that commute are left out.
    pub relations: Option<Vec<Relation>>,
    /// The generators as products of powers, if asked for.
    pub compact: Option<Compact>,
    /// For a group ring, the elements of H in the order of the rows, as images of 0, 1, …
    pub basis: Option<Vec<Vec<u32>>>,
    /// For a ring, each generator as an element of it; in a compact answer, each base.
    pub units: Option<Vec<RingElement>>,
    /// For [`Kind::Units`], the simple factors of the algebra modulo its radical.
    pub factors: Vec<SimpleFactor>,
    /// The order of G_L, if it is finite.
    pub order: Option<Natural>,
}

impl Answer {
    /// The structure without generators, from dim U and the image in the torus with its orders.
    pub(super) fn outline(
        degree: usize,
        unipotent: usize,
        top: Option<(TorusPart, &[u64], Proof)>,
    ) -> Self {
        let (kind, torus, orders, proof) = match top {
            None => (Kind::Unipotent, None, &[][..], Proof::Proved),
            Some((torus, orders, proof)) if unipotent == 0 => {
                (Kind::Torus, Some(torus), orders, proof)
            }
            Some((torus, orders, proof)) => (Kind::Solvable, Some(torus), orders, proof),
        };
        let relative_orders = [orders, &vec![0; unipotent]].concat();
        Self {
            kind,
            degree,
            dimension: unipotent + torus.as_ref().map_or(0, |torus| torus.dimension),
            generators: Vec::new(),
            hirsch_length: relative_orders.iter().filter(|&&order| order == 0).count(),
            order: (!relative_orders.contains(&0))
                .then(|| orders.iter().copied().map(Natural::from).product()),
            relative_orders,
            proof,
            torus,
            exponents: None,
            relations: None,
            compact: None,
            basis: None,
            units: None,
            factors: Vec::new(),
        }
    }
}

/// What sort of algebraic group G is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Every element is unipotent. The trivial group is counted here.
    Unipotent,
    /// G is commutative, and every element is semisimple.
    Torus,
    /// G is connected and solvable, with both a torus and a unipotent part.
    Solvable,
    /// G is the unit group of an algebra, and is not solvable.
    Units,
}

/// What it takes for the generators to give all of G_L. They lie in it unconditionally.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// Nothing.
    Proved,
    /// The generalised Riemann hypothesis, under which the unit groups were found.
    Grh,
}

/// The finitely generated abelian group onto which G_L maps in a maximal torus T of G.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TorusPart {
    /// The dimension of T.
    pub dimension: usize,
    /// The order of the torsion subgroup.
    pub torsion: Natural,
    /// The free rank.
    pub rank: usize,
    /// The covolume of the vectors (log|χ(g)|), over the distinct weights χ of T, in decimal.
    pub regulator: String,
    /// The regulator as number theory normalises it, in decimal. It is defined when the rank is
    /// that of all units of the algebra that T spans.
    pub classical_regulator: Option<String>,
    /// The index in the group of elements of T that are units of that algebra's maximal order.
    pub index: Natural,
    /// The number of decimal digits in the largest eigenvalue of a generator.
    pub digits: Natural,
}

/// A relation of a polycyclic presentation. It prints as `[g2,g1] = g3^2*g4^-1`, counting from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relation {
    /// The left side.
    pub left: LeftSide,
    /// The right side: generators, counted from 0 and increasing, with their nonzero exponents.
    pub word: Vec<(usize, Integer)>,
}

/// The left side of a [`Relation`]. Generators count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LeftSide {
    /// A generator, raised to its relative order.
    Power(usize, u64),
    /// a⁻¹b⁻¹ab, for a generator a and an earlier one b.
    Commutator(usize, usize),
    /// b⁻¹ab, for a generator a and an earlier one b.
    Conjugate(usize, usize),
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.left {
            LeftSide::Power(a, order) => write!(f, "g{}^{order} = ", a + 1)?,
            LeftSide::Commutator(a, b) => write!(f, "[g{},g{}] = ", a + 1, b + 1)?,
            LeftSide::Conjugate(a, b) => write!(f, "g{}^g{} = ", a + 1, b + 1)?,
        }
        words::word(self.word.iter().cloned()).fmt(f)
    }
}
