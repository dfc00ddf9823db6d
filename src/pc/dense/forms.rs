//! A tower from a weighted presentation, and the forms in which its last quotient is handed on.

use std::borrow::Cow;

use super::super::collector::{Group, Letter, letters};
use super::super::element::Element;
use super::super::linear::Prime;
use super::super::listed::Listed;
use super::super::presentation::{LeftSide, Syllables};
use super::super::weighted::{Grading, Weighted};
use super::super::word::Arithmetic;
use super::Tower;
use super::row::Row;
use super::table::Table;
use crate::instructions::Instructions;

impl Tower {
    /// Takes over a quotient that is not trivial, with the images of the generators.
    pub(in crate::pc) fn new(
        quotient: &Weighted,
        images: &[Element],
        instructions: Instructions,
    ) -> Self {
        let (group, grading) = (&quotient.group, Grading::clone(quotient));
        let (n, class) = (group.len(), grading.class());
        let commutator = |j, i| group.conjugate_word(j, i).iter().skip(1).copied().collect();
        let of =
            |i| (i + 1..grading.end(class - grading.weight(i))).map(|j| commutator(j, i)).collect();
        let mut table = Table::elementary(group.prime(), n, instructions);
        table.powers = (0..n).map(|j| group.power_word(j).iter().copied().collect()).collect();
        table.commutators = (0..grading.end(class / 2)).map(of).collect();
        let defined = (grading.rank()..n).map(|j| (grading.definition(j), j)).collect();
        let images = images.iter().map(|x| letters(x).collect()).collect();
        Self { table, grading, defined, tails: Vec::new(), essential: None, images }
    }

    /// The quotient, its weights, and the images of the generators.
    pub(in crate::pc) fn parts(&self) -> (&impl Arithmetic<Element = Row>, &Grading, &[Row]) {
        (&self.table, &self.grading, &self.images)
    }

    pub(super) fn weighted(&self) -> Weighted {
        let table = &self.table;
        let mut group = Group::new(table.prime, table.length, 0);
        for i in (0..table.length).rev() {
            group.set_power(i, table.powers[i].letters());
            let rows = table.commutators.get(i).map_or(&[][..], Vec::as_slice);
            for (j, row) in (i + 1..).zip(rows) {
                if !row.is_empty() {
                    let word = std::iter::once(Letter::new(j, 1)).chain(row.letters());
                    group.set_conjugate(j, i, word);
                }
            }
            group.close_before(i, i + 1 + rows.len());
        }
        Weighted { group, grading: self.grading.clone() }
    }

    pub(in crate::pc) fn into_weighted(self) -> (Weighted, Vec<Element>) {
        let element = |row| Element::from(&self.table.exponents(row)[..]);
        (self.weighted(), self.images.iter().map(element).collect())
    }

    /// The powers and commutators that are not trivial, in the order of the generators.
    pub(in crate::pc) fn into_listed(self) -> Box<dyn Listed> {
        let Table { prime, instructions, length, powers, mut commutators, .. } = self.table;
        let mut relations = Vec::new();
        let mut write = |left, row: Row| {
            relations.extend((!row.is_empty()).then_some((left, row)));
        };
        for (j, power) in powers.into_iter().enumerate() {
            write(LeftSide::Power(j), power);
            let rows = commutators.iter_mut().enumerate().take(j);
            for (i, row) in rows.map_while(|(i, rows)| Some((i, rows.get_mut(j - i - 1)?))) {
                write(LeftSide::Commutator(j, i), std::mem::take(row));
            }
        }
        Box::new(Rows { prime, instructions, length, relations })
    }
}

#[derive(Debug)]
struct Rows {
    prime: Prime,
    instructions: Instructions,
    length: usize,
    relations: Vec<(LeftSide, Row)>,
}

impl Listed for Rows {
    fn prime(&self) -> u64 {
        self.prime.get().into()
    }

    fn length(&self) -> usize {
        self.length
    }

    fn count(&self) -> usize {
        self.relations.len()
    }

    fn relation(&self, number: usize) -> Cow<'_, (LeftSide, Syllables)> {
        let (left, row) = &self.relations[number];
        Cow::Owned((*left, row.syllables(self.instructions)))
    }
}
