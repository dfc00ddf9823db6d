//! `stabgen orbits`.

use malachite::Natural;

use crate::commands::factored::Primes;
use crate::commands::{Command, Example, Family};
use crate::error::invalid;
use crate::finite::{Field, Matrix};
use crate::orbits::{self, Answer, Orbit, Problem, Question};
use crate::spellings::{Entry, Item, Key, Keys, Kind, Out, Record, Report};
use crate::{Context, Result};

pub(super) const COMMANDS: &[Command] = &[Command {
    name: "orbits",
    aliases: &[],
    about: "The orbits and stabilisers of subspaces under any subgroup of GL(d,q)",
    help: "\
With `dimension` you get every orbit on the subspaces of that dimension, each with a representative,
its length and its stabiliser. With `subspace` you get that one's orbit, and with `image` too an
element that takes one to the other, or a proof that there is none.

Examples:
  stabgen orbits --field 2 --generators '(1,2), (1,2,3,4,5,6)' --dimension 3
  stabgen orbits --field 3 --generators '[[[1,1],[0,1]]]' --subspace '[[1,0]]' --image '[[1,2]]'
  stabgen example binary-codes 10 | stabgen orbits - --count",
    keys: &[
        Key::FIELD,
        Key::new(
            "generators",
            Kind::Matrices,
            "Invertible matrices, or permutations of the coordinates",
        )
        .bare(),
        Key::new("dimension", Kind::Integer, "Find all orbits on the subspaces of this dimension"),
        Key::new("subspace", Kind::Matrix, "Or find the orbit of the span of these vectors"),
        Key::new("image", Kind::Matrix, "Vectors that span a subspace to take that one to"),
        Key::new("degree", Kind::Integer, "d, needed only if no matrix or vector shows it"),
        Key::new("count", Kind::Switch, "Leave the orbits out, and give their number"),
        Key::ACTION,
    ],
    solve,
}];

pub(super) const EXAMPLES: &[Example] = &[
    Example {
        name: "binary-codes",
        command: "orbits",
        about: "The binary codes of length N and half that dimension, up to equivalence",
        family: Some(Family { sizes: 2..=13, default: 6 }),
        build: |n| {
            let (swap, cycle) = (vec![1, 0], (1..=n as u32).map(|i| i % n as u32).collect());
            let problem = Problem::from_permutations(
                Field::new(2)?,
                n,
                &[swap, cycle],
                Question::Orbits(n / 2),
            )?;
            Ok(Record::new()
                .with("field", 2u32)
                .with("generators", problem.generators)
                .with("dimension", n / 2))
        },
    },
    Example {
        name: "alternating-forms",
        command: "orbits",
        about: "The pencils of alternating forms on GF(2)^N",
        family: Some(Family { sizes: 3..=7, default: 4 }),
        build: |n| {
            let pairs: Vec<_> = (0..n).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
            let field = Field::new(2)?;
            let exterior_square = |g: &dyn Fn(usize, usize) -> bool| {
                Matrix::from_fn(field, pairs.len(), pairs.len(), |row, column| {
                    let ((i, j), (k, l)) = (pairs[row], pairs[column]);
                    ((g(i, k) && g(j, l)) != (g(i, l) && g(j, k))).into()
                })
            };
            let generators = vec![
                exterior_square(&|i, j| i == j || (i, j) == (0, 1)),
                exterior_square(&|i, j| (i + 1) % n == j),
            ];
            Ok(Record::new()
                .with("field", 2u32)
                .with("generators", generators)
                .with("dimension", 2u32))
        },
    },
];

#[derive(PartialEq)]
enum Generators {
    Matrices(Vec<Matrix>),
    Permutations(Vec<Vec<u32>>),
}

fn read_generators(entry: Entry<'_>, field: Field) -> Result<Generators> {
    if entry.holds_permutations() {
        entry.permutations().map(Generators::Permutations)
    } else {
        entry.finite_squares(field).map(Generators::Matrices)
    }
}

fn solve(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let (field, action, is_counting) = (keys.field()?, keys.action()?, keys.switch("count")?);
    let generators = keys.required("generators", |entry| read_generators(entry, field))?;
    let (shown, moved) = match &generators {
        Generators::Matrices(matrices) => (matrices.first().map(Matrix::rows), None),
        Generators::Permutations(permutations) => (None, permutations.first().map(Vec::len)),
    };
    let known = keys.optional("degree", Entry::dimension)?.or(shown);
    let span =
        |entry: Entry<'_>, length: Option<usize>| entry.finite_matrix(field, length.unwrap_or(0));
    let (degree, question) = if keys.one_of(&["dimension", "subspace"])? == "dimension" {
        if keys.has("image") {
            return Err(invalid!("the key `image` goes with `subspace`, not with `dimension`"));
        }
        let dimension = keys.required("dimension", Entry::count)?;
        (
            known.or(moved),
            if is_counting { Question::Count(dimension) } else { Question::Orbits(dimension) },
        )
    } else {
        let subspace = keys.required("subspace", |entry| span(entry, known.or(moved)))?;
        let length = Some(subspace.columns()).filter(|&length| length > 0);
        let question = match keys.optional("image", |entry| span(entry, length))? {
            Some(image) => Question::Transporter(subspace, image),
            None => Question::Stabiliser(subspace),
        };
        (known.or(length), question)
    };
    let degree = degree.ok_or_else(|| {
        invalid!("nothing shows the dimension of the space; give `Problem::degree`")
    })?;
    crate::finite::check_dimension(degree, context)?;
    let mut problem = match generators {
        Generators::Matrices(matrices) => Problem::new(field, degree, matrices, question),
        Generators::Permutations(permutations) => {
            let mut problem = Problem::from_permutations(field, degree, &permutations, question)?;
            problem.generators = problem.generators.into_iter().map(|g| g.acting(action)).collect();
            problem
        }
    };
    problem.action = action;
    let answer = orbits::solve(&problem, context)?;
    let primes = Primes::of(&answer.group_order, &[field.characteristic()], context)?;
    Ok(Box::new(Orbits { answer, question: problem.question, is_counting, primes }))
}

struct Orbits {
    answer: Answer,
    question: Question,
    is_counting: bool,
    /// Those of the group's order.
    primes: Primes,
}

impl Orbits {
    fn listed(&self) -> &[Orbit] {
        if self.is_counting { &[] } else { &self.answer.orbits }
    }

    fn stabiliser_order(&self, orbit: &Orbit) -> Natural {
        &self.answer.group_order / &orbit.length
    }

    fn has_image(&self) -> bool {
        matches!(self.question, Question::Transporter(..))
    }

    /// The one orbit of a given subspace.
    fn single(&self) -> Option<&Orbit> {
        self.listed().first().filter(|_| !matches!(self.question, Question::Orbits(_)))
    }

    /// The number, the length, the order of the stabiliser and the representative of each orbit.
    fn table(&self) -> impl Iterator<Item = [String; 4]> {
        (1..).zip(self.listed()).map(|(number, orbit): (usize, _)| {
            let between = if orbit.representative.field().order() > 10 { "," } else { "" };
            let vector =
                |row: &Vec<u32>| row.iter().map(u32::to_string).collect::<Vec<_>>().join(between);
            let basis: Vec<_> = orbit.representative.to_rows().iter().map(vector).collect();
            let basis = if basis.is_empty() { "none".to_owned() } else { basis.join(" ") };
            let order = self.stabiliser_order(orbit).to_string();
            [number.to_string(), self.primes.equation(&orbit.length), order, basis]
        })
    }
}

impl Report for Orbits {
    fn record(&self) -> Record<'_> {
        let Answer { group_order, count, transporter, .. } = &self.answer;
        let orbits = self.listed().iter().map(|orbit| {
            let record = Record::new().with("representative", &orbit.representative);
            record
                .with("length", Item::order(&orbit.length))
                .with("stabiliser", Item::list(&orbit.stabiliser))
        });
        Record::new()
            .with("group_order", Item::order(group_order))
            .with("count", *count)
            .with_some("orbits", (!self.is_counting).then(|| Item::list(orbits)))
            .with_some("transporter", self.has_image().then_some(transporter.as_ref()))
    }

    fn text(&self, out: &mut Out<'_>) {
        let Answer { group_order, count, transporter, .. } = &self.answer;
        let order = self.primes.equation(group_order);
        if let Some(orbit) = self.single() {
            let [length, fixing] =
                [&orbit.length, &self.stabiliser_order(orbit)].map(|n| self.primes.equation(n));
            out.facts(&[
                ("Group order", &order),
                ("Orbit length", &length),
                ("Stabiliser order", &fixing),
            ]);
            out.matrix("subspace", &orbit.representative);
            if !orbit.stabiliser.is_empty() {
                out.push("\nGenerators of the stabiliser:\n");
                out.matrices("s", &orbit.stabiliser);
            }
        } else {
            out.facts(&[("Group order", &order), ("Orbits", count)]);
            if let Some(first) = self.listed().first() {
                out.numbering(Some(first.representative.field()));
                out.table(["", "Length", "Stabiliser", "Basis of a representative"], || {
                    self.table()
                });
            }
        }
        match transporter {
            Some(g) => out.matrix("transporter", g),
            None if self.has_image() => {
                out.push("\nNo element of the group takes the subspace to the image.\n")
            }
            None => {}
        }
    }

    fn latex(&self, out: &mut Out<'_>) {
        let Answer { group_order, count, transporter, .. } = &self.answer;
        let math = |out: &mut Out<'_>, before: &str, n: &Natural| {
            write!(out, "{before} $");
            out.latex_math(self.primes.equation(n).replace('*', " * "));
            out.push("$.\n");
        };
        math(out, "The group has order", group_order);
        if self.single().is_none() {
            writeln!(out, "The number of orbits is {count}.");
        }
        for (number, orbit) in (1..).zip(self.listed()) {
            math(out, &format!("\nThe orbit of $U_{{{number}}}$ has length"), &orbit.length);
            out.latex_matrix(&format!("U_{{{number}}}"), &orbit.representative);
        }
        if let Some(orbit) = self.single().filter(|orbit| !orbit.stabiliser.is_empty()) {
            out.push("Its stabiliser is generated by\n");
            out.latex_matrices("s", &orbit.stabiliser);
        }
        match transporter {
            Some(g) => out.latex_matrix("\\text{transporter}", g),
            None if self.has_image() => {
                out.push("No element of the group takes it to the image.\n")
            }
            None => {}
        }
    }
}
