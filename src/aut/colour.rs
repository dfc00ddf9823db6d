//! Colours of the points and hyperplanes of V = P/Φ(P), and their refinement.
//!
//! A colour is a hash of invariants. Every step here commutes with the automorphisms of the graded
//! algebra, so a collision of hashes can slow the search but never mislead it.
//!
//! Refinement passes colours along two relations. One is incidence between points and hyperplanes.
//! The other is the commutator map: a linear form λ on the second layer makes it an alternating
//! form on V, which takes each point to a hyperplane. Dually each linear relation among the
//! commutators takes hyperplanes to points. A round costs about p^(d+s-2) for s forms.

use super::graded::Graded;
use super::radon::Radon;
use super::space::{Space, size};
use crate::group::Packed;
use crate::pc::linear::{Echelon, Vector, transpose};
use crate::{Context, Result};

/// Marks, in [`Pencil::images`], a point whose p-th power is not in the kernel of the form.
const HAS_POWER: u32 = 1 << 31;

/// Joins a value to a hash.
#[inline]
fn mix(hash: u64, value: u64) -> u64 {
    let product = u128::from(hash ^ 0x243f_6a88_85a3_08d3)
        * u128::from(value.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ 0x1319_8a2e_0370_7345);
    product as u64 ^ (product >> 64) as u64
}

fn sum(values: &[u64]) -> u64 {
    values.iter().fold(0, |sum, &value| sum.wrapping_add(value))
}

fn count_distinct(values: &[u64]) -> usize {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    sorted.chunk_by(u64::eq).count()
}

#[derive(Clone)]
pub(super) struct Colouring {
    pub(super) points: Vec<u64>,
    /// Empty unless there is refinement.
    hyperplanes: Vec<u64>,
    /// For each pencil, the colours of its members.
    members: Vec<Vec<u64>>,
}

impl Colouring {
    /// A hash of how many points have each colour.
    pub(super) fn census(&self) -> u64 {
        sum(&self.points)
    }

    /// How many colours the points have.
    pub(super) fn colours(&self) -> usize {
        count_distinct(&self.points)
    }

    /// Tells apart the points of the kernel of a linear map, and gives each other point the colours
    /// of the points that have the same image.
    pub(super) fn split_by_kernel(&mut self, space: &Space, rows: &[Vector]) {
        let image = Echelon::spanned(space.prime, rows);
        let rows: Vec<_> =
            rows.iter().map(|row| space.pack(image.pivots().map(|j| row[j]))).collect();
        let mut images = space.images(&rows);
        let mut fibres = vec![0u64; self.points.len()];
        fibres[0] = 1;
        for (image, &colour) in images.iter_mut().zip(&self.points) {
            *image = space.point(*image) as u64;
            fibres[*image as usize] = fibres[*image as usize].wrapping_add(colour);
        }
        for (colour, image) in self.points.iter_mut().zip(images) {
            *colour = mix(*colour, fibres[image as usize]);
        }
    }

    /// As [`Self::split_by_kernel`], for a map whose kernel is the span of `basis`.
    pub(super) fn split_by_subspace(&mut self, space: &Space, basis: &[Vector]) {
        let forms = space.prime.annihilator(basis, space.dimension);
        self.split_by_kernel(space, &transpose(&forms, space.dimension));
    }

    /// Gives each point in the span of `vectors` a colour of its own, by its coordinates.
    pub(super) fn single_out(&mut self, space: &Space, vectors: &[Packed]) {
        for (number, vector) in (1..).zip(space.images(vectors)) {
            let colour = &mut self.points[space.point(vector)];
            *colour = mix(*colour, number);
        }
    }

    /// Adds the profiles in an algebra on this space, or on its dual if `is_swapped`.
    pub(super) fn add_profiles(
        &mut self,
        space: &Space,
        graded: &Graded,
        is_swapped: bool,
        context: &Context,
    ) -> Result<()> {
        let hash =
            |colour, profile: Vec<usize>| profile.iter().fold(colour, |h, &n| mix(h, n as u64));
        let Self { points, hyperplanes, .. } = self;
        let (points, hyperplanes) =
            if is_swapped { (hyperplanes, points) } else { (points, hyperplanes) };
        for (point, &vector) in space.points.iter().enumerate().skip(1) {
            context.check()?;
            let vector = space.unpack(vector);
            points[point] = hash(points[point], graded.point_profile(&vector));
            hyperplanes[point] = hash(hyperplanes[point], graded.hyperplane_profile(&vector));
        }
        Ok(())
    }

    /// Tells each point the ranks of those combinations of `forms` that have it in their radical.
    /// This is the one source of colours where both the commutators and their relations are many.
    pub(super) fn add_radicals(
        &mut self,
        space: &Space,
        forms: &[Vec<Vector>],
        context: &Context,
    ) -> Result<()> {
        let Some(members) = Space::new(space.prime, forms.len()) else { return Ok(()) };
        let (prime, d) = (space.prime, space.dimension);
        let rows: Vec<Vec<_>> =
            (0..d).map(|i| forms.iter().map(|f| f[i].clone()).collect()).collect();
        let mut sums = vec![0u64; self.points.len()];
        for &member in &members.points[1..] {
            context.check()?;
            let member = members.unpack(member);
            let form: Vec<_> = rows.iter().map(|rows| prime.combine(&member, rows, d)).collect();
            let radical: Vec<_> =
                prime.kernel(&form).iter().map(|v| space.pack(v.iter().copied())).collect();
            for vector in space.images(&radical) {
                let sum = &mut sums[space.point(vector)];
                *sum = sum.wrapping_add(mix(0, radical.len() as u64));
            }
        }
        absorb(&mut self.points, sums);
        Ok(())
    }
}

/// A linear family of maps from points to hyperplanes, or from hyperplanes to points.
struct Pencil {
    is_dual: bool,
    /// For each line of maps, the image of each point, with [`HAS_POWER`].
    images: Vec<u32>,
}

impl Pencil {
    /// The family that `matrices` span, unless it has more than `most` images.
    fn new(space: &Space, matrices: &[Vec<Vector>], is_dual: bool, most: usize) -> Option<Self> {
        let lines = (size(space.prime, matrices.len())? - 1) / (space.prime.get() as usize - 1);
        if lines == 0 || lines * space.points.len() > most {
            return None;
        }
        let row_in_each = |i: usize| {
            let rows = matrices.iter().map(|matrix| space.pack(matrix[i].iter().copied()));
            space.images(&rows.collect::<Vec<_>>())
        };
        let rows: Vec<_> = (0..space.dimension).map(row_in_each).collect();
        let mut images = Vec::with_capacity(lines * space.points.len());
        let mut matrix = vec![0; space.dimension];
        for line in 1..=lines {
            matrix.iter_mut().zip(&rows).for_each(|(row, choices)| *row = choices[line]);
            images.extend(space.images(&matrix).into_iter().map(|v| space.point(v) as u32));
        }
        Some(Self { is_dual, images })
    }

    /// The commutator map followed by the forms on the second layer, with the powers marked; or if
    /// that is too large, by the forms on the span of the commutators.
    fn of_forms(space: &Space, graded: &Graded, most: usize) -> Option<Self> {
        let layer = graded.layers.first()?;
        let forms: Vec<_> = (0..layer.next).map(|k| layer.form(k)).collect();
        let Some(mut pencil) = Self::new(space, &forms, false, most) else {
            return Self::new(space, &layer.independent_forms(space.prime), false, most);
        };
        for (point, &vector) in space.points.iter().enumerate() {
            let power = graded.power(0, &space.unpack(vector));
            let values = space.images(&power.iter().map(|&e| e.into()).collect::<Vec<_>>());
            let marks = pencil.images[point..].iter_mut().step_by(space.points.len());
            marks.zip(&values[1..]).for_each(|(mark, &v)| *mark |= HAS_POWER * u32::from(v != 0));
        }
        Some(pencil)
    }

    /// The kernel of the commutator map on the exterior square of V.
    fn of_relations(space: &Space, graded: &Graded, most: usize) -> Option<Self> {
        let (layer, d) = (graded.layers.first().filter(|_| !graded.is_dual)?, space.dimension);
        let pairs = || (0..d).flat_map(|j| (0..j).map(move |i| (j, i)));
        let brackets: Vec<_> = pairs().map(|(j, i)| layer.brackets[j][i].clone()).collect();
        let matrix = |relation: Vector| {
            let mut matrix = vec![Vector::zero(d); d];
            for ((j, i), coefficient) in pairs().zip(relation.iter().copied()) {
                (matrix[j][i], matrix[i][j]) = (coefficient, space.prime.negate(coefficient));
            }
            matrix
        };
        let matrices: Vec<_> = space.prime.kernel(&brackets).into_iter().map(matrix).collect();
        Self::new(space, &matrices, true, most)
    }

    /// Gives each member, source and image the colours of the triples that it is in.
    fn refine(&self, members: &mut [u64], sources: &mut [u64], targets: &mut [u64]) {
        let (mut source_sums, mut target_sums) =
            (vec![0u64; sources.len()], vec![0u64; targets.len()]);
        for (member, images) in members.iter_mut().zip(self.images.chunks_exact(sources.len())) {
            let mut member_sum = 0u64;
            for ((&image, &source), source_sum) in
                images.iter().zip(&*sources).zip(&mut source_sums)
            {
                let target = (image & !HAS_POWER) as usize;
                let triple =
                    mix(source.wrapping_add(*member), targets[target] ^ u64::from(image >> 31));
                *source_sum = source_sum.wrapping_add(triple);
                target_sums[target] = target_sums[target].wrapping_add(triple);
                member_sum = member_sum.wrapping_add(triple);
            }
            *member = mix(*member, member_sum);
        }
        absorb(sources, source_sums);
        absorb(targets, target_sums);
    }
}

fn absorb(colours: &mut [u64], values: Vec<u64>) {
    colours.iter_mut().zip(values).for_each(|(colour, value)| *colour = mix(*colour, value));
}

/// The relations along which colours are passed.
pub(super) struct Refiner<'a> {
    space: &'a Space,
    pencils: Vec<Pencil>,
    radon: Option<Radon>,
}

impl<'a> Refiner<'a> {
    /// Takes the relations that cost at most about `most` operations a round.
    pub(super) fn new(space: &'a Space, graded: &Graded, most: usize) -> Self {
        let forms = Pencil::of_forms(space, graded, most);
        let rest = forms.as_ref().map_or(most, |forms| forms.images.len() / 2);
        let pencils = forms.into_iter().chain(Pencil::of_relations(space, graded, rest)).collect();
        let is_worthwhile = space.dimension > 2 && Radon::cost(space) <= 4 * most;
        Self { space, pencils, radon: is_worthwhile.then(|| Radon::new(space.prime.get().into())) }
    }

    /// The colouring in which only the zero vector stands out.
    pub(super) fn blank(&self) -> Colouring {
        let count = self.space.points.len();
        let blank = |seed| (0..count).map(|point| mix(seed, (point == 0).into())).collect();
        let members = self.pencils.iter().map(|pencil| vec![1; pencil.images.len() / count]);
        Colouring { points: blank(1), hyperplanes: blank(2), members: members.collect() }
    }

    /// Whether rounds of refinement use the commutator map itself.
    pub(super) fn has_forms(&self) -> bool {
        self.pencils.iter().any(|pencil| !pencil.is_dual)
    }

    /// One round of refinement.
    pub(super) fn refine(&self, colouring: &mut Colouring) {
        let Colouring { points, hyperplanes, members } = colouring;
        if let Some(radon) = &self.radon {
            absorb(hyperplanes, radon.transform(self.space, points));
        }
        for (pencil, members) in self.pencils.iter().zip(members) {
            if pencil.is_dual {
                pencil.refine(members, hyperplanes, points);
            } else {
                pencil.refine(members, points, hyperplanes);
            }
        }
        if let Some(radon) = &self.radon {
            absorb(points, radon.transform(self.space, hyperplanes));
        }
    }

    /// Refines until a round splits no colour, and leaves that round out. Returns the census after
    /// each of the others.
    pub(super) fn refine_fully(
        &self,
        colouring: &mut Colouring,
        context: &Context,
    ) -> Result<Vec<u64>> {
        let colours = |colouring: &Colouring| {
            let others = colouring.members.iter().chain([&colouring.hyperplanes]);
            (count_distinct(&colouring.points), others.map(|c| count_distinct(c)).sum::<usize>())
        };
        let (mut censuses, mut before) = (Vec::new(), colours(colouring));
        while before.0 < colouring.points.len() {
            context.check()?;
            let mut refined = colouring.clone();
            self.refine(&mut refined);
            let after = colours(&refined);
            if after <= before {
                break;
            }
            censuses.push(refined.census());
            (*colouring, before) = (refined, after);
        }
        Ok(censuses)
    }
}
