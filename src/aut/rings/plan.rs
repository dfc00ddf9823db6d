//! The first branch of the search: facts are derived or chosen until the isometries are automorphisms.

use super::choice::{Best, Bias, Choice, POINTS_PER_NODE};
use super::fact::{Fact, Rule};
use super::frame::{Blocks, Frame, V, dual};
use super::isometries::Isometries;
use super::ring::Ring;
use crate::context::Random;
use crate::error::limit;
use crate::finite::{Matrix, Sifter};
use crate::{Context, Result};

/// The derivations are found before more points than this are listed, or before a point is chosen
/// that costs more nodes than the second number. Either takes about as long as they do in rank 20.
const CHEAP: (usize, usize) = (2000, 200);

/// A level of a plan takes about as long as so many nodes, in frames of dimension 60 to 120.
const NODES_PER_LEVEL: usize = 6;

/// The bytes that the search holds for a point: two colours, a mark, and a place in an orbit.
const POINT_BYTES: u64 = 64;

/// The most points that are listed. So many take minutes to colour.
pub(super) const MOST_POINTS: usize = 1 << 25;

/// A further test on matrices. Those that pass it form a group.
pub(super) type Test<'a> = dyn Fn(&Matrix) -> bool + 'a;

pub(super) enum Move {
    Derive(Vec<Rule>),
    Choose(Choice),
}

/// One step, with the algebra and the number of facts before it.
pub(super) struct Level<'a> {
    pub(super) ring: Ring<'a>,
    pub(super) known: usize,
    pub(super) step: Move,
}

pub(super) struct Plan<'a> {
    pub(super) levels: Vec<Level<'a>>,
    /// All the facts, their algebra, and their stabiliser.
    pub(super) system: Vec<Fact>,
    pub(super) ring: Ring<'a>,
    pub(super) isometries: Isometries,
}

/// The action on all the spaces of a matrix that passes `test` and takes one system to another.
pub(super) fn accepted(
    frame: &Frame,
    matrix: &Matrix,
    (from, to): (&[Fact], &[Fact]),
    test: &Test<'_>,
) -> Option<Blocks> {
    frame
        .extend(matrix)
        .filter(|blocks| from.iter().zip(to).all(|(a, b)| a.is_taken_to(b, blocks)) && test(matrix))
}

/// The fixed quadratic forms whose polar forms are facts.
struct Quadratic {
    vectors: Vec<Matrix>,
    span: Sifter,
}

impl Quadratic {
    fn new(frame: &Frame) -> Self {
        let dimension = frame.quadratic_forms().map_or(0, |(_, basis)| basis.len());
        Self { vectors: Vec::new(), span: Sifter::new(frame.field, dimension) }
    }

    /// Takes in the forms that have become fixed, and gives the rules for their polar forms.
    fn update(&mut self, ring: &Ring<'_>) -> Vec<(Rule, Fact)> {
        let Some((space, _)) = ring.frame.quadratic_forms() else { return Vec::new() };
        let is_polar =
            |n: &usize| (ring.frame.pencils[*n].source, ring.frame.pencils[*n].from) == (space, V);
        let pencil =
            (0..ring.frame.pencils.len()).find(is_polar).expect("each part has its pencils");
        let new = ring.fixed_vectors(space).filter(|vector| self.span.insert(vector.clone()));
        let rules = new.map(|vector| {
            self.vectors.push(vector.clone());
            let rule = Rule::Contract { pencil, vector };
            let fact = rule.apply(ring.frame, &ring.frame.identity());
            (rule, fact)
        });
        rules.collect()
    }
}

impl<'a> Plan<'a> {
    /// The plan, or none if `patience` runs out, or if it would be costly and the `families` are yet
    /// to be found.
    pub(super) fn new(
        frame: &'a Frame,
        mut system: Vec<Fact>,
        (families, bias): (Option<&[Vec<Fact>]>, Bias),
        test: &Test<'_>,
        patience: &mut usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Self>> {
        let (mut levels, mut quadratic, identity) =
            (Vec::new(), Quadratic::new(frame), frame.identity());
        loop {
            context.report("fact", system.len(), None)?;
            *patience = patience.saturating_sub(NODES_PER_LEVEL);
            if *patience == 0 {
                return Ok(None);
            }
            let parent = levels.last().map(|level: &Level<'_>| (&level.ring, level.known));
            let (ring, known) = (Ring::new(frame, &system, parent, random, context)?, system.len());
            let mut rules = quadratic.update(&ring);
            if rules.is_empty() {
                rules = ring.contractions();
            }
            // A new form on V will shrink the isometries.
            if rules.iter().all(|(_, fact)| ![V, dual(V)].contains(&fact.first)) {
                let accept = |matrix: &Matrix| accepted(frame, matrix, (&system, &system), test);
                if let Some(isometries) =
                    Isometries::new(&ring, &quadratic.vectors, accept, random, context)?
                {
                    return Ok(Some(Self { levels, system, ring, isometries }));
                }
            }
            if rules.is_empty() {
                rules = ring.products();
            }
            if rules.is_empty() {
                rules = ring.relations();
            }
            let (rules, mut facts): (Vec<_>, Vec<_>) = rules.into_iter().unzip();
            let step = if rules.is_empty() {
                let Some(choice) =
                    choose((&ring, &system), (families, bias), *patience, random, context)?
                else {
                    return Ok(None);
                };
                facts.push(match &choice {
                    Choice::Member(member) => member.set.fact(member.base, &identity),
                    Choice::Multiple(multiple) => multiple.fact(&multiple.vector, &identity),
                });
                Move::Choose(choice)
            } else {
                Move::Derive(rules)
            };
            system.append(&mut facts);
            levels.push(Level { ring, known, step });
        }
    }
}

fn choose(
    (ring, system): (&Ring<'_>, &[Fact]),
    (families, bias): (Option<&[Vec<Fact>]>, Bias),
    patience: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Choice>> {
    let mut best = Best::new(bias);
    best.try_multiples(ring, random, context)?;
    let Some(families) = families else {
        best.try_points(ring, CHEAP.0, context)?;
        let is_cheap = |(cost, choice): &(usize, Choice)| {
            *cost <= CHEAP.1 || matches!(choice, Choice::Multiple(_))
        };
        return Ok(best.found.filter(is_cheap).map(|(_, choice)| choice));
    };
    best.try_families((ring, system), families, context)?;
    let most = MOST_POINTS.min((context.limits().memory / POINT_BYTES) as usize);
    best.try_points(ring, most.min(patience.saturating_mul(POINTS_PER_NODE)), context)?;
    let refusal = || {
        let moved = ring.locals.iter().map(|l| l.whole.dimension() - l.radical.dimension());
        let (p, least) = (ring.frame.field.order(), moved.filter(|&n| n > 1).min().unwrap_or(2));
        let advice = if most < MOST_POINTS { "; raise `Limits::memory`" } else { "" };
        limit!(
            "the search needs the points of GF({p})^{least}, past the limit of {most} points{advice}"
        )
    };
    best.found.map(|(_, choice)| Some(choice)).ok_or_else(refusal)
}
