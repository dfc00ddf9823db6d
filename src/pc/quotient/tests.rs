use rand::RngExt;

use super::super::collector::letters;
use super::super::word::Arithmetic;
use super::*;
use crate::context::Random;

fn layers(text: &str, prime: u64, class: Option<usize>, exponent: u32) -> Vec<usize> {
    let (presentation, context) = (text.parse().unwrap(), Context::default());
    written_quotient(&presentation, prime, class, Some(&exponent.into()), &context).unwrap().layers
}

#[test]
fn burnside_groups_have_their_published_orders() {
    assert_eq!(layers("<a, b, c, d | >", 3, None, 3), [4, 6, 4]);
    assert_eq!(layers("<a, b, c | >", 2, None, 4).iter().sum::<usize>(), 69);
    assert_eq!(layers("<a, b | >", 5, None, 5), [2, 1, 2, 3, 2, 4, 4, 4, 6, 3, 2, 1]);
    assert_eq!(layers("<a, b | >", 7, Some(9), 7), [2, 1, 2, 3, 6, 9, 12, 23, 36]);
    assert_eq!(layers("<a, b, c, d | >", 2, Some(7), 4), [4, 10, 20, 55, 99, 84, 80]);
}

/// Up to three generators, of which one may be redundant, and relators of mixed weights.
fn random_presentation(p: u32, random: &mut Random) -> FinitePresentation {
    let names = &["a", "b", "c"][..random.random_range(2..=3)];
    let word = |random: &mut Random| {
        let mut letter = || {
            format!("{}^{}", names[random.random_range(0..names.len())], random.random_range(1..=2))
        };
        format!("{}*{}", letter(), letter())
    };
    let relator = |random: &mut Random| {
        let entries: Vec<_> = (0..random.random_range(2..=4)).map(|_| word(random)).collect();
        format!("({})^{}*[{}]", word(random), p.pow(random.random_range(1..=2)), entries.join(", "))
    };
    let mut relators: Vec<_> =
        (0..random.random_range(names.len() - 2..=2)).map(|_| relator(random)).collect();
    if names.len() == 3 && random.random_bool(0.6) {
        relators.push(format!("c*{}", relator(random)));
    }
    format!("<{} | {}>", names.join(", "), relators.join(", ")).parse().unwrap()
}

const SHAPES: [(u32, usize); 8] =
    [(2, 8), (2, 7), (3, 8), (3, 7), (5, 7), (7, 6), (31, 6), (127, 6)];

/// Random bounds, with a lower class where the rank may be 3.
fn random_bounds(
    (p, class): (u32, usize),
    rank: usize,
    has_law: bool,
    random: &mut Random,
) -> Bounds {
    let (prime, power) =
        (Prime::new(p.into()).unwrap(), random.random_range(1..=2) + u32::from(p == 2));
    let law = has_law.then(|| Law::new(prime, &p.pow(power).into()));
    Bounds { prime, class: Some(class + 4 - 2 * rank), law }
}

#[test]
fn the_dense_table_finds_the_presentations_that_covers_do() {
    let (context, mut long) = (Context::default(), 0);
    let (mut random, sets) = (context.random(), Instructions::testable("the dense table"));
    for shape in SHAPES.into_iter().cycle().take(240) {
        let presentation = random_presentation(shape.0, &mut random);
        let bounds = random_bounds(
            shape,
            presentation.generators.len(),
            random.random_bool(0.4),
            &mut random,
        );
        let climbed = |method| climb(&presentation, bounds, method, &context).unwrap();
        let written = |reached: Reached| {
            let (quotient, images) = reached.into_weighted();
            (PcPresentation::of(&quotient.group), images)
        };
        let sparse = written(climbed((usize::MAX, sets[0])));
        for &set in &sets {
            assert_eq!(
                sparse,
                written(climbed((0, set))),
                "{presentation:?} under {:?}",
                bounds.law
            );
        }
        if let Reached::Dense(tower) = climbed((0, sets[0])) {
            assert_eq!(sparse.0, tower.into_listed().to_presentation());
        }
        long += usize::from(sparse.0.length >= 30);
    }
    assert!(long >= 60, "only {long} quotients were long");
}

#[test]
fn the_dense_table_multiplies_and_divides_as_the_collector_does() {
    let (context, presentation) = (Context::default(), "<a, b | [a, b, b, b]>".parse().unwrap());
    let mut random = context.random();
    for ((p, class), set) in
        SHAPES.into_iter().zip(Instructions::testable("the dense table").into_iter().cycle())
    {
        let bounds =
            Bounds { prime: Prime::new(p.into()).unwrap(), class: Some(class + 1), law: None };
        let climbed = |width| climb(&presentation, bounds, (width, set), &context).unwrap();
        let Reached::Dense(tower) = climbed(0) else { panic!("there is no table") };
        let (table, group) = (tower.parts().0, climbed(usize::MAX).into_weighted().0.group);
        for _ in 0..5 {
            let mut digit = |_| random.random_range(0..p);
            let [x, y]: [Element; 2] = [(); 2].map(|()| (0..group.len()).map(&mut digit).collect());
            let [u, v] = [&x, &y].map(|x| letters(x).collect());
            assert_eq!(table.exponents(&table.multiply(&u, &v)), group.multiply(&x, &y).to_vec());
            assert_eq!(table.exponents(&table.divide(&u, &v)), group.divide(&x, &y).to_vec());
        }
    }
}

#[test]
fn a_law_holds_for_random_elements_too() {
    let (context, mut deep) = (Context::default(), 0);
    let mut random = context.random();
    for shape in SHAPES[..6].iter().copied().cycle().take(60) {
        let presentation = random_presentation(shape.0, &mut random);
        let bounds =
            random_bounds((shape.0, shape.1 + 2), presentation.generators.len(), true, &mut random);
        let method = (DENSE_WIDTH, Instructions::selected().unwrap());
        let (quotient, _) = climb(&presentation, bounds, method, &context).unwrap().into_weighted();
        let (group, exponent) = (&quotient.group, bounds.law.unwrap().exponent());
        for _ in 0..10 {
            let x: Element = (0..group.len()).map(|_| random.random_range(0..shape.0)).collect();
            assert!(
                group.integer_power(&x, &exponent).is_zero(),
                "{presentation:?} under {exponent}"
            );
        }
        deep += usize::from(quotient.class() >= 6);
    }
    assert!(deep >= 20, "only {deep} quotients were deep");
}
