//! Polynomials and words, which mean the same in quotes as out of them.

use super::super::echo::{GROUP, POLYNOMIALS, RATIONAL};
use super::{assert_read, assert_refused, read};
use crate::{Error, Polynomial};

#[test]
fn a_polynomial_is_the_same_bare_quoted_and_parsed() {
    for (text, expanded) in [
        ("-3/4*x^2 + x**3 − 1//2", "x^3 - 3/4*x^2 - 1/2"),
        ("-x^2 - -2^3", "-x^2 + 8"),
        ("(x - 1)^3/2", "1/2*x^3 - 3/2*x^2 + 3/2*x - 1/2"),
        ("x(2)(1)*x[1][2] = x[ 1, 1 ]^0", "x[1,2]*x[2,1] - 1"),
        ("c4*c1^2 - c3*c3", "c1^2*c4 - c3^2"),
        ("0*x", "0"),
        ("2 == x//2", "-1/2*x + 2"),
        ("0.5*x^(1 + 1) + 2^-1", "1/2*x^2 + 1/2"),
        ("x/(x - x + 2)", "1/2*x"),
        ("t^4 -10t^2 +16", "x^4 - 10*x^2 + 16"),
        ("16 - 10 y^2 + y^4", "x^4 - 10*x^2 + 16"),
        ("2(x_1 + 1)(x_1 - 1)", "2*x^2 - 2"),
        ("$.1^2 + 1", "x^2 + 1"),
    ] {
        let polynomial: Polynomial = text.parse().expect(text);
        assert_eq!(polynomial.to_string(), expanded);
        assert_eq!(expanded.parse(), Ok(polynomial));
        let expected = format!(r#""factors":["{}"]"#, expanded.replace(' ', ""));
        let texts = [text, &format!("[{text}]"), &format!(r#"{{"factors": ["{text}"]}}"#)];
        assert_read(&POLYNOMIALS, &[], &texts, &expected);
    }
}

#[test]
fn a_polynomial_in_one_variable_is_no_equation() {
    let texts = ["x^2 - 2", "t^2 -2", "\"t^2 - 2\"", "gap> f;\nx_1^2-2", "f := y^2 - 2;"];
    assert_read(&RATIONAL, &[], &texts, r#""polynomial":"x^2-2""#);
    assert_refused(&RATIONAL, &[], "no value", &["gens"]);
    assert_refused(&RATIONAL, &[], "`*`", &["{x[1,1] x[2,2] - 1}"]);
}

#[test]
fn coefficients_may_lie_in_a_finite_field() {
    let texts = [
        "x_1^2+Z(4)*x_1+Z(2)^0",
        "['x^2 + Z(4)*x + 1']",
        "field := 4; t^2 + w*t + 1",
        "field := 4; ['x^2 + 2x + 1']",
    ];
    assert_read(&POLYNOMIALS, &[], &texts, r#""field":4,"factors":["x^2+2*x+1"]"#);
    let texts = ["x + x", "2*3*x", "'(x + 2)*(x + 3)'", "x + 1/2"];
    assert_refused(&POLYNOMIALS, &[("field", "8")], "expanded", &texts);
    let (_, warnings) = read(&POLYNOMIALS, "x + 2^2", &[("field", "8")]).unwrap();
    assert!(warnings[0].contains("integers"));
}

#[test]
fn faults_in_a_polynomial_name_the_place_and_the_cause() {
    for (text, column, cause) in [
        ("x^2 + zed", 7, "unknown variable zed"),
        ("x + 0.3", 5, "fraction"),
        ("1/x", 3, "only a number"),
        ("x/(1 - 1)", 4, "zero"),
        ("x[0,1]", 3, "count from 1"),
        ("(x + 1", 1, "never closed"),
        ("x; quit", 2, "the end"),
        ("", 1, "the text ends"),
    ] {
        let Err(Error::Invalid(message)) = text.parse::<Polynomial>() else { panic!("{text}") };
        assert!(
            message.contains(cause) && message.contains(&format!("column {column}")),
            "{message}"
        );
    }
}

#[test]
fn nesting_degrees_and_expansion_are_bounded() {
    let parse = |text: &str| text.parse::<Polynomial>();
    let (deep, wide) = ("(".repeat(10_000), "(x[1,1] + x[1,2] + x[2,1] + x[2,2] + 1)^1000");
    let large = ["x^99999999999999999999", "(x^9999)^9999", "(9^9999)^9999", "(x + 1/19)^600"];
    for text in large.into_iter().chain([&deep, wide]) {
        assert!(matches!(parse(text), Err(Error::Limit(_))), "{text:.40}");
    }
    let horner = format!("{}x{}", "-(".repeat(100), ")^1*x + 1".repeat(100));
    assert!(["(x + 19)^600", "(x + 1/19)^200", &horner].iter().all(|text| parse(text).is_ok()));
}

#[test]
fn a_presentation_is_read_from_every_system() {
    let texts = [
        "<a, b | a^8, b^-2, [a,b]^a>",
        r#"{"presentation": "<a, b | a^(2^3), b^(-2), (a,b)^a>"}"#,
        "G<a,b> := Group< a, b |\n a^8, b^-2, (a,b)^a\n>;",
        "F<a,b> := FreeGroup(2); G := quo< F | a^8, b^-2, (a,b)^a >;",
        "F := FreeGroup(\"a\", \"b\");;\nG := F / [ F.1^8, F.2^-2, Comm(F.1, F.2)^F.1 ];",
        "F := FreeGroup([\"a\", \"b\"]);; u := F.1;; v := F.2;; rels := [u^8, v^-2, Comm(u,v)^u];; F / rels;",
        "gap> F := FreeGroup(\"a\", \"b\");\n<free group on the generators [ a, b ]>\n\
         gap> AssignGeneratorVariables(F);\n#I  Assigned the global variables [ a, b ]\n\
         gap> G := F / [a^8, b^-2, Comm(a,b)^a];\n<fp group on the generators [ a, b ]>",
        "F.<a,b> = FreeGroup()\nG = F / [a**8, b^-2, (a,b)^a]",
        "Finitely presented group < a, b | a^8, b^-2, (a,b)^a >",
    ];
    assert_read(&GROUP, &[], &texts, r#""presentation":"<a,b|a^8,b^-2,[a,b]^(a)>""#);
    let free = "F := FreeGroup(2);; F / ";
    assert_refused(&GROUP, &[], "Comm", &[&format!("{free}[[F.1, F.2]]")]);
    assert_refused(&GROUP, &[], "not a generator", &[&format!("{free}[F.3]"), "<a | ab>"]);
    assert_refused(&GROUP, &[], "twice", &["<a, a | >", "FreeGroup('a, a')"]);
}

#[test]
fn pc_relations_are_the_same_bare_and_quoted() {
    let expected =
        r#""pc":{"prime":2,"length":3,"relations":["g1^2=g3","g2^2=1","[g2,g1]=g3^-1"]}"#;
    for relations in [
        ["a1^2 = a3", "a2^2 = <identity> of ...", "[a2,a1] = a3^-1"],
        ["P.1^2 = $.3", "P.2^2 = One(P)", "(P.2, P.1) = P.3^(-1)"],
        ["f1^2 = g3", "g2^2", "[g2, g1] = (g3^\u{2212}1)"],
    ] {
        let quoted = format!(r#"{{"pc": {{"relations": ["{}"]}}}}"#, relations.join("\", \""));
        assert_read(
            &GROUP,
            &[],
            &[&relations.join("\n"), &relations.join(", "), &quoted],
            expected,
        );
    }
    assert_refused(&GROUP, &[], "alike", &["a1^2 = b2"]);
    assert_refused(&GROUP, &[], "power", &["GrpPC : P of order 80 = 3^4", "g1^2 = 1, g2^3 = 1"]);
}
