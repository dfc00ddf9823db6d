//! `stabgen pgroup isomorphic`.

use crate::commands::group::{self, group_keys, pc_names};
use crate::commands::{Command, Example};
use crate::error::invalid;
use crate::pgroup::isomorphic::{self, Answer, Problem};
use crate::spellings::{Item, Key, Keys, Kind, Out, Record, Report};
use crate::{Context, Result};

pub(super) const COMMAND: Command = Command {
    name: "pgroup isomorphic",
    aliases: &[],
    about: "An isomorphism between two finite p-groups, or a proof that there is none",
    help: "\
Give each group as for `aut`, in any of its ways. The isomorphism takes the pc generators of the
first group to words in those of the second.

Examples:
  stabgen pgroup isomorphic --groups 'Group((1,2,3,4), (1,3)), Group((1,2), (1,3)(2,4))'
  stabgen example two-quaternions | stabgen pgroup isomorphic -",
    keys: &[Key::new(
        "groups",
        Kind::Records(group_keys![]),
        "Two groups, each with the keys of `aut`",
    )
    .bare()],
    solve,
};

pub(super) const EXAMPLE: Example = Example {
    name: "two-quaternions",
    command: "pgroup isomorphic",
    about: "The quaternion group, by a presentation and by matrices over GF(3)",
    family: None,
    build: |_| {
        let presented = Record::new()
            .with("presentation", "<a, b | a^2 = b^2, a^b = a^-1>")
            .with("prime", 2u32);
        let matrices = vec![vec![vec![0u32, 1], vec![2, 0]], vec![vec![1, 1], vec![1, 2]]];
        let linear = Record::new().with("field", 3u32).with("matrices", matrices);
        Ok(Record::new().with("groups", vec![presented, linear]))
    },
};

fn solve(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let groups = keys.required("groups", |entry| {
        let groups: Vec<_> = entry.records(group::read)?;
        let count = groups.len();
        groups.try_into().map_err(|_| entry.locate(invalid!("give two groups, not {count}")))
    })?;
    let problem = Problem { groups };
    let names = problem.groups.each_ref().map(group::names);
    Ok(Box::new(Comparison { answer: isomorphic::solve(&problem, context)?, names }))
}

struct Comparison {
    answer: Answer,
    names: [Vec<String>; 2],
}

impl Report for Comparison {
    fn record(&self) -> Record<'_> {
        let Answer { sources, isomorphism, reason } = &self.answer;
        let epimorphisms =
            sources.each_ref().map(|source| source.epimorphism.as_deref().map(Item::vectors));
        let elements = sources.each_ref().map(|source| source.pc_generators.as_ref());
        let (has_words, has_elements) =
            (epimorphisms.iter().any(Option::is_some), elements.iter().any(Option::is_some));
        Record::new()
            .with("pcs", Item::list(sources.iter().map(|source| &source.pc)))
            .with_some("epimorphisms", has_words.then(|| Item::list(epimorphisms)))
            .with_some("pc_generators", has_elements.then(|| Item::list(elements)))
            .with("isomorphism", isomorphism.as_deref().map(Item::vectors))
            .with_some("reason", reason.as_ref())
    }

    fn text(&self, out: &mut Out<'_>) {
        let Answer { sources, isomorphism, reason } = &self.answer;
        let Some(isomorphism) = isomorphism else {
            return writeln!(out, "Not isomorphic: {}.", reason.as_deref().unwrap_or_default());
        };
        writeln!(out, "Isomorphic, of order {}.", group::order(&sources[0].pc));
        for ((source, names), which) in sources.iter().zip(&self.names).zip(["first", "second"]) {
            if source.epimorphism.is_some() || source.pc_generators.is_some() {
                writeln!(out, "\nThe {which} group");
                out.relations("Relations", &source.pc);
                out.origin(names, source.epimorphism.as_deref(), source.pc_generators.as_ref());
            }
        }
        out.images("An isomorphism from the first group to the second", pc_names(), isomorphism);
    }

    fn latex(&self, out: &mut Out<'_>) {
        let Answer { sources, isomorphism, reason } = &self.answer;
        for ((source, names), name) in sources.iter().zip(&self.names).zip(["P", "Q"]) {
            out.latex_order(name, &source.pc);
            out.latex_relations(name, &source.pc);
            out.latex_origin(names, source.epimorphism.as_deref(), source.pc_generators.as_ref());
        }
        match (isomorphism, reason) {
            (Some(images), _) => {
                out.latex_images("An isomorphism $P \\to Q$ is", pc_names(), images)
            }
            (None, reason) => {
                writeln!(out, "$P \\not\\cong Q$: {}.", reason.as_deref().unwrap_or_default())
            }
        }
    }
}
