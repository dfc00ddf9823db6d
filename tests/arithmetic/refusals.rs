use crate::support::run;

#[track_caller]
fn assert_refused(arguments: &str, input: &str, status: i32, cause: &str) {
    let (code, answer, message) = run(arguments, input);
    assert!(
        (code, answer.as_str()) == (status, "") && message.contains(cause),
        "{input}: exit {code}, {message}"
    );
}

#[test]
fn bad_problems_are_refused_with_their_cause() {
    for (keys, cause) in [
        (r#""lie_algebra": [[[0,1],[0]]]"#, "row"),
        (r#""lie_algebra": [[[0,1,0],[0,0,1]]]"#, "square"),
        (r#""lie_algebra": [[[0,1],[0,0]],[[0]]]"#, "size"),
        (r#""lie_algebra": [[[0,"1/0"],[0,0]]]"#, "zero"),
        (r#""lie_algebra": []"#, "`degree`"),
        (r#""lie_algebra": [[[0]]], "degree": 2"#, "matrix 1 has size 1, but the degree is 2"),
        (r#""lie_algebra": [[[0,1],[0,0]]], "lattice": [[1,1],[2,2]]"#, "rank 1"),
        (r#""lie_algebra": [[[0,1],[0,0]]], "lattice": [[1,1,1]]"#, "length 3"),
        (r#""lie_algebra": [[[0,1],[0,0]]], "level": 0"#, "positive"),
        (r#""lie_algebra": [[[0,1],[0,0]]], "elements": [[[1]]]"#, "`elements`: matrix 1"),
        (r#""lie_algebra": [[[0]]], "summary": true, "presentation": true"#, "summary"),
        (r#""lie_algebra": [[[1]]], "method": "derived""#, "unipotent groups"),
        (r#""closure_of": [[[1,1],[0,1]],[[2,1],[1,1]]]"#, "matrix 2 is not unipotent"),
        (r#""closure_of": [[[1,1],[0,1]],[[1,0],[1,1]]]"#, "semisimple part has dimension 3"),
        (r#""lie_algebra": [[[0,1,1],[0,0,0],[0,0,0]],[[1,0,0],[1,1,0],[0,0,2]]]"#, "dimension 3"),
    ] {
        assert_refused("arithmetic -", &format!("{{{keys}}}"), 2, cause);
    }
}

#[test]
fn a_large_algebra_that_is_not_solvable_is_refused_unfinished() {
    let entry = |k: usize| (k * k * k / 7 % 19).to_string();
    let row = |first: usize| {
        format!("[{}]", (first..first + 30).map(entry).collect::<Vec<_>>().join(","))
    };
    let matrix = |m: usize| {
        format!("[{}]", (0..30usize).map(|i| row(m + 30 * i)).collect::<Vec<_>>().join(","))
    };
    assert_refused(
        "arithmetic -",
        &format!("[{},{}]", matrix(0), matrix(900)),
        2,
        "dimension at least",
    );
}

#[test]
fn sizes_that_cannot_finish_are_limits() {
    for (example, flags, cause) in [
        ("g 40", "--method derived", "`bands`"),
        ("g 40", "--max-digits 50", "digits"),
        ("conductor 1000000007", "--max-digits 1M", "about 382775688 digits"),
        ("pell 1000000000000037", "--max-digits 1000", "--summary"),
        ("group-ring 47", "--certify", "Minkowski bound"),
    ] {
        let problem = run(&format!("example {example}"), "").1;
        assert_refused(&format!("arithmetic - {flags}"), &problem, 3, cause);
    }
}

#[test]
fn bad_lattice_problems_are_refused_with_their_cause() {
    assert_refused("lattice smith -", "[[1,1/2]]", 2, "entry (1, 2) is 1/2");
    assert_refused("lattice intersect - --lattice [[1,1]]", "[[1,0]]", 2, "rank 1");
    assert_refused("lattice intersect - --lattice [[1]]", "[[1,0]]", 2, "length 2");
    assert_refused(
        "lattice complements -",
        "[[[1,0]],[[0,1]]]",
        2,
        "subspace 1 does not lie in subspace 2",
    );
}
