//! The least basis of V = P/Φ(P), which makes the quotient of class 2 standard.
//!
//! Each vector of a basis has a *mark*: how its commutators with the earlier vectors and its power
//! depend on the products before them, and then the codimension of the centraliser of the vectors
//! so far. The marks determine the presentation, and the bases with the least marks are one orbit of
//! the automorphism group. The search follows only the least marks at each node, and one vector in
//! each orbit of the automorphisms that fix the earlier ones.

use std::slice;

use rustc_hash::FxHashSet;

use super::algebra::Algebra;
use super::candidates::Candidates;
use crate::context::Random;
use crate::error::internal;
use crate::finite::{Field, Matrix};
use crate::group::{Element, Orbit, Subgroup};
use crate::pc::Weighted;
use crate::pc::linear::{
    Basis, Digit, Echelon, Vector, from_finite, identity, to_finite, transpose,
};
use crate::{Context, Result, aut};

type Rows = Vec<Vector>;

/// A vector, and its orbit unless the group is trivial.
type Tie = (Vector, Option<Box<Orbit<Vector>>>);

/// A product, in terms of the earlier ones that were new.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Product {
    Combination(Vector),
    New,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Mark {
    products: Vec<Product>,
    /// By how much the dimension of the centraliser falls.
    drop: usize,
}

/// A least basis of the first layer of `group`.
pub(super) fn least_basis(group: &Weighted, context: &Context) -> Result<Rows> {
    let (prime, rank, width) = (group.prime(), group.rank(), group.layer(2).len());
    let free_width = rank * (rank + 1) / 2;
    if width == 0 || width == free_width {
        return Ok(identity(rank));
    }
    let (field, whole) =
        (Field::new(prime.get().into())?, aut::of_weighted(&group.quotient(2), context)?);
    let tops = Subgroup { base: Vec::new(), ..whole }.map(|images| to_finite(field, rank, images));
    let algebra = Algebra::of(group);
    if 2 * width <= free_width {
        return search(&algebra, tops, context);
    }
    // Few relations leave many bases tied for long, and few products do not.
    let forms = search(&algebra.dual(), tops.map(Matrix::transposed), context)?;
    prime.matrix_inverse(&transpose(&forms, rank)).ok_or_else(|| internal!("a basis is dependent"))
}

/// A least basis, where `automorphisms` are any group of those of the algebra.
pub(super) fn search(
    algebra: &Algebra,
    automorphisms: Subgroup<Matrix>,
    context: &Context,
) -> Result<Rows> {
    let mut search = Search {
        algebra,
        chosen: Vec::new(),
        adjoints: Vec::new(),
        products: Basis::new(algebra.prime, algebra.width),
        least: Vec::new(),
        best: Vec::new(),
        nodes: 0,
        random: context.random(),
        context,
    };
    search.visit(&identity(algebra.rank()), &automorphisms)?;
    Ok(search.best)
}

struct Search<'a> {
    algebra: &'a Algebra,
    chosen: Rows,
    adjoints: Vec<Rows>,
    /// The products of the chosen vectors that were new.
    products: Basis,
    /// The least marks so far. The chosen vectors have the first of them.
    least: Vec<Mark>,
    /// A basis that has those marks, or nothing if they have just changed.
    best: Rows,
    nodes: usize,
    random: Random,
    context: &'a Context,
}

impl Search<'_> {
    /// Extends the chosen vectors, given their centraliser and some automorphisms that fix them.
    fn visit(&mut self, centraliser: &[Vector], automorphisms: &Subgroup<Matrix>) -> Result<()> {
        let (algebra, prime, known) = (self.algebra, self.algebra.prime, self.products.len());
        let mut ties = self.least_extensions(centraliser, automorphisms)?;
        if self.chosen.len() + 1 == algebra.rank() {
            if let Some((last, _)) = ties.pop().filter(|_| self.best.is_empty()) {
                self.best = self.chosen.iter().cloned().chain([last]).collect();
            }
            return Ok(());
        }
        for (v, orbit) in ties {
            let stabiliser = match orbit {
                // The last vector is chosen with no orbit.
                Some(orbit) if self.chosen.len() + 2 < v.len() => {
                    self.stabiliser(&orbit, automorphisms)?
                }
                _ => Subgroup::new(Vec::new(), 1u32.into(), Vec::new()),
            };
            (0..=self.chosen.len()).for_each(|k| _ = self.product(&v, k));
            let adjoint = algebra.adjoint(&v);
            let kernel = prime.kernel(&restrict(algebra, centraliser, &adjoint));
            let smaller: Rows =
                kernel.iter().map(|c| prime.combine(c, centraliser, v.len())).collect();
            self.chosen.push(v);
            self.adjoints.push(adjoint);
            self.visit(&smaller, &stabiliser)?;
            self.chosen.pop();
            self.adjoints.pop();
            self.products.truncate(known);
        }
        Ok(())
    }

    /// The next vectors whose mark is the least so far, one in each orbit of `group`.
    fn least_extensions(
        &mut self,
        centraliser: &[Vector],
        group: &Subgroup<Matrix>,
    ) -> Result<Vec<Tie>> {
        let (algebra, level, known) = (self.algebra, self.chosen.len(), self.products.len());
        self.context.check()?;
        let span = Echelon::spanned(algebra.prime, &self.chosen);
        let mut candidates = Candidates::new(algebra, &self.adjoints, &self.products, &span);
        candidates.prefer_centralising(algebra, centraliser, &span);
        // Equal products leave the last vector no choice of a drop.
        let is_one_enough = candidates.are_tied && level + 1 == algebra.rank();
        if !is_one_enough {
            candidates.check_room(algebra, size_of::<Tie>(), self.context)?;
        }
        let (mut ties, mut seen) = (Vec::new(), FxHashSet::default());
        let movers: Vec<_> = group.tops.iter().map(from_finite).collect();
        let mut mark = Mark { products: Vec::with_capacity(level + 1), drop: 0 };
        'vectors: for v in candidates.vectors(&span) {
            if is_one_enough && !mark.products.is_empty() {
                break;
            } else if seen.contains(&v) {
                continue;
            }
            self.nodes += 1;
            if self.nodes.is_multiple_of(1 << 14) {
                self.context.report("vector", self.nodes, None)?;
            }
            mark.products.clear();
            self.products.truncate(known);
            let mut is_tied = self.least.len() > level;
            for k in 0..=level {
                let product = self.product(&v, k);
                if is_tied && product > self.least[level].products[k] {
                    if candidates.are_tied {
                        break 'vectors;
                    }
                    continue 'vectors;
                }
                is_tied = is_tied && product == self.least[level].products[k];
                mark.products.push(product);
            }
            let images = restrict(algebra, centraliser, &algebra.adjoint(&v));
            mark.drop = Echelon::spanned(algebra.prime, &images).rank();
            if self.least.get(level).is_none_or(|least| mark < *least) {
                self.least.truncate(level);
                self.least.push(mark.clone());
                self.best.clear();
                ties.clear();
            }
            let mut orbit = (!movers.is_empty()).then(|| Box::new(Orbit::new(v.clone())));
            if let Some(orbit) = &mut orbit {
                let image = |v: &Vector, g: &Rows| Ok(algebra.prime.combine(v, g, v.len()));
                orbit.close(&movers, image, size_of::<Vector>() as u64, self.context)?;
                seen.extend(orbit.points().skip(1).cloned());
            }
            if mark == self.least[level] {
                ties.push((v, orbit));
            }
        }
        self.products.truncate(known);
        Ok(ties)
    }

    /// Adds the commutator of `v` with the k-th chosen vector, or after the last its power.
    fn product(&mut self, v: &[Digit], k: usize) -> Product {
        let value = match self.adjoints.get(k) {
            Some(adjoint) => self.algebra.prime.combine(v, adjoint, self.algebra.width),
            None => self.algebra.power(v),
        };
        self.products.express_or_add(&value).map_or(Product::New, Product::Combination)
    }

    /// The automorphisms that fix the first vector of an orbit.
    fn stabiliser(
        &mut self,
        orbit: &Orbit<Vector>,
        group: &Subgroup<Matrix>,
    ) -> Result<Subgroup<Matrix>> {
        let v = orbit.point(0);
        let start = to_finite(group.tops[0].field(), v.len(), slice::from_ref(v));
        let inverses: Vec<_> = group.tops.iter().map(Matrix::inverted).collect();
        let bring_back = |g: Matrix| {
            let point = orbit
                .position(&(&start * &g).row_entries(0).collect())
                .ok_or_else(|| internal!("an orbit is not closed"))?;
            Ok(orbit.path(point).fold(g, |g, label| &g * &inverses[label]))
        };
        group.stabiliser(
            (orbit.len(), Vec::new()),
            bring_back,
            slice::from_ref(&(0..v.len())),
            &mut self.random,
            self.context,
        )
    }
}

/// The images of `rows` under a map from V to W.
fn restrict(algebra: &Algebra, rows: &[Vector], map: &[Vector]) -> Rows {
    rows.iter().map(|row| algebra.prime.combine(row, map, algebra.width)).collect()
}
