//! Permutations in cycles, and the forms in which Magma and Sage give a group by its generators.

use super::super::fault::{Place, Reading, refuse};
use super::super::text::{is_blank, is_digit, is_space, leading_name, numbers};
use super::super::value::{Shape, Value};
use super::calls::cut;
use super::expression::Signs;
use super::names::refuse_program;
use super::parser::Parser;
use crate::spellings::Kind;

const MAGMA_HEADING: &str = "Permutation group ";
const SAGE_PERMUTATIONS: &str = "Permutation Group with generators";
const SAGE_MATRICES: &str = "Matrix group over";
/// GAP breaks lines at 80 columns, between two cycles where it can.
const FULL_LINE: usize = 64;

impl Parser<'_> {
    pub(super) fn reads_permutations(&self) -> bool {
        self.reader.wants(&[Kind::Permutations])
    }

    /// What starts with `(`: a value in brackets, a tuple, or the cycles of a permutation.
    pub(super) fn round_brackets(&mut self) -> Reading<Value> {
        let (place, start) = (self.place(), self.at());
        let first = self.list()?;
        let is_cycle = || first.is_permutation() || matches!(first, Value::Small(_, 0..));
        if !(self.reads_permutations() && is_cycle() && self.is_before_cycle(start)) {
            return Ok(first);
        }
        self.more_cycles(place, start, first)
    }

    fn more_cycles(&mut self, place: Place, start: usize, first: Value) -> Reading<Value> {
        let mut cycles = vec![first];
        while self.is_before_cycle(start) {
            self.skip_space();
            cycles.push(self.list()?);
        }
        Value::list(place, Shape::Cycles, cycles)
    }

    /// Whether another cycle follows, of the permutation that began at `start`. Generators may
    /// stand one a line, so a line goes on only inside brackets, or if the next is indented more.
    fn is_before_cycle(&self, start: usize) -> bool {
        let open = self.after(self.at(), is_space);
        if self.byte(open) != b'(' {
            return false;
        }
        let close = self.after(open + 1, |byte| is_digit(byte) || is_space(byte) || byte == b',');
        let indent = |at: usize| {
            let line = self.text[..at].rfind('\n').map_or(0, |end| end + 1);
            self.after(line, is_blank) - line
        };
        let goes_on = || self.depth > 0 || indent(open) > indent(start) || self.is_wrapped(open);
        self.byte(close) == b')'
            && (!self.text[self.at()..open].contains('\n')
                || (self.text[open..close].contains(',') && goes_on()))
    }

    /// Whether GAP has broken a full line before the cycle at `open`. It prints cycles in order.
    fn is_wrapped(&self, open: usize) -> bool {
        let line = self.text[..self.at()].rsplit('\n').next().unwrap_or_default();
        let least =
            |cycle: &str| numbers(cycle).next().and_then(|digits| digits.parse::<u64>().ok());
        let last = &line[line.rfind('(').unwrap_or(0)..];
        let is_wrapped = open == self.at() + 1
            && line.len() >= FULL_LINE
            && least(last) < least(&self.text[open..]);
        if is_wrapped {
            self.reader.warn(self.place(), format_args!("the permutation is taken to go on below"));
        }
        is_wrapped
    }

    /// The rest of sympy's `Permutation(0, 1)(2, 3)`, or of a list of images in a wrapper.
    pub(super) fn permutation_call(&mut self, place: Place) -> Reading<Value> {
        let start = self.at();
        let mut arguments = self.nested(Self::arguments)?;
        let first = match &arguments[..] {
            [images] if images.is_vector() && images.has_shape(Shape::Plain) => {
                return self.reader.cycles_of(images);
            }
            [Value::Text(..)] => return Ok(arguments.remove(0)),
            [Value::List(..)] if arguments[0].is_vector() => arguments.remove(0),
            [Value::List(..)] => return Ok(arguments.remove(0).reshaped(Shape::Cycles)),
            _ => Value::list(place, Shape::Tuple, arguments)?,
        };
        let is_sympy = first.place() == place;
        let cycles = self.more_cycles(place, start, first)?;
        if !is_sympy {
            return Ok(cycles);
        }
        // sympy counts from 0, whether or not that point is moved.
        self.reader.map_entries(cycles, &|point| {
            Ok(Value::Small(point.place(), self.reader.point(&point)? as i64 + 1))
        })
    }

    /// The rest of Magma's `Id(G)`, or of `Sym(n)!(1,2)`.
    pub(super) fn magma_permutation(&mut self, place: Place, name: &str) -> Reading<Value> {
        self.expect("(")?;
        if name == "Id" {
            self.skip(leading_name(self.rest()).len());
            self.expect(")")?;
            return Value::list(place, Shape::Cycles, Vec::new());
        }
        let degree = self.index()?;
        if !(self.eat(")") && self.eat("!")) {
            return refuse_program(place, name);
        }
        self.skip_space();
        let permutation = self.nested(|parser| parser.sum(Signs::Join))?;
        self.reader.of_degree(&permutation, degree)
    }

    /// The rest of `MatrixGroup<n, R | flat lists>`, `PermutationGroup<n | cycles>` or
    /// `sub<Sym(n) | cycles>`.
    pub(super) fn magma_group(&mut self, place: Place, name: &str) -> Reading<Value> {
        if name == "sub" && !(self.eat("Sym(") || self.eat("SymmetricGroup(")) {
            return refuse_program(place, name);
        }
        let (degree, mut ring) = (self.index()?, None);
        if name == "sub" {
            self.expect(")")?;
        } else if name == "MatrixGroup" {
            self.expect(",")?;
            self.skip_space();
            ring = Some(self.sum(Signs::Join)?).filter(|ring| matches!(ring, Value::Ring(..)));
            if ring.is_none() {
                return refuse!(place, "write a literal ring, as in MatrixGroup<2, GF(5) | ...>");
            }
        }
        self.expect("|")?;
        let mut generators = self.separated(">", |parser| parser.sum(Signs::Join))?;
        if let [list] = &generators[..]
            && list.has_shape(Shape::Plain)
            && !list.is_vector()
            && (ring.is_none()
                || !list.children().all(|row| row.is_vector() && row.children().count() == degree))
        {
            generators = list.children().cloned().collect();
        }
        for generator in &mut generators {
            *generator = match generator.as_list() {
                _ if ring.is_none() => self.reader.of_degree(generator, degree)?,
                Some(flat) if generator.is_vector() => {
                    cut(generator.place(), &flat.items, degree, degree)?
                }
                _ if self.reader.table(generator)?.rows == degree => continue,
                _ => return refuse!(generator.place(), "this group's matrices have {degree} rows"),
            };
        }
        self.over_ring(ring.as_ref(), Value::list(place, Shape::Group, generators)?)
    }

    pub(super) fn is_at_group_heading(&self) -> bool {
        let headings = [MAGMA_HEADING, SAGE_PERMUTATIONS, SAGE_MATRICES];
        headings.iter().any(|heading| self.rest().starts_with(heading))
    }

    /// A group as Magma or Sage prints it: a heading, and then its generators.
    pub(super) fn group_heading(&mut self) -> Reading<Value> {
        let place = self.place();
        let generators = if self.eat(SAGE_PERMUTATIONS) {
            self.skip_space();
            vec![self.nested(|parser| parser.sum(Signs::Join))?]
        } else if self.eat(SAGE_MATRICES) {
            let field = self.nested(Self::field_in_words)?;
            self.expect("with")?;
            let count = self.index()?;
            self.expect("generators")?;
            self.skip_space();
            let matrices = self.nested(|parser| parser.sum(Signs::Join))?;
            if self.reader.square_tables(&matrices)?.len() != count {
                return refuse!(place, "this heading needs the rows of {count} matrices under it");
            }
            vec![self.numbered_in(place, field, matrices)?]
        } else {
            self.magma_permutations()?
        };
        Value::list(place, Shape::Group, generators)
    }

    /// `Permutation group G acting on a set of cardinality n`, perhaps the order, and cycles.
    fn magma_permutations(&mut self) -> Reading<Vec<Value>> {
        self.expect(MAGMA_HEADING)?;
        if !self.rest().starts_with("acting ") {
            self.skip(leading_name(self.rest()).len());
        }
        self.expect("acting on a set of cardinality")?;
        let (degree, mut generators) = (self.index()?, Vec::new());
        if self.eat("Order") {
            self.skip(self.line().len());
        }
        loop {
            let next = &self.text[self.after(self.at(), is_space)..];
            if !(next.starts_with('(') || next.starts_with("Id(")) {
                return Ok(generators);
            }
            self.skip_space();
            let generator = if self.eat("Id") {
                self.magma_permutation(self.place(), "Id")
            } else if self.depth == 0 {
                self.round_brackets()
            } else {
                refuse!(self.place(), "give this group outside any brackets")
            };
            generators.push(self.reader.of_degree(&generator?, degree)?);
        }
    }
}
