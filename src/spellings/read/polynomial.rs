//! Multiplies out a formula into a polynomial.
//!
//! Degrees and work are bounded, and each product is charged for before it is formed.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;

use super::fault::{Place, Reading, refuse, too_large};
use super::reader::Reader;
use super::text::{excerpt, split_digits};
use super::value::{Term, Value};
use crate::finite::Field;
use crate::{Monomial, Polynomial, Variable};

/// The highest exponent, and the highest degree of any part of a formula.
const MAX_DEGREE: u64 = 1 << 20;
/// The products of short terms that any formula may ask for, which take about a second.
const BASE_WORK: u64 = 1 << 22;
/// The further work allowed for each node, so that expanded text of any length can be read.
const WORK_PER_NODE: u64 = 64;
/// How much dearer a term is when it takes a gcd to add it.
const GCD_WORK: u64 = 8;

struct Expansion<'a> {
    reader: &'a Reader<'a>,
    field: Option<Field>,
    /// The name that stands for `x`.
    variable: Option<&'a str>,
    /// What is left of the allowance for multiplying out.
    work: u64,
    /// Whether each coefficient stood in the text as it is, up to sign. Otherwise numbers were
    /// added or multiplied in Q, which is wrong for the numbers of the elements of GF(p^k).
    is_expanded: bool,
}

impl Reader<'_> {
    /// The polynomial that `value` stands for, with elements of `field` as their numbers.
    pub(super) fn polynomial(&self, value: &Value, field: Option<Field>) -> Reading<Polynomial> {
        match value {
            Value::Text(place, text) => {
                return self.polynomial(&self.unquote(*place, text)?, field);
            }
            Value::List(_, list) if let [only] = &list.items[..] => {
                return self.polynomial(only, field);
            }
            _ if !value.is_scalar() => {
                return refuse!(value.place(), "expected a polynomial, not {}", value.describe());
            }
            _ => {}
        }
        let (variable, work) =
            (self.variable_in(value, field), BASE_WORK + WORK_PER_NODE * value.size().weight);
        let mut expansion = Expansion { reader: self, field, variable, work, is_expanded: true };
        let polynomial = expansion.expand(value)?;
        match field {
            Some(field) if field.degree() > 1 && !expansion.is_expanded => refuse!(
                value.place(),
                "over {field} a coefficient is an element's number, so write the polynomial expanded"
            ),
            _ => Ok(polynomial),
        }
    }

    /// The name that serves as the variable of a formula with no `x`: its only one, or of two over
    /// a finite field the one that is not like a generator's.
    fn variable_in<'v>(&self, value: &'v Value, field: Option<Field>) -> Option<&'v str> {
        let mut names = Vec::new();
        if !value.is_polynomial() {
            gather_names(value, &mut names);
        }
        if names.len() == 2 && field.is_some() {
            let stem = |name: &'v str| name.trim_end_matches(|last: char| last.is_ascii_digit());
            names.retain(|name| !["a", "alpha", "w", "z", "F.", "K."].contains(&stem(name)));
        }
        let [name] = names[..] else { return None };
        // Singular may print x^2 so.
        if name.len() > 1
            && split_digits(&name[name.ceil_char_boundary(1)..]).1.is_empty()
            && coefficient(name).is_none()
        {
            self.warn(value.place(), format_args!("`{}` is taken for the variable", excerpt(name)));
        }
        Some(name)
    }
}

/// Adds the names in `value` to `names`, up to three.
fn gather_names<'v>(value: &'v Value, names: &mut Vec<&'v str>) {
    match value.as_term() {
        Some(Term::Name(name)) if names.len() < 3 && !names.contains(&name.as_str()) => {
            names.push(name)
        }
        Some(term) => term.operands().iter().for_each(|operand| gather_names(operand, names)),
        None => {}
    }
}

/// The variable that a name such as `c4` stands for.
fn coefficient(name: &str) -> Option<Variable> {
    name.strip_prefix('c')?.parse().ok().filter(|&index| index > 0).map(Variable::Coefficient)
}

impl Expansion<'_> {
    fn variable(&self, term: &Term) -> Option<Variable> {
        match term {
            Term::Variable(variable) => Some(*variable),
            Term::Name(name) => {
                coefficient(name).or((self.variable == Some(name)).then_some(Variable::X))
            }
            _ => None,
        }
    }

    fn is_constant(&self, value: &Value) -> bool {
        value.as_term().is_none_or(|term| {
            self.variable(term).is_none()
                && term.operands().iter().all(|inner| self.is_constant(inner))
        })
    }

    fn expand(&mut self, value: &Value) -> Reading<Polynomial> {
        let place = value.place();
        self.reader.advance(place, 1)?;
        if let Some(number) = value.as_rational() {
            self.is_expanded &= *number.denominator_ref() == 1;
            if let (Value::Scaled(..), Some(field)) =
                (value, self.field.filter(|field| field.degree() > 1))
            {
                let warning = format_args!("this is worked out in the integers, not in {field}");
                self.reader.warn(place, warning);
            }
            return Ok(number.into());
        }
        let term = match (value.as_term(), self.field) {
            (_, Some(field)) if self.is_constant(value) => {
                return Ok(Rational::from(self.reader.evaluate(value, field)?).into());
            }
            (Some(term), _) => term,
            (None, _) => {
                let found = value.describe();
                return refuse!(place, "the coefficients must be rational, but this is {found}");
            }
        };
        match term {
            _ if let Some(variable) = self.variable(term) => Ok(variable.into()),
            Term::Sum(operands) => {
                let summands = self.expand_all(operands, Term::Sum)?;
                let terms: usize = summands.iter().map(|summand| summand.terms().len()).sum();
                let sum: Polynomial = summands.into_iter().sum();
                self.is_expanded &= sum.terms().len() == terms;
                Ok(sum)
            }
            Term::Product(operands) => {
                let mut factors = self.expand_all(operands, Term::Product)?.into_iter();
                let first = factors.next().unwrap_or_default();
                factors.try_fold(first, |product, next| self.multiply(place, &product, &next))
            }
            Term::Negative(inner) => Ok(-self.expand(inner)?),
            Term::Power(base, exponent) => self.power(place, base, *exponent),
            Term::Name(name) => refuse!(
                place,
                "unknown variable {}; use one name, or x[i,j] for an entry of a matrix, and literal coefficients",
                excerpt(name)
            ),
            Term::Variable(variable) => Ok((*variable).into()),
        }
    }

    /// Expands the operands of a sum or product. The constants of `x + w + 1` become one, since the
    /// numbers of the elements of GF(p^k) neither add nor multiply as integers do.
    fn expand_all(
        &mut self,
        operands: &[Value],
        join: fn(Vec<Value>) -> Term,
    ) -> Reading<Vec<Polynomial>> {
        let is_element = |value: &Value| self.is_constant(value) && value.as_rational().is_none();
        if self.field.is_none() || !operands.iter().any(is_element) {
            return operands.iter().map(|operand| self.expand(operand)).collect();
        }
        let (constants, mut others): (Vec<_>, _) =
            operands.iter().cloned().partition(|one| self.is_constant(one));
        others.push(join(constants).at(operands[0].place())?);
        others.iter().map(|operand| self.expand(operand)).collect()
    }

    fn multiply(&mut self, place: Place, f: &Polynomial, g: &Polynomial) -> Reading<Polynomial> {
        if f.degree() + g.degree() > MAX_DEGREE {
            return degree_too_high(place);
        }
        let Some(left) = self.work.checked_sub(cost(f, g)) else {
            return too_large!(place, "this is too large to multiply out");
        };
        self.reader.advance(place, std::mem::replace(&mut self.work, left) - left)?;
        let is_monomial = |p: &Polynomial| matches!(p.terms(), [(_, c)] if *c == 1 || *c == -1);
        self.is_expanded &= is_monomial(f) || is_monomial(g);
        Ok(f * g)
    }

    fn power(&mut self, place: Place, base: &Value, exponent: i64) -> Reading<Polynomial> {
        let size = exponent.unsigned_abs();
        if size > MAX_DEGREE {
            return degree_too_high(place);
        }
        if let Some(variable) =
            base.as_term().and_then(|term| self.variable(term)).filter(|_| exponent >= 0)
        {
            return Ok(Polynomial::from_terms([(
                Monomial::new([(variable, size as u32)]),
                Rational::ONE,
            )]));
        }
        let mut base = self.expand(base)?;
        if exponent < 0 {
            self.is_expanded = false;
            base = match base.as_constant() {
                Some(divisor) if divisor != 0 => divisor.reciprocal().into(),
                Some(_) => return refuse!(place, "the denominator is zero"),
                None => return refuse!(place, "only a number may divide; clear the denominator"),
            };
        }
        let mut power = Polynomial::from(Rational::ONE);
        for bit in (0..size.significant_bits()).rev() {
            power = self.multiply(place, &power, &power)?;
            if size >> bit & 1 == 1 {
                power = self.multiply(place, &power, &base)?;
            }
        }
        Ok(power)
    }
}

/// The work of a product, in products of short terms.
fn cost(f: &Polynomial, g: &Polynomial) -> u64 {
    let has_fraction = |p: &Polynomial| p.terms().iter().any(|(_, c)| *c.denominator_ref() != 1);
    let adds_fractions =
        f.terms().len().min(g.terms().len()) > 1 && (has_fraction(f) || has_fraction(g));
    size(f).saturating_mul(size(g)).saturating_mul(if adds_fractions { GCD_WORK } else { 1 })
}

/// The number of terms, with long ones counted several times over.
fn size(polynomial: &Polynomial) -> u64 {
    let sizes = polynomial.terms().iter().map(|(monomial, coefficient)| {
        1 + monomial.powers().len() as u64 / 8 + coefficient.significant_bits() / 256
    });
    sizes.sum()
}

fn degree_too_high<T>(place: Place) -> Reading<T> {
    too_large!(place, "exponents and degrees are limited to {MAX_DEGREE}")
}
