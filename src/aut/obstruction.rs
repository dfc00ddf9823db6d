//! Cutting a matrix group down to the matrices that pass one more block of relators.
//!
//! On a group G whose members pass all earlier blocks, the residue c(g) in the next is a 1-cocycle:
//! G acts affinely on the residues, and c(g) is the image of 0. The action is found on the span of
//! the orbit by spinning, in (m + 1) lifts a generator for a span of dimension m. If that is large
//! only its top composition factor is used, and the caller comes back for the rest. So no orbit is
//! longer than an irreducible module is large.

use malachite::Natural;
use rand::RngExt;
use rustc_hash::FxHashMap;

use super::chain;
use super::lift::{Block, Lifter};
use super::space::size;
use super::top::{MatrixGroup, from_finite, to_finite};
use crate::context::Random;
use crate::error::{internal, limit};
use crate::finite::{Field, Module};
use crate::pc::linear::{Basis, Prime, Vector, identity};
use crate::{Context, Result};

/// An orbit within this many vectors is listed sooner than its module is split.
const SMALL_MODULE: usize = 256;

/// The map x ↦ x · linear + shift.
struct Affine {
    linear: Vec<Vector>,
    shift: Vector,
}

impl Affine {
    fn apply(&self, prime: Prime, x: &Vector) -> Vector {
        let mut image = prime.combine(x, &self.linear, x.len());
        prime.add_multiple(&mut image, &self.shift, 1);
        image
    }
}

/// A proper subgroup of `group` that holds every member that passes `block`. Some generator must
/// fail there, and none before.
pub(super) fn cut(
    group: &MatrixGroup,
    block: Block,
    lifter: &Lifter<'_>,
    (prime, field): (Prime, Field),
    random: &mut Random,
    context: &Context,
) -> Result<MatrixGroup> {
    let mut action = affine_action(&group.generators, block, lifter, prime, context)?;
    if size(prime, action[0].shift.len()).is_none_or(|size| size > SMALL_MODULE) {
        action = top_factor(&action, (prime, field), random, context)?;
    }
    let orbit = Orbit::new(&action, prime, block, context)?;
    let length = Natural::from(orbit.points.len());
    if length == 1 || &group.order % &length != 0 {
        return Err(internal!("an orbit of length {length} in a group of order {}", group.order));
    }
    let order = &group.order / length;

    let invert = |matrix: &Vec<Vector>| prime.matrix_inverse(matrix);
    let inverses: Option<Vec<_>> = group.generators.iter().map(invert).collect();
    let inverses = inverses.ok_or_else(|| internal!("a singular generator"))?;
    let dimension = inverses[0].len();
    // A random walk on the stabiliser, whose steps are Schreier generators.
    let mut walk = identity(dimension);
    let step = || {
        let (from, by) =
            (random.random_range(0..orbit.points.len()), random.random_range(0..action.len()));
        let to = orbit.numbers[&action[by].apply(prime, &orbit.points[from])] as usize;
        let mut step = group.generators[by].clone();
        orbit.path(from).for_each(|g| step = prime.matrix_product(&step, &group.generators[g]));
        orbit.path(to).for_each(|g| step = prime.matrix_product(&inverses[g], &step));
        walk = prime.matrix_product(&walk, &step);
        walk.clone()
    };
    let generators = chain::generators(prime, dimension, &order, step, context)?;
    Ok(MatrixGroup { generators, order })
}

/// For each generator T, the map that takes c(S) to c(TS), on a basis of the span of the residues.
fn affine_action(
    generators: &[Vec<Vector>],
    block: Block,
    lifter: &Lifter<'_>,
    prime: Prime,
    context: &Context,
) -> Result<Vec<Affine>> {
    let mut basis: Option<Basis> = None;
    // The identity, and then a matrix for each basis vector that has it as its residue.
    let mut sources = vec![identity(generators[0].len())];
    let mut images: Vec<Vec<Vector>> = vec![Vec::new(); generators.len()];
    let mut done = 0;
    while done < sources.len() {
        for (generator, images) in generators.iter().zip(&mut images) {
            let matrix = prime.matrix_product(generator, &sources[done]);
            let Err(obstruction) = lifter.lift(&matrix, Some(block), context)? else {
                images.push(Vector::default());
                continue;
            };
            if obstruction.block != block {
                return Err(internal!("the matrices that pass a block do not form a group"));
            }
            let basis = basis.get_or_insert_with(|| Basis::new(prime, obstruction.residue.len()));
            images.push(basis.express_or_add(&obstruction.residue).unwrap_or_else(|| {
                sources.push(matrix);
                Vector::unit(basis.len(), basis.len() - 1)
            }));
        }
        done += 1;
    }
    let affine = |mut linear: Vec<Vector>| {
        linear.iter_mut().for_each(|image| image.resize(sources.len() - 1));
        let shift = linear.remove(0);
        linear.iter_mut().for_each(|image| prime.add_multiple(image, &shift, prime.negate(1)));
        Affine { linear, shift }
    };
    Ok(images.into_iter().map(affine).collect())
}

/// The action on an irreducible quotient of the module.
fn top_factor(
    action: &[Affine],
    (prime, field): (Prime, Field),
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Affine>> {
    let dimension = action[0].shift.len();
    let matrices = action.iter().map(|map| to_finite(field, dimension, &map.linear)).collect();
    let series = Module::new(field, dimension, matrices).composition_series(random, context)?;
    let (basis, top) = (from_finite(&series.basis), series.blocks[0].len());
    let inverse = prime.matrix_inverse(&basis).ok_or_else(|| internal!("a singular basis"))?;
    let project = |x: &Vector| Vector::from(&prime.combine(x, &inverse, dimension)[..top]);
    let quotient = |map: &Affine| {
        let image = |x: &Vector| project(&prime.combine(x, &map.linear, dimension));
        Affine { linear: basis[..top].iter().map(image).collect(), shift: project(&map.shift) }
    };
    Ok(action.iter().map(quotient).collect())
}

/// The orbit of the zero vector, with a spanning tree.
struct Orbit {
    points: Vec<Vector>,
    numbers: FxHashMap<Vector, u32>,
    /// For each point, the point and the generator that it came from.
    origins: Vec<(u32, u32)>,
}

impl Orbit {
    fn new(action: &[Affine], prime: Prime, block: Block, context: &Context) -> Result<Self> {
        let start = Vector::zero(action[0].shift.len());
        // Growing tables may take twice what they hold.
        let bytes = 4 * (size_of::<Vector>() + 8) + 8 * start.len();
        let most = (context.limits().memory / bytes as u64).min(u32::MAX.into()) as usize;
        let numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        let mut orbit = Self { points: vec![start], numbers, origins: vec![(0, 0)] };
        let mut done = 0;
        while done < orbit.points.len() {
            if done % 4096 == 4095 {
                context.report("orbit", orbit.points.len(), None)?;
            }
            for (generator, map) in (0..).zip(action) {
                let image = map.apply(prime, &orbit.points[done]);
                if !orbit.numbers.contains_key(&image) {
                    orbit.numbers.insert(image.clone(), orbit.points.len() as u32);
                    orbit.points.push(image);
                    orbit.origins.push((done as u32, generator));
                }
            }
            if orbit.points.len() > most {
                let (class, length) = (block.class, orbit.points.len());
                return Err(limit!(
                    "at class {class} an orbit has {length} points or more, past the memory limit"
                ));
            }
            done += 1;
        }
        Ok(orbit)
    }

    /// The generators on the way from a point back to the start.
    fn path(&self, point: usize) -> impl Iterator<Item = usize> {
        let ancestors = std::iter::successors(Some(point), |&p| Some(self.origins[p].0 as usize));
        ancestors.take_while(|&p| p != 0).map(|p| self.origins[p].1 as usize)
    }
}
