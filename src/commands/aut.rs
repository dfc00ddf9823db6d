//! `stabgen aut`.

use crate::aut::{self, Answer, Automorphism};
use crate::commands::factored::Primes;
use crate::commands::group::{self, group_keys};
use crate::commands::{Command, Example, Family};
use crate::spellings::{Item, Keys, Out, Record, Report};
use crate::{Context, Result};

pub(super) const COMMANDS: &[Command] = &[Command {
    name: "aut",
    aliases: &[],
    about: "The automorphism group of a finite p-group",
    help: "\
Give the group in one of five ways: GAP's pc code and the order, a consistent pc presentation,
a finite presentation with a prime, permutations, or matrices over a finite field. The answer has
the exact order, and generators as images of the pc generators.

Examples:
  stabgen aut --code 2343 --order 8
  stabgen aut --presentation '<a, b | a^4, b^4, [a,b,b]>' --prime 2 --class 4
  stabgen aut --permutations '(1,2,3,4), (1,3)'
  echo 'g1^2 = g3, g2^2 = g3, [g2,g1] = g3' | stabgen aut - --format gap
  stabgen aut groups.jsonl --batch",
    keys: group_keys![],
    solve,
}];

pub(super) const EXAMPLES: &[Example] = &[
    Example {
        name: "dihedral",
        command: "aut",
        about: "The dihedral group of order 2^N",
        family: Some(Family { sizes: 2..=120, default: 4 }),
        build: |n| Ok(two_quotient("<a, b | a^2, b^2>", n - 1)),
    },
    Example {
        name: "free-2-group",
        command: "aut",
        about: "The largest 2-group on two generators that has exponent-2 class N",
        family: Some(Family { sizes: 1..=8, default: 2 }),
        build: |n| Ok(two_quotient("<a, b | >", n)),
    },
    Example {
        name: "extraspecial",
        command: "aut",
        about: "The extraspecial group of order 3^(2N+1) and exponent 3",
        family: Some(Family { sizes: 1..=6, default: 1 }),
        build: |n| {
            let relation = |i| format!("[g{},g{}] = g{}", 2 * i, 2 * i - 1, 2 * n + 1);
            let pc = Record::new().with("prime", 3u32).with("length", 2 * n + 1);
            Ok(Record::new().with("pc", pc.with("relations", Item::list((1..=n).map(relation)))))
        },
    },
];

fn two_quotient(presentation: &'static str, class: usize) -> Record<'static> {
    Record::new().with("presentation", presentation).with("prime", 2u32).with("class", class)
}

fn solve(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let given = group::read(keys)?;
    let answer = aut::solve(&given, context)?;
    Ok(Box::new(Automorphisms { answer, names: group::names(&given), context: context.clone() }))
}

struct Automorphisms {
    answer: Answer,
    /// The generators of a finite presentation.
    names: Vec<String>,
    /// Only text shows the factors of the orders, so they are found when it is written.
    context: Context,
}

impl Automorphisms {
    /// Each order with its name in text and in LaTeX, as `24 = 2^3*3`. If time is up, as `24`.
    fn orders(&self) -> [(&'static str, &'static str, String); 4] {
        let Answer { order, group_order, inner_order, frattini_action_order, pc, .. } =
            &self.answer;
        let primes = Primes::of(frattini_action_order, &[pc.prime as u32], &self.context);
        [
            ("Order of P", "|P|", group_order),
            ("Order of Aut(P)", r"|\mathrm{Aut}(P)|", order),
            ("Inner automorphisms", r"|\mathrm{Inn}(P)|", inner_order),
            ("Induced on P/Phi(P)", r"|\mathrm{Aut}(P)^{P/\Phi(P)}|", frattini_action_order),
        ]
        .map(|(label, symbol, n)| {
            (
                label,
                symbol,
                primes.as_ref().map_or_else(|_| n.to_string(), |primes| primes.equation(n)),
            )
        })
    }
}

impl Report for Automorphisms {
    fn record(&self) -> Record<'_> {
        let answer = &self.answer;
        let length = answer.pc.length;
        let mut exponents = Vec::with_capacity(answer.generators.len() * length * length);
        for image in answer.generators.iter().flat_map(Automorphism::wide_images) {
            exponents.extend_from_slice(image);
        }
        Record::new()
            .with("order", Item::order(&answer.order))
            .with("group_order", Item::order(&answer.group_order))
            .with("inner_order", Item::order(&answer.inner_order))
            .with("frattini_action_order", Item::order(&answer.frattini_action_order))
            .with("layers", Item::list(&answer.layers))
            .with("pc", &answer.pc)
            .with_some("epimorphism", answer.wide_epimorphism.as_deref().map(Item::vectors))
            .with_some("pc_generators", answer.pc_generators.as_ref())
            .with("generators", Item::automorphisms(length, exponents, &answer.order))
    }

    fn text(&self, out: &mut Out<'_>) {
        let Answer { layers, pc, generators, wide_epimorphism, pc_generators, .. } = &self.answer;
        let [group, whole, inner, top] = self.orders();
        out.facts(&[
            (group.0, &group.2),
            ("Ranks of p-central layers", &group::layers(layers)),
            (whole.0, &whole.2),
            (inner.0, &inner.2),
            (top.0, &top.2),
        ]);
        out.relations("Relations", pc);
        out.origin(&self.names, wide_epimorphism.as_deref(), pc_generators.as_ref());
        if !generators.is_empty() {
            out.push("\nGenerators of Aut(P), with the pc generators that they move:\n");
        }
        let width = generators.len().to_string().len();
        for (number, generator) in (1..).zip(generators) {
            write!(out, "  {number:width$}: ");
            out.join(", ", moves(generator), |out, (i, image)| write!(out, "g{i} -> {image}"));
            out.push("\n");
        }
    }

    fn latex(&self, out: &mut Out<'_>) {
        let Answer { pc, generators, pc_generators, .. } = &self.answer;
        for (_, symbol, order) in self.orders() {
            write!(out, "${symbol} = ");
            out.latex_math(order.replace('*', " * "));
            out.push("$\n\n");
        }
        out.latex_relations("P", pc);
        out.latex_origin(&[], None, pc_generators.as_ref());
        for (number, generator) in (1..).zip(generators) {
            write!(out, "$\\alpha_{{{number}}}\\colon$ ");
            out.join(",\n", moves(generator), |out, (i, image)| {
                write!(out, "$g_{{{i}}} \\mapsto ");
                out.latex_math(image);
                out.push("$");
            });
            out.push("\n\n");
        }
    }
}

/// The pc generators that are moved, counted from 1, with the words for their images.
fn moves(automorphism: &Automorphism) -> impl Iterator<Item = (usize, String)> {
    let words = (1..).zip(automorphism.wide_images().map(|image| group::word(image).to_string()));
    words.filter(|(i, image)| *image != format!("g{i}"))
}
