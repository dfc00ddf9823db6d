//! Random small groups, against their multiplication tables.

use std::collections::HashSet;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use stabgen::aut::{Answer, Problem};

use crate::table::Table;
use crate::{quotient, solve};

/// Answers for different p-quotients of random presentations, of order at most `largest`.
fn random_groups(count: usize, largest: usize, seed: u64) -> Vec<Answer> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut answers: Vec<Answer> = Vec::new();
    while answers.len() < count {
        let prime = *[2, 2, 2, 3, 3, 5].choose(&mut random).unwrap();
        let names = &["a", "b", "c"][..random.random_range(2..=3)];
        let relator_count = names.len() + random.random_range(0..3);
        let mut relator = |_| {
            let length = random.random_range(1..4);
            let factor = |_| {
                let [x, y, z] = [(); 3].map(|()| names.choose(&mut random).unwrap());
                match random.random_range(0..5) {
                    0 => format!("{x}^{prime}"),
                    1 => format!("({x}*{y})^{}", prime * prime),
                    2 => format!("[{x},{y},{z}]"),
                    3 => format!("({x}*{y}^-1)^{prime}"),
                    _ => format!("[{x},{y}]"),
                }
            };
            (0..length).map(factor).collect::<Vec<_>>().join("*")
        };
        let relators: Vec<_> = (0..relator_count).map(&mut relator).collect();
        let text = format!("<{} | {}>", names.join(","), relators.join(","));
        let class = random.random_range(2..=6 - names.len());
        let answer = solve(&quotient(&text, prime, Some(class))).unwrap();
        if answer.group_order <= largest && answers.iter().all(|other| other.pc != answer.pc) {
            answers.push(answer);
        }
    }
    answers
}

/// The order of the group that the answer's generators generate. Each must be an automorphism.
fn generated_order(answer: &Answer, table: &Table) -> usize {
    let permutation = |generator: &stabgen::aut::Automorphism| {
        let images: Vec<_> = generator.images().map(|image| table.element(image)).collect();
        table.automorphism(&images).expect("a generator is an automorphism")
    };
    let permutations: Vec<_> = answer.generators.iter().map(permutation).collect();
    let identity: Vec<_> = (0..answer.pc.length).map(|i| table.generator(i)).collect();
    let (mut seen, mut pending) = (HashSet::from([identity.clone()]), vec![identity]);
    while let Some(images) = pending.pop() {
        let moved =
            permutations.iter().map(|map| images.iter().map(|&x| map[x]).collect::<Vec<_>>());
        pending.extend(moved.filter(|images| seen.insert(images.clone())));
    }
    seen.len()
}

#[test]
fn the_order_is_the_number_of_images_of_the_generators_that_work() {
    for answer in random_groups(80, 125, 1) {
        let (table, rank) = (Table::new(&answer.pc), answer.layers[0] as u32);
        let order = table.order();
        let images =
            |code: usize| (0..rank).map(|i| code / order.pow(i) % order).collect::<Vec<_>>();
        if order.pow(rank) > 1 << 18 {
            continue;
        }
        let count =
            (0..order.pow(rank)).filter_map(|code| table.automorphism(&images(code))).count();
        assert_eq!(answer.order, count, "{:?}", answer.pc);
        assert_eq!(answer.inner_order, order / table.centre_order());
    }
}

#[test]
fn another_presentation_gives_the_same_orders_and_generators_on_its_own_terms() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for answer in random_groups(100, 256, 3) {
        let presentation = Table::new(&answer.pc).random_presentation(&mut random);
        let other = solve(&Problem::from_pc(presentation.clone())).unwrap();
        assert_eq!(
            (&other.order, &other.inner_order, &other.frattini_action_order, &other.layers),
            (&answer.order, &answer.inner_order, &answer.frattini_action_order, &answer.layers),
            "{presentation:?}"
        );
        if other.order <= 20_000 {
            assert_eq!(other.order, generated_order(&other, &Table::new(&presentation)));
        }
    }
}
