//! A basis in which a p-group is upper unitriangular (Schwingel, section 3.2).
//!
//! Let V_0 = V, and let V_(i+1) be spanned by the v(g - 1) for v in V_i and g a generator. The chain
//! reaches 0 exactly when the group is a p-group. It depends on the group and not on the generators,
//! and so does the basis that its echelon forms give. Each of its at most d steps is one elimination.

use crate::error::invalid;
use crate::finite::{Field, Matrix, Subspace};
use crate::{Context, Error, Result};

/// The basis, as rows. It is the standard one if the generators are upper unitriangular in that.
pub(super) fn flag_basis(
    field: Field,
    size: usize,
    generators: &[Matrix],
    context: &Context,
) -> Result<Matrix> {
    let is_unitriangular =
        |g: &Matrix| (0..size).all(|i| g.leading(i) == Some(i) && g.get(i, i) == 1);
    if generators.iter().all(is_unitriangular) {
        return Ok(Matrix::identity(field, size));
    }
    let mut basis = Matrix::zero(field, 0, size);
    let mut upper = Subspace::whole(field, size);
    while upper.dimension() > 0 {
        let mut lower = Subspace::zero(field, size);
        for g in generators {
            context.check()?;
            lower.extend(&(&(upper.basis() * g) - upper.basis()));
        }
        if lower.dimension() == upper.dimension() {
            return Err(refusal(field, generators));
        }
        basis.append(&upper.complement_of(&lower));
        upper = lower;
    }
    Ok(basis)
}

/// Says why generators whose chain has stalled give no p-group.
fn refusal(field: Field, generators: &[Matrix]) -> Error {
    let prime = field.characteristic();
    let is_unipotent = |g: &Matrix| g.clone().minus_one().pow(g.rows() as u64).is_zero();
    let cause = if let Some(n) = generators.iter().position(|g| g.rank() < g.rows()) {
        return invalid!("generator {} is singular", n + 1);
    } else if let Some(n) = generators.iter().position(|g| !is_unipotent(g)) {
        format!("generator {} is not unipotent, so its order is no power of {prime}", n + 1)
    } else {
        "each is unipotent, but some product of them is not".to_owned()
    };
    invalid!("the generators do not give a p-group for p = {prime}: {cause}")
}
