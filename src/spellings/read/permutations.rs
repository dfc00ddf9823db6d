//! Permutations, from lists of images or from cycles, and their sums in a group ring.

use malachite::Rational;

use super::entry::Entry;
use super::fault::{Place, Reading, refuse};
use super::reader::Reader;
use super::value::{Shape, Term, Value};
use crate::Result;

/// A permutation as it is written: each point with its image, and the place of that.
type Moves = Vec<(usize, usize, Place)>;

/// Rational multiples of permutations, in which a permutation may come more than once.
type GroupSum = Vec<(Rational, Vec<u32>)>;

impl Entry<'_> {
    /// Whether this is written in cycles or as lists of the images of 1..n, and so is no list of
    /// matrices. What may also be one square matrix is taken for that, with a warning.
    pub(crate) fn holds_permutations(self) -> bool {
        let degree = |images: &Value| {
            let mut points: Vec<_> = images.children().map(Value::as_rational).collect();
            points.sort_unstable();
            let count = points.len();
            (count > 1 && (1..).zip(points).all(|(k, point): (u32, _)| point == Some(k.into())))
                .then_some(count)
        };
        let degrees: Option<Vec<_>> = self.value.children().map(degree).collect();
        match degrees.as_deref() {
            _ if self.value.holds_cycles() => true,
            None | Some([]) => false,
            Some(degrees) if degrees.iter().all(|&degree| degree == degrees.len()) => {
                let warning =
                    "this is read as one matrix; if it is permutations, write them as cycles";
                self.reader.warn(self.value.place(), format_args!("{warning}"));
                false
            }
            Some(_) => true,
        }
    }

    /// Whether this is one or more polynomials, numbers or sums of cycles, and not of matrices.
    pub(crate) fn holds_ring_elements(self) -> bool {
        let is_element = |value: &Value| value.is_scalar() || value.is_permutation();
        is_element(self.value)
            || (self.value.children().next().is_some()
                && self.value.as_list().is_some()
                && self.value.children().all(is_element))
    }

    /// A list of permutations of one degree, each as its images, which count from 0.
    pub(crate) fn permutations(self) -> Result<Vec<Vec<u32>>> {
        self.read(|value| {
            let (reader, mut written) = (self.reader, Vec::new());
            reader.gather_permutations(value, &mut written)?;
            let all: Vec<_> =
                written.iter().map(|one| reader.moves(one)).collect::<Reading<_>>()?;
            let zero = all.iter().flatten().find(|&&(_, image, _)| image == 0);
            if let Some(&(_, _, place)) = zero {
                reader
                    .warn(place, format_args!("there is a point 0, so 1 is added to every point"));
            }
            let first = usize::from(zero.is_none());
            let ends = all.iter().flatten().map(|&(point, ..)| point + 1 - first);
            let degree = ends.max().unwrap_or(0);
            let may_be_images =
                |one: &Value| one.has_shape(Shape::Tuple) && one.children().count() == degree;
            let starts_late = |one: &Moves| one.first().is_some_and(|&(point, ..)| point != first);
            if written.iter().all(may_be_images) && all.iter().any(starts_late) {
                let warning = "round brackets are read as cycles; write images in square ones";
                reader.warn(value.place(), format_args!("{warning}"));
            }
            all.iter().map(|moves| reader.images(value.place(), moves, first, degree)).collect()
        })
    }

    /// A list of sums such as `1 - 2*(1,2)`. Each permutation has at least `degree` images, and
    /// more only if it moves a later point.
    pub(crate) fn group_sums(self, degree: usize) -> Result<Vec<GroupSum>> {
        let sum = |entry: Self| entry.read(|value| self.reader.group_sum(value, degree));
        if self.value.is_permutation() { Ok(vec![sum(self)?]) } else { self.list(sum) }
    }
}

impl Reader<'_> {
    /// Finds the single permutations in a group, a display or a list.
    fn gather_permutations(&self, value: &Value, found: &mut Vec<Value>) -> Reading<()> {
        match value.as_list() {
            Some(list) if matches!(list.shape, Shape::Group | Shape::Parts | Shape::Blocks) => {
                return list
                    .items
                    .iter()
                    .try_for_each(|part| self.gather_permutations(part, found));
            }
            Some(list)
                if !(value.is_permutation()
                    || matches!(list.items[..], [Value::Small(..), ..])) =>
            {
                found.extend(list.items.iter().cloned());
            }
            _ => found.push(value.clone()),
        }
        Ok(())
    }

    pub(super) fn point(&self, value: &Value) -> Reading<usize> {
        match self.count(value)? {
            point if point < i32::MAX as usize => Ok(point),
            _ => refuse!(value.place(), "the points of a permutation must be below 2^31"),
        }
    }

    fn moves(&self, value: &Value) -> Reading<Moves> {
        let points = |cycle: &Value| -> Reading<Vec<_>> {
            let items = cycle.as_list().map_or(std::slice::from_ref(cycle), |list| &list.items);
            items.iter().map(|point| Ok((self.point(point)?, point.place()))).collect()
        };
        let cycles = match value {
            Value::Text(place, text) if value.holds_cycles() => {
                return self.moves(&self.unquote(*place, text)?);
            }
            _ if value.has_shape(Shape::Tuple) => std::slice::from_ref(value),
            Value::List(_, list) if list.shape != Shape::Cycles && value.is_vector() => {
                let images = points(value)?;
                let first = usize::from(images.iter().all(|&(image, _)| image > 0));
                if let Some(&(_, place)) =
                    images.iter().find(|(image, _)| image - first >= images.len())
                {
                    let length = images.len();
                    return refuse!(
                        place,
                        "a permutation with {length} images has the points 1 to {length}"
                    );
                }
                return Ok((first..)
                    .zip(images)
                    .map(|(point, (image, at))| (point, image, at))
                    .collect());
            }
            // Sage takes a list of tuples for the cycles of one permutation.
            Value::List(_, list)
                if list.shape == Shape::Cycles
                    || list.items.iter().all(|one| one.has_shape(Shape::Tuple)) =>
            {
                &list.items
            }
            _ => {
                return refuse!(
                    value.place(),
                    "expected a permutation, such as [2,1,3] or (1,2), but found {}",
                    value.describe()
                );
            }
        };
        let mut moves = Vec::new();
        for cycle in cycles {
            let points = points(cycle)?;
            let images = points.iter().cycle().skip(1);
            moves.extend(
                points.iter().zip(images).map(|(&(point, _), &(image, at))| (point, image, at)),
            );
        }
        Ok(moves)
    }

    /// The images of `degree` points, which are written from `first` and are returned from 0.
    fn images(
        &self,
        place: Place,
        moves: &Moves,
        first: usize,
        degree: usize,
    ) -> Reading<Vec<u32>> {
        self.charge(place, degree as u64)?;
        let (mut images, mut is_taken): (Vec<_>, _) =
            ((0..degree as u32).collect(), vec![false; degree]);
        for &(point, image, place) in moves {
            if std::mem::replace(&mut is_taken[image - first], true) {
                return refuse!(place, "the point {image} comes twice in one permutation");
            }
            images[point - first] = (image - first) as u32;
        }
        Ok(images)
    }

    /// The images of `value`, whose points count from 1, up to the last that is moved or `degree`.
    fn images_from_one(&self, value: &Value, degree: usize) -> Reading<Vec<u32>> {
        let moves = self.moves(value)?;
        if let Some(&(_, _, place)) = moves.iter().find(|&&(_, image, _)| image == 0) {
            return refuse!(place, "the points of this permutation count from 1");
        }
        let last = moves.iter().map(|&(point, ..)| point).fold(degree, usize::max);
        let mut images = self.images(value.place(), &moves, 1, last)?;
        while images.len() > degree && images.last() == Some(&(images.len() as u32 - 1)) {
            images.pop();
        }
        Ok(images)
    }

    /// The permutation with these `images`, which count from 0 or from 1, in cycles.
    pub(super) fn cycles_of(&self, images: &Value) -> Reading<Value> {
        let (place, moves) = (images.place(), self.moves(images)?);
        as_cycles(place, self.images(place, &moves, moves[0].0, moves.len())?)
    }

    /// The same permutation, in cycles that show all its `degree` points.
    pub(super) fn of_degree(&self, permutation: &Value, degree: usize) -> Reading<Value> {
        match self.images_from_one(permutation, degree)? {
            images if images.len() == degree => as_cycles(permutation.place(), images),
            _ => refuse!(permutation.place(), "this permutation may move only {degree} points"),
        }
    }

    fn group_sum(&self, value: &Value, degree: usize) -> Reading<GroupSum> {
        let term = match value {
            Value::Text(place, text) => {
                return self.group_sum(&self.unquote(*place, text)?, degree);
            }
            Value::Formula(_, formula) => &formula.term,
            Value::List(..) if value.is_permutation() => {
                return Ok(vec![(1.into(), self.images_from_one(value, degree)?)]);
            }
            _ => {
                self.charge(value.place(), degree as u64)?;
                return Ok(vec![(self.rational(value)?, (0..degree as u32).collect())]);
            }
        };
        let is_number = |operand: &&Value| operand.as_rational().is_some();
        let (scalar, summands): (Rational, Vec<_>) = match term {
            Term::Sum(summands) => (1.into(), summands.iter().collect()),
            Term::Negative(inner) => ((-1).into(), vec![inner]),
            Term::Product(factors)
                if factors.iter().filter(is_number).count() + 1 == factors.len() =>
            {
                let others = factors.iter().filter(|factor| !is_number(factor));
                (factors.iter().filter_map(Value::as_rational).product(), others.collect())
            }
            _ => {
                return refuse!(
                    value.place(),
                    "write a literal sum of cycles, such as 1 - 2*(1,2)"
                );
            }
        };
        let mut sum = Vec::new();
        for summand in summands {
            let terms = self.group_sum(summand, degree)?.into_iter();
            sum.extend(terms.map(|(coefficient, images)| (coefficient * &scalar, images)));
        }
        Ok(sum)
    }
}

/// The cycles of `images`, with points from 1. Of the fixed points they show only the last.
fn as_cycles(place: Place, mut images: Vec<u32>) -> Reading<Value> {
    const SEEN: u32 = u32::MAX;
    let mut cycles = Vec::new();
    for start in 0..images.len() {
        let (mut point, mut cycle) = (start, Vec::new());
        while images[point] != SEEN {
            cycle.push(Value::Small(place, point as i64 + 1));
            point = std::mem::replace(&mut images[point], SEEN) as usize;
        }
        if cycle.len() > 1 || (cycle.len() == 1 && start + 1 == images.len()) {
            cycles.push(Value::list(place, Shape::Tuple, cycle)?);
        }
    }
    Value::list(place, Shape::Cycles, cycles)
}
