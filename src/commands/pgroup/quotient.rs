//! `stabgen pgroup quotient`.

use std::borrow::Cow;

use crate::commands::group::{self, CLASS, PRESENTATION, PRIME};
use crate::commands::{Command, Example, Family};
use crate::pc::Written;
use crate::pgroup::quotient::{self, Problem};
use crate::spellings::{Entry, Item, Key, Keys, Kind, Out, Record, Report};
use crate::{Context, Result};

pub(super) const COMMAND: Command = Command {
    name: "pgroup quotient",
    aliases: &[],
    about: "The largest p-quotient of a finitely presented group",
    help: "\
Bound the quotient by its exponent-p class, by an exponent law, or by both. With neither it has
to be finite. The answer is a consistent pc presentation along the lower exponent-p central series,
with the images of your generators.

Examples:
  stabgen pgroup quotient --presentation '<a, b | a^4, b^4, [a,b,b]>' --prime 2 --class 4
  stabgen pgroup quotient --presentation '<a, b | >' --prime 5 --exponent 5 --format gap",
    keys: &[
        PRESENTATION,
        PRIME,
        CLASS,
        Key::new("exponent", Kind::Integer, "A number e, for the law x^e = 1"),
    ],
    solve,
};

pub(super) const EXAMPLE: Example = Example {
    name: "burnside",
    command: "pgroup quotient",
    about: "The Burnside group B(N,4), the largest of exponent 4 on N generators",
    family: Some(Family { sizes: 1..=4, default: 2 }),
    build: |n| {
        let presentation = format!("<{} | >", ["a", "b", "c", "d"][..n].join(", "));
        Ok(Record::new()
            .with("presentation", presentation)
            .with("prime", 2u32)
            .with("exponent", 4u32))
    },
};

fn solve(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let problem = Problem {
        presentation: keys.required("presentation", Entry::presentation)?,
        prime: keys.required("prime", Entry::count)? as u64,
        class: keys.optional("class", Entry::count)?,
        exponent: keys.optional("exponent", Entry::natural)?,
    };
    let answer = quotient::write(&problem, context)?;
    Ok(Box::new(Quotient { answer, names: problem.presentation.generators }))
}

struct Quotient {
    answer: Written,
    names: Vec<String>,
}

impl Report for Quotient {
    fn record(&self) -> Record<'_> {
        let Written { layers, pc, epimorphism } = &self.answer;
        Record::new()
            .with("order", Item::Order(Cow::Owned(pc.order())))
            .with("layers", Item::list(layers))
            .with("pc", Item::Pc(&**pc))
            .with("epimorphism", Item::vectors(epimorphism))
    }

    fn text(&self, out: &mut Out<'_>) {
        let Written { layers, pc, epimorphism } = &self.answer;
        out.facts(&[
            ("Order", &group::order(&**pc)),
            ("Exponent-p class", &layers.len()),
            ("Ranks of p-central layers", &group::layers(layers)),
        ]);
        out.origin(&self.names, Some(epimorphism), None);
        out.relations("Relations", &**pc);
    }

    fn latex(&self, out: &mut Out<'_>) {
        let Written { pc, epimorphism, .. } = &self.answer;
        out.latex_order("P", &**pc);
        out.latex_origin(&self.names, Some(epimorphism), None);
        out.latex_relations("P", &**pc);
    }
}
