//! `stabgen pgroup descendants` and `stabgen pgroup list`.

use malachite::Natural;
use rustc_hash::FxHashMap;

use super::spool::Spool;
use crate::commands::group::{self, group_keys};
use crate::commands::{Command, Example, Family};
use crate::pc::{Given, PcPresentation};
use crate::pgroup::{Member, descendants, list};
use crate::spellings::{Entry, Item, Key, Keys, Kind, Out, Record, Report, Stream};
use crate::{Context, Result};

const COUNT: Key = Key::new("count", Kind::Switch, "Leave the groups out, and give their number");

pub(super) const DESCENDANTS: Command = Command {
    name: "pgroup descendants",
    aliases: &[],
    about: "The immediate descendants of a finite p-group, up to isomorphism",
    help: "\
Give the group as for `aut`. Its immediate descendants have one exponent-p class more, and have it
as their largest quotient of its own class. Each comes with the order of its automorphism group.

Examples:
  stabgen pgroup descendants --permutations '(1,2,3,4), (1,3)'
  stabgen pgroup descendants --code 0 --order 81 --step 2 --count",
    keys: group_keys![
        Key::new("step", Kind::Integer, "Only those of p^step times its order"),
        COUNT
    ],
    solve: solve_descendants,
};

pub(super) const LIST: Command = Command {
    name: "pgroup list",
    aliases: &[],
    about: "All the groups of a prime-power order, up to isomorphism",
    help: "\
The groups are built, and not looked up. Each comes with the order of its automorphism group.

Examples:
  stabgen pgroup list --order 16
  stabgen pgroup list --order 3^7 --count
  stabgen pgroup list --order 64 --rank 2 --format dot | dot -Tsvg -o tree.svg",
    keys: &[
        Key::new("order", Kind::Integer, "The order, a power of a prime"),
        Key::new("rank", Kind::Integer, "Only those whose least number of generators is this"),
        Key::new("class", Kind::Integer, "Only those of this exponent-p class"),
        Key::new("exponent", Kind::Integer, "Only those in which the law x^exponent = 1 holds"),
        Key::new("ancestor", Kind::Pc, "Only those that descend from this pc group, or are it"),
        COUNT,
    ],
    solve: solve_list,
};

pub(super) const DESCENDANTS_EXAMPLE: Example = Example {
    name: "elementary-parent",
    command: "pgroup descendants",
    about: "The groups of exponent-2 class 2 on N generators",
    family: Some(Family { sizes: 1..=4, default: 2 }),
    build: |n| Ok(Record::new().with("code", 0u32).with("order", 1u32 << n)),
};

pub(super) const LIST_EXAMPLE: Example = Example {
    name: "two-groups",
    command: "pgroup list",
    about: "The groups of order 2^N",
    family: Some(Family { sizes: 1..=8, default: 3 }),
    build: |n| Ok(Record::new().with("order", 1u32 << n)),
};

fn solve_descendants(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let problem = descendants::Problem {
        group: group::read(keys)?,
        step: keys.optional("step", Entry::count)?,
    };
    Ok(Box::new(match keys.switch(COUNT.name())? {
        true => Groups::Counted(descendants::count(&problem, context)?),
        false => {
            Groups::Listed(Spool::of(|visit| descendants::for_each(&problem, context, visit))?)
        }
    }))
}

fn solve_list(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let problem = list::Problem {
        order: keys.required("order", Entry::natural)?,
        rank: keys.optional("rank", Entry::count)?,
        class: keys.optional("class", Entry::count)?,
        exponent: keys.optional("exponent", Entry::natural)?,
        ancestor: keys.optional("ancestor", Entry::pc)?.map(Given::from_pc),
    };
    Ok(Box::new(match keys.switch(COUNT.name())? {
        true => Groups::Counted(list::count(&problem, context)?),
        false => Groups::Listed(Spool::of(|visit| list::for_each(&problem, context, visit))?),
    }))
}

enum Groups {
    Counted(Natural),
    Listed(Spool),
}

impl Groups {
    fn count(&self) -> Natural {
        match self {
            Self::Counted(count) => count.clone(),
            Self::Listed(spool) => spool.len().into(),
        }
    }

    /// Passes each group to `write`, with its number from 1.
    fn each(&self, out: &mut Out<'_>, mut write: impl FnMut(&mut Out<'_>, usize, Member)) {
        if let Self::Listed(spool) = self {
            spool.members(out, |out, number, member| write(out, number + 1, member));
        }
    }
}

impl Report for Groups {
    fn record(&self) -> Record<'_> {
        let groups = if let Self::Listed(spool) = self { Some(Item::Stream(spool)) } else { None };
        Record::new().with("count", self.count()).with_some("groups", groups)
    }

    fn text(&self, out: &mut Out<'_>) {
        out.facts(&[("Groups", &self.count())]);
        self.each(out, |out, number, Member { pc, layers, aut_order, capable }| {
            let (order, layers) = (group::order(&pc), group::layers(&layers));
            let kind = if capable { "capable" } else { "terminal" };
            writeln!(
                out,
                "\n{number}: order {order}; layers {layers}; |Aut| = {aut_order}; {kind}"
            );
            if !pc.relations.is_empty() {
                out.push("  ");
                out.join(", ", pc.relation_texts(), |out, relation| write!(out, "{relation}"));
                out.push("\n");
            }
        });
    }

    fn latex(&self, out: &mut Out<'_>) {
        writeln!(out, "The number of groups is {}.\n", self.count());
        self.each(out, |out, number, Member { pc, aut_order, .. }| {
            let name = format!("P_{{{number}}}");
            out.latex_order(&name, &pc);
            writeln!(out, "$|\\mathrm{{Aut}}({name})| = {aut_order}$\n");
            out.latex_relations(&name, &pc);
        });
    }

    /// Ancestors are circles with their orders. The groups are boxes with their numbers too, which
    /// are filled if they are capable.
    fn dot(&self, out: &mut Out<'_>) {
        writeln!(
            out,
            "digraph descendants {{\n  label=\"{} groups\";\n  rankdir=LR;",
            self.count()
        );
        let mut ancestors = FxHashMap::default();
        self.each(out, |out, number, Member { pc, layers, capable, .. }| {
            let (mut parent, mut length) = (None, 0);
            for rank in &layers[..layers.len().saturating_sub(1)] {
                length += rank;
                let (quotient, new) = (quotient(&pc, length), ancestors.len());
                let ancestor =
                    *ancestors.entry((length, quotient.relations.clone())).or_insert(new);
                if ancestor == new {
                    writeln!(out, "  a{new} [label=\"{}\"];", quotient.order());
                    parent.iter().for_each(|parent| writeln!(out, "  a{parent} -> a{new};"));
                }
                parent = Some(ancestor);
            }
            let style = if capable { "filled" } else { "solid" };
            writeln!(
                out,
                "  g{number} [label=\"{}: #{number}\", shape=box, style={style}];",
                pc.order()
            );
            parent.iter().for_each(|parent| writeln!(out, "  a{parent} -> g{number};"));
        });
        out.push("}\n");
    }
}

/// The presentation of the quotient on the first generators.
fn quotient(pc: &PcPresentation, length: usize) -> PcPresentation {
    let mut relations = pc.relations.clone();
    relations.iter_mut().for_each(|(_, word)| word.retain(|&(k, _)| k < length));
    relations.retain(|(_, word)| !word.is_empty());
    PcPresentation::new(pc.prime, length, relations)
}
