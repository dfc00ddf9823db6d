//! `stabgen arithmetic`.

mod examples;
mod report;
mod root_systems;

pub(super) use examples::EXAMPLES;

use crate::arithmetic::{Group, Method, Problem, solve};
use crate::commands::Command;
use crate::spellings::{Entry, Key, Keys, Kind, Report};
use crate::{Context, Result};

pub(super) const COMMANDS: &[Command] = &[Command {
    name: "arithmetic",
    aliases: &[],
    about: "Generators of G(Z), or of any lattice's stabiliser, for a connected solvable group G",
    help:
        "G is a unipotent group, a torus or a connected solvable group over Q. Give it by exactly \
one of lie_algebra, closure_of and equations. The answer is a polycyclic sequence for the \
stabiliser G_L of the lattice L.

Examples:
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
        ),
        Key::new(
            "equations",
            Kind::Polynomials,
            "Polynomials in x[i,j] whose invertible zeros are G",
        )
        .bare(),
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
            "Matrices to write as words in the generators, if they are members",
        ),
        Key::new("presentation", Kind::Switch, "Also give a polycyclic presentation"),
        Key::new(
            "summary",
            Kind::Switch,
            "Give the structure only, however large the generators are",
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
    let group = match keys.one_of(&["lie_algebra", "closure_of", "equations"])? {
        "lie_algebra" => Group::LieAlgebra(keys.required("lie_algebra", Entry::rational_squares)?),
        "closure_of" => Group::ClosureOf(keys.required("closure_of", Entry::rational_squares)?),
        key => Group::Equations(keys.required(key, |list| list.list(|f| f.polynomial(None)))?),
    };
    let defaults = Problem::new(group);
    let problem = Problem {
        degree: keys.optional("degree", Entry::dimension)?,
        lattice: keys.optional("lattice", Entry::rational_matrix)?,
        level: keys.optional("level", Entry::natural)?.unwrap_or(defaults.level),
        action: keys.action()?,
        elements: keys.optional("elements", Entry::rational_squares)?,
        method: match keys.choice("method")? {
            Some("derived") => Method::Derived,
            _ => Method::Bands,
        },
        presentation: keys.switch("presentation")?,
        certify: keys.switch("certify")?,
        summary: keys.switch("summary")?,
        identity_component: keys.switch("identity_component")?,
        group: defaults.group,
    };
    Ok(Box::new(report::Stabiliser {
        answer: solve(&problem, context)?,
        is_summary: problem.summary,
    }))
}
