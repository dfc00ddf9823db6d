//! The sentences that describe an answer, in text and in LaTeX.

use std::fmt::Write;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;

use crate::arithmetic::{Answer, Group, Kind, Problem, Proof, RingElement};
use crate::spellings::Out;

/// How mathematics is set within a sentence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Text,
    Latex,
}

impl Style {
    /// A formula in its plain spelling, in which Z and Q are the rings.
    pub(super) fn formula(self, plain: &str) -> String {
        if self == Self::Text {
            return plain.to_owned();
        }
        let set = |factor| Out::string(|out| out.latex_math(factor));
        let factors: Vec<_> = plain.split(" x ").map(set).collect();
        let latex =
            factors.join(" \\times ").replace('Z', "\\mathbb{Z}").replace('Q', "\\mathbb{Q}");
        format!("${}$", latex.replace("GL", "\\mathrm{GL}"))
    }

    fn pick(self, text: &str, latex: &str) -> String {
        (if self == Self::Text { text } else { latex }).to_owned()
    }
}

/// What the user would call G_L, to follow "in".
pub(super) fn name(problem: &Problem, degree: usize, style: Style) -> String {
    let (is_standard, lattice) = (problem.lattice.is_none(), style.pick("L", "$L$"));
    let general =
        style.formula(&if is_standard { format!("GL({degree},Z)") } else { "GL(L)".into() });
    let units = |ring: String| match is_standard {
        true => format!("the unit group of {}", style.formula(&format!("Z{ring}"))),
        false => {
            let ring = style.formula(&format!("Q{ring}"));
            format!("the stabiliser of {lattice} in the unit group of {ring}")
        }
    };
    let whole = match &problem.group {
        Group::Polynomial(f) => units(format!("[x]/({f})")),
        Group::GroupRing(_) => units("H".to_owned()),
        Group::CentraliserOf(_) => format!("the centraliser in {general}"),
        Group::UnitsOf(_) => format!("the unit group of the algebra in {general}"),
        Group::Subspaces(_) => format!("the stabiliser of the subspaces in {general}"),
        _ => return style.pick("G_L", "$G_L$"),
    };
    match &problem.level {
        level if *level == 1 => whole,
        level => format!("the subgroup of level {level} in {whole}"),
    }
}

/// The three lines with which an answer opens.
pub(super) fn opening(answer: &Answer, name: &str, style: Style) -> String {
    let (degree, dimension) = (answer.degree, answer.dimension);
    let kind = match answer.kind {
        Kind::Unipotent => "a unipotent group",
        Kind::Torus => "a torus",
        Kind::Solvable => "a connected solvable group",
        Kind::Units => "the unit group of an algebra",
    };
    let general = style.pick(&format!("GL({degree})"), &format!("$\\mathrm{{GL}}_{{{degree}}}$"));
    let mut lines =
        format!("{} is {kind} of dimension {dimension} in {general}.\n", style.pick("G", "$G$"));
    if let Some((last, others)) = answer.factors.split_last() {
        let others: Vec<_> = others.iter().map(ToString::to_string).collect();
        let list = if others.is_empty() {
            format!("is {last}")
        } else {
            format!("has the factors {}; and {last}", others.join("; "))
        };
        lines += &format!("Modulo its radical, the algebra {list}.\n");
    }
    let name = name.strip_prefix("the").map_or(name.to_owned(), |rest| format!("The{rest}"));
    let proof = match answer.proof {
        Proof::Proved => "This is proved.",
        Proof::Grh => "That nothing is missing rests on the generalised Riemann hypothesis.",
    };
    format!("{lines}{name} is {}.\n{proof}\n", structure(answer, style))
}

fn structure(answer: &Answer, style: Style) -> String {
    if answer.kind == Kind::Units {
        let size = answer.order.as_ref().map_or("infinite".to_owned(), |n| format!("of order {n}"));
        return match answer.generators.len() {
            0 => size,
            count => format!("{size}, with {count} generator{}", if count == 1 { "" } else { "s" }),
        };
    }
    let rank = answer.torus.as_ref().map_or(0, |torus| torus.rank);
    let finite = answer.relative_orders.iter().copied().filter(|&order| order > 0);
    let orders: Vec<_> = finite.chain(std::iter::repeat_n(0, rank)).collect();
    let factors = orders.chunk_by(|a, b| a == b).map(|run| match (run[0], run.len()) {
        (0, 1) => "Z".to_owned(),
        (0, count) => format!("Z^{count}"),
        (order, 1) => format!("Z/{order}"),
        (order, count) => format!("(Z/{order})^{count}"),
    });
    let abelian = style.formula(&factors.collect::<Vec<_>>().join(" x "));
    let nilpotent =
        format!("torsion-free nilpotent group of Hirsch length {}", answer.hirsch_length - rank);
    match (orders.is_empty(), answer.hirsch_length == rank) {
        (true, true) => "trivial".to_owned(),
        (true, false) => format!("a {nilpotent}"),
        (false, true) => format!("isomorphic to {abelian}"),
        (false, false) => format!("{abelian} over a normal {nilpotent}"),
    }
}

/// An element of a ring as it may be typed again: `x^2 + 1`, or `1 - 2*(1,2,3)` on this basis.
pub(super) fn ring_element(element: &RingElement, basis: &[Vec<u32>]) -> String {
    let terms: Vec<(&Rational, &Vec<u32>)> = match element {
        RingElement::Polynomial(f) => return f.to_string(),
        RingElement::Coefficients(coefficients) => coefficients.iter().zip(basis).collect(),
        RingElement::Sum(terms) => terms.iter().map(|(c, g)| (c, g)).collect(),
    };
    let mut sum = String::new();
    for (c, g) in terms.into_iter().filter(|(c, _)| **c != 0) {
        sum += if sum.is_empty() { ["", "-"] } else { [" + ", " - "] }[usize::from(*c < 0)];
        sum += &match (c.abs(), cycles(g)) {
            (size, g) if g.is_empty() => size.to_string(),
            (size, g) if size == 1 => g,
            (size, g) => format!("{size}*{g}"),
        };
    }
    sum
}

/// The cycles of a permutation, on points that count from 1.
fn cycles(images: &[u32]) -> String {
    let (mut text, mut seen) = (String::new(), vec![false; images.len()]);
    for start in (0..images.len()).filter(|&point| images[point] as usize != point) {
        let (mut point, mut before) = (start, '(');
        while !std::mem::replace(&mut seen[point], true) {
            let _ = write!(text, "{before}{}", point + 1);
            (point, before) = (images[point] as usize, ',');
        }
        text += if before == ',' { ")" } else { "" };
    }
    text
}
