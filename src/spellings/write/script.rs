//! What the scripts for GAP, Magma and gp share.
//!
//! Each script names the root of the Conway polynomial `w`, and writes an element of GF(q) as a
//! polynomial in it. That needs no logarithms, so it works in a field of any size.

use std::collections::BTreeSet;

use super::item::Images;
use super::{Item, Out, Record, Stream};
use crate::finite::Field;
use crate::{Polynomial, Variable};

/// What a script must define before it can write a record.
#[derive(Default)]
pub(super) struct Needs {
    pub(super) field: Option<Field>,
    pub(super) variables: BTreeSet<Variable>,
    pub(super) polynomials: bool,
    pub(super) pc_groups: bool,
}

impl Needs {
    pub(super) fn of(record: &Record<'_>) -> Self {
        let mut needs = Self::default();
        record.0.iter().for_each(|(_, item)| needs.add(item));
        if needs.polynomials && needs.variables.is_empty() {
            needs.variables.insert(Variable::X);
        }
        needs
    }

    fn add(&mut self, item: &Item<'_>) {
        match item {
            Item::Polynomial(polynomial, field) => {
                self.polynomials = true;
                self.field = self.field.or(*field);
                self.variables.extend(polynomial.variables());
            }
            Item::Vector(grid) | Item::Matrix(grid) => self.field = self.field.or(grid.field()),
            Item::Group(group) => self.field = self.field.or(group.field),
            Item::Pc(_) | Item::Stream(_) => self.pc_groups = true,
            Item::List(items) => items.iter().for_each(|item| self.add(item)),
            Item::Record(record) => record.0.iter().for_each(|(_, item)| self.add(item)),
            _ => {}
        }
    }

    pub(super) fn variable_names(&self) -> Vec<String> {
        self.variables.iter().map(|&variable| variable_name(variable)).collect()
    }
}

/// A variable's name as an identifier of all three languages.
fn variable_name(variable: Variable) -> String {
    match variable {
        Variable::Entry(i, j) => format!("x_{i}_{j}"),
        _ => variable.to_string(),
    }
}

/// Writes the polynomial in `w` whose coefficients are the base-p digits of `element`.
pub(super) fn element_in_w(out: &mut Out<'_>, field: Field, element: u32) {
    let prime = u64::from(field.characteristic());
    let digit = |power| (power, u64::from(element) / prime.pow(power as u32) % prime);
    let terms = (0..field.degree()).rev().map(digit).filter(|&(_, digit)| digit != 0);
    out.join("+", terms, |out, term| match term {
        (0, digit) => out.integer(digit),
        (1, 1) => out.push("w"),
        (1, digit) => write!(out, "{digit}*w"),
        (power, 1) => write!(out, "w^{power}"),
        (power, digit) => write!(out, "{digit}*w^{power}"),
    });
    if element == 0 {
        out.push("0");
    }
}

impl Out<'_> {
    /// Writes a polynomial whose coefficients, over GF(p^k), are polynomials in `w`.
    pub(super) fn script_polynomial(&mut self, polynomial: &Polynomial, field: Option<Field>) {
        let Some(field) = field.filter(|field| field.degree() > 1 && !polynomial.is_zero()) else {
            return write!(self, "{}", polynomial.display_with(variable_name));
        };
        self.join(" + ", polynomial.terms(), |out, (monomial, number)| {
            out.push("(");
            element_in_w(out, field, number.try_into().expect("a coefficient is an element"));
            out.push(")");
            for &(variable, exponent) in monomial.powers() {
                write!(out, "*{}^{exponent}", variable_name(variable));
            }
        });
    }

    /// Writes a string that all three languages read as text, whatever it holds.
    pub(super) fn script_string(&mut self, text: &str) {
        self.push("\"");
        for character in text.chars() {
            match character {
                '"' | '\\' => write!(self, "\\{character}"),
                '\n' => self.push("\\n"),
                _ if character.is_control() => self.push(" "),
                _ => write!(self, "{character}"),
            }
        }
        self.push("\"");
    }

    /// Writes `[[1,0],[0,1]]`.
    pub(super) fn exponent_vectors(&mut self, images: &Images<'_>) {
        self.push("[");
        self.join(",", images.exponents.chunks(images.length), |out, vector| {
            out.push("[");
            out.small_integers(vector);
            out.push("]");
        });
        self.push("]");
    }

    /// Writes `[2,1,3]`.
    pub(super) fn image_list(&mut self, images: &[u32]) {
        self.push("[");
        self.join(",", images, |out, image| out.integer(image + 1));
        self.push("]");
    }

    /// Writes the items of a stream between brackets, with `space` before each.
    pub(super) fn stream(
        &mut self,
        [open, close]: [&str; 2],
        space: &str,
        stream: &dyn Stream,
        write: impl Fn(&mut Out<'_>, &Item<'_>),
    ) {
        self.push(open);
        stream.each(self, &mut |out, number, item| {
            [if number > 0 { "," } else { "" }, space].into_iter().for_each(|part| out.push(part));
            write(out, item);
        });
        self.push(close);
    }

    /// Writes `items` between brackets: on one line if they are `short`, or else a line each.
    pub(super) fn script_list<T>(
        &mut self,
        [open, close]: [&str; 2],
        short: bool,
        items: &[T],
        write: impl FnMut(&mut Self, &T),
    ) {
        let spread = !short && items.len() > 1;
        write!(self, "{open}{}", if spread { "\n      " } else { "" });
        self.join(if spread { ",\n      " } else { ", " }, items, write);
        self.push(close);
    }
}

/// Whether a list of these items fits a line better than a column.
pub(super) fn are_numbers(items: &[Item<'_>]) -> bool {
    items.iter().all(|item| matches!(item, Item::Number(_)))
}
