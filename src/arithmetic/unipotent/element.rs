//! A unipotent matrix that remembers its logarithm for as long as that is free.

use malachite::{Integer, Rational};

use crate::rational::Matrix;
use crate::{Context, Result};

/// A unipotent matrix. Its logarithm is often far sparser, which makes huge powers cheap.
#[derive(Clone)]
pub(crate) struct Element {
    pub(crate) matrix: Matrix,
    log: Option<Matrix>,
}

impl From<Matrix> for Element {
    fn from(matrix: Matrix) -> Self {
        Self { matrix, log: None }
    }
}

impl Element {
    pub(super) fn exp(log: Matrix, context: &Context) -> Result<Self> {
        Ok(Self { matrix: log.exp(context)?, log: Some(log) })
    }

    pub(crate) fn power(&self, e: &Integer, context: &Context) -> Result<Self> {
        match &self.log {
            _ if *e == 1 => Ok(self.clone()),
            Some(log) => Self::exp(log.scaled(e), context),
            None => Ok(self.move_rows(&Matrix::identity(self.matrix.rows()), e, context)?.into()),
        }
    }

    /// This element times the e-th power of another.
    pub(crate) fn times_power(&self, other: &Self, e: &Integer, context: &Context) -> Result<Self> {
        Ok((&self.matrix * &other.power(e, context)?.matrix).into())
    }

    /// A few rows times the e-th power of this element, which is never formed.
    pub(super) fn move_rows(
        &self,
        rows: &Matrix,
        e: &Integer,
        context: &Context,
    ) -> Result<Matrix> {
        match &self.log {
            Some(log) => rows.times_exp(&Rational::from(e), log, context),
            None => rows.times_binomial(&self.matrix.plus_scalar(-1), e, context),
        }
    }
}
