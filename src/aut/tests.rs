//! The rings against the search that lists V, and the self-check against spoiled answers.

use malachite::Natural;
use rand::RngExt;

use super::lift::{Lifter, Map};
use super::top::{Cutoffs, Induced, induced_group};
use super::{LeftSide, PcPresentation, Problem, centre, check, solve};
use crate::Context;
use crate::context::Random;
use crate::finite::{Field, Matrix};
use crate::pc::Weighted;
use crate::pc::linear::{Vector, identity};

const LISTING: Cutoffs = Cutoffs { vectors: usize::MAX, orbit: usize::MAX, patience: 0 };
const RINGS: Cutoffs = Cutoffs { vectors: 0, orbit: 0, patience: 1 << 16 };

fn field(p: u32) -> Field {
    Field::new(p.into()).unwrap()
}

/// Runs `test` on the induced group and the base of K.
fn with_top<T>(
    weighted: &Weighted,
    cutoffs: Cutoffs,
    test: impl FnOnce(Induced, &[Map]) -> T,
) -> T {
    let (field, context) = (field(weighted.prime().get()), Context::default());
    let lifter = Lifter::new(weighted, field, &context).unwrap();
    let centres = centre::centres(weighted, field, &context).unwrap();
    let top = induced_group(weighted, &centres.subspaces, &lifter, (field, cutoffs), &context);
    test(top.unwrap(), &lifter.kernel)
}

fn matrices(weighted: &Weighted, maps: Vec<Map>) -> Vec<Matrix> {
    let (field, d) = (field(weighted.prime().get()), weighted.rank());
    let images = maps.into_iter().map(|map| map.into_images(weighted));
    images.map(|images| Matrix::from_fn(field, d, d, |i, j| images[i][j])).collect()
}

/// Compares the two methods, and tells whether the rings went all the way.
fn compare(problem: &Problem) -> bool {
    let context = Context::default();
    let weighted = &problem.load(&context).unwrap().weighted;
    let order = with_top(weighted, LISTING, |top, _| top.order);
    with_top(weighted, RINGS, |top, _| {
        assert_eq!(top.order, order, "{problem:?}");
        let generators = matrices(weighted, top.maps);
        top.certificate.inspect(|c| c.check(&generators, &order, &context).unwrap()).is_some()
    })
}

/// The group of class 2 that has a central generator for each form F, with the commutators of
/// F - Fᵀ. The diagonals give the powers, if there are any.
fn class_two(forms: &[Matrix], has_powers: bool) -> Problem {
    let (field, d) = (forms[0].field(), forms[0].rows());
    let word = |exponent: &dyn Fn(&Matrix) -> u32| {
        (d..).zip(forms).map(|(k, form)| (k, i64::from(exponent(form)))).collect()
    };
    let mut relations = Vec::new();
    for j in 0..d {
        relations.extend(has_powers.then(|| (LeftSide::Power(j), word(&|f| f.get(j, j)))));
        for i in 0..j {
            let bracket = word(&|f| field.sub(f.get(j, i), f.get(i, j)));
            relations.push((LeftSide::Commutator(j, i), bracket));
        }
    }
    Problem::from_pc(PcPresentation::new(field.order().into(), d + forms.len(), relations))
}

fn sparse(field: Field, size: usize, sparsity: u32, random: &mut Random) -> Matrix {
    let entry =
        |_, _| random.random_range(1..field.order()) * u32::from(random.random_ratio(1, sparsity));
    Matrix::from_fn(field, size, size, entry)
}

fn tensor(a: &Matrix, b: &Matrix) -> Matrix {
    let (field, m, size) = (a.field(), b.rows(), a.rows() * b.rows());
    Matrix::from_fn(field, size, size, |i, j| field.mul(a.get(i / m, j / m), b.get(i % m, j % m)))
}

#[test]
fn the_rings_agree_with_listing_on_sparse_forms() {
    let mut random = Context::default().random();
    let shapes = [
        (2, 4, 2),
        (2, 5, 3),
        (2, 6, 1),
        (2, 7, 2),
        (2, 4, 8),
        (3, 4, 2),
        (3, 5, 3),
        (3, 4, 5),
        (5, 4, 2),
        (7, 3, 3),
    ];
    let trials = (0..200).zip(shapes.into_iter().cycle()).filter(|&(n, (p, d, count))| {
        let sparsity = random.random_range(2..7);
        let forms: Vec<_> =
            (0..count).map(|_| sparse(field(p), d, sparsity, &mut random)).collect();
        compare(&class_two(&forms, n / shapes.len() % 2 == 0))
    });
    assert!(trials.count() > 190);
}

/// Tensor products with one form have classical groups of every kind, over extension fields too.
#[test]
fn the_rings_agree_with_listing_on_tensor_products() {
    let mut random = Context::default().random();
    let shapes = [
        (2, 2, 2),
        (2, 2, 3),
        (2, 2, 4),
        (2, 2, 5),
        (2, 3, 2),
        (2, 4, 2),
        (3, 2, 2),
        (3, 2, 3),
        (3, 3, 2),
        (5, 2, 2),
    ];
    let trials = (0..200).zip(shapes.into_iter().cycle()).filter(|&(n, (p, size, copies))| {
        let (field, round) = (field(p), n / shapes.len());
        let half = Matrix::random(field, copies, copies, &mut random);
        let right = match round % 4 {
            0 => &half + &half.transposed(),
            1 => &half - &half.transposed(),
            2 => half,
            _ => Matrix::identity(field, copies),
        };
        let form = |_| tensor(&Matrix::random(field, size, size, &mut random), &right);
        compare(&class_two(&(0..=round % 3).map(form).collect::<Vec<_>>(), p == 2))
    });
    assert!(trials.count() > 100);
}

/// Relators with tails of greater weight give obstructions.
#[test]
fn the_rings_agree_with_listing_in_higher_class() {
    let mut random = Context::default().random();
    let shapes = [(2, 2, 4), (3, 2, 4), (5, 2, 4), (7, 2, 3), (2, 3, 3), (3, 3, 3), (5, 3, 3)];
    let trials = shapes.into_iter().cycle().take(70).filter(|&(p, d, class)| {
        let names = &["a", "b", "c"][..d];
        let mut tail = |least: usize| {
            let (weight, exponent) =
                (random.random_range(least..=class), random.random_range(0..p));
            let letters: Vec<_> = (0..weight).map(|_| names[random.random_range(0..d)]).collect();
            format!("[{}]^{exponent}", letters.join(","))
        };
        let mut relators: Vec<_> = names.iter().map(|x| format!("{x}^{p}*{}", tail(3))).collect();
        relators.extend((d == 3).then(|| format!("[a,b]*{}, [a,c]*{}", tail(2), tail(3))));
        let text = format!("<{} | {}>", names.join(","), relators.join(", "));
        compare(&Problem::from_presentation(text.parse().unwrap(), p, Some(class)))
    });
    assert!(trials.count() > 50);
}

fn extraspecial(p: u32, planes: usize) -> Problem {
    let plane = Matrix::from_rows(field(p), 2, &[[0, 0], [1, 0]]).unwrap();
    class_two(&[tensor(&Matrix::identity(field(p), planes), &plane)], false)
}

#[test]
fn the_certificate_rejects_a_subgroup_and_a_wrong_order() {
    let context = Context::default();
    let weighted = &extraspecial(5, 2).load(&context).unwrap().weighted;
    with_top(weighted, RINGS, |top, _| {
        let (certificate, generators) = (top.certificate.unwrap(), matrices(weighted, top.maps));
        assert!(certificate.check(&generators, &top.order, &context).is_ok());
        assert!(
            certificate.check(&generators, &(&top.order * Natural::from(2u32)), &context).is_err()
        );
        // Squares multiply the form by squares, so they generate a proper subgroup.
        let squares: Vec<_> = generators.iter().map(|g| g * g).collect();
        assert!(certificate.check(&squares, &top.order, &context).is_err());
    });
}

#[test]
fn the_check_rejects_a_dependent_sequence() {
    let weighted = &extraspecial(3, 1).load(&Context::default()).unwrap().weighted;
    with_top(weighted, LISTING, |top, kernel| {
        assert!(check::sequence(kernel, 2).is_ok());
        assert!(check::sequence(&[kernel[0].clone(), kernel[0].clone()], 2).is_err());
        assert!(check::sequence(&top.maps[..1], 2).is_err());
    });
}

#[test]
fn the_check_rejects_maps_that_are_no_automorphisms() {
    let (problem, context) = (extraspecial(3, 1), Context::default());
    let (loaded, answer) = (problem.load(&context).unwrap(), solve(&problem, &context).unwrap());
    let frattini = [identity(2), vec![Vector::zero(2)]].concat();
    let passes =
        |map: &[u32]| check::automorphisms(loaded.given(), &frattini, &[map], &context).is_ok();
    let mut map = answer.generators[0].exponents.clone();
    assert!(passes(&map));
    map[8] = 3 - map[8];
    assert!(!passes(&map) && !passes(&[0; 9]));
}
