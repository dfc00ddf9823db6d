//! The JSON Schemas against real problems and answers, and the files of format version 1.

mod common;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use common::{printed, stabgen};
use serde_json::{Value, json};
use stabgen::format::{Command, Example};

/// Reads lines of `[schema, definition, document]`, and prints whether each document is valid.
const VALIDATOR: &str = r##"
import json, sys
from jsonschema import Draft202012Validator as Validator
schemas = {name: json.load(open(f"schema/{name}.schema.json")) for name in ("problem", "answer")}
for schema in schemas.values():
    Validator.check_schema(schema)
for line in sys.stdin:
    name, definition, document = json.loads(line)
    schema = schemas[name]
    own = {"$defs": schema["$defs"], "$ref": f"#/$defs/{definition}"}
    errors = [e for s in (own, schema) for e in Validator(s).iter_errors(document)]
    print(f"{name} of {definition}: {errors[0].message[:200]}" if errors else "valid")
"##;

/// A problem with the name of its command.
type Problem = (&'static str, Value);

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn read_json(path: impl AsRef<Path>) -> Value {
    parsed(&fs::read_to_string(path).unwrap())
}

fn definition(command: &str) -> String {
    command.replace(' ', "-")
}

fn keys_in_schema(name: &str, command: &str) -> BTreeSet<String> {
    let schema = read_json(format!("schema/{name}.schema.json"));
    schema["$defs"][definition(command)]["properties"]
        .as_object()
        .expect(command)
        .keys()
        .cloned()
        .collect()
}

fn verdicts<'a>(documents: impl IntoIterator<Item = (&'a str, &'a str, &'a Value)>) -> Vec<String> {
    let line =
        |(name, command, document)| format!("{}\n", json!([name, definition(command), document]));
    let mut python = assert_cmd::Command::new("python3");
    let lines: String = documents.into_iter().map(line).collect();
    printed(python.args(["-c", VALIDATOR]), &lines).lines().map(str::to_owned).collect()
}

fn solved((command, problem): &Problem) -> Value {
    parsed(&printed(stabgen(command).args(["-", "--format", "json"]), &problem.to_string()))
}

/// The files of `examples/`, which are named after their commands, and the small built-in problems.
fn examples() -> Vec<Problem> {
    let mut problems = Vec::new();
    for path in fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().path()) {
        let Some(name) = path.file_name().unwrap().to_str().unwrap().strip_suffix(".json") else {
            continue;
        };
        let command = Command::all().find(|command| name.starts_with(&definition(command.name())));
        problems.push((command.expect(name).name(), read_json(&path)));
    }
    let built_in =
        Example::all().map(|example| (example.command(), example.to_json(None).unwrap()));
    let small = built_in.filter(|(_, json)| json.len() < 2000);
    problems.extend(small.map(|(command, json)| (command, parsed(&json))));
    problems.extend([
        ("arithmetic", json!({"polynomial": "x^3 - 2", "elements": ["x - 1", 2]})),
        ("arithmetic", json!({"polynomial": "x^2 - 94", "compact": true})),
        ("arithmetic", json!({"group_ring": ["(1,2,3,4,5)"], "elements": [[0, 1, 0, 0, 0]]})),
        ("arithmetic", json!({"group_ring": [[2, 3, 1], [2, 1, 3]]})),
        ("arithmetic", json!({"subspaces": [], "degree": 2, "summary": true})),
        ("arithmetic", json!({"group_ring": ["(1,2,3,4)(5,6,7,8)", "(1,5,3,7)(2,8,4,6)"]})),
        ("conjugate", json!({"matrices": [[[1, 2], [0, 1]]], "images": [[[1, 1], [0, 1]]]})),
        ("orbits", json!({"field": 2, "generators": ["(1,2)"], "subspace": [[1, 0]], "image": []})),
        ("aut", json!({"field": 3, "matrices": [[[1, 1], [0, 1]]]})),
        ("pgroup standard", json!({"presentation": "<a | a^4>", "prime": 2})),
        (
            "pgroup isomorphic",
            json!({"groups": [{"code": 0, "order": 4}, {"permutations": [[2, 1]]}]}),
        ),
        ("pgroup list", json!({"order": 8, "count": true})),
    ]);
    problems
}

#[test]
fn the_problem_schema_has_exactly_the_keys_of_each_command() {
    for command in Command::all() {
        let keys =
            command.keys().iter().map(|key| key.name()).chain(["$schema", "format_version", "id"]);
        assert_eq!(keys_in_schema("problem", command.name()), keys.map(str::to_owned).collect());
    }
}

#[test]
fn examples_and_their_answers_fit_the_schemas() {
    let problems = examples();
    let answers: Vec<_> = problems.iter().map(solved).collect();
    let mut documents = Vec::new();
    for ((command, problem), answer) in problems.iter().zip(&answers) {
        documents.extend([("problem", *command, problem), ("answer", *command, answer)]);
        let known = keys_in_schema("answer", command);
        assert!(answer.as_object().unwrap().keys().all(|key| known.contains(key)), "{answer}");
    }
    assert!(problems.len() > 20);
    assert_eq!(verdicts(documents), vec!["valid"; 2 * problems.len()]);
}

#[test]
fn the_schemas_refuse_what_is_malformed() {
    let wrong = [
        ("problem", "arithmetic", json!({"lie_algebra": [[["one"]]]})),
        ("problem", "arithmetic", json!({"latice": [[1]]})),
        ("problem", "canonical", json!({"field": 2, "generators": [{"size": 2}]})),
        ("problem", "pgroup isomorphic", json!({"groups": [{"code": 0}, {"cod": 0}]})),
        (
            "answer",
            "arithmetic",
            json!({
                "format_version": 1, "kind": "torus", "degree": 1, "dimension": 1, "proof": "grh"
            }),
        ),
        ("answer", "tensor product", json!({"polynomial": "x"})),
        ("answer", "tensor product", json!({"format_version": 1})),
        ("answer", "tensor product", json!({"format_version": 1, "polynomial": 3})),
    ];
    let found = verdicts(wrong.iter().map(|(name, command, document)| (*name, *command, document)));
    assert!(
        found.len() == wrong.len() && found.iter().all(|verdict| verdict != "valid"),
        "{found:?}"
    );
}

/// These files are never to be edited. A group may come to have other generators, so the keys that
/// depend on a choice need only stay; all others must keep their values.
#[test]
fn version_1_files_stay_valid() {
    let chosen = [
        "generators",
        "stabiliser",
        "transporter",
        "transform",
        "left",
        "right",
        "basis",
        "pc",
        "epimorphism",
        "torus",
    ];
    let text = fs::read_to_string("tests/version-1/records.jsonl").unwrap();
    let records: Vec<_> = text.lines().map(parsed).collect();
    let mut documents = Vec::new();
    for record in &records {
        let command = Command::named(record["command"].as_str().unwrap()).unwrap().name();
        let today = solved(&(command, record["problem"].clone()));
        for (key, stored) in record["answer"].as_object().unwrap() {
            let value = today.get(key).unwrap_or_else(|| panic!("{command} has lost `{key}`"));
            assert!(
                value == stored || chosen.contains(&key.as_str()),
                "{command}: {key} is {value}"
            );
        }
        documents.extend(["problem", "answer"].map(|name| (name, command, &record[name])));
    }
    assert!(records.len() >= 13);
    assert_eq!(verdicts(documents), vec!["valid"; 2 * records.len()]);
}
