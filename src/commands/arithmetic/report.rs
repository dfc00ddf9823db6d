//! The answer of `stabgen arithmetic`, for programs and for people.

use std::fmt::Display;

use super::wording::{self, Style};
use crate::arithmetic::{
    Answer, Kind, Problem, Proof, Relation, RingElement, SimpleFactor, TorusPart,
};
use crate::spellings::{Item, Out, Record, Report};
use crate::words;

pub(super) struct Stabiliser {
    answer: Answer,
    is_summary: bool,
    /// What G_L is called, in text and in LaTeX.
    names: [String; 2],
}

impl Report for Stabiliser {
    fn record(&self) -> Record<'_> {
        let answer = &self.answer;
        let (compact, is_solvable) = (answer.compact.as_ref(), answer.kind != Kind::Units);
        let group = Item::rational_group(answer.degree, &answer.generators, answer.order.clone());
        let relations =
            answer.relations.as_ref().map(|all| Item::list(all.iter().map(ToString::to_string)));
        let from_one = |images: &Vec<u32>| Item::list(images.iter().map(|point| point + 1));
        Record::new()
            .with(
                "kind",
                match answer.kind {
                    Kind::Unipotent => "unipotent",
                    Kind::Torus => "torus",
                    Kind::Solvable => "solvable",
                    Kind::Units => "units",
                },
            )
            .with("degree", answer.degree)
            .with("dimension", answer.dimension)
            .with_some(
                "basis",
                answer.basis.as_ref().map(|all| Item::list(all.iter().map(from_one))),
            )
            .with_some(
                if compact.is_some() { "ring_bases" } else { "units" },
                answer.units.as_ref().map(|all| Item::list(all.iter().map(ring_item))),
            )
            .with_some("generators", (!self.is_summary && compact.is_none()).then_some(group))
            .with_some("bases", compact.map(|compact| Item::list(&compact.bases)))
            .with_some("powers", compact.map(|compact| compact.powers.clone()))
            .with_some("relative_orders", is_solvable.then(|| Item::list(&answer.relative_orders)))
            .with_some("hirsch_length", is_solvable.then_some(answer.hirsch_length))
            .with_some(
                "factors",
                (!is_solvable).then(|| Item::list(answer.factors.iter().map(factor_record))),
            )
            .with_some("order", answer.order.as_ref().filter(|_| !is_solvable).map(Item::order))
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
        out.push(&wording::opening(answer, &self.names[0], Style::Text));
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
        for (index, (name, value, order)) in self.formulas().into_iter().enumerate() {
            writeln!(out, "{}{name} = {value}{order}", if index == 0 { "\n" } else { "" });
        }
        let labels = (0..).map(|i| format!("g{}{}", i + 1, self.order_note(i)));
        out.labelled_matrices(labels.zip(&answer.generators));
        if let Some(compact) = answer.compact.as_ref().filter(|_| answer.units.is_none()) {
            out.matrices("b", &compact.bases);
        }
        if let Some(relations) = &answer.relations {
            writeln!(out, "\n{}", relations_heading(relations));
            relations.iter().for_each(|relation| writeln!(out, "  {relation}"));
        }
        self.members(out, Style::Text, "\n");
    }

    fn latex(&self, out: &mut Out<'_>) {
        let answer = &self.answer;
        out.push(&wording::opening(answer, &self.names[1], Style::Latex));
        if let Some(torus) = answer.torus.as_ref().filter(|_| self.is_summary) {
            summary(torus).iter().for_each(|(label, value)| writeln!(out, "\n{label}: {value}"));
        }
        for (name, value, order) in self.formulas() {
            writeln!(out, "\n{}{order}", Style::Latex.formula(&format!("{name} = {value}")));
        }
        match answer.compact.as_ref().filter(|_| answer.units.is_none()) {
            Some(compact) => out.latex_matrices("b", &compact.bases),
            None => out.latex_matrices("g", &answer.generators),
        }
        if let Some(relations) = &answer.relations {
            writeln!(out, "{}\n", relations_heading(relations));
        }
        for relation in answer.relations.iter().flatten() {
            writeln!(out, "{}\n", Style::Latex.formula(&relation.to_string()));
        }
        self.members(out, Style::Latex, "\n\n");
    }
}

impl Stabiliser {
    pub(super) fn new(problem: &Problem, answer: Answer) -> Self {
        let names =
            [Style::Text, Style::Latex].map(|style| wording::name(problem, answer.degree, style));
        Self { answer, is_summary: problem.summary, names }
    }

    /// What is said of the order of a generator.
    fn order_note(&self, generator: usize) -> String {
        match (self.answer.relative_orders.get(generator), self.answer.kind) {
            (None | Some(0), _) => String::new(),
            (Some(n), Kind::Torus) => format!(" (order {n})"),
            (Some(n), _) => format!(" (relative order {n})"),
        }
    }

    /// The generators as products of powers, and the elements of the ring: name, value and note.
    fn formulas(&self) -> Vec<(String, String, String)> {
        let answer = &self.answer;
        let basis = answer.basis.as_deref().unwrap_or_default();
        let units = answer.units.iter().flatten().map(|unit| wording::ring_element(unit, basis));
        let generator = |(i, value)| (format!("g{}", i + 1), value, self.order_note(i));
        let Some(compact) = &answer.compact else {
            return units.enumerate().map(generator).collect();
        };
        let products = compact.powers.iter().map(|powers| {
            words::product((1..).map(|i| format!("b{i}")).zip(powers.iter().cloned())).to_string()
        });
        let bases = (1..).zip(units).map(|(i, value)| (format!("b{i}"), value, String::new()));
        products.enumerate().map(generator).chain(bases).collect()
    }

    /// Says of each of the problem's elements whether it is a member, and as which word.
    fn members(&self, out: &mut Out<'_>, style: Style, end: &str) {
        for (number, exponents) in (1..).zip(self.answer.exponents.iter().flatten()) {
            out.push(if number == 1 && style == Style::Text { "\n" } else { "" });
            let verdict = match exponents {
                Some(e) => style.formula(&words::word(e.iter().cloned().enumerate()).to_string()),
                None => format!("not in {}", self.names[usize::from(style == Style::Latex)]),
            };
            write!(out, "Element {number} is {verdict}.{end}");
        }
    }
}

fn ring_item(element: &RingElement) -> Item<'_> {
    match element {
        RingElement::Polynomial(f) => Item::polynomial(f, None),
        RingElement::Coefficients(coefficients) => Item::list(coefficients),
        RingElement::Sum(_) => wording::ring_element(element, &[]).into(),
    }
}

fn factor_record(factor: &SimpleFactor) -> Record<'_> {
    Record::new()
        .with("size", factor.size)
        .with("centre_degree", factor.centre_degree)
        .with("quaternion", factor.quaternion)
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
