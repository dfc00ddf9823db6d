//! `stabgen canonical`.

use malachite::base::num::arithmetic::traits::FloorLogBase;
use rand::SeedableRng;

use crate::canonical::{self, Answer, Point, Problem};
use crate::commands::{Command, Example, Family};
use crate::context::Random;
use crate::error::invalid;
use crate::finite::{Field, Matrix};
use crate::spellings::{Entry, Item, Key, Keys, Kind, Out, Record, Report};
use crate::{Context, Natural, Result};

pub(super) const COMMANDS: &[Command] = &[Command {
    name: "canonical",
    aliases: &[],
    about: "The canonical form of a vector or subspace under a p-subgroup of GL(d,q)",
    help: "Two points lie in one orbit exactly when their forms are equal. The answer also has an \
           element that takes the point to its form, and a base of the form's stabiliser.\n\n\
           Examples:\n  \
           stabgen canonical --field 5 --generators '[[[1,1],[0,1]]]' --vector '[2,3]'\n  \
           stabgen example thesis-subspace | stabgen canonical -",
    keys: &[
        Key::FIELD,
        Key::new("generators", Kind::Matrices, "Generators of a p-group, where p divides q").bare(),
        Key::new("vector", Kind::Vector, "The vector to put in canonical form"),
        Key::new("subspace", Kind::Matrix, "Or vectors that span the subspace"),
        Key::new("dimension", Kind::Integer, "d, needed only if no matrix or vector shows it"),
        Key::ACTION,
    ],
    solve,
}];

fn solve(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let field = keys.field()?;
    let generators = keys.required("generators", |entry| entry.finite_squares(field))?;
    let stated = keys.optional("dimension", Entry::dimension)?;
    let known = stated.or(generators.first().map(Matrix::rows));
    let point = match keys.one_of(&["vector", "subspace"])? {
        "vector" => Point::Vector(keys.required("vector", |entry| entry.finite_vector(field))?),
        key => Point::Subspace(keys.required(key, |e| e.finite_matrix(field, known.unwrap_or(0)))?),
    };
    match (stated, known, point.rows().columns()) {
        (_, None, 0) => return Err(invalid!("nothing shows the dimension; add --dimension d")),
        (Some(dimension), _, length) if length != dimension => {
            return Err(invalid!("the point has length {length}, but `dimension` is {dimension}"));
        }
        _ => {}
    }
    let problem = Problem { generators, point, action: keys.action()? };
    Ok(Box::new(canonical::solve(&problem, context)?))
}

/// The orders of the group and the stabiliser and the length of the orbit, as powers of p.
fn orders(answer: &Answer) -> [(&'static str, String); 3] {
    let prime = Natural::from(answer.transporter.field().characteristic());
    let (group, stabiliser) =
        (answer.group_order.floor_log_base(&prime), answer.stabiliser.len() as u64);
    let power = |exponent: u64| match exponent {
        0 => "1".to_owned(),
        1 => prime.to_string(),
        _ => format!("{prime}^{exponent}"),
    };
    [("Group order", group), ("Stabiliser order", stabiliser), ("Orbit length", group - stabiliser)]
        .map(|(label, exponent)| (label, power(exponent)))
}

impl Report for Answer {
    fn record(&self) -> Record<'_> {
        let (field, degree) = (self.transporter.field(), self.transporter.rows());
        let form = match &self.canonical {
            Point::Vector(vector) => Item::vector(vector),
            Point::Subspace(basis) => basis.into(),
        };
        let stabiliser =
            Item::finite_group(field, degree, &self.stabiliser, &self.stabiliser_order);
        Record::new()
            .with("canonical", form)
            .with("group_order", Item::order(&self.group_order))
            .with("stabiliser_order", Item::order(&self.stabiliser_order))
            .with("transporter", &self.transporter)
            .with("stabiliser", stabiliser)
    }

    fn text(&self, out: &mut Out<'_>) {
        out.facts(&orders(self).each_ref().map(|(label, order)| (*label, order as _)));
        let named = [("canonical", self.canonical.rows()), ("transporter", &self.transporter)];
        out.labelled_matrices(named.map(|(name, matrix)| (name.to_owned(), matrix)));
        if !self.stabiliser.is_empty() {
            out.push("\nA base of the stabiliser:\n");
            out.matrices("s", &self.stabiliser);
        }
    }

    fn latex(&self, out: &mut Out<'_>) {
        for (label, order) in orders(self) {
            write!(out, "{label} $");
            out.latex_math(order);
            out.push("$.\n");
        }
        out.latex_matrix("\\text{canonical}", self.canonical.rows());
        out.latex_matrix("\\text{transporter}", &self.transporter);
        if !self.stabiliser.is_empty() {
            out.push("A base of the stabiliser:\n");
            out.latex_matrices("s", &self.stabiliser);
        }
    }
}

pub(super) const EXAMPLES: &[Example] = &[
    Example {
        name: "thesis-vector",
        command: "canonical",
        about: "Schwingel's example 3.3.1: a vector under the unitriangular group of order 8",
        family: None,
        build: |_| thesis("vector", |rows| Item::vector(rows.row(1))),
    },
    Example {
        name: "thesis-subspace",
        command: "canonical",
        about: "Schwingel's example 3.4.1: a plane under the unitriangular group of order 8",
        family: None,
        build: |_| thesis("subspace", Item::from),
    },
    Example {
        name: "two-unitriangular",
        command: "canonical",
        about: "A subspace of GF(2)^N under two pseudorandom unitriangular matrices",
        family: Some(Family { sizes: 2..=256, default: 6 }),
        build: |n| {
            let (field, mut random) = (Field::new(2)?, Random::seed_from_u64(n as u64));
            let mut entry =
                |i, j| if i < j { field.random(&mut random) } else { u32::from(i == j) };
            let generators = [(); 2].map(|()| Matrix::from_fn(field, n, n, &mut entry));
            Ok(problem(generators)
                .with("subspace", Matrix::random(field, n.div_ceil(3), n, &mut random)))
        },
    },
];

fn problem<const N: usize>(generators: [Matrix; N]) -> Record<'static> {
    let record = Record::new().with("field", generators[0].field().order());
    record.with("generators", Item::list(generators))
}

fn thesis(key: &'static str, point: fn(Matrix) -> Item<'static>) -> Result<Record<'static>> {
    let field = Field::new(2)?;
    let transvection =
        |place| Matrix::from_fn(field, 3, 3, |i, j| (i == j || (i, j) == place).into());
    let rows = Matrix::from_rows(field, 3, &[[1, 0, 1], [0, 1, 1]])?;
    Ok(problem([(0, 1), (1, 2), (0, 2)].map(transvection)).with(key, point(rows)))
}
