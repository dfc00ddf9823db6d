//! Nothing is dropped in silence: if one number of a valid text is changed, put in or taken out,
//! then the problem changes, or a warning speaks of it, or the text is refused.

use std::ops::Range;

use rand::{RngExt, SeedableRng};

use super::super::echo::{GROUP, POLYNOMIALS, RATIONAL, SUBSPACES};
use super::properties::{LAYOUTS, matrices, print};
use super::read;
use crate::commands::Command;
use crate::context::Random;

/// The numbers in `text`, but for those in names, comments and the labels of prompts.
fn numbers(text: &str) -> Vec<Range<usize>> {
    let is_digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let is_data = |&start: &usize| {
        let before = text[..start].rsplit('\n').next().unwrap_or_default();
        !before.ends_with(|last: char| last.is_alphanumeric() || "_%".contains(last))
            && !before.ends_with("Out[")
            && !before.contains('#')
    };
    let starts = (0..text.len()).filter(|&at| is_digit(at)).filter(is_data);
    starts.map(|start| start..(start..).find(|&at| !is_digit(at)).unwrap()).collect()
}

/// Checks every mutation of `text`, and returns how many there were.
fn check(command: &'static Command, text: &str) -> usize {
    let original = read(command, text, &[]).expect(text);
    let mut count = 0;
    for range in numbers(text) {
        let number: u64 = text[range.clone()].parse().unwrap();
        let (before, after) = (&text[..range.start], &text[range.end..]);
        let mut mutants = vec![format!("{before}{}{after}", number + 1)];
        // These may go, and the meaning stay: the 1 of `x^1`, and a size that the entries show.
        let is_size = before
            .trim_end_matches([' ', ','])
            .trim_end_matches(char::is_numeric)
            .ends_with("Matrix(");
        if number != 1 && !is_size {
            mutants.push(format!("{before}{after}"));
        }
        // A whole entry goes with its separator, or comes with one.
        for mark in [",", ", ", " ", "\t", ";", "\n", " & "] {
            mutants.push(format!("{before}{number}{mark}7{after}"));
            mutants.extend(
                after
                    .strip_prefix(mark)
                    .filter(|_| !is_size)
                    .map(|after| format!("{before}{after}")),
            );
        }
        for mutant in mutants {
            count += 1;
            assert!(read(command, &mutant, &[]).as_ref() != Ok(&original), "{text}\nand\n{mutant}");
        }
    }
    count
}

#[test]
fn no_number_of_a_matrix_is_lost() {
    let (mut random, mut count) = (Random::seed_from_u64(4), 0);
    for layout in LAYOUTS {
        let values = matrices(&mut random, true, |random| random.random_range(-9..=9_i32));
        count += check(&RATIONAL, &layout(&print(&values, i32::to_string)));
        let values = matrices(&mut random, false, |random| random.random_range(0..11));
        let text = layout(&print(&values, |entry| format!("Mod({entry},11)")));
        count += check(&SUBSPACES, &text);
    }
    assert!(count > 8000, "{count}");
}

#[test]
fn no_number_of_a_heading_label_or_key_is_lost() {
    let rational = [
        r#"{"lie_algebra": [{"size": 2, "entries": [[1, 2, "3/4"]]}], "level": 5}"#,
        "gap> level := 3;;\ngap> m := [[0,4],[2,0]];\n[ [ 0, 4 ], [ 2, 0 ] ]",
        "julia> p = QQ[0 4; 0 0];\n       q = BigInt[0 2; 3 0];",
        "sage: m = matrix(QQ, 2, 2, [0,4,2,0])\nsage: m\n[0 4]\n[2 0]",
        "MatrixGroup<2, Rationals() | [1,2, 0,1], [1,0, 3,1]>",
        "MatrixGroup(2, Integer Ring) of order 2\nGenerators:\n[0 1]\n[1 0]",
        "Year 2026\n5,4\n3,2",
        ",0,1\n0,2,-4\n1,6,8",
        "     [,1] [,2]\n[1,]    2   -4\n[2,]    6    8",
        "I[1]=x(1)(2)-3\nI[2]=2*x(2)(1)^2",
        "t^4 - 10t^2 + 16",
    ];
    let finite = [
        "VectorSpace(GF(5), [[Z(5), Z(5)^3]], [0, 0])",
        "Vector space of degree 3 and dimension 1 over Finite Field of size 5\nBasis matrix:\n[1 3 0]",
        "matrix field=11 rows=1 cols=3\n1 10 0",
        "6 11 2 3\n1 0\n3 10 5 7",
        "1 3 2 2\n10\n21",
    ];
    let groups = [
        "PcGroupCode(36, 8)",
        "GrpPC : P of order 27 = 3^3\nPC-Relations:\nP.1^3 = P.3^2,\nP.2^P.1 = P.2 * P.3",
        "F := FreeGroup(2);; G := F / [F.1^8, F.2^2, (F.1*F.2)^2];",
        "Group<a, b | a^8, b^2 = a^4>",
        "Group((1,2,3,4), (1,3)(5,6))",
        "Permutation group acting on a set of cardinality 4\nOrder = 2\n    (2, 3)",
    ];
    let samples: [(_, &[&str]); 4] = [
        (&RATIONAL, &rational),
        (&SUBSPACES, &finite),
        (&GROUP, &groups),
        (&POLYNOMIALS, &["field := 7; [x^2 + 3*x + 2, '2t^3 - 4']"]),
    ];
    let checks =
        samples.iter().flat_map(|(command, all)| all.iter().map(|text| check(command, text)));
    assert!(checks.sum::<usize>() > 1500);
}
