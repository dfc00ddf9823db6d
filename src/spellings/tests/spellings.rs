//! Known texts, each with the problem that it stands for.

use super::super::echo::{GENERATORS, GROUP, POLYNOMIALS, RATIONAL, SUBSPACES};
use super::{assert_read, read};

const PAIR: &str = r#""lie_algebra":[[[0,"1/2"],[-3,1]],[[2,0],[1,-1]]]"#;
const SINGLE: &str = r#""lie_algebra":[[[0,"1/2"],[-3,1]]]"#;

#[test]
fn a_list_of_matrices_is_read_from_every_system() {
    let texts = [
        r#"{"Lie Algebra": [[[0, "1/2"], ["-3", 1]], [[2.0, 0], [1, -1]]], "level": null}"#,
        "{'lie-algebra': [[[0, '1/2'], [-3, 1]], [[2, 0], [1, -1]],],}",
        r#"[{"size": 2, "entries": [[2,2,1], [1,2,"1/2"], [2,1,-3]]}, [[2,0],[1,-1]]]"#,
        "rec( LIE_ALGEBRA := [ [ [ 0, 1/2 ], [ -3, 1 ] ]\n  , [ [ 2, 0 ], [ 1, -1 ] ] ] );",
        "lie algebra = [[[0,1/2],[-3,1]], [[2,0],[1,-1]]]",
        "return [ LieObject( [[0,1/2],[-3,1]] ), LieObject( [[2,0],[1,-1]] ) ];",
        "a := [[0,1],[-6,2]] / 2;; b := -[[-2,0],[-1,1]];; L := [a, b];;",
        "h := 1/2;; a := [[0,h],[-3,1]];; b := [[2,0],[1,-1]];;",
        "a := [[2,0],[1,-1]];;\nb := 1/2 * [[0,1],[-6,2]];;\nb; a;",
        "[[0, 1/2; -3, 1], [2, 1; 0, -1]~]",
        "{{{0, 1/2}, {-3, 1}}, (* second *) {{2, 0}, {1, -1}}}",
        "Out[3]= {{{0, 1/2}, {-3, 1}}, {{2, 0}, {1, -1}}}",
        "[QQ[0 1//2; -3 1], QQ[2 0\n 1 -1]] // OSCAR",
        "[matrix(QQ, 2, 2, [0, 1//2, -3, 1]), matrix(ZZ, [2 0; 1 -1])]",
        "2-element Vector{QQMatrix}:\n [0 1//2; -3 1]\n [2 0; 1 -1]\n",
        "R := RationalField(); /* Magma */\n[Matrix(R, 2, [0,1/2,-3,1]), Matrix(2, 2, [[2,0],[1,-1]])];",
        "[Matrix([\n[ 0, 1/2],\n[-3,   1]]), Matrix(Integers(), 2, 2, [2, 0, 1, -1])]",
        "[array([[ 0. ,  0.5],\n       [-3. ,  1. ]]), np.array([[2, 0], [1, -1]], dtype=object)]",
        "[[[ 0.   0.5]\n  [-3.   1. ]]\n\n [[ 2.   0. ]\n  [ 1.  -1. ]]]",
        "[[[Fraction(0, 1), Fraction(1, 2)], [Fraction(-3), 1]], ((2, 0), (1, -1))]",
        "[\n    [  0 1/2]\n    [ -3   1],\n\n    [ 2  0]\n    [ 1 -1]\n]",
        "[\n[  0 1/2]  [ 2  0]\n[ -3   1], [ 1 -1]\n]",
        "(\n[  0 1/2]  [ 2  0]\n[ -3   1], [ 1 -1]\n)",
        "[[  0 1/2]\n[ -3   1], [ 2  0]\n[ 1 -1]]",
        "0,1/2\n-3,1\n2,0\n1,-1\n",
        "0;.5\r\n-3;1\r\n;\r\n2;0\r\n1;-1\r\n;\r\n",
        "\"0\",\"1/2\",,\n\"-3\",\"1\",,\n\"2\",\"0\",,\n\"1\",\"-1\",,\n",
        ".\t5.000e-01\r-3\t1\r2\t.\r1\t-1",
        "0, 1/2,\n-3,1   \n2,0,\n1,-1",
        "[1]:\n   _[1,1]=0\n   _[1,2]=1/2\n   _[2,1]=-3\n   _[2,2]=1\n[2]:\n   _[1,1]=2\n   _[1,2]=0\n   _[2,1]=1\n   _[2,2]=-1",
        "? a\n%1 = \n[ 0 1/2]\n\n[-3   1]\n\n? b\n%2 = \n[2  0]\n\n[1 -1]\n\n? ",
        "gap> a := [[0,1/2],\n> [-3,1]];;\ngap> b := [[2,0],[1,-1]];; # typed\ngap> ",
        "gap> a := f(1);\n[ [ 0, 1/2 ], [ -3, 1 ] ]\ngap> b := f(2);\n[ [ 2, 0 ], [ 1, -1 ] ]",
        ">>> L = [[[0, 0.5], [-3, 1]],\n...      [[2, 0], [1, -1]]]",
        "sage: L = [matrix(QQ, 2, [0, 1/2, -3, 1]),\n....: matrix([[2, 0], [1, -1]])]",
        "julia> L = [QQ[0 1//2; -3 1],\n            QQ[2 0; 1 -1]];",
        "\\\\ gp\n[[0,1\\\n0/2\\\r\n0;\u{2212}3,\u{a0}1],[2,0;1,-1]]",
    ];
    assert_read(&RATIONAL, &[], &texts, PAIR);
}

#[test]
fn a_lone_matrix_is_a_list_of_one() {
    let texts = [
        "[[0,1/2],[-3,1]]",
        "[0 1/2; -3 1]",
        "[[0 1/2], [-3 1]]",
        "A = [0 1/2\n     -3 1]",
        "A =\n\n   0   0.5000\n  -3   1\n",
        "[[ 0.   0.5]\n [-3.   1. ]]",
        "[0, 1/2]\n[-3, 1]",
        "```text\n0 1/2\n-3 1\n```",
        "\x1b[1;32mjulia> \x1b[0m[0 1//2; -3 1]",
        "m[1,1]=0\nm[1,2]=1/2\nm[2,1]=-3\nm[2,2]=1",
        "Mat([[0,-3]~, [1/2,1]~])",
        "LieObject([[0,2^-1],[1 - 4,(-1)^2]])",
    ];
    assert_read(&RATIONAL, &[], &texts, SINGLE);
    assert_read(&RATIONAL, &[], &["[Mat(7)]", "7", "[7]", "[[7]]"], r#""lie_algebra":[[[7]]]"#);
    assert_read(&RATIONAL, &[], &["[[1..2], [4,2..2]]"], r#""lie_algebra":[[[1,2],[4,2]]]"#);
}

#[test]
fn every_encoding_gives_one_problem() {
    let text = "# Möbius\r\n0 1/2\r\n\u{2212}3 1\r\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    let latin = b"# M\xf6bius\n0 1/2\n-3 1".to_vec();
    let encodings =
        [marked.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin];
    for bytes in encodings {
        assert_eq!(read(&RATIONAL, bytes, &[]), Ok((SINGLE.to_owned(), Vec::new())));
    }
}

#[test]
fn titles_are_skipped_with_a_warning() {
    for title in [
        "Generators of G (2026)",
        "a,b",
        "c1 c2",
        "Matrix 1",
        "M",
        "2×2 Matrix{Rational}:",
        "sep=,",
    ] {
        let (json, warnings) = read(&RATIONAL, format!("{title}\n0,1/2\n-3,1"), &[]).expect(title);
        assert_eq!((json.as_str(), warnings.len()), (SINGLE, 1), "{title}");
        assert!(warnings[0].starts_with("line 1, column 1") && warnings[0].contains("title"));
    }
}

#[test]
fn a_blank_line_inside_a_square_matrix_is_passed_with_a_warning() {
    let (json, warnings) = read(&RATIONAL, "1 2 3\n4 5 6\n\n7 8 9", &[]).unwrap();
    assert_eq!(
        (json.as_str(), warnings.len()),
        (r#""lie_algebra":[[[1,2,3],[4,5,6],[7,8,9]]]"#, 1)
    );
}

#[test]
fn names_and_flags_set_keys() {
    let expected = r#""lie_algebra":[[[1]]],"lattice":[[1,0],[2,3]],"level":6,"action":"column""#;
    let texts = [
        "L := [[1]]; Level := 2*3; lattice := [1,2;0,3]~; action := \"column\";",
        "[[1]]\nlevel = 6\naction = column\nlattice =\n[1 0]\n\n[2 3]\n",
    ];
    assert_read(&RATIONAL, &[], &texts, expected);
    let flags = [("level", "6"), ("Lattice", "1 0\n2 3"), ("action", "COLUMN")];
    assert_read(&RATIONAL, &flags, &["[[1]]", texts[0], texts[1]], expected);
}

#[test]
fn subspaces_are_read_from_every_system() {
    let expected = r#""field":5,"subspaces":[[[1,0,2],[0,1,4]],[[1,3,0]]]"#;
    let texts = [
        "[[[1,0,2],[0,1,-1]], [[1,3,5]]] * One(GF(5))",
        "[ [ [ Z(5)^0, 0*Z(5), Z(5) ], [ 0*Z(5), Z(5)^0, Z(5)^2 ] ], [[3,4,0]]*Z(5) ]",
        "[ VectorSpace( GF(5), [[1,0,2],[0,1,4]] ), VectorSpace( GF(5), [[1,1/2,0]] ) ]",
        "[[Mod(1,5),0,2;0,1,4], Mat([1,3,0])*Mod(1,5)]",
        "F := GF(5); U := Matrix(F,2,3,[1,0,2,0,1,4]); V := Matrix(F,1,3,[1,3,0]);",
        "U := Matrix(GF(5), 3, [1,0,2,0,1,4]); V := matrix(GF(5), 1, [1,3,0]);",
        "F = GF(5)\n[F[1 0 2; 0 1 4], F[1 3 0]]",
        "field = 5\n[\n[1 0 2]         \n[0 1 4], [1 3 0]\n]",
        "field := GF(5);\n1 . 2\n. 1 4\n\n1 3 .",
        "field: 5\n2-element Vector{FqMatrix}:\n [1 0 2; 0 1 4]\n [1 3 0]",
        "[Vector space of degree 3 and dimension 2 over Finite Field of size 5\n Basis matrix:\n \
         [1 0 2]\n [0 1 4],\n Vector space of degree 3 and dimension 1 over Finite Field of size 5\n \
         Basis matrix:\n [1 3 0]]",
        "Vector space of degree 3, dimension 2 over GF(5)\nEchelonized basis:\n(1 0 2)\n(0 1 4)\n\
         Vector space of degree 3, dimension 1 over GF(5)\nEchelonized basis:\n(1 3 0)",
        "1 5 2 3\n102\n014\n1 5 1 3\n130\n",
        "matrix field=5 rows=2 cols=3\n1 0 2\n0 1 4\nmatrix field=5 rows=1 cols=3\n1 3 0",
    ];
    assert_read(&SUBSPACES, &[], &texts, expected);
    assert_read(&SUBSPACES, &[("field", "5")], &texts, expected);
}

#[test]
fn a_comma_ends_a_matrix_only_in_a_display() {
    let (field, lines) = ([("field", "2")], r#""field":2,"subspaces":[[[1,0]],[[0,1]]]"#);
    assert_read(
        &SUBSPACES,
        &field,
        &["[\n  [1 0],\n\n  [0 1]\n]", "1 0,\n0 1", "[\n[1 0], [0 1]\n]"],
        lines,
    );
    let plane = r#""field":2,"subspaces":[[[1,0],[0,1]]]"#;
    assert_read(
        &SUBSPACES,
        &field,
        &["[\n  [1, 0],\n\n  [0, 1]\n]", "[[1 0], [0 1]]", "[1 0]\n[0 1]", "1,0,\n0,1,\n"],
        plane,
    );
}

#[test]
fn sage_aligns_short_matrices_at_the_bottom_and_wraps_long_lists() {
    let text = "[\n       [1 0]\n[1 1], [0 1],\n\n[0 1]  [1 0]\n[1 0], [1 1]\n]";
    let expected = r#""field":2,"subspaces":[[[1,1]],[[1,0],[0,1]],[[0,1],[1,0]],[[1,0],[1,1]]]"#;
    assert_read(&SUBSPACES, &[("field", "2")], &[text], expected);
}

#[test]
fn a_space_with_no_vectors_still_shows_its_degree() {
    let text =
        "Vector space of degree 3 and dimension 0 over Finite Field of size 2\nBasis matrix:\n[]";
    assert_read(&SUBSPACES, &[("dimension", "3")], &[text], r#""field":2,"subspaces":[[]]"#);
    assert!(read(&SUBSPACES, text, &[("dimension", "4")]).is_err());
}

#[test]
fn elements_of_larger_fields_are_numbered_by_the_conway_polynomial() {
    // Z(8)^3 = Z(8) + 1.
    let expected = r#""field":8,"generators":[[[1,3],[4,0]]]"#;
    let texts = [
        "[[Z(2)^0, Z(2^3)^3], [Z(8)^2, 0*Z(2)]]",
        "[[1, Z(8) + 1], [1/Z(8)^5, 0]]",
        "z = Z(8)\n   1 z^3\n z^2   .",
        "F<w> := GF(2, 3);\nMatrix(F, 2, 2, [3, w + 1, F.1^2, 2]);",
        "F.<a> = GF(2^3)\nmatrix(F, [[1, a + 1], [a**2, 0]])",
        "MatrixGroup(2, GF(2^3)) of order 2 * 7\nGenerators:\n    [    1 $.1^3]\n    [$.1^2     0]",
        "Vector space of degree 2 and dimension 2 over Finite Field in z3 of size 2^3\n\
         Basis matrix:\n[     1 z3 + 1]\n[  z3^2      0]",
        "1 8 2 2\n13\n40",
    ];
    assert_read(&GENERATORS, &[], &texts, expected);
    let (json, warnings) = read(&GENERATORS, "1 w + 1\nw^2 0", &[("field", "8")]).unwrap();
    assert_eq!(json, expected);
    assert_eq!(warnings, ["line 1, column 3, at `w + 1`: `w` is taken for Z(8)"]);
}

#[test]
fn the_field_is_the_least_that_holds_every_entry() {
    let over = |q, entry| format!(r#""field":{q},"generators":[[[{entry}]]]"#);
    assert_read(&GENERATORS, &[], &["[[Z(9)^4]]", "[[2]]*Z(81)^0", "[[Z(3)]]"], &over(3, 2));
    assert_read(&GENERATORS, &[], &["[[Z(16)^5]]", "[[Z(64)^21]]"], &over(4, 2));
    // In GF(16), z^5 = z^2 + z.
    assert_read(
        &GENERATORS,
        &[("field", "16")],
        &["[[Z(4)]]", "1 4 1 1\n2", "[[6]]"],
        &over(16, 6),
    );
    assert_read(&GENERATORS, &[], &["[[Z(4)]] * One(GF(2))", "[[Z(4)]] * One(GF(4))"], &over(4, 2));
    assert_read(&GENERATORS, &[("field", "9")], &["2 * [[2]]", "-[[2]]", "[[4]] * 1"], &over(9, 1));
    let from_flag = over(4, 1) + r#","vector":[2]"#;
    assert_read(&GENERATORS, &[("vector", "[Z(4)]")], &["[[Z(2)^0]]"], &from_flag);
    assert_read(&GENERATORS, &[("vector", "2")], &["vector := [Z(4)]; [[1]]"], &from_flag);
    let (json, _) = read(&GENERATORS, "[[Z(4), 0], [0, Z(8)]]", &[]).unwrap();
    assert!(json.starts_with(r#""field":64,"#));
}

#[test]
fn polynomials_need_no_quotes() {
    let expected = r#""equations":["x[1,1]-x[2,2]","x[1,2]^2-1/2*x[2,1]+1"]"#;
    let texts = [
        r#"["x[1,1] - x[2,2]", "x[1,2]^2 - x[2,1]/2 + 1"]"#,
        "[ x[1,1]\n -x[2,2], x[1,2]^2 -x[2,1]/2 +1 ]",
        "I[1]=x(1)(1)-x(2)(2)\nI[2]=x(1)(2)^2-1/2*x(2)(1)+1",
        "x(1)(1)-x(2)(2),\nx(1)(2)^2-1/2*x(2)(1)+1",
        "x[1,1] = x[2,2]\n1 -x[2,1]/2 + x[1,2]^2",
        "b := x[1,2]; f := x[1,1] - x[2,2]; g := (2*b^2 - (x[2,1] - 2))/2;",
    ];
    assert_read(&RATIONAL, &[], &texts, expected);
    let texts = ["[x^2 + Z(4)*x + Z(4)^2, x + Z(2)^0]", "field = 4\nx^2 + w*x + w + 1\nx + 1"];
    assert_read(&POLYNOMIALS, &[], &texts, r#""field":4,"factors":["x^2+2*x+3","x+1"]"#);
}

#[test]
fn p_groups_are_respelled_as_json() {
    let expected =
        r#""pc":{"prime":3,"length":4,"relations":["g1^3=g3","g4^3=1","[g2,g1]=g3*g4^2"]}"#;
    let texts = [
        "g1^3 = g3\ng4^3 = id\n[g2,g1] = g3*g4^2\n",
        "gap> PrintPcPresentation(P, true);\nf1^3 = f3, f4^3 = id, [f2, f1] = f3 *\n f4^2",
        "[ g1^3 = g3, g4^3 = 1, [g2,g1] = g3*g4^2 ];",
        "GrpPC : P of order 81 = 3^4\nPC-Relations:\n    P.1^3 = P.3,\n    P.4^3 = Id(P),\n    (P.2, P.1) = P.3 * P.4^2",
        "$.1^3 = $.3, $.4^3 = Id($), ($.2, $.1) = $.3 * $.4^2",
    ];
    assert_read(&GROUP, &[], &texts, expected);
    let texts = ["[g2,g1] = g3\ng1^2 = id", "[g2,g1] = g3, g1^2 = 1"];
    assert_read(
        &GROUP,
        &[],
        &texts,
        r#""pc":{"prime":2,"length":3,"relations":["[g2,g1]=g3","g1^2=1"]}"#,
    );
    let texts = ["GrpPC : P of order 25 = 5^2\nPC-Relations:\n"];
    assert_read(&GROUP, &[], &texts, r#""pc":{"prime":5,"length":2,"relations":[]}"#);
    let texts = [
        "PcGroupCode( 23\\\n43, 8 )",
        "P := PcGroupCode(2343, 2^3);;",
        "code := 2343; order := 8;",
    ];
    assert_read(&GROUP, &[], &texts, r#""code":2343,"order":8"#);
    assert_read(
        &GROUP,
        &[],
        &["<a | a^4>", "presentation := <a | a^4>;"],
        r#""presentation":"<a|a^4>""#,
    );
}

#[test]
fn a_typeset_minus_is_plain_in_every_string() {
    let expected = r#""presentation":"<a|a^-4>""#;
    assert_read(&GROUP, &[], &["presentation := \"<a | a^\u{2212}4>\";"], expected);
    assert_read(&GROUP, &[("presentation", "<a | a^\u{2212}4>")], &["{}"], expected);
}
