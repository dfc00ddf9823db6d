//! Lifting automorphisms through the lower exponent-p central series (Schwingel, section 1.2).
//!
//! Let Q = P/P_k, and let N be the next layer. An automorphism of Q lifts to P/P_(k+1) exactly when
//! it stabilises the allowable subgroup U of Q's multiplicator. The relators of P that are no
//! definitions span U, so the image of U is read without the p-cover: evaluate them on any lift of
//! the images of the generators, and take the *errors*, which lie in N.
//!
//! The relators of weight at least w span a characteristic part of U, so the errors come in blocks,
//! from weight k - 1 down to 2; weight k is the nucleus, which [`super::graded`] deals with. Let K be
//! the group of automorphisms that are trivial on P/Φ(P). On those of K whose earlier blocks vanish,
//! the next block is a homomorphism. So Schwingel's algorithm for p-groups finds the stabiliser in K
//! without an orbit, and its pivots decide in the same way whether a matrix on P/Φ(P) lifts.
//!
//! A base of K has at most dn members. Each is evaluated, by O(dn) commutators, once for each block
//! that it has to clear in each class.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::canonical::stabilise::{Moves, Pivot, stabilise};
use crate::error::{internal, limit};
use crate::finite::Field;
use crate::pc::linear::{Digit, Vector, depth};
use crate::pc::{Element, Group, Relator, Weighted};
use crate::{Context, Result};

/// The coordinates of one block lie within this distance of one another.
const BLOCK: usize = 1 << 32;

/// A map that needed no correction in this many classes is tried on the whole group at once.
const CALM_CLASSES: usize = 2;

/// A map from the generators of weight 1 into P, or into a quotient of P.
#[derive(Clone, Debug)]
pub(super) struct Map {
    images: Vec<Element>,
    /// It is the identity modulo P_(depth+1).
    depth: usize,
}

impl Map {
    /// The first place, by generator and then by image, at which this differs from the identity.
    pub(super) fn leading_place(&self) -> Option<(usize, usize)> {
        let moved = |(i, x): (usize, &Element)| {
            x.iter().enumerate().position(|(j, &e)| e != u32::from(i == j)).map(|j| (j, i))
        };
        self.images.iter().enumerate().filter_map(moved).min()
    }

    /// The images of the generators of weight 1, as elements of P.
    pub(super) fn into_images(mut self, weighted: &Weighted) -> Vec<Element> {
        self.images.iter_mut().for_each(|image| image.resize(weighted.group.len()));
        self.images
    }

    /// The images of the pc generators in `group`, the quotient of the given class. Those that are
    /// too heavy to be moved are left out.
    pub(super) fn table(&self, weighted: &Weighted, group: &Group, class: usize) -> Vec<Element> {
        weighted.table(&self.images, weighted.end(class - self.depth), group)
    }
}

/// The images of the pc generators under a map, and under its repeated squares as they are needed.
struct Table {
    images: Vec<Element>,
    square: OnceCell<Box<Table>>,
}

impl Table {
    fn new(images: Vec<Element>) -> Self {
        Self { images, square: OnceCell::new() }
    }

    /// Applies a power of the map to each of `elements`.
    fn apply(&self, group: &Group, elements: &mut [Element], mut exponent: u32) {
        if exponent > 6 {
            let square = self.square.get_or_init(|| {
                Box::new(Self::new(
                    self.images.iter().map(|x| group.image(x, &self.images)).collect(),
                ))
            });
            square.apply(group, elements, exponent / 2);
            exponent %= 2;
        }
        for _ in 0..exponent {
            elements.iter_mut().for_each(|x| *x = group.image(x, &self.images));
        }
    }
}

/// A member of the base of K, on its way through one class.
struct Member {
    map: Map,
    /// The class up to which it is known to be an automorphism.
    sound_to: usize,
    /// Whether it is still g_i ↦ g_i g_j.
    is_elementary: bool,
    table: OnceCell<Table>,
    /// The weight of the block in `errors`. The blocks of greater weight vanish.
    block: usize,
    errors: Vector,
}

/// The quotient of one class, in which errors are taken.
struct Quotient<'a> {
    weighted: &'a Weighted,
    class: usize,
    group: Cow<'a, Group>,
}

impl<'a> Quotient<'a> {
    fn new(weighted: &'a Weighted, class: usize) -> Self {
        let group = if class == weighted.class() {
            Cow::Borrowed(&weighted.group)
        } else {
            Cow::Owned(weighted.group.quotient(weighted.end(class)))
        };
        Self { weighted, class, group }
    }

    fn table(&self, map: &Map) -> Vec<Element> {
        map.table(self.weighted, &self.group, self.class)
    }

    fn table_of<'m>(&self, member: &'m Member) -> &'m Table {
        member.table.get_or_init(|| Table::new(self.table(&member.map)))
    }

    /// The errors of `relators`, under a map that keeps them modulo the last layer.
    fn errors(&self, relators: &[Relator], table: &[Element]) -> Vector {
        let (layer, prime) = (self.weighted.layer(self.class), self.weighted.prime());
        let mut errors = Vector::zero(relators.len() * layer.len());
        for (&relator, error) in relators.iter().zip(errors.chunks_exact_mut(layer.len())) {
            let (left, right) = self.weighted.sides(relator, &self.group, table);
            debug_assert_eq!(left[..layer.start], right[..layer.start]);
            for (digit, j) in error.iter_mut().zip(layer.clone()) {
                *digit = prime.subtract(left[j], right[j]);
            }
        }
        errors
    }

    /// The greatest class, up to this quotient's, in which `map` keeps all the relations.
    fn class_kept(&self, map: &Map, relators: &[Vec<Relator>]) -> usize {
        let table = self.table(map);
        let first_difference = |&relator| {
            let (left, right) = self.weighted.sides(relator, &self.group, &table);
            left.iter().zip(right.iter()).position(|(a, b)| a != b)
        };
        let moved = relators[..=self.class - map.depth].iter().flatten();
        moved.filter_map(first_difference).min().map_or(self.class, |j| self.weighted.weight(j) - 1)
    }
}

/// The action of K on the allowable subgroup of one class.
struct Action<'a> {
    quotient: &'a Quotient<'a>,
    relators: &'a [Vec<Relator>],
    context: &'a Context,
}

impl Moves for Action<'_> {
    type Element = Member;

    fn weight(&mut self, member: &mut Member) -> Result<Option<(usize, u32)>> {
        let quotient = self.quotient;
        loop {
            if let Some(position) = depth(&member.errors) {
                let weight = (quotient.class - member.block) * BLOCK + position;
                return Ok(Some((weight, member.errors[position])));
            }
            if member.block <= 2 {
                return Ok(None);
            }
            if member.table.get().is_none() {
                self.context.check()?;
            }
            member.block -= 1;
            let table = &quotient.table_of(member).images;
            member.errors = quotient.errors(&self.relators[member.block], table);
        }
    }

    fn multiply(&mut self, member: &mut Member, pivot: &Member, exponent: u32) -> Result<()> {
        let quotient = self.quotient;
        quotient.table_of(pivot).apply(&quotient.group, &mut member.map.images, exponent);
        quotient.group.prime().add_multiple(&mut member.errors, &pivot.errors, exponent);
        (member.table, member.is_elementary) = (OnceCell::new(), false);
        Ok(())
    }
}

/// A block of errors: a class, and the weight of the relators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Block {
    pub(super) class: usize,
    /// The class less the weight, so that blocks compare in the order in which they are met.
    shortfall: usize,
}

impl Block {
    pub(super) fn weight(self) -> usize {
        self.class - self.shortfall
    }

    /// Those of the pivots of its class that lie in this block.
    fn pivots(self, pivots: &[Pivot<Member>]) -> &[Pivot<Member>] {
        let before = |shortfall| pivots.partition_point(|pivot| pivot.weight < shortfall * BLOCK);
        &pivots[before(self.shortfall)..before(self.shortfall + 1)]
    }
}

/// Why a matrix does not lift: the first block in which K cannot clear its errors.
///
/// On the matrices that pass all earlier blocks, `residue` is a 1-cocycle.
#[derive(Debug)]
pub(super) struct Obstruction {
    pub(super) block: Block,
    pub(super) residue: Vector,
}

/// The group K, and what is needed to lift matrices.
pub(super) struct Lifter<'a> {
    weighted: &'a Weighted,
    /// The relators that are no definitions, by weight.
    relators: Vec<Vec<Relator>>,
    /// The quotients of class 3 and more, with the members of K that failed in each.
    classes: Vec<(Quotient<'a>, Vec<Pivot<Member>>)>,
    /// A base of K: one generator for each factor p of its order.
    pub(super) kernel: Vec<Map>,
}

impl<'a> Lifter<'a> {
    pub(super) fn new(weighted: &'a Weighted, field: Field, context: &Context) -> Result<Self> {
        let last = weighted.class();
        let of_weight = |w| if w < 2 { Vec::new() } else { weighted.proper_relators(w).collect() };
        let relators: Vec<Vec<Relator>> = (0..last).map(of_weight).collect();
        let (mut base, mut classes) = (Vec::<Member>::new(), Vec::new());
        for class in 2..=last {
            context.report("class", class - 1, Some(last))?;
            if class > 2 {
                let quotient = Quotient::new(weighted, class);
                for member in &mut base {
                    let Member { map, sound_to, is_elementary, .. } = member;
                    if *is_elementary && class == map.depth + CALM_CLASSES + 2 && class < last {
                        context.check()?;
                        *sound_to = Quotient::new(weighted, last).class_kept(map, &relators);
                    }
                    member.block = if *sound_to < class { class - map.depth + 1 } else { 0 };
                    member.table = OnceCell::new();
                }
                let mut action = Action { quotient: &quotient, relators: &relators, context };
                let split = stabilise(field, base, &mut action)?;
                base = split.stabiliser;
                classes.push((quotient, split.pivots));
            }
            let count = base.len() + weighted.rank() * weighted.layer(class).len();
            check_size(count, weighted, context)?;
            base.extend(central_maps(weighted, class));
        }
        let kernel = base.into_iter().map(|member| member.map).collect();
        Ok(Self { weighted, relators, classes, kernel })
    }

    /// An automorphism of P that acts on P/Φ(P) as `matrix` does, which must be an automorphism of
    /// the graded algebra. With `through`, it is only one that passes the blocks up to that.
    pub(super) fn lift(
        &self,
        matrix: &[Vector],
        through: Option<Block>,
        context: &Context,
    ) -> Result<std::result::Result<Map, Obstruction>> {
        let mut map = Map { images: matrix.to_vec(), depth: 0 };
        for (quotient, pivots) in &self.classes {
            let (class, mut kept_table) = (quotient.class, None);
            for shortfall in 1..class - 1 {
                let block = Block { class, shortfall };
                if through.is_some_and(|last| block > last) {
                    return Ok(Ok(map));
                }
                let table = match &mut kept_table {
                    Some(table) => table,
                    None => context.check().map(|()| kept_table.insert(quotient.table(&map)))?,
                };
                let mut errors = quotient.errors(&self.relators[class - shortfall], table);
                if errors.is_zero() {
                    continue;
                }
                self.pull_back(class, table, &mut errors)?;
                let steps = self.reduce(&mut errors, block.pivots(pivots).iter());
                if !errors.is_zero() {
                    return Ok(Err(Obstruction { block, residue: errors }));
                }
                let group = &*quotient.group;
                let mut correction: Vec<_> =
                    (0..matrix.len()).map(|i| group.generator(i)).collect();
                for (member, exponent) in steps {
                    quotient.table_of(member).apply(group, &mut correction, exponent);
                }
                map.images = correction.iter().map(|x| group.image(x, table)).collect();
                kept_table = None;
            }
        }
        Ok(Ok(map))
    }

    /// The number of errors in a block, and a basis of those that K can clear.
    pub(super) fn clearable(&self, block: Block) -> (usize, Vec<Vector>) {
        let count = self.relators[block.weight()].len() * self.weighted.layer(block.class).len();
        let pivots = block.pivots(&self.classes[block.class - 3].1);
        (count, pivots.iter().map(|pivot| pivot.element.errors.clone()).collect())
    }

    /// Undoes a map's action on the layer in its errors. Then following a member of K by the map
    /// adds that member's errors.
    fn pull_back(&self, class: usize, table: &[Element], errors: &mut [Digit]) -> Result<()> {
        let (layer, prime) = (self.weighted.layer(class), self.weighted.prime());
        let action: Vec<Vector> =
            table[layer.clone()].iter().map(|x| x[layer.clone()].into()).collect();
        let inverse = (prime.matrix_inverse(&action))
            .ok_or_else(|| internal!("a map is singular on layer {class}"))?;
        for error in errors.chunks_mut(layer.len()) {
            error.copy_from_slice(&prime.combine(error, &inverse, layer.len()));
        }
        Ok(())
    }

    /// Clears the errors at the pivots of one block, and lists the powers that do so.
    fn reduce<'p>(
        &self,
        errors: &mut Vector,
        pivots: impl Iterator<Item = &'p Pivot<Member>>,
    ) -> Vec<(&'p Member, Digit)> {
        let prime = self.weighted.prime();
        let step = |pivot: &'p Pivot<Member>| {
            let error = prime.negate(errors[pivot.weight % BLOCK]);
            let exponent = prime.multiply(error, prime.invert(pivot.change));
            prime.add_multiple(errors, &pivot.element.errors, exponent);
            (exponent != 0).then_some((&pivot.element, exponent))
        };
        pivots.filter_map(step).collect()
    }
}

/// The maps g_i ↦ g_i g_j, for g_i of weight 1 and g_j in the last layer of the given class.
fn central_maps(weighted: &Weighted, class: usize) -> impl Iterator<Item = Member> {
    let (rank, length) = (weighted.rank(), weighted.end(class));
    let pairs = weighted.layer(class).flat_map(move |j| (0..rank).map(move |i| (i, j)));
    pairs.map(move |(i, j)| {
        let mut images: Vec<_> = (0..rank).map(|k| Vector::unit(length, k)).collect();
        images[i][j] = 1;
        Member {
            map: Map { images, depth: class - 1 },
            sound_to: class,
            is_elementary: true,
            table: OnceCell::new(),
            block: 0,
            errors: Vector::default(),
        }
    })
}

/// Refuses more maps than there is memory for, each with the images of all the pc generators.
fn check_size(count: usize, weighted: &Weighted, context: &Context) -> Result<()> {
    let n = weighted.group.len();
    if (count * n * n * size_of::<Digit>()) as u64 > context.limits().memory / 2 {
        return Err(limit!("{count} automorphisms of {n} pc generators are past the memory limit"));
    }
    Ok(())
}
