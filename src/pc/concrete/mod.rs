//! Weighted presentations of p-groups of permutations and of matrices.
//!
//! Each such group is placed in a larger p-group whose elements have triangular coordinates: an
//! iterated wreath product of cyclic groups, or the unitriangular group. A sieve on those
//! coordinates gives a pc presentation. Whatever is no p-group fails to be placed.

mod blocks;
mod matrices;
mod sieve;
mod tree;

use std::fmt::Display;

use self::sieve::Triangular;
use self::tree::Tree;
use super::linear::{Digit, Prime};
use super::weighted::Weighted;
use crate::error::invalid;
use crate::finite::Matrix;
use crate::{Context, Error, Result};

/// Elements of a group of permutations or of matrices. In a product the left factor acts first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Elements {
    /// Permutations of one degree n, each as the list of the images of 0, 1, ..., n - 1.
    Permutations(Vec<Vec<u32>>),
    /// Invertible matrices of one size, over one field.
    Matrices(Vec<Matrix>),
}

/// A weighted presentation of the group that `generators` generate, and its pc generators. The
/// trivial group is taken for a 2-group.
pub(super) fn present(generators: &Elements, context: &Context) -> Result<(Weighted, Elements)> {
    match generators {
        Elements::Permutations(generators) => {
            let degree = check_permutations(generators)?;
            let tree = Tree::new(degree, generators, context)?;
            let (weighted, elements) =
                sieve::present(&(0..degree as u32).collect(), &tree, generators, context)?;
            Ok((weighted, Elements::Permutations(elements)))
        }
        Elements::Matrices(generators) => {
            let (weighted, elements) = matrices::present(generators, context)?;
            Ok((weighted, Elements::Matrices(elements)))
        }
    }
}

impl Triangular<Vec<u32>> for Tree {
    fn prime(&self) -> Prime {
        self.prime
    }

    fn lead(&self, g: &Vec<u32>) -> Option<(usize, Digit)> {
        self.first_shift(|point| g[point] as usize)
    }

    fn bytes(&self) -> usize {
        self.degree() * size_of::<u32>()
    }
}

/// The common degree.
fn check_permutations(generators: &[Vec<u32>]) -> Result<usize> {
    let degree = generators.first().map_or(0, Vec::len);
    for (number, images) in (1..).zip(generators) {
        let mut is_taken = vec![false; degree];
        let is_new = |&image: &u32| {
            is_taken
                .get_mut(image as usize)
                .is_some_and(|is_taken| !std::mem::replace(is_taken, true))
        };
        if images.len() != degree || !images.iter().all(is_new) {
            return Err(invalid!("generator {number} is no permutation of {degree} points"));
        }
    }
    Ok(degree)
}

fn no_p_group(cause: impl Display) -> Error {
    invalid!("the generators do not give a p-group: {cause}")
}
