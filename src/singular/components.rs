//! The components over Q of a variety of matrices, leaving out those of singular matrices.

use super::process;
use super::ring::{Reply, Ring};
use crate::{Context, Polynomial, Result, Variable};

/// A component that is irreducible over Q, and on which the determinant does not vanish.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    /// Generators of its prime ideal.
    pub(crate) prime: Vec<Polynomial>,
    /// Values of a largest independent set of variables, at which it has points, all of them
    /// invertible matrices.
    pub(crate) slice: Vec<(Variable, Polynomial)>,
}

impl Component {
    pub(crate) fn dimension(&self) -> usize {
        self.slice.len()
    }
}

/// The components of the zero set of `equations` on which a square matrix of polynomials is not
/// always singular. Its `entries` are listed row by row.
pub(crate) fn invertible_components(
    equations: &[Polynomial],
    entries: &[Polynomial],
    context: &Context,
) -> Result<Vec<Component>> {
    let ring = Ring::of(equations.iter().chain(entries));
    let (equations, degree) = (ring.ideal(equations), entries.len().isqrt());
    let script = format!(
        "{ring}\nideal equations = {equations};\nmatrix generic[{degree}][{degree}] = {};\n{}{}",
        ring.ideal(entries),
        include_str!("primes.sing"),
        include_str!("components.sing")
    );
    let printed = process::run(&script, "find the components of these equations", context)?;
    Reply::new(&printed).list(|reply| {
        let prime = reply.list(|reply| reply.polynomial(&ring))?;
        let mut slice = Vec::new();
        for &variable in ring.variables() {
            let value = reply.polynomial(&ring)?;
            if value.as_constant().is_some() {
                slice.push((variable, value));
            }
        }
        Ok(Component { prime, slice })
    })
}

#[cfg(test)]
mod tests {
    use super::super::tests::polynomials;
    use super::*;

    #[test]
    fn powers_and_singular_components_are_dropped() {
        let equations = polynomials(&["c1*(c1*c2 - 1/2)^2*(c2^2 - 3)"]);
        let entries = polynomials(&["c1", "c3", "0", "c2"]);
        let found = invertible_components(&equations, &entries, &Context::default()).unwrap();
        let mut primes: Vec<_> = found.iter().map(|c| c.prime[0].to_string()).collect();
        primes.sort();
        assert_eq!(primes, ["2*c1*c2 - 1", "c2^2 - 3"]);
        assert!(found.iter().all(|c| c.dimension() == 2));
    }
}
