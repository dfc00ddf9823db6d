//! `stabgen arithmetic`.

mod examples;
mod hint;
mod report;
mod root_systems;
mod wording;

pub(super) use examples::EXAMPLES;

use crate::arithmetic::{Group, Method, Problem, RingElement, solve};
use crate::commands::Command;
use crate::rational::Matrix;
use crate::spellings::{Entry, Key, Keys, Kind, Report};
use crate::{Context, Result};

pub(super) const COMMANDS: &[Command] = &[Command {
    name: "arithmetic",
    aliases: &[],
    about: "Generators of G(Z), or of any lattice's stabiliser, for G solvable or a group of units",
    help:
        "G is a connected solvable group over Q, given by lie_algebra, closure_of or equations; or \
the unit group of an algebra, given by polynomial, group_ring, centraliser_of, units_of or \
subspaces. The answer generates the stabiliser G_L of the lattice L. If G is solvable, it is a \
polycyclic sequence.

Examples:
  stabgen arithmetic --polynomial 'x^3 - 2'
  stabgen arithmetic --centraliser-of '[[2,1],[1,1]]'
  stabgen arithmetic --group-ring '(1,2,3), (1,2)'
  stabgen example paper | stabgen arithmetic - --presentation
  stabgen arithmetic --lie-algebra '[[0,1],[61,0]]'
  stabgen example conductor 1000000007 | stabgen arithmetic - --summary",
    keys: &[
        Key::new(
            "lie_algebra",
            Kind::Matrices,
            "Matrices; G is the smallest group whose Lie algebra holds them",
        )
        .bare(),
        Key::new(
            "closure_of",
            Kind::Matrices,
            "Unipotent matrices; G is the Zariski closure of their group",
        )
        .bare_groups(),
        Key::new(
            "equations",
            Kind::Polynomials,
            "Polynomials in x[i,j] whose invertible zeros are G",
        )
        .bare(),
        Key::new("polynomial", Kind::Polynomial, "A monic f over Z, for the units of Z[x]/(f)")
            .bare(),
        Key::new(
            "group_ring",
            Kind::Permutations,
            "Permutations that generate H, for the units of ZH",
        )
        .bare_groups(),
        Key::new(
            "centraliser_of",
            Kind::Matrices,
            "Matrices; G is the group of all that commute with them",
        ),
        Key::new(
            "units_of",
            Kind::Matrices,
            "Matrices; G is the unit group of the algebra that they and 1 generate",
        ),
        Key::new(
            "subspaces",
            Kind::Matrices,
            "Lists of vectors; G is the stabiliser of their spans",
        ),
        Key::new("degree", Kind::Integer, "The size of the matrices, which equations need"),
        Key::new("lattice", Kind::Matrix, "Vectors that span L; the default is Z^n"),
        Key::new(
            "level",
            Kind::Integer,
            "Keep only the elements that act trivially on L/mL, for this m",
        ),
        Key::ACTION,
        Key::new(
            "elements",
            Kind::Matrices,
            "Matrices or elements of the ring, to write as words in the generators",
        ),
        Key::new("presentation", Kind::Switch, "Also give a polycyclic presentation"),
        Key::new(
            "summary",
            Kind::Switch,
            "Give the structure only, however large the generators are",
        ),
        Key::new(
            "compact",
            Kind::Switch,
            "Give the generators of a torus as products of powers of small elements",
        ),
        Key::new(
            "certify",
            Kind::Switch,
            "Prove the answer without the generalised Riemann hypothesis",
        ),
        Key::new(
            "identity_component",
            Kind::Switch,
            "Go on with the identity component of the equations' group",
        ),
        Key::new(
            "method",
            Kind::Choice(&["bands", "derived"]),
            "For a unipotent group: bands (the default), or the paper's exponential recursion",
        ),
    ],
    solve: answer,
}];

fn answer(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let group = group(keys)?;
    let (elements, ring_elements) = match keys.optional("elements", |x| elements(x, &group))? {
        Some(Elements::Matrices(all)) => (Some(all), None),
        Some(Elements::OfRing(all)) => (None, Some(all)),
        None => (None, None),
    };
    let defaults = Problem::new(group);
    let problem = Problem {
        degree: keys.optional("degree", Entry::dimension)?,
        lattice: keys.optional("lattice", Entry::rational_matrix)?,
        level: keys.optional("level", Entry::natural)?.unwrap_or(defaults.level),
        action: keys.action()?,
        elements,
        ring_elements,
        method: match keys.choice("method")? {
            Some("derived") => Method::Derived,
            _ => Method::Bands,
        },
        presentation: keys.switch("presentation")?,
        certify: keys.switch("certify")?,
        summary: keys.switch("summary")?,
        compact: keys.switch("compact")?,
        identity_component: keys.switch("identity_component")?,
        group: defaults.group,
    };
    let answer = solve(&problem, context)?;
    if let Group::LieAlgebra(matrices) = &problem.group
        && hint::may_mean_an_algebra(matrices, context)?
    {
        keys.warn("lie_algebra", hint::HINT);
    }
    Ok(Box::new(report::Stabiliser::new(&problem, answer)))
}

fn group(keys: &Keys<'_>) -> Result<Group> {
    let key = keys.one_of(&[
        "lie_algebra",
        "closure_of",
        "equations",
        "polynomial",
        "group_ring",
        "centraliser_of",
        "units_of",
        "subspaces",
    ])?;
    let squares = || keys.required(key, Entry::rational_squares);
    Ok(match key {
        "lie_algebra" => Group::LieAlgebra(squares()?),
        "closure_of" => Group::ClosureOf(squares()?),
        "centraliser_of" => Group::CentraliserOf(squares()?),
        "units_of" => Group::UnitsOf(squares()?),
        "polynomial" => Group::Polynomial(keys.required(key, |f| f.polynomial(None))?),
        "group_ring" => Group::GroupRing(keys.required(key, Entry::permutations)?),
        "subspaces" => Group::Subspaces(keys.required(key, Entry::rational_matrices)?),
        _ => Group::Equations(keys.required(key, |list| list.list(|f| f.polynomial(None)))?),
    })
}

#[derive(PartialEq)]
enum Elements {
    Matrices(Vec<Matrix>),
    OfRing(Vec<RingElement>),
}

fn elements(entry: Entry<'_>, group: &Group) -> Result<Elements> {
    let of_ring = match group {
        Group::Polynomial(_) if entry.holds_ring_elements() => {
            entry.list(|f| f.polynomial(None).map(RingElement::Polynomial))?
        }
        Group::GroupRing(_) if entry.holds_ring_elements() => {
            entry.group_sums(0)?.into_iter().map(RingElement::Sum).collect()
        }
        // Lists of numbers are coefficients, as `units` has them, even if they form a square.
        Group::GroupRing(_) if let Ok(rows) = entry.list(|row| row.list(Entry::rational)) => {
            rows.into_iter().map(RingElement::Coefficients).collect()
        }
        _ => return entry.rational_squares().map(Elements::Matrices),
    };
    Ok(Elements::OfRing(of_ring))
}
