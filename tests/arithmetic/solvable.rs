use std::fmt::Write;

use assert_cmd::Command;
use rand::RngExt;
use stabgen::arithmetic::{Answer, Kind, LeftSide};
use stabgen::{Rational, RationalMatrix as Matrix};

use crate::support::*;
use crate::torus::order_modulo_rationals;

/// Upper triangular matrices over a small ring, in a random basis. The torus has random weights,
/// and is mixed with the unipotent part, so that the algebra is seldom algebraic.
fn random_algebra(random: &mut Random) -> Vec<Matrix> {
    let rings: [&[i64]; 7] = [&[1], &[2, 0], &[1, 1], &[-1, 0], &[-1, -1], &[3, 0], &[1, 1, 0]];
    let ring = powers(&companion(rings[random.random_range(0..rings.len())]));
    let blocks = if ring.len() == 3 { 2 } else { random.random_range(2..=3) };
    let weights: Vec<_> =
        (0..blocks).map(|_| [1, 1, 1, 0, -1, 2][random.random_range(0..6)]).collect();
    let weights = matrix(blocks, blocks, |i, j| if i == j { weights[i] } else { 0 });
    let basis = random_basis(blocks * ring.len(), random);
    let mut nilpotent = |density| {
        let shape = matrix(blocks, blocks, |i, j| i64::from(i < j && random.random_bool(density)));
        kronecker(&shape, &ring[random.random_range(0..ring.len())])
    };
    let mut algebra: Vec<_> =
        ring.iter().map(|a| &kronecker(&weights, a) + &nilpotent(0.2)).collect();
    algebra.push(nilpotent(0.6));
    algebra.iter().map(|x| conjugate(x, &basis)).collect()
}

#[test]
fn the_stabiliser_is_more_than_the_product_of_its_parts() {
    // √3 acts on two blocks that 1/3 glues. The unit 2 + √3 lifts only from its cube on.
    let root = kronecker(&identity(2), &companion(&[3, 0]));
    let shift = kronecker(&rows(&[[0, 1], [0, 0]]), &identity(2));
    let glue = |p| {
        &identity(4) + &matrix(4, 4, |i, j| Rational::from_signeds(i64::from((i, j) == (0, 2)), p))
    };
    for p in [3, 5, 7, 11, 1_000_000_007] {
        let mut problem = problem(&[&root + &shift], &glue(p), 1);
        problem.summary = true;
        let answer = solve(&problem);
        assert_eq!((answer.kind, answer.relative_orders), (Kind::Solvable, vec![2, 0, 0]));
        assert_eq!(
            answer.torus.unwrap().index,
            order_modulo_rationals([2, 1], 3, p as u128),
            "p = {p}"
        );
    }
}

#[test]
fn cusp_groups_have_their_known_structure() {
    for (name, orders) in [
        ("borel 3", vec![2, 2, 2, 0, 0, 0]),
        ("hilbert 5", vec![2, 0, 0, 0]),
        ("bianchi 3", vec![6, 0, 0]),
        ("bianchi 1", vec![4, 0, 0]),
        ("bianchi 5", vec![2, 0, 0]),
        ("sol 2", vec![2, 0, 0, 0]),
    ] {
        assert_eq!(example(name, "")["relative_orders"], serde_json::json!(orders), "{name}");
    }
}

#[test]
fn members_for_one_lattice_are_members_for_another_exactly_when_they_preserve_it() {
    let (mut counts, mut solvable) = ([0, 0], 0);
    for (seed, mut random) in seeds(80) {
        let algebra = random_algebra(&mut random);
        let n = algebra[0].rows();
        let (lattice, level) =
            (random_basis(n, &mut random), [1, 1, 1, 2][random.random_range(0..4)]);
        let sparse =
            matrix(n, n, |i, j| if i == j { [1, 1, 2, 3][random.random_range(0..4)] } else { 0 });
        let other = &sparse * &lattice;
        let (first, second) = (problem(&algebra, &lattice, 1), problem(&algebra, &other, level));
        let mut summary = first.clone();
        summary.summary = true;
        if solve(&summary).torus.is_some_and(|torus| torus.digits > 100) {
            continue;
        }
        let answer = solve(&first);
        solvable += usize::from(answer.kind == Kind::Solvable);
        let words: Vec<_> = (0..8)
            .map(|_| evaluate(&answer.generators, &random_word(&answer, &mut random), n))
            .collect();
        let powers = answer.generators.iter().chain(&words[..2]).flat_map(|g| {
            [1, 2, 3, 4, 6, 12].map(|k| evaluate(std::slice::from_ref(g), &[k.into()], n))
        });
        let candidates: Vec<_> = powers.chain(words.clone()).collect();
        for (g, exponents) in candidates.iter().zip(sift(&second, &candidates)) {
            assert!(preserves(g, &lattice, 1), "seed {seed}");
            assert_eq!(exponents.is_some(), preserves(g, &other, level), "seed {seed}");
            counts[usize::from(exponents.is_some())] += 1;
        }
    }
    assert!(solvable > 25 && counts.iter().all(|&count| count > 300), "{solvable} {counts:?}");
}

#[test]
fn large_regulators_lift_at_every_level_and_lattice() {
    let (mut counts, mut large) = ([0, 0], 0);
    for (seed, mut random) in seeds(24) {
        let top = match seed % 3 {
            0 => vec![random.random_range(30..300), 0, 0],
            _ => vec![4 * random.random_range(50_000..500_000) + 3, 0],
        };
        // The affine group of the field.
        let (ring, n) = (powers(&companion(&top)), top.len() + 1);
        let linear = |a| matrix(n, n, |i, j| Matrix::entry(a, i, j));
        let shift = |k| matrix(n, n, |i, j| i64::from((i, j) == (n - 1, k)));
        let algebra: Vec<_> = ring.iter().map(linear).chain((0..n - 1).map(shift)).collect();
        let mut basis = identity(n).to_rows();
        basis[n - 1][0] = Rational::from_signeds(1, random.random_range(1..=3));
        basis[0][0] = random.random_range(1..=2).into();
        let lattice = Matrix::from_rows(basis).unwrap();
        let level = [1, 2, 3, 4, 6][seed as usize % 5];

        let (plain, posed) =
            (problem(&algebra, &identity(n), 1), problem(&algebra, &lattice, level));
        let (whole, answer) = (solve(&plain), solve(&posed));
        assert_eq!(answer.hirsch_length, n, "seed {seed}");
        assert!(answer.generators.iter().all(|g| preserves(g, &lattice, level)), "seed {seed}");
        let candidates: Vec<_> = (whole.generators.iter())
            .flat_map(|g| [1, 2, 3, 12].map(|k| evaluate(std::slice::from_ref(g), &[k.into()], n)))
            .collect();
        for (g, exponents) in candidates.iter().zip(sift(&posed, &candidates)) {
            assert_eq!(exponents.is_some(), preserves(g, &lattice, level), "seed {seed}");
            counts[usize::from(exponents.is_some())] += 1;
        }
        large += usize::from(whole.torus.unwrap().digits > 50);
    }
    assert!(large > 8 && counts.iter().all(|&count| count > 50), "{large} {counts:?}");
}

/// GAP code that prints whether a presentation is consistent, and its Hirsch length.
fn polycyclic_check(answer: &Answer) -> String {
    let mut script = format!("c := FromTheLeftCollector({});;\n", answer.generators.len());
    for relation in answer.relations.iter().flatten() {
        let word: Vec<_> = relation.word.iter().map(|(i, e)| format!("{},{e}", i + 1)).collect();
        let word = word.join(",");
        match relation.left {
            LeftSide::Power(a, n) => {
                writeln!(script, "SetRelativeOrder(c,{0},{n});SetPower(c,{0},[{word}]);", a + 1)
            }
            LeftSide::Conjugate(a, b) => {
                writeln!(script, "SetConjugate(c,{},{},[{word}]);", a + 1, b + 1)
            }
            LeftSide::Commutator(a, b) => {
                writeln!(script, "SetConjugate(c,{0},{1},[{0},1,{word}]);", a + 1, b + 1)
            }
            _ => unreachable!(),
        }
        .unwrap();
    }
    script
        + "UpdatePolycyclicCollector(c);Print(IsConfluent(c),\" \",HirschLength(PcpGroupByCollector(c)),\"\\n\");\n"
}

#[test]
fn gaps_polycyclic_package_accepts_the_presentations() {
    let (mut script, mut expected) =
        ("LoadPackage(\"polycyclic\",false);;\n".to_owned(), String::new());
    for (_, mut random) in seeds(80) {
        let algebra = random_algebra(&mut random);
        let mut problem = problem(&algebra, &identity(algebra[0].rows()), 1);
        problem.presentation = true;
        let answer = solve(&problem);
        // GAP's collector takes time linear in the exponents.
        let is_small = answer
            .relations
            .iter()
            .flatten()
            .flat_map(|r| &r.word)
            .all(|(_, e)| *e.unsigned_abs_ref() < 300);
        if is_small && answer.kind == Kind::Solvable {
            script += &polycyclic_check(&answer);
            writeln!(expected, "true {}", answer.hirsch_length).unwrap();
        }
    }
    assert!(expected.lines().count() > 20);
    Command::new("gap")
        .args(["-q", "-A", "--quitonbreak"])
        .write_stdin(script)
        .assert()
        .stdout(expected);
}
