//! The p-quotient algorithm: the largest p-quotient of a finitely presented group, class by class.
//!
//! The quotient of class c + 1 is the p-cover of the quotient of class c, modulo the values that
//! the group's relators take in it. A generator that is not needed in the Frattini quotient has a
//! tail of its own on its image.

use malachite::{Integer, Natural};

use super::collector::Group;
use super::cover::Cover;
use super::element::Element;
use super::exponent::Law;
use super::linear::{Prime, Vector, is_unit};
use super::presentation::check_length;
use super::weighted::Weighted;
use crate::error::{internal, invalid, limit};
use crate::{Context, RationalMatrix, Result};

/// Where no class is given, a quotient that still grows at this class is refused.
const OPEN_CLASS: usize = 100;

/// Where no class is given, a quotient that grows past this many pc generators is refused.
const OPEN_LENGTH: usize = 200;

/// A word in the generators of a free group, which count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Word {
    /// A generator.
    Generator(usize),
    /// A product. The empty one is the identity.
    Product(Vec<Word>),
    /// An integer power.
    Power(Box<Word>, Integer),
    /// The conjugate v⁻¹uv of u by v.
    Conjugate(Box<Word>, Box<Word>),
    /// The left-normed commutator [[u, v], ...], where [u, v] = u⁻¹v⁻¹uv.
    Commutator(Vec<Word>),
}

/// A finite presentation of a group. Text such as `<a, b | a^4, [a,b,b]>` parses into one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FinitePresentation {
    /// The names of the generators.
    pub generators: Vec<String>,
    /// The words that equal the identity.
    pub relators: Vec<Word>,
}

impl FinitePresentation {
    /// The group with these generators and relators.
    pub fn new(generators: Vec<String>, relators: Vec<Word>) -> Self {
        Self { generators, relators }
    }
}

impl Word {
    fn evaluate(&self, group: &Group, images: &[Element], context: &Context) -> Result<Element> {
        let value = |word: &Self| word.evaluate(group, images, context);
        context.check()?;
        Ok(match self {
            Self::Generator(i) => images.get(*i).cloned().ok_or_else(|| {
                invalid!("presentation: there is no generator {i} among {}", images.len())
            })?,
            Self::Product(factors) => {
                let mut product = group.product();
                for factor in factors {
                    product.times(&value(factor)?);
                }
                product.finish()
            }
            Self::Power(base, exponent) => group.integer_power(&value(base)?, exponent),
            Self::Conjugate(u, v) => {
                let v = value(v)?;
                group.divide(&v, &group.multiply(&value(u)?, &v))
            }
            Self::Commutator(entries) => {
                let mut values = entries.iter().map(value);
                let first = values.next().unwrap_or_else(|| Ok(Vector::zero(group.len())))?;
                values.try_fold(first, |u, v| v.map(|v| group.commutator(&u, &v)))?
            }
        })
    }

    /// Adds `times` the exponent sum of each generator to `sums`.
    fn add_exponent_sums(&self, times: &Integer, sums: &mut [Integer]) {
        match self {
            Self::Generator(i) => sums.get_mut(*i).into_iter().for_each(|sum| *sum += times),
            Self::Power(base, exponent) => base.add_exponent_sums(&(times * exponent), sums),
            Self::Conjugate(u, _) => u.add_exponent_sums(times, sums),
            Self::Commutator(entries) if entries.len() > 1 => {}
            Self::Product(words) | Self::Commutator(words) => {
                words.iter().for_each(|word| word.add_exponent_sums(times, sums));
            }
        }
    }
}

/// The largest p-quotient of at most the given class in which the law x^exponent = 1 holds, and the
/// images of the generators in it.
pub(crate) fn p_quotient(
    presentation: &FinitePresentation,
    prime: u64,
    class: Option<usize>,
    exponent: Option<&Natural>,
    context: &Context,
) -> Result<(Weighted, Vec<Element>)> {
    let count = presentation.generators.len();
    let mut quotient = Weighted::trivial(Prime::new(prime)?);
    check_length(count, context)?;
    if exponent.is_some_and(|exponent| *exponent == 0) {
        return Err(invalid!("exponent: it is 0, but must be at least 1"));
    }
    let law = exponent.map(|exponent| Law::new(quotient.prime(), exponent));
    let class = if law.is_some_and(|law| law.power() == 0) { Some(0) } else { class };
    // Under a law there is a largest quotient, by Zelmanov's theorem.
    let is_open = class.is_none() && law.is_none();
    if is_open && has_infinite_abelian_quotient(presentation, context)? {
        return Err(limit!(
            "the group has an infinite abelian quotient, so no largest {prime}-quotient; give a class"
        ));
    }
    let mut images = vec![Element::default(); count];
    let mut redundant: Vec<usize> = (0..count).collect();
    while class.is_none_or(|class| quotient.class() < class) {
        context.report("p-quotient class", quotient.class(), class)?;
        let (mut cover, mut lifted) =
            next_layer(presentation, &quotient, &images, &redundant, context)?;
        if let Some(law) = law {
            cover.impose(law, &mut lifted, context)?;
        }
        let (rank, reached) = (cover.multiplicator_rank(), quotient.class() + 1);
        if rank == 0 {
            break;
        }
        if reached > 1 && rank != cover.nucleus_rank() {
            return Err(internal!("layer {reached} of the p-quotient is not within the nucleus"));
        }
        let length = quotient.group.len() + rank;
        check_length(length, context)?;
        if is_open && (reached > OPEN_CLASS || length > OPEN_LENGTH) {
            return Err(limit!(
                "the {prime}-quotient still grows at class {reached} and order {prime}^{length}, \
                 and may be infinite; give a class to go past this limit"
            ));
        }
        quotient = cover.into_descendant(&mut lifted);
        images = lifted;
        if reached == 1 {
            for i in 0..rank {
                let position = redundant.iter().position(|&g| is_unit(&images[g], i));
                position.map(|position| redundant.remove(position));
            }
        }
    }
    Ok((quotient, images))
}

/// The cover of `quotient` modulo the relators, and the images of the generators in it.
fn next_layer<'a>(
    presentation: &FinitePresentation,
    quotient: &'a Weighted,
    images: &[Element],
    redundant: &[usize],
    context: &Context,
) -> Result<(Cover<'a>, Vec<Element>)> {
    let mut cover = Cover::new(quotient, redundant.len(), context)?;
    let (n, length) = (quotient.group.len(), cover.group.len());
    let mut lifted = images.to_vec();
    lifted.iter_mut().for_each(|image| image.resize(length));
    // Early tails are eliminated first, and users expect their first generators to be kept.
    for (tail, &generator) in redundant.iter().rev().enumerate() {
        lifted[generator][n + tail] = 1;
    }
    for relator in &presentation.relators {
        let value = relator.evaluate(&cover.group, &lifted, context)?;
        cover.identify(&value, &Vector::zero(length));
    }
    Ok((cover, lifted))
}

fn has_infinite_abelian_quotient(
    presentation: &FinitePresentation,
    context: &Context,
) -> Result<bool> {
    let count = presentation.generators.len();
    let exponent_sums = |relator: &Word| {
        let mut sums = vec![Integer::from(0); count];
        relator.add_exponent_sums(&Integer::from(1), &mut sums);
        sums
    };
    if presentation.relators.len() < count || count == 0 {
        return Ok(count > 0);
    }
    let sums = RationalMatrix::from_rows(presentation.relators.iter().map(exponent_sums))?;
    Ok(sums.echelon(context)?.pivots().len() < count)
}
