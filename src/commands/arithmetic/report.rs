//! The answer of `stabgen arithmetic`, for programs and for people.

use std::fmt::Display;

use malachite::{Integer, Natural};

use crate::arithmetic::{Answer, Kind, Proof, Relation, TorusPart, spell_word};
use crate::spellings::{Item, Out, Record, Report};

pub(super) struct Stabiliser {
    pub(super) answer: Answer,
    pub(super) is_summary: bool,
}

impl Report for Stabiliser {
    fn record(&self) -> Record<'_> {
        let answer = &self.answer;
        let order =
            (answer.hirsch_length == 0).then(|| self.finite_orders().map(Natural::from).product());
        let group = Item::rational_group(answer.degree, &answer.generators, order);
        let relations =
            answer.relations.as_ref().map(|all| Item::list(all.iter().map(ToString::to_string)));
        Record::new()
            .with(
                "kind",
                match answer.kind {
                    Kind::Unipotent => "unipotent",
                    Kind::Torus => "torus",
                    Kind::Solvable => "solvable",
                },
            )
            .with("degree", answer.degree)
            .with("dimension", answer.dimension)
            .with_some("generators", (!self.is_summary).then_some(group))
            .with("relative_orders", Item::list(&answer.relative_orders))
            .with("hirsch_length", answer.hirsch_length)
            .with(
                "proof",
                match answer.proof {
                    Proof::Proved => "proved",
                    Proof::Grh => "grh",
                },
            )
            .with_some("torus", answer.torus.as_ref().map(torus_record))
            .with_some("exponents", answer.exponents.clone())
            .with_some("relations", relations)
    }

    fn text(&self, out: &mut Out<'_>) {
        let answer = &self.answer;
        writeln!(out, "G is {} in GL({}).", self.group(), answer.degree);
        writeln!(out, "G_L is {}.", self.structure(|abelian| abelian));
        writeln!(out, "{}", self.proof());
        if let Some(torus) = answer.torus.as_ref().filter(|_| self.is_summary) {
            out.push("\n");
            let facts = summary(torus);
            out.facts(
                &facts
                    .iter()
                    .map(|(label, value)| (*label, value as &dyn Display))
                    .collect::<Vec<_>>(),
            );
        }
        if !answer.generators.is_empty() {
            let order = |n: u64| match (n, answer.kind) {
                (0, _) => String::new(),
                (n, Kind::Torus) => format!(" (order {n})"),
                (n, _) => format!(" (relative order {n})"),
            };
            let labels =
                (1..).zip(&answer.relative_orders).map(|(i, &n)| format!("g{i}{}", order(n)));
            out.labelled_matrices(labels.zip(&answer.generators));
        }
        if let Some(relations) = &answer.relations {
            writeln!(out, "\n{}", relations_heading(relations));
            relations.iter().for_each(|relation| writeln!(out, "  {relation}"));
        }
        for (number, exponents) in (1..).zip(answer.exponents.iter().flatten()) {
            out.push(if number == 1 { "\n" } else { "" });
            match exponents {
                Some(exponents) => writeln!(out, "Element {number} is {}.", word(exponents)),
                None => writeln!(out, "Element {number} is not in G_L."),
            }
        }
    }

    fn latex(&self, out: &mut Out<'_>) {
        let answer = &self.answer;
        writeln!(out, "$G$ is {} in $\\mathrm{{GL}}_{{{}}}$.", self.group(), answer.degree);
        let structure = self.structure(|abelian| {
            let powers = abelian.split(" x ").map(|factor| match factor.split_once('^') {
                Some((base, power)) => format!("{base}^{{{power}}}"),
                None => factor.to_owned(),
            });
            format!(
                "${}$",
                powers.collect::<Vec<_>>().join(" \\times ").replace('Z', "\\mathbb{Z}")
            )
        });
        writeln!(out, "$G_L$ is {structure}.\n{}", self.proof());
        if let Some(torus) = answer.torus.as_ref().filter(|_| self.is_summary) {
            summary(torus).iter().for_each(|(label, value)| writeln!(out, "\n{label}: {value}"));
        }
        out.latex_matrices("g", &answer.generators);
        if let Some(relations) = &answer.relations {
            writeln!(out, "{}\n", relations_heading(relations));
        }
        for relation in answer.relations.iter().flatten() {
            out.push("$");
            out.latex_math(relation);
            out.push("$\n\n");
        }
        for (number, exponents) in (1..).zip(answer.exponents.iter().flatten()) {
            write!(out, "Element {number} is ");
            if let Some(exponents) = exponents {
                out.push("$");
                out.latex_math(word(exponents));
                out.push("$.\n\n");
            } else {
                out.push("not in $G_L$.\n\n");
            }
        }
    }
}

impl Stabiliser {
    fn finite_orders(&self) -> impl Iterator<Item = u64> {
        self.answer.relative_orders.iter().copied().filter(|&order| order > 0)
    }

    fn group(&self) -> String {
        let kind = match self.answer.kind {
            Kind::Unipotent => "a unipotent group",
            Kind::Torus => "a torus",
            Kind::Solvable => "a connected solvable group",
        };
        format!("{kind} of dimension {}", self.answer.dimension)
    }

    /// G_L in words, where `typeset` spells an abelian group that is given as `(Z/2)^3 x Z^2`.
    fn structure(&self, typeset: impl Fn(String) -> String) -> String {
        let answer = &self.answer;
        let rank = answer.torus.as_ref().map_or(0, |torus| torus.rank);
        let orders: Vec<_> = self.finite_orders().chain(std::iter::repeat_n(0, rank)).collect();
        let factors = orders.chunk_by(|a, b| a == b).map(|run| match (run[0], run.len()) {
            (0, 1) => "Z".to_owned(),
            (0, count) => format!("Z^{count}"),
            (order, 1) => format!("Z/{order}"),
            (order, count) => format!("(Z/{order})^{count}"),
        });
        let abelian = typeset(factors.collect::<Vec<_>>().join(" x "));
        let nilpotent = format!(
            "torsion-free nilpotent group of Hirsch length {}",
            answer.hirsch_length - rank
        );
        match (orders.is_empty(), answer.hirsch_length == rank) {
            (true, true) => "trivial".to_owned(),
            (true, false) => format!("a {nilpotent}"),
            (false, true) => format!("isomorphic to {abelian}"),
            (false, false) => format!("{abelian} over a normal {nilpotent}"),
        }
    }

    fn proof(&self) -> &'static str {
        match self.answer.proof {
            Proof::Proved => "This is proved.",
            Proof::Grh => "That nothing is missing rests on the generalised Riemann hypothesis.",
        }
    }
}

fn torus_record(torus: &TorusPart) -> Record<'_> {
    Record::new()
        .with("dimension", torus.dimension)
        .with("torsion", Item::order(&torus.torsion))
        .with("rank", torus.rank)
        .with("regulator", &torus.regulator)
        .with_some("classical_regulator", torus.classical_regulator.as_ref())
        .with("index", Item::order(&torus.index))
        .with("digits", &torus.digits)
}

fn summary(torus: &TorusPart) -> Vec<(&'static str, String)> {
    let mut facts = vec![
        ("Dimension of a maximal torus", torus.dimension.to_string()),
        ("Torsion of the image in it", torus.torsion.to_string()),
        ("Rank of the image", torus.rank.to_string()),
        ("Regulator, as a covolume", torus.regulator.clone()),
    ];
    facts.extend(torus.classical_regulator.clone().map(|value| ("Classical regulator", value)));
    facts.push(("Index in its maximal order's units", torus.index.to_string()));
    facts.push(("Digits of the largest eigenvalue", torus.digits.to_string()));
    facts
}

fn relations_heading(relations: &[Relation]) -> &'static str {
    match relations {
        [] => "The generators commute.",
        _ => "Relations; all other pairs commute:",
    }
}

fn word(exponents: &[Integer]) -> String {
    spell_word(exponents.iter().enumerate().filter(|(_, e)| **e != 0))
}
