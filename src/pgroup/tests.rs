use malachite::Natural;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use super::multiplicator::Multiplicator;
use super::*;
use crate::context::Random;
use crate::finite::tests::{elements, invertible};
use crate::finite::{Field, Matrix};
use crate::pc::linear::{Prime, Vector};
use crate::pc::{Cover, Weighted};
use crate::{Context, Error, aut};

fn listed(problem: &list::Problem) -> Vec<Member> {
    let mut members = Vec::new();
    let keep = |member| {
        members.push(member);
        Ok(())
    };
    assert_eq!(list::for_each(problem, &Context::default(), keep).unwrap(), members.len());
    members
}

fn of_order(order: u32) -> Vec<Member> {
    listed(&list::Problem::new(order.into()))
}

fn form(group: &Group, seed: u64) -> standard::Answer {
    standard::solve(group, &Context::default().with_seed(seed)).unwrap()
}

/// The same group, as the permutations by which random generators multiply its elements.
fn disguised(pc: &PcPresentation, random: &mut Random) -> Group {
    let weighted = Group::from_pc(pc.clone()).load(&Context::default()).unwrap().weighted;
    let (group, p, n) = (&weighted.group, pc.prime as u32, pc.length as u32);
    let element = |number: u32| (0..n).map(|i| number / p.pow(i) % p).collect::<Vector>();
    let number = |x: Vector| x.iter().rfold(0, |number, &e| number * p + e);
    let draw = || {
        (0..=weighted.rank()).map(|_| element(random.random_range(0..p.pow(n)))).collect::<Vec<_>>()
    };
    let generators = std::iter::repeat_with(draw)
        .find(|xs| weighted.is_generated_by(weighted.prime(), xs))
        .unwrap();
    let permutation =
        |g: &Vector| (0..p.pow(n)).map(|x| number(group.multiply(&element(x), g))).collect();
    Group::from_permutations(generators.iter().map(permutation).collect())
}

#[test]
fn the_numbers_of_groups_are_the_published_ones() {
    let orders = [1u32, 2, 16, 64, 128, 81, 243, 729, 3125, 15625, 2401];
    let count =
        |order: u32| list::count(&list::Problem::new(order.into()), &Context::default()).unwrap();
    assert_eq!(
        orders.map(count),
        [1u32, 1, 14, 267, 2328, 15, 67, 504, 77, 684, 15].map(Natural::from)
    );
}

#[test]
fn each_listed_group_has_its_automorphisms_and_its_descendants() {
    let context = Context::default();
    for Member { pc, aut_order, capable, layers } in [32, 81, 125].into_iter().flat_map(of_order) {
        let group = Group::from_pc(pc);
        let answer = aut::solve(&group, &context).unwrap();
        assert_eq!((answer.order, answer.layers), (aut_order, layers));
        let problem = descendants::Problem { group, step: Some(1) };
        assert_eq!(descendants::count(&problem, &context).unwrap() > 0, capable);
    }
}

#[test]
fn filters_and_ancestors_share_out_the_list() {
    let (all, whole) = (of_order(64), list::Problem::new(64u32.into()));
    for (rank, class) in [(2, 3), (3, 2), (3, 3), (2, 5), (6, 1), (4, 4)] {
        let wanted =
            all.iter().filter(|group| (group.layers[0], group.layers.len()) == (rank, class));
        assert_eq!(
            listed(&list::Problem { rank: Some(rank), class: Some(class), ..whole.clone() }).len(),
            wanted.count()
        );
    }
    let roots = || {
        [4, 8, 16, 32, 64].into_iter().flat_map(of_order).filter(|group| group.layers.len() == 2)
    };
    let below = |root: Member, exponent: Option<u32>| {
        let (ancestor, exponent) = (Some(Group::from_pc(root.pc)), exponent.map(Natural::from));
        listed(&list::Problem { ancestor, exponent, ..whole.clone() }).len()
    };
    assert_eq!(roots().map(|root| below(root, None)).sum::<usize>(), 266);
    // Of the 267 groups, 1 has exponent 2 and 96 have exponent 4.
    assert_eq!(listed(&list::Problem { exponent: Some(4u32.into()), ..whole.clone() }).len(), 97);
    assert_eq!(roots().map(|root| below(root, Some(4))).sum::<usize>(), 96);
    assert_eq!(roots().map(|root| below(root, Some(2))).sum::<usize>(), 0);
}

#[test]
fn conjugacy_classes_count_what_the_ladder_lists() {
    let context = Context::default();
    for (p, rank, most) in [(2, 3, 6), (2, 4, 4), (3, 3, 6), (3, 4, 2), (5, 2, 3), (5, 3, 3)] {
        let group = Weighted::elementary(Prime::new(p).unwrap(), rank);
        let module = Multiplicator::new(Cover::of(&group, &context).unwrap()).unwrap();
        for step in 1..=most {
            let listed =
                step::offspring(&module, step..=step, step, None, &context).unwrap().listed;
            assert_eq!(
                classes::count(&module, step, &context).unwrap(),
                listed.len(),
                "{p}^{rank}, step {step}"
            );
        }
    }
}

#[test]
fn the_list_does_not_depend_on_the_threads() {
    let with = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| of_order(243))
    };
    assert_eq!(with(1), with(3));
}

#[test]
fn a_standard_form_belongs_to_one_isomorphism_type_and_to_all_of_it() {
    let mut random = Random::seed_from_u64(1);
    for order in [64, 243, 625] {
        let mut forms = FxHashSet::default();
        for (seed, Member { pc, .. }) in (1..).zip(of_order(order)) {
            let own = form(&Group::from_pc(pc.clone()), 0).pc;
            assert_eq!(form(&disguised(&pc, &mut random), seed).pc, own);
            assert!(forms.insert(own.relations), "two groups share a form");
        }
    }
}

#[test]
fn isomorphic_tells_neighbours_apart_and_finds_disguises() {
    let (mut random, members) = (Random::seed_from_u64(2), of_order(81));
    for (i, j) in (0..members.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let problem = isomorphic::Problem::new(
            Group::from_pc(members[i].pc.clone()),
            disguised(&members[j].pc, &mut random),
        );
        let answer = isomorphic::solve(&problem, &Context::default()).unwrap();
        assert_eq!((answer.isomorphism.is_some(), answer.reason.is_none()), (i == j, i == j));
    }
}

/// People store these forms. If this fails, the code is wrong: do not change the values.
#[test]
fn the_standard_forms_of_version_1_stay() {
    let relations = |text: &str| {
        let pc = form(&Group::from_presentation(text.parse().unwrap(), 2, None), 0).pc;
        pc.relation_texts().map(|relation| relation.to_string()).collect::<Vec<_>>().join(", ")
    };
    let fingerprint = |order| {
        let hashes =
            of_order(order).into_iter().map(|member| form(&Group::from_pc(member.pc), 0).hash());
        hashes.fold(0, |sum, hash| sum ^ u64::from_str_radix(&hash, 16).unwrap())
    };
    assert_eq!(relations("<a, b | a^2, b^2, (a*b)^4>"), "[g2,g1] = g3");
    assert_eq!(
        relations("<a, b | a^4 = b^2, a^b = a^-1>"),
        "g1^2 = g4, g2^2 = g4, [g2,g1] = g3, g3^2 = g4, [g3,g1] = g4, [g3,g2] = g4"
    );
    assert_eq!(
        [64, 128, 729, 3125].map(fingerprint),
        [17280621205289721767, 13803101081682435084, 17662664146666425439, 3227052952428974184]
    );
}

#[test]
fn matrices_in_any_characteristic_lead_back_to_their_group() {
    let (context, mut random) = (Context::default(), Random::seed_from_u64(3));
    // Unitriangular groups, and monomial 2-groups and 3-groups whose entries are roots of unity.
    for (q, size, root) in [(4, 3, 0), (3, 4, 0), (5, 2, 2), (9, 4, 2), (7, 3, 2), (4, 3, 2)] {
        let field = Field::new(q).unwrap();
        let shift = Matrix::from_fn(field, size, size, |i, j| (j == (i + 1) % size).into());
        let diagonal = Matrix::from_fn(field, size, size, |i, j| {
            u32::from(i == j) * if i == 0 { root } else { 1 }
        });
        let mut unipotent = || {
            Matrix::from_fn(field, size, size, |i, j| {
                if i < j { field.random(&mut random) } else { (i == j).into() }
            })
        };
        let plain = if root == 0 { [unipotent(), unipotent()] } else { [shift, diagonal] };
        let basis = invertible(field, size, &mut random);
        let generators = plain.map(|g| &(&basis * &g) * &basis.inverse().unwrap());
        let answer = aut::solve(&Group::from_matrices(generators.to_vec()), &context).unwrap();
        let (all, Some(Elements::Matrices(own))) =
            (elements(field, size, &generators), answer.pc_generators)
        else {
            panic!()
        };
        assert_eq!(answer.group_order, all.len());
        assert_eq!(elements(field, size, &own), all);
    }
}

#[test]
fn what_is_no_p_group_or_no_question_is_refused() {
    let (context, field) = (Context::default(), Field::new(3).unwrap());
    let special = [[[1, 1], [0, 1]], [[1, 0], [1, 1]]]
        .map(|rows| Matrix::from_rows(field, 2, &rows).unwrap());
    let symmetric = Group::from_permutations(vec![vec![1, 0, 2, 3], vec![1, 2, 3, 0]]);
    for group in [
        symmetric,
        Group::from_matrices(special.into()),
        Group::from_permutations(vec![vec![0, 0]]),
    ] {
        assert!(matches!(standard::solve(&group, &context), Err(Error::Invalid(_))));
    }
    let group = Group::from_code(0u32.into(), 4u32.into());
    assert!(matches!(
        descendants::count(&descendants::Problem { group, step: Some(0) }, &context),
        Err(Error::Invalid(_))
    ));
    assert!(matches!(
        list::count(&list::Problem::new(12u32.into()), &context),
        Err(Error::Invalid(_))
    ));
    let huge = list::for_each(&list::Problem::new(4096u32.into()), &context, |_| Ok(()));
    assert!(matches!(huge, Err(Error::Limit(_))));
}

#[test]
fn the_checks_reject_spoiled_answers() {
    let (context, presentation) =
        (Context::default(), "<a, b | a^4, b^2, (a*b)^2>".parse().unwrap());
    let (dihedral, _) = crate::pc::p_quotient(&presentation, 2, None, None, &context).unwrap();
    let module = Multiplicator::new(Cover::of(&dihedral, &context).unwrap()).unwrap();
    let expand =
        |order: u32| step::offspring(&module, 1..=1, 1, Some(&order.into()), &context).map(|_| ());
    assert!(expand(8).is_ok() && matches!(expand(16), Err(Error::Internal(_))));

    let loaded = crate::pc::Loaded::of(dihedral.clone());
    let check = |images: [usize; 3]| {
        loaded.check_isomorphism(
            &dihedral.group,
            &images.map(|i| dihedral.group.generator(i)),
            &context,
        )
    };
    assert!(check([0, 1, 2]).is_ok() && matches!(check([1, 0, 2]), Err(Error::Internal(_))));
}
