//! `stabgen tensor product`, `stabgen tensor factor` and `stabgen tensor ideal`.

use std::fmt::Display;

use rand::RngExt;

use crate::commands::{Command, Example, Family};
use crate::spellings::{Entry, Item, Key, Keys, Kind, Out, Record, Report};
use crate::tensor::factor::{self, Shape, Subject};
use crate::tensor::{ideal, product};
use crate::{Context, Field, Polynomial, Result};

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "tensor product",
        aliases: &[],
        about: "The polynomial whose roots are the products of the roots of two others",
        help: "\
The two polynomials are monic, in x, over Q or over `field`. Over GF(p^k) a coefficient is the \
number of an element.

Examples:
  stabgen tensor product --factors '[x^2 - 3, x^3 - 5]'
  stabgen tensor product --field 2 --factors '[x^2 + x + 1, x^3 + x + 1]'",
        keys: &[
            Key::new("factors", Kind::Polynomials, "Two monic polynomials in x").bare(),
            Key::FIELD,
        ],
        solve: solve_product,
    },
    Command {
        name: "tensor factor",
        aliases: &[],
        about: "Two polynomials with a given tensor product, or a proof that there are none",
        help: "\
The factors lie over the same field as the polynomial: Q, or `field`. Where there are none, the \
answer says whether an extension has some. Without `degrees`, every shape is tried.

Examples:
  stabgen tensor factor --polynomial 'x^6 - 675' --degrees [2,3]
  stabgen tensor factor --field 101 --polynomial 'x^12 - 1'
  stabgen tensor factor --matrix '[0,0,0,6; 0,0,2,0; 0,3,0,0; 1,0,0,0]'",
        keys: &[
            Key::new("polynomial", Kind::Polynomial, "A monic polynomial in x").bare(),
            Key::new("matrix", Kind::Matrix, "A matrix, for its characteristic polynomial").bare(),
            DEGREES,
            Key::FIELD,
        ],
        solve: solve_factor,
    },
    Command {
        name: "tensor ideal",
        aliases: &[],
        about: "Minimal generators of the equations that tensor products satisfy",
        help: "\
The equations are over Q, in the coefficients of x^mn - c1 x^(mn-1) + c2 x^(mn-2) - ..., where ci \
has weight i. Degrees beyond 3 by 2 need `max_weight`. For 3 by 2 without it, Singular is run to \
prove the list complete.

Examples:
  stabgen tensor ideal --degrees [2,2]
  stabgen tensor ideal --degrees [4,2] --max-weight 30",
        keys: &[DEGREES, Key::new("max_weight", Kind::Integer, "The highest weight to look in")],
        solve: solve_ideal,
    },
];

const DEGREES: Key = Key::new("degrees", Kind::Integers, "The degrees of the factors: [m, n]");

pub(super) const EXAMPLES: &[Example] = &[
    Example {
        name: "tensor-product",
        command: "tensor product",
        about: "Two polynomials of degree N over Q, with coefficients of one digit",
        family: Some(Family { sizes: 1..=64, default: 3 }),
        build: |n| {
            let factors = pair_of_degree(n, -9..10).map(|f| f.to_string());
            Ok(Record::new().with("factors", Item::list(factors)))
        },
    },
    Example {
        name: "tensor-factor",
        command: "tensor factor",
        about: "A tensor product of two polynomials of degree N over GF(101)",
        family: Some(Family { sizes: 1..=16, default: 3 }),
        build: |n| {
            let [f, g] = pair_of_degree(n, 1..101);
            let problem = product::Problem::new(f, g, Some(Field::new(101)?));
            let h = product::solve(&problem, &Context::default())?.polynomial;
            let record = Record::new().with("field", 101_u32).with("polynomial", h.to_string());
            Ok(record.with("degrees", vec![n, n]))
        },
    },
    Example {
        name: "schwingel-ideal",
        command: "tensor ideal",
        about: "The 16 conditions for a sextic to be a tensor product (Schwingel, Appendix C)",
        family: None,
        build: |_| Ok(Record::new().with("degrees", vec![3_u32, 2]).with("max_weight", 30_u32)),
    },
];

fn pair_of_degree(degree: usize, coefficients: std::ops::Range<i32>) -> [Polynomial; 2] {
    let mut random = Context::default().random();
    [(); 2].map(|()| {
        let lower = (0..degree).map(|_| random.random_range(coefficients.clone()));
        Polynomial::from_coefficients(lower.chain([1]))
    })
}

fn pair<'k, T>(entry: Entry<'k>, read: impl FnMut(Entry<'k>) -> Result<T>) -> Result<[T; 2]> {
    let wrong = |items: Vec<T>| entry.refuse(format!("two are needed, not {}", items.len()));
    entry.list(read)?.try_into().map_err(wrong)
}

fn field_name(field: Option<Field>) -> String {
    field.map_or("Q".to_owned(), |field| field.to_string())
}

/// Writes a paragraph `name = f`, which may break across lines.
fn latex_equation(out: &mut Out<'_>, name: impl Display, f: &Polynomial) {
    write!(out, "\\begin{{flushleft}}\n${name} = ");
    out.latex_math(f);
    out.push("$\n\\end{flushleft}\n");
}

struct Product {
    answer: product::Answer,
    field: Option<Field>,
}

fn solve_product(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let field = keys.optional_field()?;
    let [f, g] = keys.required("factors", |entry| pair(entry, |f| f.polynomial(field)))?;
    let answer = product::solve(&product::Problem::new(f, g, field), context)?;
    Ok(Box::new(Product { answer, field }))
}

impl Report for Product {
    fn record(&self) -> Record<'_> {
        Record::new().with("polynomial", Item::polynomial(&self.answer.polynomial, self.field))
    }

    fn text(&self, out: &mut Out<'_>) {
        writeln!(out, "{}", self.answer.polynomial);
        out.numbering(self.field);
    }

    fn latex(&self, out: &mut Out<'_>) {
        latex_equation(out, "f \\otimes g", &self.answer.polynomial);
    }
}

struct Factors {
    answer: factor::Answer,
    field: Option<Field>,
    /// Whether the polynomial came from a matrix, and so is news.
    is_characteristic: bool,
}

fn solve_factor(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let (key, field) = (keys.one_of(&["polynomial", "matrix"])?, keys.optional_field()?);
    let subject = match (key, field) {
        ("polynomial", _) => {
            Subject::Polynomial(keys.required(key, |h| h.polynomial(field))?, field)
        }
        (_, Some(field)) => {
            Subject::FiniteMatrix(keys.required(key, |m| m.finite_matrix(field, 0))?)
        }
        (_, None) => Subject::RationalMatrix(keys.required(key, Entry::rational_matrix)?),
    };
    let degrees = keys.optional("degrees", |entry| pair(entry, Entry::count))?;
    let answer = factor::solve(&factor::Problem::new(subject, degrees), context)?;
    Ok(Box::new(Factors { answer, field, is_characteristic: key == "matrix" }))
}

impl Factors {
    fn item<'a>(&self, factors: Option<&'a [Polynomial; 2]>) -> Item<'a> {
        let each = |f| Item::polynomial(f, self.field);
        factors.map(|factors| Item::list(factors.iter().map(each))).into()
    }

    fn verdict(&self, shape: &Shape) -> String {
        let ([m, n], field) = (shape.degrees, field_name(self.field));
        let verdict = match (&shape.factors, shape.over_closure) {
            (Some(_), _) => format!("a tensor product over {field} of"),
            (None, Some(true)) => {
                format!("no factors over {field}; they exist only over an extension.")
            }
            (None, Some(false)) => format!("no factors over {field}, nor over any extension."),
            (None, None) => {
                format!("no factors over {field}; extensions were too costly to decide.")
            }
        };
        format!("Degrees {m} by {n}: {verdict}")
    }

    /// Writes the answer, with each named polynomial set by `equation`.
    fn describe(&self, out: &mut Out<'_>, equation: impl Fn(&mut Out<'_>, &str, &Polynomial)) {
        let factor::Answer { polynomial, shapes, .. } = &self.answer;
        if self.is_characteristic {
            out.push("The characteristic polynomial is\n");
            equation(out, "h", polynomial);
        }
        if shapes.is_empty() {
            let degree = polynomial.degree();
            writeln!(
                out,
                "No factors: the degree {degree} is not a product of two degrees above 1."
            );
        }
        for shape in shapes {
            writeln!(out, "{}", self.verdict(shape));
            for (name, f) in ["f", "g"].into_iter().zip(shape.factors.iter().flatten()) {
                equation(out, name, f);
            }
        }
    }
}

impl Report for Factors {
    fn record(&self) -> Record<'_> {
        let shapes = self.answer.shapes.iter().map(|shape| {
            Record::new()
                .with("degrees", Item::list(shape.degrees))
                .with("factors", self.item(shape.factors.as_ref()))
                .with("over_closure", shape.over_closure)
        });
        let polynomial = Item::polynomial(&self.answer.polynomial, self.field);
        Record::new()
            .with_some("polynomial", self.is_characteristic.then_some(polynomial))
            .with("factors", self.item(self.answer.factors()))
            .with("shapes", Item::list(shapes))
    }

    fn text(&self, out: &mut Out<'_>) {
        self.describe(out, |out, name, f| writeln!(out, "  {name} = {f}"));
        out.numbering(self.field);
    }

    fn latex(&self, out: &mut Out<'_>) {
        self.describe(out, |out, name, f| latex_equation(out, name, f));
    }
}

struct Ideal {
    problem: ideal::Problem,
    answer: ideal::Answer,
}

fn solve_ideal(keys: &Keys<'_>, context: &Context) -> Result<Box<dyn Report>> {
    let degrees = keys.required("degrees", |entry| pair(entry, Entry::count))?;
    let problem = ideal::Problem::new(degrees, keys.optional("max_weight", Entry::count)?);
    Ok(Box::new(Ideal { answer: ideal::solve(&problem, context)?, problem }))
}

impl Ideal {
    fn summary(&self) -> String {
        let ([m, n], count) = (self.problem.degrees, self.answer.generators.len());
        let plural = if count == 1 { "" } else { "s" };
        let reach = match self.problem.max_weight {
            Some(bound) if !self.answer.complete => {
                format!("up to weight {bound}; higher weights were not examined")
            }
            _ => "in all".to_owned(),
        };
        format!("Degrees {m} by {n}: {count} minimal generator{plural} {reach}.")
    }
}

impl Report for Ideal {
    fn record(&self) -> Record<'_> {
        let generators = self.answer.generators.iter().map(|generator| {
            let polynomial = Item::polynomial(&generator.polynomial, None);
            Record::new().with("weight", generator.weight).with("polynomial", polynomial)
        });
        Record::new()
            .with("generators", Item::list(generators))
            .with("complete", self.answer.complete)
    }

    fn text(&self, out: &mut Out<'_>) {
        writeln!(out, "{}", self.summary());
        let by_weight = || self.answer.generators.chunk_by(|a, b| a.weight == b.weight);
        by_weight().for_each(|same| writeln!(out, "  weight {}: {}", same[0].weight, same.len()));
        for same in by_weight() {
            writeln!(out, "\nWeight {}", same[0].weight);
            same.iter().for_each(|generator| writeln!(out, "  {}", generator.polynomial));
        }
    }

    fn latex(&self, out: &mut Out<'_>) {
        writeln!(out, "{}", self.summary());
        for (number, generator) in (1..).zip(&self.answer.generators) {
            writeln!(out, "\nOf weight {}:", generator.weight);
            latex_equation(out, format_args!("r_{{{number}}}"), &generator.polynomial);
        }
    }
}
