//! `stabgen pgroup standard`.

use crate::commands::group::{self, group_keys, pc_names};
use crate::commands::{Command, Example};
use crate::pgroup::standard::{self, Answer};
use crate::spellings::{Item, Keys, Out, Record, Report};
use crate::{Context, Result};

pub(super) const COMMAND: Command = Command {
    name: "pgroup standard",
    aliases: &[],
    about: "The standard presentation of a finite p-group, which names it up to isomorphism",
    help: "\
Give the group as for `aut`. Two groups get the same presentation exactly when they are isomorphic,
in every release with the same `form_version`. The answer has an isomorphism onto it.

Examples:
  stabgen pgroup standard --code 2343 --order 8
  stabgen pgroup standard --permutations '(1,2,3,4), (1,3)'
  stabgen pgroup standard groups.jsonl --batch",
    keys: group_keys![],
    solve,
};

pub(super) const EXAMPLE: Example = Example {
    name: "wreath-product",
    command: "pgroup standard",
    about: "The Sylow 3-subgroup of Sym(9)",
    family: None,
    build: |_| {
        let generators = vec![vec![2u32, 3, 1, 4, 5, 6, 7, 8, 9], vec![4, 5, 6, 7, 8, 9, 1, 2, 3]];
        Ok(Record::new().with("permutations", generators))
    },
};

fn solve(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let given = group::read(keys)?;
    Ok(Box::new(Standard {
        answer: standard::solve(&given, context)?,
        names: group::names(&given),
    }))
}

struct Standard {
    answer: Answer,
    names: Vec<String>,
}

impl Report for Standard {
    fn record(&self) -> Record<'_> {
        let Answer { order, pc, form_version, source, isomorphism } = &self.answer;
        Record::new()
            .with("order", Item::order(order))
            .with("pc", pc)
            .with("form_version", *form_version)
            .with("hash", self.answer.hash())
            .with("source", &source.pc)
            .with_some("epimorphism", source.epimorphism.as_deref().map(Item::vectors))
            .with_some("pc_generators", source.pc_generators.as_ref())
            .with("isomorphism", Item::vectors(isomorphism))
    }

    fn text(&self, out: &mut Out<'_>) {
        let Answer { pc, form_version, source, isomorphism, .. } = &self.answer;
        out.facts(&[
            ("Order", &group::order(pc)),
            ("Form version", form_version),
            ("Hash", &self.answer.hash()),
        ]);
        out.relations("Standard relations", pc);
        if source.epimorphism.is_some() || source.pc_generators.is_some() {
            out.relations("Relations of your group", &source.pc);
        }
        out.origin(&self.names, source.epimorphism.as_deref(), source.pc_generators.as_ref());
        out.images("An isomorphism from your group to the standard one", pc_names(), isomorphism);
    }

    fn latex(&self, out: &mut Out<'_>) {
        let Answer { pc, source, isomorphism, .. } = &self.answer;
        out.latex_order("P", pc);
        out.latex_relations("P", &source.pc);
        out.latex_origin(&self.names, source.epimorphism.as_deref(), source.pc_generators.as_ref());
        writeln!(out, "Its standard form $S$ has the hash \\texttt{{{}}}.", self.answer.hash());
        out.latex_relations("S", pc);
        out.latex_images("An isomorphism $P \\to S$ is", pc_names(), isomorphism);
    }
}
