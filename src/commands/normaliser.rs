//! `stabgen normaliser`.

use rand::SeedableRng;

use crate::commands::{Command, Example, Family};
use crate::context::Random;
use crate::error::invalid;
use crate::finite::{Field, Matrix};
use crate::normaliser::{self, Answer, Factor, Problem};
use crate::spellings::{Entry, Item, Key, Keys, Kind, Out, Record, Report};
use crate::{Action, Context, Result};

/// A shape with more blocks is not drawn.
const MOST_BLOCKS: usize = 24;

const UNPROVED: &str = "Not proved: that the generators generate the whole group, as some Q - 1 could \
                        not be factored. The chance that they do not is below 2^-90.";

pub(super) const COMMANDS: &[Command] = &[Command {
    name: "normaliser",
    aliases: &["normalizer"],
    about: "The subgroup of GL(d,q) that fixes each of a list of subspaces",
    help: "The answer has generators, the exact order, and the factors GL(n,Q) of the group modulo \
           its unipotent radical. With --images it also has a matrix that takes each subspace to \
           its image, or says that there is none.\n\n\
           Examples:\n  \
           stabgen normaliser --field 2 --subspaces '[[[1,0,0]],[[1,0,0],[0,1,1]]]'\n  \
           stabgen normaliser --field 5 --subspaces '[[[1,0]],[[0,1]]]' --images '[[[1,1]],[[1,2]]]'\n  \
           stabgen example spread 3 | stabgen normaliser -",
    keys: &[
        Key::FIELD,
        Key::new("subspaces", Kind::Matrices, "The subspaces, each by spanning vectors").bare(),
        Key::new("images", Kind::Matrices, "As many subspaces again, to find a transporter to"),
        Key::new("dimension", Kind::Integer, "d, needed only if no vector shows it"),
        Key::ACTION,
    ],
    solve,
}];

/// An answer, with what its writers need to know of the problem.
struct Solved {
    answer: Answer,
    has_images: bool,
    action: Action,
}

fn solve(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let field = keys.field()?;
    let stated = keys.optional("dimension", Entry::dimension)?;
    let shown = |list: &[Matrix]| list.first().map(Matrix::columns).filter(|&length| length > 0);
    let mut subspaces =
        keys.required("subspaces", |entry| entry.finite_subspaces(field, stated))?;
    let known = stated.or(shown(&subspaces));
    let images = keys.optional("images", |entry| entry.finite_subspaces(field, known))?;
    let Some(dimension) = known.or(images.as_deref().and_then(shown)) else {
        return Err(invalid!("no vector shows the dimension; give `Problem::dimension`"));
    };
    if known.is_none() {
        subspaces.fill(Matrix::zero(field, 0, dimension));
    }
    let problem = Problem { field, dimension, subspaces, images, action: keys.action()? };
    let answer = normaliser::solve(&problem, context)?;
    Ok(Box::new(Solved { answer, has_images: problem.images.is_some(), action: problem.action }))
}

/// A, B, ..., Z, A1, B1, ...
fn letter(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
}

impl Solved {
    /// The cells of the block shape, row by row, if it is small enough to draw.
    fn cells(&self) -> Option<Vec<Vec<String>>> {
        let blocks = &self.answer.shape.blocks;
        let cell = |i: usize, j: usize| {
            let (from, to) = if self.action == Action::Row { (i, j) } else { (j, i) };
            match (&blocks[from], from == to) {
                (block, true) if block.repeats == 1 => letter(block.factor),
                (block, true) => format!("{}{}", block.repeats, letter(block.factor)),
                (block, false) => if block.reaches.contains(&to) { "*" } else { "." }.to_owned(),
            }
        };
        let row = |i| (0..blocks.len()).map(|j| cell(i, j)).collect();
        (blocks.len() <= MOST_BLOCKS).then(|| (0..blocks.len()).map(row).collect())
    }

    fn shape_heading(&self) -> &'static str {
        if self.answer.shape.blocks.iter().all(|block| block.repeats == 1) {
            "Block shape, in a basis through a composition series:"
        } else {
            "Block shape, in a basis through a composition series (kA is k equal diagonal blocks A):"
        }
    }
}

impl Report for Solved {
    fn record(&self) -> Record<'_> {
        let Answer { order, generators, shape, .. } = &self.answer;
        fn factor(factor: &Factor) -> Record<'_> {
            let record = Record::new().with("dimension", factor.dimension);
            record.with("field", &factor.field).with("multiplicity", factor.multiplicity)
        }
        let group = Item::finite_group(shape.basis.field(), shape.basis.rows(), generators, order);
        Record::new()
            .with("order", Item::order(order))
            .with("unipotent_order", Item::order(&self.answer.unipotent_order))
            .with("factors", Item::list(self.answer.factors.iter().map(factor)))
            .with("proof", if self.answer.is_generation_proved { "proved" } else { "probable" })
            .with("generators", group)
            .with_some("transporter", self.has_images.then_some(self.answer.transporter.as_ref()))
    }

    fn text(&self, out: &mut Out<'_>) {
        let answer = &self.answer;
        out.facts(&[("Order", &answer.order), ("Unipotent order", &answer.unipotent_order)]);
        for (index, Factor { dimension, field, multiplicity }) in answer.factors.iter().enumerate()
        {
            let label = format!("Factor {}", letter(index));
            writeln!(out, "{label:17}GL({dimension},{field}), multiplicity {multiplicity}");
        }
        if !answer.is_generation_proved {
            writeln!(out, "\n{UNPROVED}");
        }
        if let Some(cells) = self.cells() {
            writeln!(out, "\n{}", self.shape_heading());
            for row in &cells {
                out.push("[");
                out.join(" ", row.iter().enumerate(), |out, (j, cell)| {
                    write!(out, "{cell:>0$}", cells[j][j].len());
                });
                out.push("]\n");
            }
        }
        out.matrices("g", &answer.generators);
        match &answer.transporter {
            Some(transporter) => out.matrix("transporter", transporter),
            None if self.has_images => out.push("\nNo matrix takes the subspaces to the images.\n"),
            None => {}
        }
    }

    fn latex(&self, out: &mut Out<'_>) {
        let answer = &self.answer;
        out.push("The normaliser has order $");
        out.latex_math(&answer.order);
        out.push("$.\nModulo its unipotent radical, of order $");
        out.latex_math(&answer.unipotent_order);
        out.push("$, it is the product of\n");
        out.join(",\n", answer.factors.iter().enumerate(), |out, (index, factor)| {
            out.push("$");
            out.latex_math(letter(index));
            write!(out, " = \\mathrm{{GL}}({},", factor.dimension);
            out.latex_math(&factor.field);
            write!(out, ")$ of multiplicity {}", factor.multiplicity);
        });
        out.push(".\n");
        if !answer.is_generation_proved {
            writeln!(
                out,
                "\n{}",
                UNPROVED.replace("2^-90", "$2^{-90}$").replace("Q - 1", "$Q - 1$")
            );
        }
        if let Some(cells) = self.cells() {
            let (heading, columns) = (self.shape_heading(), cells.len());
            writeln!(out, "\n{heading}\n$\\left(\\begin{{array}}{{*{{{columns}}}{{c}}}}");
            out.join(" \\\\{}\n", cells, |out, row| out.push(&row.join(" & ").replace('.', "0")));
            out.push("\n\\end{array}\\right)$\n");
        }
        out.latex_matrices("g", &answer.generators);
        match &answer.transporter {
            Some(transporter) => out.latex_matrix("\\text{transporter}", transporter),
            None if self.has_images => out.push("No matrix takes the subspaces to the images.\n"),
            None => {}
        }
    }
}

const fn family(
    name: &'static str,
    about: &'static str,
    family: Family,
    build: fn(usize) -> Result<Record<'static>>,
) -> Example {
    Example { name, command: "normaliser", about, family: Some(family), build }
}

pub(super) const EXAMPLES: &[Example] = &[
    family(
        "flag",
        "A full flag in GF(3)^N, whose normaliser is a Borel subgroup",
        Family { sizes: 2..=200, default: 4 },
        |n| {
            let identity = Matrix::identity(Field::new(3)?, n);
            Ok(problem((1..n).map(|i| identity.row_range(i..n)).collect()))
        },
    ),
    family(
        "spread",
        "Four lines over GF(4) in GF(2)^4N, whose normaliser is GL(N,4)",
        Family { sizes: 1..=250, default: 1 },
        |n| {
            let field = Field::new(2)?;
            let one = Matrix::identity(field, 2 * n);
            // Blocks [[0,1],[1,1]], each a cube root of 1.
            let root = |i: usize, j: usize| (i / 2 == j / 2 && i % 2 + j % 2 > 0).into();
            let (zero, root) = (one.scaled(0), Matrix::from_fn(field, 2 * n, 2 * n, root));
            Ok(problem(vec![
                zero.beside(&one),
                one.beside(&zero),
                one.beside(&one),
                one.beside(&root),
            ]))
        },
    ),
    family(
        "five-subspaces",
        "Five pseudorandom subspaces of half the dimension in GF(3)^N",
        Family { sizes: 2..=1000, default: 6 },
        |n| {
            let (field, mut random) = (Field::new(3)?, Random::seed_from_u64(n as u64));
            Ok(problem((0..5).map(|_| Matrix::random(field, n / 2, n, &mut random)).collect()))
        },
    ),
];

fn problem(subspaces: Vec<Matrix>) -> Record<'static> {
    Record::new().with("field", subspaces[0].field().order()).with("subspaces", subspaces)
}
