use rand::{RngExt, SeedableRng};
use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::context::Random;
use crate::finite::tests::{elements, invertible, primitive_matrix};
use crate::{Error, Limits};

/// Generators of a small group, in a random basis: reducible, imprimitive, cyclic or of no kind.
fn random_group(field: Field, size: usize, kind: u64, random: &mut Random) -> Vec<Matrix> {
    let unit = |random: &mut Random| random.random_range(1..field.order());
    let generator = |random: &mut Random| match kind % 4 {
        0 => Matrix::from_fn(field, size, size, |i, j| match i.cmp(&j) {
            std::cmp::Ordering::Less => field.random(random),
            order => u32::from(order.is_eq()) * if i == 0 { unit(random) } else { 1 },
        }),
        1 => {
            let (shift, swaps) = (random.random_range(0..size), random.random());
            let image = |i: usize| (if swaps && i < 2 { 1 - i } else { i } + shift) % size;
            Matrix::from_fn(field, size, size, |i, j| {
                u32::from(j == image(i)) * if i == 0 { unit(random) } else { 1 }
            })
        }
        2 => primitive_matrix(field, size, random).pow(random.random_range(1..4)),
        _ => {
            let mut g = invertible(field, 2, random).direct_sum(&Matrix::identity(field, size - 2));
            g.set_block(0, 2, &Matrix::random(field, 2, 1, random));
            g
        }
    };
    let (basis, count) = (invertible(field, size, random), if kind % 4 == 2 { 1 } else { 2 });
    (0..count).map(|_| &(&basis * &generator(random)) * &basis.inverted()).collect()
}

fn orbit(subspace: &Matrix, generators: &[Matrix]) -> FxHashSet<Matrix> {
    let (mut seen, mut pending) =
        (FxHashSet::from_iter([subspace.clone()]), vec![subspace.clone()]);
    while let Some(rows) = pending.pop() {
        let images = generators.iter().map(|g| Subspace::span(&rows * g).into_basis());
        pending.extend(images.filter(|image| seen.insert(image.clone())));
    }
    seen
}

fn groups() -> impl Iterator<Item = (Field, usize, Vec<Matrix>, Random)> {
    let shapes = [(2, 5), (2, 6), (3, 4), (4, 3), (4, 4), (5, 3), (9, 3)];
    (0..56).zip(shapes.into_iter().cycle()).map(|(seed, (q, size))| {
        let (field, mut random) = (Field::new(q).unwrap(), Random::seed_from_u64(seed));
        (field, size, random_group(field, size, seed, &mut random), random)
    })
}

#[test]
fn the_orbits_are_those_that_listing_finds() {
    for (field, size, generators, mut random) in groups() {
        let (all, dimension) = (elements(field, size, &generators), random.random_range(0..=size));
        let mut problem =
            Problem::new(field, size, generators.clone(), Question::Orbits(dimension));
        let answer = solve(&problem, &Context::default()).unwrap();
        assert_eq!(answer.group_order, all.len());
        let mut covered = FxHashSet::default();
        for Orbit { representative, length, stabiliser } in &answer.orbits {
            let members = orbit(representative, &generators);
            assert_eq!(*length, members.len());
            assert!(members.into_iter().all(|member| covered.insert(member)), "two orbits meet");
            assert!(stabiliser.iter().all(|g| all.contains(g)));
            assert_eq!(length * Natural::from(elements(field, size, stabiliser).len()), all.len());
        }
        assert_eq!(group::gaussian(&field.order().into(), size, dimension), covered.len());
        problem.question = Question::Count(dimension);
        assert_eq!(solve(&problem, &Context::default()).unwrap().count, answer.orbits.len());
    }
}

#[test]
fn both_methods_for_one_subspace_agree_with_its_orbit() {
    let (context, mut outcomes) = (Context::default(), FxHashMap::<bool, usize>::default());
    for (field, size, generators, mut random) in groups() {
        let framed = Framed::new(field, size, &generators, &context).unwrap();
        let generators: Vec<_> =
            framed.group.tops.iter().chain(&framed.group.base).cloned().collect();
        let dimension = random.random_range(1..size);
        let [subspace, image] = [(); 2]
            .map(|()| Subspace::span(invertible(field, size, &mut random).row_range(0..dimension)));
        let members = orbit(subspace.basis(), &generators);
        *outcomes.entry(members.contains(image.basis())).or_default() += 1;
        for method in [single::by_orbit, single::by_ladder] {
            let (stabiliser, transporter) =
                method(&framed, subspace.basis(), Some(image.basis()), &context).unwrap();
            let order = stabiliser.order(field.characteristic());
            assert_eq!(
                &order * Natural::from(members.len()),
                framed.group.order(field.characteristic())
            );
            assert_eq!(
                order,
                elements(field, size, &[stabiliser.tops, stabiliser.base].concat()).len()
            );
            assert_eq!(
                transporter.map(|g| subspace.image(&g)),
                members.contains(image.basis()).then(|| image.clone())
            );
        }
    }
    assert!(outcomes.len() == 2 && outcomes.values().all(|&count| count >= 10), "{outcomes:?}");
}

fn codes(q: u64, length: u32, question: Question) -> Problem {
    let symmetric = [vec![1, 0], (1..=length).map(|i| i % length).collect()];
    Problem::from_permutations(Field::new(q).unwrap(), length as usize, &symmetric, question)
        .unwrap()
}

#[test]
fn binary_codes_are_counted_as_slepian_did() {
    let count = |(length, dimension)| {
        solve(&codes(2, length, Question::Count(dimension)), &Context::default()).unwrap().count
    };
    assert_eq!([(6, 3), (7, 3), (8, 4), (9, 4), (9, 6)].map(count), [22, 43, 106, 240, 131]);
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let answer = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve(&codes(3, 7, Question::Orbits(3)), &Context::default()).unwrap())
    };
    assert_eq!(answer(1), answer(3));
}

#[test]
fn a_long_orbit_is_not_listed() {
    // The extended Hamming code and four free coordinates: AGL(3,2) x Sym(8) in Sym(16).
    let field = Field::new(2).unwrap();
    let hamming =
        Matrix::from_fn(field, 4, 16, |i, j| (j < 8 && (i == 3 || j >> i & 1 == 1)).into());
    let answer = solve(&codes(2, 16, Question::Stabiliser(hamming)), &Context::default()).unwrap();
    assert_eq!(&answer.group_order / &answer.orbits[0].length, 1344 * 40320);
}

#[test]
fn columns_give_the_transposed_answer() {
    let (field, size, generators, _) = groups().next().unwrap();
    let mut problem = Problem::new(field, size, generators, Question::Orbits(2));
    let mut expected = solve(&problem, &Context::default()).unwrap();
    let transpose = |g: &mut Matrix| *g = g.transposed();
    expected.orbits.iter_mut().flat_map(|orbit| &mut orbit.stabiliser).for_each(transpose);
    problem.generators.iter_mut().for_each(transpose);
    problem.action = Action::Column;
    assert_eq!(solve(&problem, &Context::default()).unwrap(), expected);
}

#[test]
fn bad_and_huge_problems_are_refused() {
    let (field, context) = (Field::new(2).unwrap(), Context::default());
    let singular = Problem::new(field, 2, vec![Matrix::zero(field, 2, 2)], Question::Orbits(1));
    let short = codes(2, 4, Question::Stabiliser(Matrix::identity(field, 3)));
    for problem in [singular, short, codes(2, 4, Question::Orbits(5))] {
        assert!(matches!(solve(&problem, &context), Err(Error::Invalid(_))));
    }
    assert!(Problem::from_permutations(field, 3, &[vec![0, 0, 1]], Question::Orbits(1)).is_err());
    let trivial = Problem::new(field, 12, Vec::new(), Question::Orbits(6));
    assert!(
        matches!(solve(&trivial, &context), Err(Error::Limit(text)) if text.contains("230674393235 orbits"))
    );
    let cramped = context.with_limits(Limits { memory: 1 << 16, ..Limits::default() });
    assert!(matches!(solve(&codes(2, 10, Question::Orbits(5)), &cramped), Err(Error::Limit(_))));
}

#[test]
fn the_checks_reject_a_spoiled_order_and_a_spoiled_stabiliser() {
    let (problem, context) = (codes(2, 5, Question::Orbits(2)), Context::default());
    let mut view = View::new(&problem, 2, &context).unwrap();
    let line = Subspace::span(Matrix::identity(problem.field, 5).row(0));
    assert!(matches!(view.orbit(line, &view.framed.group), Err(Error::Internal(_))));
    view.framed.group.top_order /= Natural::from(2u32);
    assert!(matches!(view.all(true, &context), Err(Error::Internal(_))));
}
