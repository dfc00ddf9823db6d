//! `stabgen lattice`.

use crate::commands::{Command, Example};
use crate::lattice::{self, AdaptedBasis};
use crate::rational::Matrix;
use crate::spellings::{Entry, Item, Key, Keys, Kind, Out, Record, Report};
use crate::{Context, Integer, Result};

const MATRIX: Key = Key::new("matrix", Kind::Matrix, "A matrix, whose rows are the vectors").bare();
const LATTICE: Key = Key::new(
    "lattice",
    Kind::Matrix,
    "Vectors that span a lattice of full rank; the default is Z^n",
);

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "lattice saturate",
        aliases: &[],
        about: "A basis of the integer vectors in the rational span of the rows",
        help: "Example:\n  stabgen lattice saturate --matrix '[[2,4,6],[0,3,3]]'",
        keys: &[MATRIX],
        solve: saturate,
    },
    Command {
        name: "lattice intersect",
        aliases: &[],
        about: "A basis of a lattice that starts with one of its intersection with a subspace",
        help: "Example:\n  stabgen lattice intersect --lattice '[[2,0],[0,3]]' --subspace '[[1,1]]'",
        keys: &[
            LATTICE,
            Key::new("subspace", Kind::Matrix, "Vectors that span the subspace").bare(),
        ],
        solve: intersect,
    },
    Command {
        name: "lattice complements",
        aliases: &[],
        about: "A basis of a lattice through a chain of subspaces",
        help: "Example:\n  stabgen lattice complements --subspaces '[[[1,2,3]],[[1,2,3],[0,2,1]]]'",
        keys: &[
            LATTICE,
            Key::new(
                "subspaces",
                Kind::Matrices,
                "Subspaces, each in the next, by spanning vectors",
            )
            .bare(),
        ],
        solve: complements,
    },
    Command {
        name: "lattice relations",
        aliases: &[],
        about: "A basis of the integer combinations of the rows that are integral",
        help: "Example:\n  stabgen lattice relations --matrix '[[1/2,0],[1/6,1/3]]'",
        keys: &[MATRIX],
        solve: relations,
    },
    Command {
        name: "lattice hermite",
        aliases: &[],
        about: "The Hermite normal form, with its transform",
        help: "Example:\n  stabgen lattice hermite --matrix '[[2,4],[6,8],[1,1]]'",
        keys: &[MATRIX],
        solve: hermite,
    },
    Command {
        name: "lattice smith",
        aliases: &[],
        about: "The Smith normal form of an integer matrix, with its transforms",
        help: "Example:\n  stabgen lattice smith --matrix '[[2,4],[6,8]]'",
        keys: &[MATRIX],
        solve: smith,
    },
];

pub(super) const EXAMPLES: &[Example] = &[];

/// Some numbers and matrices under their keys, and the equation that checks them.
struct Answer {
    rank: usize,
    numbers: Option<(&'static str, Vec<Integer>)>,
    matrices: Vec<(&'static str, Matrix)>,
    equation: &'static str,
}

impl Answer {
    fn new<const N: usize>(
        rank: usize,
        matrices: [(&'static str, Matrix); N],
        equation: &'static str,
    ) -> Self {
        Self { rank, numbers: None, matrices: matrices.into(), equation }
    }

    fn adapted(AdaptedBasis { basis, ranks, transform }: AdaptedBasis) -> Self {
        let numbers = Some(("ranks", ranks.into_iter().map(Integer::from).collect()));
        let equation = "transform * lattice = basis, whose first rows span each intersection";
        Self {
            numbers,
            ..Self::new(basis.rows(), [("basis", basis), ("transform", transform)], equation)
        }
    }

    fn heading(&self, out: &mut Out<'_>) {
        write!(out, "Rank {}", self.rank);
        if let Some((key, numbers)) =
            self.numbers.as_ref().filter(|(_, numbers)| !numbers.is_empty())
        {
            write!(out, "; {key} ");
            out.join(", ", numbers, |out, number| write!(out, "{number}"));
        }
        out.push(".\n");
    }
}

impl Report for Answer {
    fn record(&self) -> Record<'_> {
        let record = Record::new().with("rank", self.rank);
        let record = self
            .numbers
            .iter()
            .fold(record, |record, (key, list)| record.with(key, Item::list(list)));
        self.matrices.iter().fold(record, |record, (key, matrix)| record.with(key, matrix))
    }

    fn text(&self, out: &mut Out<'_>) {
        self.heading(out);
        writeln!(out, "{}.", self.equation);
        out.labelled_matrices(self.matrices.iter().map(|(key, matrix)| (key.to_string(), matrix)));
    }

    fn latex(&self, out: &mut Out<'_>) {
        self.heading(out);
        writeln!(out, "Here {}.", self.equation.replace('*', "$\\cdot$"));
        self.matrices
            .iter()
            .for_each(|(key, matrix)| out.latex_matrix(&format!("\\text{{{key}}}"), matrix));
    }
}

fn matrix(keys: &Keys<'_>) -> Result<Matrix> {
    keys.required("matrix", Entry::rational_matrix)
}

/// The given lattice, or else Z^n for the n that the subspaces show.
fn lattice_for(keys: &Keys<'_>, subspaces: &[Matrix]) -> Result<Matrix> {
    let standard = || Matrix::identity(subspaces.iter().map(Matrix::columns).max().unwrap_or(0));
    Ok(keys.optional("lattice", Entry::rational_matrix)?.unwrap_or_else(standard))
}

fn saturate(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let lattice::Saturation { basis, coordinates } = lattice::saturate(&matrix(keys)?, context)?;
    let (rank, matrices) = (basis.rows(), [("basis", basis), ("coordinates", coordinates)]);
    Ok(Box::new(Answer::new(rank, matrices, "coordinates * basis = matrix")))
}

fn intersect(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let subspace = [keys.required("subspace", Entry::rational_matrix)?];
    Ok(Box::new(Answer::adapted(lattice::intersect(
        &lattice_for(keys, &subspace)?,
        &subspace[0],
        context,
    )?)))
}

fn complements(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let subspaces = keys.required("subspaces", Entry::rational_matrices)?;
    Ok(Box::new(Answer::adapted(lattice::complements(
        &lattice_for(keys, &subspaces)?,
        &subspaces,
        context,
    )?)))
}

fn relations(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let lattice::Relations { basis, values } = lattice::relations(&matrix(keys)?, context)?;
    Ok(Box::new(Answer::new(
        basis.rows(),
        [("basis", basis), ("values", values)],
        "basis * matrix = values",
    )))
}

fn hermite(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let lattice::Hermite { form, transform, rank } = lattice::hermite(&matrix(keys)?, context)?;
    Ok(Box::new(Answer::new(
        rank,
        [("form", form), ("transform", transform)],
        "transform * matrix = form",
    )))
}

fn smith(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let lattice::Smith { form, invariants, left, right } = lattice::smith(&matrix(keys)?, context)?;
    let matrices = [("form", form), ("left", left), ("right", right)];
    let answer = Answer::new(invariants.len(), matrices, "left * matrix * right = form");
    Ok(Box::new(Answer { numbers: Some(("invariants", invariants)), ..answer }))
}
