//! The built-in problems for `stabgen conjugate`.

use rand::{RngExt, SeedableRng};

use crate::commands::{Example, Family};
use crate::context::Random;
use crate::rational::Matrix;
use crate::spellings::{Item, Record};

pub(in crate::commands) const EXAMPLES: &[Example] = &[
    Example {
        name: "ideal-classes",
        command: "conjugate",
        about: "N copies of Z[sqrt -5], against as many of its ideal (2, 1 + sqrt -5): alike if N is even",
        family: Some(Family { sizes: 1..=100, default: 1 }),
        build: |n| {
            let [a, b] = [[[0, 1], [-5, 0]], [[1, 2], [-3, -1]]].map(Matrix::from_rows);
            Ok(problem([a?, b?].map(|block| Matrix::block_diagonal(&vec![block; n]))))
        },
    },
    Example {
        name: "disguised",
        command: "conjugate",
        about: "A pseudorandom N by N matrix, and a conjugate of it",
        family: Some(Family { sizes: 2..=200, default: 4 }),
        build: |n| {
            let mut random = Random::seed_from_u64(n as u64);
            let mut row = |_| Vec::from_iter((0..n).map(|_| random.random_range(-3..=3)));
            let a = Matrix::from_rows((0..n).map(&mut row))?;
            Ok(problem([a.clone(), a]))
        },
    },
];

/// The two matrices, with the second in a pseudorandom basis.
fn problem([a, mut b]: [Matrix; 2]) -> Record<'static> {
    let (n, mut random) = (a.rows(), Random::seed_from_u64(0));
    for i in (0..n).cycle().take(3 * n) {
        let j = (i + random.random_range(1..n)) % n;
        let step = Matrix::identity(1).rearranged((n, n), |_, _| Some((i, j)));
        b = &(&step.plus_scalar(1) * &b) * &(-&step).plus_scalar(1);
    }
    Record::new().with("matrices", Item::list([a])).with("images", Item::list([b]))
}
