//! Which command answers which question.

/// The first word of a command, and what it answers. The first four find stabilisers.
const QUESTIONS: [(&str, &str); 9] = [
    ("arithmetic", "What is G(Z), the stabiliser of a lattice, or the unit group of an order?"),
    ("normaliser", "What is the stabiliser in GL(d,q) of some subspaces?"),
    ("canonical", "What are the least image and the stabiliser of a subspace under a p-group?"),
    ("orbits", "What are the orbits and stabilisers of subspaces under a finite matrix group?"),
    ("conjugate", "Are two matrices conjugate in GL(n,Z)?"),
    ("aut", "What is the automorphism group of a p-group?"),
    ("pgroup", "Are two p-groups isomorphic? Which are there of a given order?"),
    ("tensor", "Is a polynomial the tensor product of two others?"),
    ("lattice", "What is the Hermite form, Smith form or saturation of an integer matrix?"),
];

/// How `--help` opens.
pub(super) fn all() -> String {
    format!("Which command answers which question:\n{}", table(&QUESTIONS))
}

/// The reply to one who takes `stabiliser` for a command.
pub(super) fn stabilisers() -> String {
    let advice = "the command for a stabiliser depends on the group and on what it acts on";
    format!("{advice}:\n{}\nAdd --help to one for its keys and examples.", table(&QUESTIONS[..4]))
}

fn table(questions: &[(&str, &str)]) -> String {
    let rows = questions.iter().map(|(word, question)| format!("  {word:12}{question}"));
    rows.collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use stabgen::format::Command;

    #[test]
    fn each_command_has_a_question() {
        let words: BTreeSet<_> =
            Command::all().filter_map(|command| command.name().split(' ').next()).collect();
        assert_eq!(words, super::QUESTIONS.iter().map(|(word, _)| *word).collect());
    }
}
