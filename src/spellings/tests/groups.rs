//! Groups by their generators: permutations, matrices and words.

use super::super::echo::{GROUP, GROUPS, PAIRS, RATIONAL};
use super::{assert_read, assert_refused, read};

#[test]
fn permutations_are_read_from_every_system() {
    let texts = [
        r#"{"permutations": [[2,3,1,4,5], [2,1,3,5,4]]}"#,
        "permutations := [[2,3,1], [2,1,3,5,4]];",
        "permutations = [[1,2,0,3,4], [1,0,2,4,3]]",
        r#"{"permutations": ["(1,2,3)", "(1,2)(4,5)"]}"#,
        "Group((1,2,3), (1,2)(4,5))",
        "Group([ ( 1, 2, 3), ( 1, 2)\n( 4, 5) ])",
        "a := (1,2,3);; b := (1,2)(4,5);; G := Group(a, b);",
        "[ (1,2,3), PermList([2,1,3,5,4]) ]",
        "(1,2,3)\n(1,2)(4,5)",
        "(1 2 3), (1 2) (4 5)",
        "G := PermutationGroup< 5 | (1,2,3), (1,2)(4,5) >;",
        "sub< Sym(5) | [2,3,1,4,5], Sym(5)!(1,2)(4,5) >",
        "Permutation group G acting on a set of cardinality 5\nOrder = 6 = 2 * 3\n    (1, 2, 3)\n    (1, 2)\n        (4, 5)",
        "Permutation Group with generators [(1,2,3), (1,2)(4,5)]",
        "PermutationGroup([[(1,2,3)], [(1,2),(4,5)]])",
        "PermutationGroup(['(1,2,3)', '(1,2)(4,5)'])",
        "((1,2,3), (1,2)(4,5))",
        "PermutationGroup([\n    (4)(0 1 2),\n    (0 1)(3 4)])",
        "[Permutation(4)(0, 1, 2), Permutation(0, 1)(3, 4)]",
        "PermutationGroup(Permutation([1, 2, 0]), Permutation([1, 0, 2, 4, 3]))",
    ];
    assert_read(&GROUP, &[], &texts, r#""permutations":[[2,3,1,4,5],[2,1,3,5,4]]"#);
    assert_read(&GROUP, &[], &["Permutation(1, 2)", "(2,3)"], r#""permutations":[[1,3,2]]"#);
    assert_read(&GROUP, &[], &["Group(())", "[()]"], r#""permutations":[[]]"#);
}

#[test]
fn what_is_no_permutation_is_refused() {
    assert_refused(&GROUP, &[], "twice", &["Group((1,2)(2,3))", "(1,2,1)", "[[1,1]]"]);
    assert_refused(&GROUP, &[], "points", &["[[1,3]]", "PermutationGroup<2 | (1,3)>"]);
    assert_refused(&GROUP, &[], "literal", &["SymmetricGroup(4)", "(1,2)^(2,3)"]);
    assert!(read(&GROUP, "[(2,1,3), (1,3,2)]", &[]).unwrap().1[0].contains("images"));
}

#[test]
fn generators_of_a_group_are_never_a_lie_algebra() {
    let texts = [
        "Group([ [[1,2],[0,1]], [[1,3],[0,1]] ]);",
        "a := [[1,2],[0,1]];; G := Group(a, [[1,3],[0,1]]);",
        "MatrixGroup([matrix(QQ, 2, [1,2,0,1]), matrix([[1,3],[0,1]])])",
        "G := MatrixGroup<2, Rationals() | [1,2, 0,1], [[1,3],[0,1]]>;",
        "MatrixGroup<2, Integers() | [Matrix(2, [1,2,0,1]), Matrix(2, [1,3,0,1])]>",
        "MatrixGroup(2, Rational Field)\nGenerators:\n    [1 2]\n    [0 1]\n\n    [1 3]\n    [0 1]",
        "Matrix group over Rational Field with 2 generators (\n[1 2]  [1 3]\n[0 1], [0 1]\n)",
    ];
    assert_read(&RATIONAL, &[], &texts, r#""closure_of":[[[1,2],[0,1]],[[1,3],[0,1]]]"#);
    assert_refused(&RATIONAL, &[], "closure_of", &["lie_algebra := Group([[1]]);"]);
    assert_read(&RATIONAL, &[], &["Group((1,2))"], r#""group_ring":[[2,1]]"#);
    assert_read(&RATIONAL, &[], &["[(1,2), (3,4)]"], r#""lie_algebra":[[[1,2],[3,4]]]"#);
}

#[test]
fn sums_of_cycles_lie_in_a_group_ring() {
    let texts = ["1 - 2*(1,2)", "(1)*()+(-2)*(1,2)", "[() - (1,2)*2]", "['1 - 2*(1,2)(4)']"];
    for text in texts {
        let (json, _) = read(&RATIONAL, "{}", &[("elements", text)]).unwrap();
        assert_eq!(json, r#""elements":["1*PermList([1,2,3])+-2*PermList([2,1,3])"]"#, "{text}");
    }
}

#[test]
fn each_of_several_groups_is_read_as_one_alone_is() {
    let texts = [
        r#"{"groups": [{"code": 5, "order": 4}, {"permutations": [[2,1]]}]}"#,
        "[PcGroupCode(5, 4), Group((1,2))]",
        "G := PcGroupCode(5, 4);\nH := Group([(1,2)]);",
    ];
    assert_read(
        &GROUPS,
        &[],
        &texts,
        r#""groups":[{"code":5,"order":4},{"permutations":[[2,1]]}]"#,
    );
}

#[test]
fn two_matrices_or_two_lists_are_one_of_each() {
    let texts = [
        "[[[1,2],[3,4]], [[4,3],[2,1]]]",
        "A := [[1,2],[3,4]]; B := [[4,3],[2,1]];",
        "[[[1,2],[3,4]]]; [[[4,3],[2,1]]];",
        "1 2\n3 4\n4 3\n2 1",
        "matrices := [[1,2],[3,4]]; [[4,3],[2,1]]",
    ];
    assert_read(&PAIRS, &[], &texts, r#""matrices":[[[1,2],[3,4]]],"images":[[[4,3],[2,1]]]"#);
    assert_refused(&PAIRS, &[], "two", &["[[[1]], [[2]], [[3]]]"]);
}
