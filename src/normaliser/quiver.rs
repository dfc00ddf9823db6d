//! The radical of the algebra of a decomposed system: its generators, and the block shape.
//!
//! The radical J consists of all homomorphisms between different classes, and the radicals of the
//! local algebras. Any complement to J^2 generates it, and a few *arrows* generate the complement as a
//! module for the residue fields on both sides. The images of the space under the powers of J are a
//! chain with semisimple factors, which gives the block triangular shape.

use super::algebra::{Algebra, Arrow, Class};
use super::summands::{Maps, Summands};
use super::{Block, Shape};
use crate::context::Random;
use crate::finite::{Cyclic, Matrix, Sifter, Subspace};
use crate::{Context, Result};

/// A few vectors of a summand, whose images tell apart all homomorphisms from it.
///
/// The images under x are its *print*. The print of xy is the print of x times y, so spans of products
/// are found without multiplying square matrices.
pub(super) struct Probe(Matrix);

impl Probe {
    /// A probe for these bases of spaces of maps from one summand.
    fn new(spaces: &[&Vec<Matrix>], random: &mut Random) -> Self {
        let (field, size) = (spaces[0][0].field(), spaces[0][0].rows());
        let mut probe = Self(Matrix::random(field, 1, size, random));
        while !spaces.iter().all(|basis| probe.separates(basis)) {
            probe.0.append(&Matrix::random(field, probe.0.rows().div_ceil(2), size, random));
        }
        probe
    }

    fn separates(&self, basis: &[Matrix]) -> bool {
        let mut span = self.empty_span(&basis[0]);
        basis.iter().all(|x| span.insert(self.print(x).flattened()))
    }

    /// The zero space of flattened prints of maps like `x`.
    fn empty_span(&self, x: &Matrix) -> Sifter {
        Sifter::new(x.field(), self.0.rows() * x.columns())
    }

    pub(super) fn print(&self, x: &Matrix) -> Matrix {
        &self.0 * x
    }
}

/// The spaces of maps from class a, with their targets.
fn from_class(maps: &Maps, a: usize) -> impl Iterator<Item = (usize, &Vec<Matrix>)> {
    maps.range((a, 0)..(a + 1, 0)).map(|(&(_, b), basis)| (b, basis))
}

pub(super) fn algebra(
    summands: Summands,
    random: &mut Random,
    context: &Context,
) -> Result<Algebra> {
    let Summands { classes: copies, basis, inverse, locals, maps: mut radical, dimension } =
        summands;
    let (mut classes, mut probes) = (Vec::<Class>::new(), Vec::new());
    for (a, (copies, local)) in copies.iter().zip(locals).enumerate() {
        let spaces: Vec<_> = from_class(&radical, a).map(|(_, basis)| basis).collect();
        let probe = Probe::new(&spaces, random);
        let endomorphisms = radical.remove(&(a, a)).expect("the identity is one");
        let units = local.units(&endomorphisms, &probe, random, context)?;
        if !local.radical.is_empty() {
            radical.insert((a, a), local.radical);
        }
        let start = classes.last().map_or(0, |class| class.rows.end);
        classes.push(Class { rows: start..start + copies.rows.rows(), size: copies.size, units });
        probes.push(probe);
    }

    let (mut arrows, mut irreducible) = (Vec::new(), Maps::new());
    for (&(from, to), maps) in &radical {
        let probe = &probes[from];
        let mut covered = square(&radical, (from, to), probe, context)?;
        let mut is_new = |x: &Matrix| covered.insert(probe.print(x).flattened());
        let mut complement = Vec::new();
        for map in maps {
            if !is_new(map) {
                continue;
            }
            arrows.extend((from != to).then(|| Arrow { from, to, map: map.clone() }));
            let mut done = complement.len();
            complement.push(map.clone());
            while let Some(x) = complement.get(done) {
                context.check()?;
                let left = field_generator(&classes[from]).map(|z| z * x);
                let right = field_generator(&classes[to]).map(|z| x * z);
                complement.extend(left.into_iter().chain(right).filter(&mut is_new));
                done += 1;
            }
        }
        irreducible.insert((from, to), complement);
    }
    let shape = shape(&basis, &classes, &radical, &irreducible, context)?;
    Ok(Algebra { basis, inverse, classes, arrows, dimension, shape })
}

/// An endomorphism that generates the residue field, if that is larger than GF(q).
fn field_generator(class: &Class) -> Option<&Matrix> {
    class.units.semisimple.first().filter(|_| class.units.degree > 1)
}

/// The prints of the maps in J^2 from a to b.
fn square(
    radical: &Maps,
    (a, b): (usize, usize),
    probe: &Probe,
    context: &Context,
) -> Result<Sifter> {
    let all = &radical[&(a, b)];
    let mut span = probe.empty_span(&all[0]);
    for (c, firsts) in from_class(radical, a) {
        let Some(seconds) = radical.get(&(c, b)) else { continue };
        for print in firsts.iter().map(|x| probe.print(x)) {
            context.check()?;
            for second in seconds {
                span.insert((&print * second).flattened());
            }
            if span.rank() == all.len() {
                return Ok(span);
            }
        }
    }
    Ok(span)
}

/// The shape that the radical series gives. `irreducible` is a complement to J^2 in J.
fn shape(
    basis: &Matrix,
    classes: &[Class],
    radical: &Maps,
    irreducible: &Maps,
    context: &Context,
) -> Result<Shape> {
    let field = basis.field();
    let mut shape = Shape { basis: Matrix::zero(field, 0, basis.columns()), blocks: Vec::new() };
    let mut upper: Vec<_> =
        classes.iter().map(|class| Subspace::whole(field, class.size)).collect();
    while shape.basis.rows() < basis.rows() {
        let mut lower: Vec<_> =
            classes.iter().map(|class| Subspace::zero(field, class.size)).collect();
        for (&(a, b), maps) in irreducible.iter().filter(|((a, _), _)| upper[*a].dimension() > 0) {
            context.check()?;
            for map in maps {
                lower[b].extend(&(upper[a].basis() * map));
            }
        }
        let earlier = shape.blocks.len();
        for (factor, class) in classes.iter().enumerate() {
            let layer = layer_basis(class, &upper[factor], &lower[factor]);
            if layer.rows() == 0 {
                continue;
            }
            // One composition factor takes the same line over K from every copy.
            let (degree, copies) = (class.units.degree, class.copies());
            let start = |copy: usize| class.rows.start + copy * class.size;
            let mut rows = Matrix::zero(field, 0, basis.columns());
            (0..copies)
                .for_each(|n| rows.append(&(&layer * &basis.row_range(start(n)..start(n + 1)))));
            for line in (0..layer.rows()).step_by(degree) {
                let in_copy = |n: usize| n * layer.rows() + line..n * layer.rows() + line + degree;
                shape.basis.append(&rows.select_rows((0..copies).flat_map(in_copy)));
            }
            let index = shape.blocks.len();
            for block in &mut shape.blocks[..earlier] {
                block
                    .reaches
                    .extend(radical.contains_key(&(block.factor, factor)).then_some(index));
            }
            shape.blocks.push(Block {
                factor,
                repeats: layer.rows() / degree,
                reaches: Vec::new(),
            });
        }
        upper = lower;
    }
    Ok(shape)
}

/// A basis of `upper` modulo `lower`, made of runs v, vz, vz^2, ... that each span a line over K.
fn layer_basis(class: &Class, upper: &Subspace, lower: &Subspace) -> Matrix {
    let rows = upper.complement_of(lower);
    let Some(z) = field_generator(class) else { return rows };
    let (mut spanned, mut layer) = (lower.clone(), rows.row_range(0..0));
    for i in 0..rows.rows() {
        if !spanned.contains(&rows.row(i)) {
            let line = Cyclic::new(rows.row(i), z).basis;
            spanned.extend(&line);
            layer.append(&line);
        }
    }
    layer
}
