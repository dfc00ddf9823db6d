//! The built-in problems of `stabgen arithmetic`.

use super::root_systems::{E6, E7, E8, F4, G2, simple_root_elements};
use crate::Result;
use crate::commands::{Example, Family};
use crate::rational::Matrix;
use crate::spellings::Record;

type Build = fn(usize) -> Result<Record<'static>>;

const fn single(name: &'static str, about: &'static str, build: Build) -> Example {
    Example { name, command: "arithmetic", about, family: None, build }
}

/// A family with its least, default and greatest size.
const fn family(
    name: &'static str,
    about: &'static str,
    sizes: [usize; 3],
    build: Build,
) -> Example {
    let family = Some(Family { sizes: sizes[0]..=sizes[2], default: sizes[1] });
    Example { name, command: "arithmetic", about, family, build }
}

const LARGE: usize = 1 << 53;

pub(crate) const EXAMPLES: &[Example] = &[
    single("paper", "De Graaf and Pavan's unipotent group of dimension 3 in GL(4)", |_| {
        lie_algebra([ones(4, [(0, 2)]), ones(4, [(0, 3)]), ones(4, [(1, 2), (2, 3)])])
    }),
    family("g", "De Graaf and Pavan's g_N, of dimension N in GL(N)", [3, 6, 1000], |n| {
        let shift = ones(n, (1..n - 1).map(|j| (j, j + 1)));
        lie_algebra((1..n).map(|j| ones(n, [(0, j)])).chain([shift]))
    }),
    family("h", "De Graaf and Pavan's h_N, of dimension N - 1 in GL(N)", [3, 6, 1000], |n| {
        let weighted = Matrix::from_entries(n, n, (1..n).map(|i| (i - 1, i, i.into())));
        lie_algebra(
            [weighted].into_iter().chain((2..n).map(|k| ones(n, (k..n).map(|j| (j - k, j))))),
        )
    }),
    family("heisenberg", "The Heisenberg group of dimension 2N + 1", [1, 1, 1000], |n| {
        let places = (1..=n).map(|j| (0, j)).chain((1..=n).map(|i| (i, n + 1)));
        lie_algebra(places.map(|place| ones(n + 2, [place])))
    }),
    family("unitriangular", "The upper unitriangular matrices in GL(N)", [2, 4, 200], |n| {
        lie_algebra((1..n).map(|j| ones(n, [(j - 1, j)])))
    }),
    single("nilradical-g2", "A maximal unipotent subgroup of G2, in GL(14)", |_| {
        lie_algebra(simple_root_elements(G2))
    }),
    single("nilradical-f4", "A maximal unipotent subgroup of F4, in GL(52)", |_| {
        lie_algebra(simple_root_elements(F4))
    }),
    single("nilradical-e6", "A maximal unipotent subgroup of E6, in GL(78)", |_| {
        lie_algebra(simple_root_elements(E6))
    }),
    single("nilradical-e7", "A maximal unipotent subgroup of E7, in GL(133)", |_| {
        lie_algebra(simple_root_elements(E7))
    }),
    single("nilradical-e8", "A maximal unipotent subgroup of E8, in GL(248)", |_| {
        lie_algebra(simple_root_elements(E8))
    }),
    family("pell", "Pell's equation x^2 - N y^2 = 1", [1, 61, LARGE], |n| {
        lie_algebra([Matrix::from_rows([[0, 1], [n, 0]])])
    }),
    single("pavan", "Pavan's torus of x^4 - 10x^2 + 16", |_| {
        lie_algebra([companion(&[-16, 0, 10, 0])])
    }),
    family("cyclotomic", "Pavan's torus of x^N - 1", [1, 10, 1000], |n| lie_algebra([cycle(n)])),
    family("order", "The units of the order Z[x]/(x^N - x - 1)", [2, 5, 100], |n| {
        lie_algebra(powers(&companion(&[vec![1, 1], vec![0; n - 2]].concat())?))
    }),
    family("conductor", "The units of the order of conductor N in Q(sqrt 2)", [1, 5, LARGE], |n| {
        Ok(lie_algebra(powers(&companion(&[2, 0])?))?
            .with("lattice", Matrix::from_rows([[1, 0], [0, n]])?))
    }),
    family("group-ring", "The units of the group ring Z[C_N]", [1, 5, 500], |n| {
        lie_algebra(powers(&cycle(n)?))
    }),
    family("group-ring-square", "The units of the group ring Z[C_N x C_N]", [1, 4, 22], |n| {
        let sum = |a: usize, b: usize| (a / n + b / n) % n * n + (a + b) % n;
        lie_algebra((0..n * n).map(|a| ones(n * n, (0..n * n).map(|b| (b, sum(a, b))))))
    }),
    family("borel", "The upper triangular matrices in GL(N)", [1, 3, 200], |n| {
        let places = (0..n).map(|i| (i, i)).chain((1..n).map(|j| (j - 1, j)));
        lie_algebra(places.map(|place| ones(n, [place])))
    }),
    family(
        "hilbert",
        "The cusp group of the Hilbert modular group of Q(sqrt N)",
        [2, 5, LARGE],
        |n| cusp_group(n as i64),
    ),
    family("bianchi", "The cusp group of the Bianchi group of Q(sqrt -N)", [1, 3, LARGE], |n| {
        cusp_group(-(n as i64))
    }),
    family(
        "sol",
        "A lattice in Sol: Z^2 extended by the solutions of x^2 - N y^2 = 1",
        [2, 2, LARGE],
        |n| {
            lie_algebra([
                Matrix::from_rows([[0, 1, 0], [n, 0, 0], [0, 0, 0]]),
                ones(3, [(2, 0)]),
                ones(3, [(2, 1)]),
            ])
        },
    ),
];

fn lie_algebra(matrices: impl IntoIterator<Item = Result<Matrix>>) -> Result<Record<'static>> {
    Ok(Record::new().with("lie_algebra", matrices.into_iter().collect::<Result<Vec<_>>>()?))
}

/// The n by n matrix with 1 at these places.
fn ones(n: usize, places: impl IntoIterator<Item = (usize, usize)>) -> Result<Matrix> {
    Matrix::from_entries(n, n, places.into_iter().map(|(i, j)| (i, j, 1.into())))
}

fn cycle(n: usize) -> Result<Matrix> {
    ones(n, (0..n).map(|i| (i, (i + 1) % n)))
}

/// Multiplication by x on 1, x, …, x^(n−1), where x^n has these coefficients.
fn companion(top_power: &[i64]) -> Result<Matrix> {
    let n = top_power.len();
    let last = top_power.iter().enumerate().map(|(j, &c)| (n - 1, j, c.into()));
    Matrix::from_entries(n, n, (1..n).map(|j| (j - 1, j, 1.into())).chain(last))
}

fn powers(x: &Matrix) -> impl Iterator<Item = Result<Matrix>> {
    std::iter::successors(Some(Matrix::identity(x.rows())), move |power| Some(power * x))
        .take(x.rows())
        .map(Ok)
}

/// The upper triangular matrices in SL(2, O), for the integers O of Q(√d) if d is squarefree.
fn cusp_group(d: i64) -> Result<Record<'static>> {
    let omega = companion(&if d.rem_euclid(4) == 1 { [(d - 1) / 4, 1] } else { [d, 0] })?;
    let basis = [Matrix::identity(2), omega];
    let diagonal = basis.iter().map(|a| Matrix::block_diagonal(&[a, &-a]));
    let upper = basis.iter().map(|a| a.rearranged((4, 4), |i, j| Some((i, j + 2))));
    lie_algebra(diagonal.chain(upper).map(Ok))
}
