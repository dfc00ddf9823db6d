//! Tensor products of polynomials, after Schwingel's thesis, Appendix C.
//!
//! The tensor product f ⊗ g of monic polynomials of degrees m and n is the monic polynomial whose
//! mn roots are the products of a root of f with a root of g. It is the characteristic polynomial
//! of the Kronecker product of matrices whose characteristic polynomials are f and g.
//!
//! [`product`] forms it, [`factor`] undoes it, and [`ideal`] finds the equations that its
//! coefficients satisfy.

pub mod factor;
pub mod ideal;
pub mod product;

mod monic;
mod newton;
mod resultant;

use crate::Result;
use crate::error::invalid;

fn check_degrees([m, n]: [usize; 2]) -> Result<()> {
    if m == 0 || n == 0 {
        return Err(invalid!("degrees: each degree must be at least 1, but they are {m} and {n}"));
    }
    Ok(())
}
