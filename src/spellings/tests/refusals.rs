//! Texts that must be refused, each with the place and the cause.

use super::super::echo::{GENERATORS, GROUP, RATIONAL, SUBSPACES};
use super::{assert_refused, read};
use crate::Error;

#[test]
fn a_message_has_the_line_the_column_the_text_and_the_key() {
    let message = |text| read(&RATIONAL, text, &[]).unwrap_err().to_string();
    assert_eq!(
        message("/* é\n*/ [[1\\\n0, 0.3]]"),
        "line 3, column 4, at `0.3]]`: this decimal may have been rounded; write an integer, or a \
         fraction such as 1/3"
    );
    assert_eq!(
        message("{\"lie_algebra\": [[[0, 1],\n  [0, \"1/0\"]]]}"),
        "line 2, column 7, at `\"1/0\"]]]}`, in lie_algebra[1][2][2]: the denominator is zero"
    );
    let flag = read(&RATIONAL, "[[1]]", &[("level", "1/2")]).unwrap_err().to_string();
    assert!(flag.starts_with("--level, line 1, column 1, at `1/2`"), "{flag}");
}

#[test]
fn decimals_that_may_be_rounded() {
    let texts = [
        "0.333333",
        "0.1",
        "1e3",
        "1.5e2",
        "x[1,1] + 0.3",
        "9007199254740992.0",
        "0.00048828125",
        "1e-99999999999",
        "[\"0.3\"]",
        "0,5;1\n1;0,5",
        "0,5\t1\n1\t0,5",
    ];
    assert_refused(&RATIONAL, &[], "fraction", &texts);
    for (text, exact) in [
        ("1.50e2", "150"),
        ("0.0009765625", "\"1/1024\""),
        ("9007199254740991.", "9007199254740991"),
    ] {
        assert_eq!(read(&RATIONAL, text, &[]).unwrap().0, format!("\"lie_algebra\":[[[{exact}]]]"));
    }
}

#[test]
fn a_missing_first_entry_is_named() {
    assert_refused(&RATIONAL, &[], "null", &["[[null, 1], [0, 0]]", "[[0, null], [0, 0]]"]);
}

#[test]
fn fields_that_clash_or_are_missing() {
    let texts = [
        "[[Z(2), Z(3)]]",
        "[[Z(2) + Z(3)]]",
        "[[1, 0]]",
        "[[w, 0]]",
        "[[Mod(1, 4)]]",
        "Matrix(GF(2), [[Z(4)]])",
        "[Matrix(GF(2), [[1]]), Matrix(GF(3), [[1]])]",
        "field := 4; [[4]]",
        "field := 9; [[-1]]",
        "field := 4; [[Z(8)]]",
        "field := 5; [[1/5]]",
        "field := 8; [[v, w]]",
        "field := 5;\n1 3 1 1\n1",
        "1 3 1 2\n13",
        "field := 6; [[1]]",
    ];
    assert_refused(&SUBSPACES, &[], "field", &texts);
    assert_refused(&RATIONAL, &[], "field", &["[[Z(2)]]", "Matrix(GF(2), [[1]])", "x[1,1] - Z(3)"]);
}

#[test]
fn rows_that_do_not_fill_a_matrix() {
    let texts = [
        "[[1,0],[0]]",
        "[1,0;0]",
        "1 0\n0 1 2",
        "1 0\n0 1\n1 1",
        "[[1,0,0],[0,1,0]]",
        "Matrix(2, 2, [1,0,0])",
        "Matrix(3, 3, [[1,0],[0,1]])",
        "Matrix(Rationals(), 2, [1,0,0,0,0,0])",
        "1,2\n,1,2",
        "3-element Vector{QQMatrix}:\n [1]\n [2]",
        "MatrixGroup(3, Integer Ring)\nGenerators:\n[1 0]\n[0 1]",
    ];
    assert_refused(&RATIONAL, &[], "row", &texts);
    let texts = [
        "1 2 2 2\n10",
        "1 2 2 2\n10\n1 2 1 2\n11",
        "1 2 2 2\n101\n1",
        "1 2 1 2\n10\n01",
        "Vector space of degree 2 and dimension 2 over Finite Field of size 2\nBasis matrix:\n[1 0]",
        "[[[1,0]], [[1]]]*Z(2)",
    ];
    assert_refused(&SUBSPACES, &[], "row", &texts);
}

#[test]
fn displays_that_leave_out_entries() {
    let texts = [
        "array([[0, 1, ..., 0],\n [0, 0, ..., 1]])",
        "[[0 1 ... 0]\n ...\n [0 0 ... 1]]",
        "[ <an immutable 4x4 matrix over GF2> ]",
        "<matrix group with 2 generators>",
        "20 x 20 dense matrix over Rational Field (use the '.str()' method to see the entries)",
        "2-element Vector{QQMatrix}:\n [0 1 … 0 0; 0 0 … 1 0]\n [1]",
        "_[1,1]=0\n_[2,2]=1",
    ];
    assert_refused(&RATIONAL, &[], "entries", &texts);
}

#[test]
fn programs() {
    let texts = [
        "List([1..3], i -> i)",
        "for i in [1..3] do\n[1];\nod;",
        "f := function(x) return x; end;",
        "[[i for i in range(2)]]",
        "[[i^2 : i in [1..2]]]",
        "matrix(2, 2, i, j, i + j)",
        "Table[i, {i, 2}]",
        "a := [[1]]; b := a * a;",
        "a := [[1]]; b := a^2;",
        "a := [[1]]; b := a[1];",
        "a := [[1]]; a[1][1] := 2;",
        "Exec(\"ls\");\n[[1]]",
        "[[unknown]]",
        "IdentityMat(2)",
    ];
    assert_refused(&RATIONAL, &[], "literal", &texts);
}

#[test]
fn a_first_row_with_a_slip_is_no_title() {
    assert_refused(&RATIONAL, &[], "`O`", &["1 O 0\n0 1 0\n0 0 1"]);
    assert_refused(&RATIONAL, &[], "`nan`", &["nan 1 0\n0 1 0\n0 0 1"]);
}

#[test]
fn habits_of_spreadsheets_that_would_be_misread() {
    assert_refused(&RATIONAL, &[], "-3", &["0,(3)\n0,0"]);
    assert_refused(&SUBSPACES, &[("field", "2")], "spreadsheet", &["#N/A,1\n0,1", "1,0,#DIV/0!"]);
    assert_refused(&SUBSPACES, &[("field", "2")], "row", &["1 kg 0 0\n0 1 0"]);
}

#[test]
fn unknown_keys_name_the_nearest() {
    let texts = ["{\"latice\": [[1]]}", "rec(Lattise := 1)", "L := [[1]]; latice := [[1]];"];
    assert_refused(&RATIONAL, &[], "`lattice`", &texts);
    assert_refused(&RATIONAL, &[], "`level`", &["[[1]]; levl := 3;"]);
    assert_refused(&GROUP, &[], "`length`", &["{\"pc\": {\"prime\": 2, \"lenght\": 1}}"]);
}

#[test]
fn a_key_given_twice_must_agree() {
    let texts = ["{\"field\": 3, \"generators\": [[[1]]]}", "generators := [[1]]; [[2]]"];
    assert_refused(&GENERATORS, &[("field", "5")], "agree", &texts);
    assert_refused(&RATIONAL, &[], "twice", &[r#"[{"size": 1, "entries": [[1,1,1], [1,1,2]]}]"#]);
}

#[test]
fn text_that_is_cut_short_or_garbled() {
    assert_refused(
        &RATIONAL,
        &[],
        "never closed",
        &["[[1,0],[0,1]", "[[1]] /* [[2]]", "[[1]] (* [[2]]"],
    );
    assert_refused(&RATIONAL, &[], "cut short", &["{\"level\": 1", "a := "]);
    assert_refused(&RATIONAL, &[], "missing", &["[[1,,0]]", "[[[1,0]\n[0,1],\n[1,1]]]"]);
    assert_refused(&RATIONAL, &[], "no data", &["", " # nothing\n"]);
    assert_refused(&RATIONAL, &[], "minus", &["[[—1]]"]);
    assert_refused(&RATIONAL, &[], "version", &["{\"format_version\": 2}"]);
    assert_refused(&GROUP, &[], "prime", &["[g2,g1] = g3", "GrpPC : G of order 12 = 2^2 * 3"]);
    for bytes in [&b"[\0[\x001\0]\0]\0"[..], b"\xff\xfe[\0[", b"[[1\xa0]]", b"\x1f\x8b\x08"] {
        assert!(matches!(read(&RATIONAL, bytes, &[]), Err(Error::Invalid(_))), "{bytes:?}");
    }
}
