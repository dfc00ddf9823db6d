//! Pasted sessions, spreadsheets and LaTeX.

use super::super::echo::{GROUP, RATIONAL, SUBSPACES};
use super::{assert_read, assert_refused, read};

const ONE: &str = r#""lie_algebra":[[[2,-4],[6,8]]]"#;

#[test]
fn a_session_is_decided_statement_by_statement() {
    let texts = [
        "gap> level := 3;;\ngap> m := [[2,-4],[6,8]];\n[ [ 2, -4 ], [ 6, 8 ] ]",
        "gap> level := 1 + 2;\n3\ngap> m := [[2,-4],\n> [6,8]];;\ngap> ",
        "gap> level := 3;; m := f(1);\n[ [ 2, -4 ], [ 6, 8 ] ]",
        "gap> level := 3; m := [[2,-4],[6,8]];\n3\n[ [ 2, -4 ], [ 6, 8 ] ]",
        "gap> m := [[2,-4],[6,8]];;\ngap> Display(m);\n[ [ 2, -4 ],\n  [ 6, 8 ] ]\ngap> level;\n3",
        "gap> a := [[1,-2],[3,4]];\n[ [ 1, -2 ], [ 3, 4 ] ]\ngap> 2*a;\n[ [ 2, -4 ], [ 6, 8 ] ]\ngap> level := 3;;",
        "gap> level := 3;;\n[[2,-4],[6,8]]",
        "gap> level := 3;\nm := [[2,-4],[6,8]];",
        "julia> level = 3;\n       m = QQ[2 -4; 6 8]\n[2   -4]\n[6    8]",
        "sage: level = 3\nsage: m = random_matrix(ZZ, 2)\nsage: m\n[ 2 -4]\n[ 6  8]",
        ">>> import numpy as np\n>>> level = 3\n>>> np.array(rows)\narray([[ 2, -4],\n       [ 6,  8]])",
        "? level = 3\n%1 = 3\n? m = [2,-4;6,8]\n%2 = \n[2 -4]\n\n[6  8]\n",
        "> level := 3;\n> m := Matrix(2, [2,-4,6,8]);\n> m;\n[ 2 -4]\n[ 6  8]",
        ">> level = 3;\n>> A = [2 -4; 6 8]\nA =\n     2    -4\n     6     8",
    ];
    assert_read(&RATIONAL, &[], &texts, &format!(r#"{ONE},"level":3"#));
    assert_eq!(read(&RATIONAL, texts[0], &[]).unwrap().1, [""; 0]);
    assert_refused(&RATIONAL, &[], "literal", &["gap> level := f(3);;\ngap> m;\n[[1]]"]);
}

#[test]
fn a_description_leaves_the_typed_text_to_count() {
    let text = "gap> P := PcGroupCode(36, 8);\n<pc group of size 8 with 3 generators>";
    assert_read(&GROUP, &[], &[text], r#""code":36,"order":8"#);
    let texts = [
        "gap> m := [[1,1]]*Z(2);\n[ <a GF2 vector of length 2> ]",
        "julia> F = GF(2)\nPrime field of characteristic 2\n\njulia> F[1 1]\n[1   1]",
    ];
    assert_read(&SUBSPACES, &[], &texts, r#""field":2,"subspaces":[[[1,1]]]"#);
    assert_refused(&SUBSPACES, &[], "entries", &["gap> m;\n<an immutable 4x4 matrix over GF2>"]);
    assert_refused(&GROUP, &[], "CodePcGroup", &["SmallGroup(64, 138);"]);
}

#[test]
fn printed_generators_stay_those_of_a_group() {
    let texts = [
        "gap> GeneratorsOfGroup(G);\n[ [ [ 1, 2 ], [ 0, 1 ] ] ]",
        "sage: G = MatrixGroup([m])\nsage: G.gens()\n(\n[1 2]\n[0 1]\n)",
        "gap> G := Group([[1,2],[0,1]]);\n<matrix group with 1 generator>",
    ];
    assert_read(&RATIONAL, &[], &texts, r#""closure_of":[[[1,2],[0,1]]]"#);
}

#[test]
fn labels_of_rows_and_columns_are_dropped_with_a_warning() {
    for text in [
        "\"\",\"V1\",\"V2\"\n\"1\",2,-4\n\"2\",6,8",
        "\"\";\"a\";\"b\"\r\n\"u\";2;-4\r\n\"v\";6;8\r\n",
        "\"V1\" \"V2\"\n\"1\" 2 -4\n\"2\" 6 8",
        ",0,1\n0,2,-4\n1,6,8\n",
        ",0,1\n3,2,-4\n7,6,8\n",
        "\tp\tq\n0\t2\t-4\n1\t6\t8",
        "   0  1\n0  2 -4\n1  6  8",
        "> m\n     [,1] [,2]\n[1,]    2   -4\n[2,]    6    8",
    ] {
        let (json, warnings) = read(&RATIONAL, text, &[]).expect(text);
        assert!(json == ONE && warnings[0].contains("labels"), "{text}");
    }
}

#[test]
fn cells_that_are_empty_missing_or_grouped_are_refused() {
    let empty = [
        "2\t\t\n\t6\t\n\t\t8",
        "1\t\t2\n3\t\t4",
        "1,,0\n0,1,0\n0,0,1",
        ",1,2\n3,4,5\n6,7,8",
        "1,2\n3,\n",
        "1;2\n3;",
        "1,\"\"\n3,4",
        r"\begin{pmatrix} 1 & \\ & 1 \end{pmatrix}",
    ];
    assert_refused(&RATIONAL, &[], "empty", &empty);
    let missing = ["1,NaN\n-4,3", "NA,NA\n1,2\n3,4", "-Inf 1\n0 1", "1,\"NaN\"\n0,1", "N/A;1\n0;1"];
    assert_refused(&RATIONAL, &[], "NaN", &missing);
    let grouped = [
        "2;1.000\n6;8",
        "2;1.234\n6;8",
        "2\t25.000\n6\t8",
        "2;1.000.000\n6;8",
        "2,\"1,000\"\n6,8",
        "2,1,000\n6,8,3\n1,1,1",
        "2;1,500\n6;8",
        "2;1 500\n6;2 500",
    ];
    assert_refused(&RATIONAL, &[], "thousands", &grouped);
    assert_read(&RATIONAL, &[], &["2.000,-4.000\n6.000,8.000", "2.000 -4.000\n6.000 8.000"], ONE);
}

#[test]
fn a_line_with_a_number_among_its_cells_is_no_title() {
    for text in ["total,1\n2,-4\n6,8", "first 1\n2 -4\n6 8", "one;two;3\n1;2;3\n4;5;6\n7;8;9"] {
        assert!(read(&RATIONAL, text, &[]).is_err(), "{text}");
    }
}

#[test]
fn typeset_matrices_are_read() {
    let texts = [
        r"\begin{pmatrix} 2 & -4 \\ 6 & 8 \end{pmatrix}",
        "\\[\nA_{1} = \\begin{bmatrix} % A\n \\frac{4}{2} & -2^{2} \\\\[2pt]\n 6 & \\tfrac81 \\\\\n\\end{bmatrix}.\n\\]",
        r"$\frac{1}{2}\left(\begin{array}{r|r} 4 & -8 \\ \hline 12 & \phantom{-}16 \end{array}\right)$",
        "2 \u{2013}4\n6 8",
        "BigInt[2 -4; 6 8]",
        "Rational{BigInt}[2//1 -4; 6 8]",
    ];
    assert_read(&RATIONAL, &[], &texts, ONE);
    assert_refused(&RATIONAL, &[], "literal", &[r"\begin{vmatrix} 1 \end{vmatrix}"]);
}

#[test]
fn the_meataxe_may_part_its_entries_in_any_way() {
    let texts = ["6 11 2 4\n1 0 3 10\n0 1 5 7", "  3 11 2 4\n1\n0\n3\n10 0 1\n5\n7\n"];
    assert_read(&SUBSPACES, &[], &texts, r#""field":11,"subspaces":[[[1,0,3,10],[0,1,5,7]]]"#);
    let rows = r#""field":7,"subspaces":[[[3,5,1,4],[1,0,0,2]]]"#;
    assert_read(&SUBSPACES, &[("field", "7")], &["3 5 1 4\n1 0 0 2"], rows);
    assert_refused(&SUBSPACES, &[("field", "11")], "rows", &["6 11 2 4\n1 0 3 10"]);
}
