//! Minimal generators of the ideal I_mn of the conditions for being a tensor product.
//!
//! Write a product of degrees m and n as x^mn - c1 x^(mn-1) + c2 x^(mn-2) - ..., and give ci the
//! weight i. The relations among the ci form a prime ideal that is homogeneous for these weights
//! (Schwingel, Appendix C, §2). Its part of weight w is the kernel of evaluation at enough points
//! of its variety. The kernels are taken modulo primes, lifted to Q, and then proved.
//!
//! For the r monomials of the top weight, each prime costs r^3/3 multiplications and 4r^2 bytes.

mod elimination;
mod floats;
mod modular;
mod partitions;
mod points;
mod proof;

use malachite::{Integer, Rational};

use self::floats::PRIME_BOUND;
use self::modular::{Profile, Terms};
use self::points::Points;
use super::newton::{Ring, Symbolic};
use crate::error::{internal, invalid, limit};
use crate::integers::{Residues, primes_below};
use crate::{Context, Error, Field, Monomial, Polynomial, Result, Variable, singular};

/// With this many more points than the rank, a false relation has a chance of about p^-4.
const SPARE_POINTS: usize = 4;
/// No memory holds the monomials of this weight, even in six variables.
const HOPELESS_WEIGHT: usize = 1000;
/// Past this weight, Singular finds where I_32 ends sooner than the linear algebra gets there.
/// It takes 0.9 s, against 0.2 s to weight 34, 1 s to weight 40 and 2.4 s to weight 44.
const ELIMINATION_PAYS: usize = 40;

/// Two degrees, and how far to look.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The degrees m and n of the factors.
    pub degrees: [usize; 2],
    /// The highest weight wanted. It may be `None` only for 1 by n, 2 by 2 and 3 by 2.
    pub max_weight: Option<usize>,
}

impl Problem {
    /// The generators of I_mn of weight at most `max_weight`, or all of them.
    pub fn new(degrees: [usize; 2], max_weight: Option<usize>) -> Self {
        Self { degrees, max_weight }
    }
}

/// One of a set of minimal generators.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// The weight of each of its terms.
    pub weight: usize,
    /// A polynomial in c1, c2, ... with coprime integer coefficients.
    pub polynomial: Polynomial,
}

/// The generators of I_mn up to some weight.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// In order of weight. It is proved that they generate the ideal up to the weight that was
    /// asked for, and that none can be left out.
    pub generators: Vec<Generator>,
    /// Whether it is proved that there are none of higher weight.
    pub complete: bool,
}

/// Finds minimal generators of I_mn over Q. To find all of those for 3 by 2 it runs Singular.
///
/// ```
/// use stabgen::{Context, tensor::ideal};
///
/// let answer = ideal::solve(&ideal::Problem::new([2, 2], None), &Context::default())?;
/// assert_eq!(answer.generators[0].polynomial.to_string(), "c1^2*c4 - c3^2");
/// assert!(answer.complete && answer.generators.len() == 1);
/// # Ok::<(), stabgen::Error>(())
/// ```
pub fn solve(problem: &Problem, context: &Context) -> Result<Answer> {
    super::check_degrees(problem.degrees)?;
    let [m, n] = problem.degrees;
    let degrees = [m.max(n), m.min(n)];
    let partial =
        |weight| Ok(Answer { generators: up_to(degrees, weight, context)?, complete: false });
    match (degrees, problem.max_weight) {
        // Every polynomial is its product with x - 1.
        ([_, 1], _) => Ok(Answer { generators: Vec::new(), complete: true }),
        ([2, 2], bound) => hypersurface(degrees, bound.unwrap_or(usize::MAX), context),
        ([3, 2], None) => bounded_by_elimination(degrees, usize::MAX, context),
        ([3, 2], Some(bound)) if bound > ELIMINATION_PAYS => {
            match bounded_by_elimination(degrees, bound, context) {
                Err(Error::MissingProgram(_)) => partial(bound),
                answer => answer,
            }
        }
        (_, Some(bound)) => partial(bound),
        (_, None) => Err(invalid!(
            "max_weight: no bound on the generators is known for degrees {m} by {n}; give \
             `Problem::max_weight`, such as 30"
        )),
    }
}

/// A prime ideal of height 1 is principal, so its first generator is its last.
fn hypersurface(degrees: [usize; 2], bound: usize, context: &Context) -> Result<Answer> {
    for weight in 1..=bound {
        let generators = up_to(degrees, weight, context)?;
        if !generators.is_empty() {
            return Ok(Answer { generators, complete: true });
        }
    }
    Ok(Answer { generators: Vec::new(), complete: false })
}

/// Learns the weights of all the generators from Singular, which is also a check on ours.
fn bounded_by_elimination(degrees: [usize; 2], bound: usize, context: &Context) -> Result<Answer> {
    // The unknown coefficients of the factors are the entries of the rows of a matrix.
    let [f, g] = [0, 1].map(|row| -> Vec<Polynomial> {
        let unknowns = (1..=degrees[row]).map(|i| Variable::Entry(row as u16, i as u16).into());
        [Symbolic.integer(1)].into_iter().chain(unknowns).collect()
    });
    let product = Symbolic.tensor_series([&f, &g], degrees[0] * degrees[1], context)?;
    let weight = |variable| if let Variable::Entry(_, i) = variable { i.into() } else { 1 };
    let purpose = "prove that the list is complete (giving `Problem::max_weight` avoids this)";
    let doubled = singular::relation_weights(&product[1..], weight, purpose, context)?;

    let last = doubled.last().map_or(0, |weight| weight / 2);
    let generators = up_to(degrees, last.min(bound), context)?;
    let expected = doubled.iter().map(|weight| weight / 2).filter(|&weight| weight <= bound);
    if !generators.iter().map(|generator| generator.weight).eq(expected) {
        return Err(internal!("elimination and linear algebra find different weights"));
    }
    Ok(Answer { generators, complete: last <= bound })
}

/// Proved minimal generators of weight at most `max_weight`.
fn up_to(degrees: [usize; 2], max_weight: usize, context: &Context) -> Result<Vec<Generator>> {
    // No coefficient of an index above the weight takes part.
    let degrees = degrees.map(|m| m.min(max_weight.max(1)));
    let count = monomial_count(degrees, max_weight, context)? + SPARE_POINTS;
    let (mut random, mut primes) = (context.random(), primes_below(PRIME_BOUND).peekable());
    while primes.peek().is_some() {
        let points = Points::random(degrees, max_weight, count, &mut random, context)?;
        if let Some(generators) = attempt(degrees, max_weight, &points, &mut primes, context)? {
            return Ok(generators.iter().map(homogenised).collect());
        }
    }
    Err(internal!("no primes are left for the ideal"))
}

/// The number of monomials of the top weight, if their matrix fits in memory.
fn monomial_count([m, n]: [usize; 2], weight: usize, context: &Context) -> Result<usize> {
    let counts = partitions::counts_up_to(weight.min(HOPELESS_WEIGHT), m.saturating_mul(n));
    let memory = context.limits().memory;
    let fitting = counts.partition_point(|&count| count <= (memory / 4).isqrt());
    if weight >= fitting {
        return Err(limit!(
            "max_weight: the limit of {} MB of memory reaches weight {} for these degrees, and \
             not {weight}",
            memory >> 20,
            fitting.saturating_sub(1)
        ));
    }
    Ok(counts[weight] as usize)
}

/// Lifts the generators from as many primes as they need, unless one of those is unlucky.
fn attempt(
    degrees: [usize; 2],
    mut max_weight: usize,
    points: &Points,
    primes: &mut impl Iterator<Item = u32>,
    context: &Context,
) -> Result<Option<Vec<Terms<Integer>>>> {
    let (variables, mut count) = (degrees[0] * degrees[1], points.len());
    let mut lifted: Option<(Profile, Vec<Residues>)> = None;
    for prime in primes {
        let field = Field::new(prime.into())?;
        let image = modular::generators(field, (points, count), variables, max_weight, context)?;
        let Some(mut image) = image else { break };

        // The first prime shows that nothing lies past the last generator, so the rest stop there.
        max_weight = image.profile.leading.last().map_or(0, |last| partitions::weight(&last.0));
        image.profile.standard.retain(|monomial| partitions::weight(monomial) <= max_weight);
        count = image.profile.standard.len() + SPARE_POINTS;

        let (profile, residues) = lifted.get_or_insert_with(|| {
            let unknown = image.generators.iter().map(|values| Residues::new(values.len()));
            (image.profile.clone(), unknown.collect())
        });
        if *profile != image.profile {
            break;
        }
        residues.iter_mut().zip(image.generators).for_each(|(r, values)| r.push(prime, values));

        let guess = |(i, r): (usize, &Residues)| Some(profile.terms(i, &r.guess_multiple()?));
        let guesses: Option<Vec<_>> = residues.iter().enumerate().rev().map(guess).collect();
        let Some(mut generators) = guesses else { continue };
        generators.reverse();
        if proof::are_relations(&generators, degrees, context)? {
            let minimal = proof::are_minimal(&generators, profile, variables, context)?;
            return Ok(minimal.then_some(generators));
        }
    }
    Ok(None)
}

/// Puts back the powers of c1, and makes the first term positive.
fn homogenised(terms: &Terms<Integer>) -> Generator {
    let weight = partitions::weight(&terms[0].0);
    let polynomial = Polynomial::from_terms(terms.iter().map(|(parts, c)| {
        let c1 = (Variable::Coefficient(1), (weight - partitions::weight(parts)) as u32);
        let rest = parts.iter().map(|&i| (Variable::Coefficient(i), 1));
        (Monomial::new(rest.chain([c1])), Rational::from(c))
    }));
    let is_negative = polynomial.terms()[0].1 < 0;
    Generator { weight, polynomial: if is_negative { -polynomial } else { polynomial } }
}
