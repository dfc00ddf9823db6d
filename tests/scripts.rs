//! The GAP and gp forms of answers, loaded and checked in GAP and gp themselves.

mod common;

use std::fmt::Write;
use std::fs;

use assert_cmd::Command;
use common::{printed, stabgen};

/// A command line with no blank inside an argument, and a condition on its `answer`.
type Case<'a> = (&'a str, &'a str);

const LONG: &str =
    "arithmetic --lie-algebra [0,1;0,0] --lattice [1,0;0,10^90/7] --elements [[1,1;0,1],[1,0;0,1]]";
const D8: &str = "aut --pc g1^2=id,[g2,g1]=g3";
const COMPACT: &str = "arithmetic --polynomial x^2-94 --compact";
const CONJUGATE: &str = "conjugate --matrices [2,1;1,1] --images [0,-1;1,3]";
const ORBITS: &str = "orbits --field 4 --generators (1,2,3),(1,2) --dimension 1";
const STANDARD: &str = "pgroup standard --permutations (1,2,3,4),(1,3)";
const ISOMORPHIC: &str = "pgroup isomorphic --groups Group((1,2,3,4)),Group((1,2),(3,4))";
const LIST: &str = "pgroup list --order 16";

/// Loads each answer with `load`, and has `program` print whether its condition holds.
#[track_caller]
fn assert_hold(
    program: &mut Command,
    format: &str,
    cases: &[Case<'_>],
    load: fn(&str, &str) -> String,
) {
    let (folder, mut script) = (tempfile::tempdir().unwrap(), String::new());
    for (index, (words, condition)) in cases.iter().enumerate() {
        let answer = printed(stabgen(words).args(["--format", format]), "");
        fs::write(folder.path().join(format!("{index}.txt")), answer).unwrap();
        writeln!(script, "{}", load(&format!("{index}.txt"), condition)).unwrap();
    }
    let output = program.current_dir(&folder).write_stdin(script).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert_eq!(String::from_utf8_lossy(&output.stdout), "true\n".repeat(cases.len()));
}

#[test]
fn gap_reads_real_groups() {
    // The group is made afresh from its generators, so that GAP must find its order itself.
    let has_order = |order: &str| {
        format!(
            "HasSize(answer.group) and Size(answer.group) = {order} and \
             Size(Group(GeneratorsOfGroup(answer.group), One(answer.group))) = {order}"
        )
    };
    let keeps_line = format!(
        "{} and ForAll(answer.generators, g -> OnLines([Z(9)^0, Z(9)^2], g) = [Z(9)^0, Z(9)^2])",
        has_order("576")
    );
    let automorphisms = |element_orders: &str, order| {
        format!(
            "Collected(List(answer.pc, Order)) = {element_orders} and \
             {} and ForAll(answer.generators, f -> IsBijective(\
             GroupHomomorphismByImages(answer.pc, answer.pc, Pcgs(answer.pc), \
             List(Pcgs(answer.pc), g -> g^f))))",
            has_order(order)
        )
    };
    let cases = [
        ("normaliser --subspaces [Z(3)^0,Z(9)^2]", keeps_line.as_str()),
        ("normaliser --field 2 --subspaces [[[1,0]],[[0,1]]]", &has_order("1")),
        ("normaliser --field 101 --subspaces [1,0] --images [[]]", "answer.transporter = fail"),
        ("normaliser --field 65537 --subspaces [1]", "Order(answer.generators[1][1][1]) = 65536"),
        (
            "canonical --field 3 --generators [[1,1,0;0,1,0;0,0,1],[1,0,0;0,1,1;0,0,1]] --vector 0,1,2",
            &format!(
                "{} and [0,1,2] * Z(3)^0 * answer.transporter = answer.canonical",
                has_order("9")
            ),
        ),
        (D8, &automorphisms("[[1,1], [2,5], [4,2]]", "8")),
        (
            "aut --presentation <a,b|a^9,b^3,[a,b]=a^3> --prime 3",
            &automorphisms("[[1,1], [3,8], [9,18]]", "54"),
        ),
        ("aut --code 0 --order 1", &has_order("1")),
        ("arithmetic --lie-algebra [0,1;-1,0]", &has_order("4")),
        (
            LONG,
            "Size(answer.group) = infinity and answer.generators = [[[1, 10^90/7], [0, 1]]] and \
             answer.exponents = [fail, [0]]",
        ),
        (
            "lattice smith --matrix [2,4;6,8]",
            "answer.left * [[2,4],[6,8]] * answer.right = [[2,0],[0,4]]",
        ),
        (
            "tensor product --factors x^2-3,x-1/2",
            "CoefficientsOfUnivariatePolynomial(answer.polynomial) = [-3/4, 0, 1]",
        ),
        (
            "tensor product --factors x-Z(9),x-Z(9)^2",
            "RootsOfUPol(GF(9), answer.polynomial) = [Z(9)^3]",
        ),
        (
            "tensor product --field 5 --factors x-2,x-4",
            "RootsOfUPol(answer.polynomial) = [3 * Z(5)^0]",
        ),
        (
            "tensor ideal --degrees 2,2",
            "answer.complete and IsPolynomial(answer.generators[1].polynomial)",
        ),
        (
            "arithmetic --polynomial x^3-2",
            "List(answer.units, u -> Value(u * One(answer.units[2]), 2)) = \
             List(answer.generators, g -> g[1] * [1, 2, 4])",
        ),
        ("arithmetic --group-ring (1,2,3,4)(5,6,7,8),(1,5,3,7)(2,8,4,6)", &has_order("16")),
        (
            COMPACT,
            "AbsInt(Trace(Product(ListN(answer.bases, answer.powers[2], \\^)))) = 2 * 2143295",
        ),
        (CONJUGATE, "[[2,1],[1,1]]^answer.conjugator = [[0,-1],[1,3]]"),
        (
            ORBITS,
            "Sum(answer.orbits, o -> o.length) = 21 and ForAll(answer.orbits, \
             o -> Size(Group(o.stabiliser, IdentityMat(3, GF(4)))) * o.length = 6)",
        ),
        ("pgroup quotient --presentation <a,b|> --prime 3 --exponent 3", "Size(answer.pc) = 27"),
        (
            STANDARD,
            "IsBijective(GroupHomomorphismByImages(Group((1,2,3,4), (1,3)), answer.pc, \
             answer.pc_generators, \
             List(answer.isomorphism, e -> PcElementByExponents(Pcgs(answer.pc), e))))",
        ),
        (ISOMORPHIC, "answer.isomorphism = fail and List(answer.pcs, IsCyclic) = [true, false]"),
        (
            "pgroup descendants --code 0 --order 4 --step 1",
            "ForAll(answer.groups, g -> Size(AutomorphismGroup(g.pc)) = g.aut_order)",
        ),
        (
            LIST,
            "LoadPackage(\"smallgrp\", false) and Size(Set(answer.groups, g -> IdGroup(g.pc))) = 14",
        ),
    ];
    assert_hold(Command::new("gap").args(["-q", "-A", "-T"]), "gap", &cases, |file, condition| {
        let is_clean = "not ForAny([\"F\", \"P\", \"w\", \"x\"], IsBoundGlobal)";
        format!("Read(\"{file}\"); Print({is_clean} and {condition}, \"\\n\");")
    });
}

#[test]
fn gp_reads_matrices_and_polynomials() {
    let cases = [
        (LONG, r#"key("generators") == [[1, 10^90/7; 0, 1]] && key("exponents") == [0, [0]]"#),
        ("arithmetic --lie-algebra [0,1;2,0]", r#"[matdet(g) | g <- key("generators")] == [1, 1]"#),
        (
            "arithmetic --lie-algebra [1]",
            r#"key("generators") == [Mat(-1)] && mapget(key("torus"), "rank") == 0"#,
        ),
        (
            "lattice smith --matrix [2,4;6,8]",
            r#"key("left") * [2,4;6,8] * key("right") == [2,0;0,4]"#,
        ),
        ("lattice saturate --matrix [0,0]", r#"matsize(key("basis")) == [0, 2]"#),
        ("normaliser --field 9 --subspaces [1]", r#"fforder(key("generators")[1][1,1]) == 8"#),
        (
            "canonical --field 3 --generators [1,1;0,1] --vector 1,2",
            r#"[1,2] * key("transporter") == key("canonical") && key("canonical")[1] == Mod(1, 3)"#,
        ),
        (D8, r#"key("order") == 8 && mapget(key("pc"), "relations") == ["[g2,g1] = g3"]"#),
        ("tensor product --factors x^2-3,x-1/2", r#"key("polynomial") == 'x^2 - 3/4"#),
        (
            "tensor product --factors x-Z(9),x-1",
            r#"minpoly(-polcoef(key("polynomial"), 0)) == Mod(1, 3) * ('x^2 + 2*'x + 2)"#,
        ),
        (
            "tensor ideal --degrees 2,2",
            r#"#variables(mapget(key("generators")[1], "polynomial")) == 3"#,
        ),
        (
            "arithmetic --polynomial x^3-2",
            r#"[abs(norm(Mod(u, 'x^3 - 2))) | u <- key("units")] == [1, 1]"#,
        ),
        (
            COMPACT,
            r#"abs(trace(factorback(Mod(key("ring_bases"), 'x^2 - 94), key("powers")[2]))) == 4286590"#,
        ),
        (CONJUGATE, r#"[2,1;1,1] * key("conjugator") == key("conjugator") * [0,-1;1,3]"#),
        (ORBITS, r#"vecsum([mapget(o, "length") | o <- key("orbits")]) == 21"#),
        (STANDARD, r#"[permorder(g) | g <- key("pc_generators")] == [4, 2, 2]"#),
        (ISOMORPHIC, r#"key("isomorphism") == 0 && #key("pcs") == 2"#),
        (LIST, r#"vecmax([mapget(g, "aut_order") | g <- key("groups")]) == 20160"#),
    ];
    // The user's own `x` must neither matter nor change.
    assert_hold(Command::new("gp").args(["-q", "-f"]), "gp", &cases, |file, condition| {
        format!(
            "x = 5; read(\"{file}\"); key = (name -> mapget(answer, name));\n\
             print(if(x == 5 && {condition}, \"true\", \"{file}\"))"
        )
    });
}

#[test]
fn gp_reads_large_answers_with_its_default_stack() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.json");
    fs::write(&path, printed(&mut stabgen("example g 60"), "")).unwrap();
    let cases = [
        (
            &*format!("arithmetic {}", path.display()),
            r#"#key("generators") == key("hirsch_length") && key("generators")[1][1,1] == 1"#,
        ),
        (
            &format!("normaliser --field 9 --subspaces [1{}]", ",0".repeat(99)),
            r#"lcm([if(g[1,2] == 0 && #g == 100, fforder(g[1,1])) | g <- key("generators")]) == 8"#,
        ),
        (
            "tensor product --field 101 --factors (x-2)^30,(x-3)^30",
            r#"key("polynomial") == Mod(1, 101) * ('x - 6)^900"#,
        ),
        (
            "aut --presentation <a,b|> --prime 2 --class 5",
            r#"#key("generators")[1] == mapget(key("pc"), "length")"#,
        ),
    ];
    assert_hold(Command::new("gp").args(["-q", "-f"]), "gp", &cases, |file, condition| {
        format!(
            "read(\"{file}\"); key = (name -> mapget(answer, name));\n\
             print(if(type(stabgen_part1) == \"t_POL\" && {condition}, \"true\", \"{file}\"))"
        )
    });
}

#[test]
fn magma_and_latex_close_every_bracket() {
    let others = ["normaliser --field 9 --subspaces [1,2]", "tensor ideal --degrees 2,2"];
    for words in
        [LONG, D8, COMPACT, CONJUGATE, ORBITS, STANDARD, ISOMORPHIC, LIST].into_iter().chain(others)
    {
        for (format, last_line) in [("magma", "end function)();\n"), ("latex", "\\end{document}\n")]
        {
            let text = printed(stabgen(words).args(["--format", format]), "");
            let count = |mark: &str| text.matches(mark).count();
            assert!(text.ends_with(last_line) && count("$") % 2 == 0, "{text}");
            for (open, close) in [("(", ")"), ("[", "]"), ("{", "}"), ("\\begin", "\\end")] {
                assert_eq!(count(open), count(close), "{text}");
            }
        }
    }
}
