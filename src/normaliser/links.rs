//! Invariant subspaces, and the projections between them that every endomorphism respects.
//!
//! If A and B are invariant and v = a + b, then vX = aX + bX. So the image of v determines that of a,
//! up to the intersection of A and B. Such a *link* is best when A and B are large and nearly
//! complementary. The sum and the intersection are invariant too, and so the search for links walks
//! through the lattice that the given subspaces generate. One link costs one elimination.

use rand::RngExt;
use rustc_hash::FxHashSet;

use crate::context::Random;
use crate::finite::{Matrix, Subspace};

/// The next link is the most promising of so many random pairs. From 16 to 256, the example
/// `five-subspaces 200` takes the same time.
const TOURNAMENT: usize = 64;

/// The projection of A + B on A along B.
pub(super) struct Link {
    /// A vector times this is zero exactly when it lies in A + B.
    pub(super) obstruction: Matrix,
    /// Takes a + b to a, modulo the intersection.
    pub(super) projection: Matrix,
    /// A basis of the intersection.
    pub(super) ambiguity: Matrix,
}

/// The part of the lattice that has been seen.
pub(super) struct Lattice {
    pub(super) subspaces: Vec<Subspace>,
    pub(super) links: Vec<Link>,
    tried: FxHashSet<(usize, usize)>,
    /// In how many of those pairs each subspace is.
    uses: Vec<usize>,
}

impl Lattice {
    pub(super) fn new(subspaces: &[Subspace]) -> Self {
        let subspaces: Vec<_> = subspaces.iter().filter(|u| u.is_proper()).cloned().collect();
        Self {
            uses: vec![0; subspaces.len()],
            subspaces,
            links: Vec::new(),
            tried: FxHashSet::default(),
        }
    }

    /// Works out one more pair, if it finds one that is left.
    pub(super) fn explore(&mut self, random: &mut Random) {
        let Some((i, j)) = self.promising_pair(random) else { return };
        self.tried.insert((i, j));
        self.uses[i] += 1;
        self.uses[j] += 1;
        let (a, b) = (self.subspaces[i].basis(), self.subspaces[j].basis());
        let (field, size) = (a.field(), a.columns());
        // Zassenhaus's rows (a + b, a) give the sum, the projection and the intersection at once.
        let mut rows = a.beside(a).above(&b.beside(&Matrix::zero(field, b.rows(), size)));
        let pivots = rows.eliminate(size);
        let sum = Subspace::span(rows.block(0..pivots.len(), 0..size));
        let meet = Subspace::span(rows.block(pivots.len()..rows.rows(), size..2 * size));
        if meet.dimension() < a.rows().min(b.rows()) {
            let mut projection = Matrix::zero(field, size, size);
            for (row, &pivot) in pivots.iter().enumerate() {
                projection.copy_block((pivot, 0), &rows, row..row + 1, size..2 * size);
            }
            let (obstruction, ambiguity) = (sum.annihilator().transposed(), meet.basis().clone());
            self.links.push(Link { obstruction, projection, ambiguity });
        }
        for subspace in [meet, sum] {
            if subspace.is_proper() && !self.subspaces.contains(&subspace) {
                self.subspaces.push(subspace);
                self.uses.push(0);
            }
        }
    }

    fn promising_pair(&self, random: &mut Random) -> Option<(usize, usize)> {
        let count = self.subspaces.len();
        let draws = std::iter::repeat_with(|| [(); 2].map(|()| random.random_range(0..count)));
        let pairs = draws.take(8 * TOURNAMENT).map(|[i, j]| (i.min(j), i.max(j)));
        let untried = pairs.filter(|&(i, j)| i < j && !self.tried.contains(&(i, j)));
        untried.take(TOURNAMENT).min_by_key(|&(i, j)| self.penalty(i, j))
    }

    /// How poor a link these two should give if they are in general position. An intersection brings
    /// unknowns, so it is worse than a small sum; and a subspace that is often used brings little that
    /// is new. The weights did best on random systems of 4 to 12 subspaces in dimension 200.
    fn penalty(&self, i: usize, j: usize) -> usize {
        let (a, b) = (self.subspaces[i].dimension(), self.subspaces[j].dimension());
        let size = self.subspaces[i].ambient();
        let defect = ((a + b).abs_diff(size) + 1) * if a + b > size { 3 } else { 1 };
        defect * size / a.min(b) + (self.uses[i] + self.uses[j]) * size / 8
    }
}
