//! Completing an element of some factors, the *head*, to an element of the group.
//!
//! The head must lie in 1 + I, as far as it shows. Then it extends to a unit h modulo the conductor,
//! which is free to move by the units H that are 1 on the head. The element exists exactly when such
//! a move makes the later determinants those of the allowed global units. The class of det h modulo
//! these two freedoms is the *obstruction*, a homomorphism to a finite abelian group.

use std::ops::Range;

use super::centre::Centres;
use crate::context::Random;
use crate::error::internal;
use crate::order::{Embedding, Residues};
use crate::rational::{Matrix, integral_relations};
use crate::{Context, Result};

pub(super) struct Completion<'a> {
    embedding: &'a Embedding<'a>,
    head: Range<usize>,
    later: &'a Residues<'a>,
    /// The units that are allowed as determinants, unless only 1 is.
    units: Option<&'a Centres<'a>>,
    /// Takes the head's coordinates of an element of I to all coordinates of one.
    extension: Matrix,
    /// The logarithms of the units, and then those of the determinants of H.
    freedom: Matrix,
    /// The columns are the characters that vanish on those.
    characters: Matrix,
}

impl<'a> Completion<'a> {
    /// For elements that are 1 before the factor `start`, with a head that ends where `later` begins.
    pub(super) fn new(
        embedding: &'a Embedding<'a>,
        start: usize,
        later: &'a Residues<'a>,
        units: Option<&'a Centres<'a>>,
        context: &Context,
    ) -> Result<Self> {
        let (head, width) = (start..later.first, later.logs.columns());
        let rows = embedding.ideal.row_range(embedding.places(head.clone()));
        let extension =
            &rows.column_range(embedding.places(head.clone())).inverse(context)? * &rows;
        let logs: Vec<_> =
            units.map(|units| &units.logs).into_iter().chain([&later.logs]).collect();
        let freedom = Matrix::stack(width, &logs);
        let characters = integral_relations(&freedom.transpose(), context)?.transpose();
        Ok(Self { embedding, head, later, units, extension, freedom, characters })
    }

    /// The obstruction of a head in 1 + I, as a row of fractions.
    pub(super) fn obstruction(
        &self,
        g: &Matrix,
        random: &mut Random,
        context: &Context,
    ) -> Result<Matrix> {
        if self.characters.columns() == 0 {
            return Ok(Matrix::zero((1, 0)));
        }
        let logs = self.later.determinant_logs(&[self.extended(g, random, context)?])?;
        Ok((&logs * &self.characters).modulo(&1u32.into()))
    }

    fn extended(&self, g: &Matrix, random: &mut Random, context: &Context) -> Result<Matrix> {
        let known = self.embedding.coordinates(&g.plus_scalar(-1), self.head.clone());
        let h = self.embedding.element(&(&known * &self.extension)).plus_scalar(1);
        self.later.made_unit(h, random, context)
    }

    /// An element of the group with the head of g, whose obstruction is zero.
    pub(super) fn complete(&self, g: &Matrix, context: &Context) -> Result<Matrix> {
        let h = self.extended(g, &mut context.random(), context)?;
        let exponents =
            self.cancelling(&self.later.determinant_logs(std::slice::from_ref(&h))?, 0, context)?;
        let count = self.freedom.rows() - self.later.logs.rows();
        let h = &h
            * &self.later.product(&exponents.column_range(count..self.freedom.rows()), context)?;
        let units =
            self.units.map(|units| units.values(&-&exponents.column_range(0..count), context));
        self.lifted(&h, units.transpose()?, context)
    }

    /// An element of the group that is 1 on the head, and has as determinants the unit with these
    /// exponents, which must be one that occurs.
    pub(super) fn with_determinants(
        &self,
        units: &Centres<'_>,
        exponents: &Matrix,
        context: &Context,
    ) -> Result<Matrix> {
        let word = self.cancelling(&-&(exponents * &units.logs), exponents.columns(), context)?;
        self.lifted(
            &self.later.product(&word, context)?,
            Some(units.values(exponents, context)?),
            context,
        )
    }

    /// The exponents on the rows of `freedom`, from `start` on, that cancel these logarithms.
    fn cancelling(&self, logs: &Matrix, start: usize, context: &Context) -> Result<Matrix> {
        let rows = [logs, &self.freedom.row_range(start..self.freedom.rows())];
        let relation = integral_relations(&Matrix::stack(logs.columns(), &rows), context)?.row(0);
        match relation.entry(0, 0) == 1 {
            true => Ok(relation.column_range(1..relation.columns())),
            false => Err(internal!("a determinant modulo the conductor was not reached")),
        }
    }

    /// Lifts each later block to one of exactly the given determinant, or else of determinant 1.
    fn lifted(&self, h: &Matrix, units: Option<Vec<Matrix>>, context: &Context) -> Result<Matrix> {
        let Embedding { factors, conductors, .. } = self.embedding;
        let blocks = factors.iter().enumerate().map(|(i, factor)| {
            let block = self.embedding.block(h, i);
            let Some(later) = i.checked_sub(self.later.first) else { return Ok(block) };
            let one = Matrix::identity(factor.field.degree).row(0);
            factor.lift(
                &block,
                units.as_ref().map_or(&one, |units| &units[later]),
                &conductors[i],
                context,
            )
        });
        Ok(Matrix::block_diagonal(&blocks.collect::<Result<Vec<_>>>()?))
    }
}
