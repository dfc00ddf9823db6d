//! Arithmetic modulo a prime p of 23 bits, in floating point.
//!
//! A residue is an integer of size at most about p/2, which an `f32` holds exactly. Sums of up to
//! [`DEPTH`] products stay below 2^53, so an `f64` holds them exactly too: nothing is ever rounded,
//! and the results do not depend on which vector instructions the processor offers.

use std::ops::Range;

use malachite::base::num::arithmetic::traits::ModPow;

use crate::instructions::Instructions;
use crate::integers::signed_residue;
use crate::{Integer, Result};

/// Every prime is below this.
pub(super) const PRIME_BOUND: u32 = 11_800_000;
/// How many products are added between reductions.
pub(super) const DEPTH: usize = 256;
/// The rows in a tile of a product. With two or four vectors a row, a tile fills the registers.
const TILE_ROWS: usize = 6;

/// A prime below [`PRIME_BOUND`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Modulus {
    prime: f64,
    reciprocal: f64,
    instructions: Instructions,
}

/// Rows of residues that start `stride` apart, from the first entry of a slice.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) entries: &'a [f32],
    pub(super) stride: usize,
}

/// An update C -= AB, where A and C are column ranges of the same rows.
pub(super) struct Update<'a> {
    /// Whole rows, each of length `width`.
    pub(super) rows: &'a mut [f32],
    pub(super) width: usize,
    /// The columns that make up A.
    pub(super) multipliers: Range<usize>,
    /// The columns that make up C.
    pub(super) targets: Range<usize>,
    /// B, with a row for each multiplier and a column for each target.
    pub(super) right: Rows<'a>,
}

impl Modulus {
    pub(super) fn new(prime: u32) -> Result<Self> {
        assert!(prime < PRIME_BOUND, "sums of products would be rounded");
        let instructions = Instructions::selected()?;
        Ok(Self { prime: prime.into(), reciprocal: f64::from(prime).recip(), instructions })
    }

    pub(super) fn residue(self, x: &Integer) -> f32 {
        self.reduce(signed_residue(x, self.prime as u32).into())
    }

    /// The residue of an integer below 2^53 in size.
    #[inline(always)]
    pub(super) fn reduce(self, x: f64) -> f32 {
        // Adding this leaves no bits after the point, so it rounds to the nearest integer.
        const ROUNDER: f64 = (3_u64 << 51) as f64;
        (x - (x * self.reciprocal + ROUNDER - ROUNDER) * self.prime) as f32
    }

    #[inline(always)]
    pub(super) fn mul(self, a: f32, b: f32) -> f32 {
        self.reduce(f64::from(a) * f64::from(b))
    }

    /// The representative in 0..p.
    pub(super) fn canonical(self, a: f32) -> u32 {
        (f64::from(a) + if a < 0.0 { self.prime } else { 0.0 }) as u32
    }

    pub(super) fn inverse(self, a: f32) -> f32 {
        let prime = self.prime as u32;
        self.reduce(self.canonical(a).mod_pow(u64::from(prime - 2), prime).into())
    }

    /// Multiplies each entry of `row` by its fellow in `factors`.
    pub(super) fn multiply_pointwise(self, row: &mut [f32], factors: &[f32]) {
        vectorised(self.instructions, Pointwise(self, row, factors));
    }

    /// Subtracts `multiplier` times `other` from a short row.
    #[inline(always)]
    pub(super) fn subtract_multiple(self, row: &mut [f32], multiplier: f32, other: &[f32]) {
        for (x, &y) in row.iter_mut().zip(other) {
            *x = self.reduce(f64::from(*x) - f64::from(multiplier) * f64::from(y));
        }
    }

    pub(super) fn subtract_product(self, update: Update<'_>) {
        vectorised(self.instructions, (self, update));
    }
}

/// A row that starts a cache line, so that no vector of it straddles two.
#[derive(Clone)]
#[repr(align(64))]
struct Aligned<const N: usize>([f64; N]);

/// A loop that is compiled once for each set of vector instructions.
trait Kernel {
    /// A tile is `COLUMNS` wide, and `FUSED` says that multiply-add is one instruction.
    fn run<const COLUMNS: usize, const FUSED: bool>(self);
}

struct Pointwise<'a>(Modulus, &'a mut [f32], &'a [f32]);

impl Kernel for Pointwise<'_> {
    #[inline(always)]
    fn run<const COLUMNS: usize, const FUSED: bool>(self) {
        let Self(modulus, row, factors) = self;
        for (x, &y) in row.iter_mut().zip(factors) {
            *x = modulus.mul(*x, y);
        }
    }
}

impl Kernel for (Modulus, Update<'_>) {
    #[inline(always)]
    fn run<const COLUMNS: usize, const FUSED: bool>(self) {
        let (modulus, Update { rows, width, multipliers, targets, right }) = self;
        let tiles = (rows.len() / width).div_ceil(TILE_ROWS);
        let mut left = vec![[0.0; TILE_ROWS]; tiles * DEPTH.min(multipliers.len())];
        let mut panel = vec![Aligned([0.0; COLUMNS]); DEPTH.min(multipliers.len())];
        for start in (0..multipliers.len()).step_by(DEPTH) {
            let depth = DEPTH.min(multipliers.len() - start);
            for (i, row) in rows.chunks_exact(width).enumerate() {
                let packed = &mut left[i / TILE_ROWS * depth..][..depth];
                for (column, &x) in packed.iter_mut().zip(&row[multipliers.start + start..]) {
                    column[i % TILE_ROWS] = x.into();
                }
            }
            for first in (0..targets.len()).step_by(COLUMNS) {
                let count = COLUMNS.min(targets.len() - first);
                for (k, packed) in panel[..depth].iter_mut().enumerate() {
                    let row = &right.entries[(start + k) * right.stride + first..];
                    // Sums past `count` are never stored, and a fixed length copies faster.
                    match row.first_chunk::<COLUMNS>() {
                        Some(full) => (0..COLUMNS).for_each(|j| packed.0[j] = full[j].into()),
                        None => (0..count).for_each(|j| packed.0[j] = row[j].into()),
                    }
                }
                for (tile, left) in rows.chunks_mut(TILE_ROWS * width).zip(left.chunks(depth)) {
                    let sums = tile_product::<COLUMNS, FUSED>(left, &panel);
                    for (row, sums) in tile.chunks_exact_mut(width).zip(&sums) {
                        for (x, sum) in row[targets.start + first..][..count].iter_mut().zip(sums) {
                            *x = modulus.reduce(f64::from(*x) - sum);
                        }
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn tile_product<const COLUMNS: usize, const FUSED: bool>(
    left: &[[f64; TILE_ROWS]],
    right: &[Aligned<COLUMNS>],
) -> [[f64; COLUMNS]; TILE_ROWS] {
    #[inline(always)]
    fn add<const N: usize, const FUSED: bool>(sums: &mut [f64; N], a: f64, row: &[f64; N]) {
        for j in 0..N {
            sums[j] = if FUSED { a.mul_add(row[j], sums[j]) } else { a * row[j] + sums[j] };
        }
    }
    // Separate variables, unlike an array of them, are kept in registers.
    let [mut s0, mut s1, mut s2, mut s3, mut s4, mut s5] = [[0.0; COLUMNS]; TILE_ROWS];
    for (column, Aligned(row)) in left.iter().zip(right) {
        add::<COLUMNS, FUSED>(&mut s0, column[0], row);
        add::<COLUMNS, FUSED>(&mut s1, column[1], row);
        add::<COLUMNS, FUSED>(&mut s2, column[2], row);
        add::<COLUMNS, FUSED>(&mut s3, column[3], row);
        add::<COLUMNS, FUSED>(&mut s4, column[4], row);
        add::<COLUMNS, FUSED>(&mut s5, column[5], row);
    }
    [s0, s1, s2, s3, s4, s5]
}

fn vectorised(instructions: Instructions, kernel: impl Kernel) {
    match instructions {
        Instructions::Portable => kernel.run::<4, { cfg!(target_arch = "aarch64") }>(),
        #[cfg(target_arch = "x86_64")]
        Instructions::Avx2 => instructions.compile(
            #[inline(always)]
            |_| kernel.run::<8, true>(),
        ),
        #[cfg(target_arch = "x86_64")]
        Instructions::Avx512 => instructions.compile(
            #[inline(always)]
            |_| kernel.run::<32, true>(),
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_residues_multiply_exactly_in_every_kernel() {
        let prime = crate::integers::primes_below(PRIME_BOUND).next().unwrap();
        let (modulus, half) = (Modulus::new(prime).unwrap(), i64::from(prime / 2));
        let (height, depth, columns) = (7, 2 * DEPTH + 3, 37);
        let width = depth + columns;
        let entry = |i: usize| half - (i * i % 11) as i64;
        let right: Vec<_> = (0..depth * columns).map(|i| entry(i) as f32).collect();
        for instructions in Instructions::testable("products in floating point") {
            let modulus = Modulus { instructions, ..modulus };
            let mut rows: Vec<_> = (0..height * width).map(|i| entry(i) as f32).collect();
            let right = Rows { entries: &right, stride: columns };
            let (multipliers, targets) = (0..depth, depth..width);
            modulus.subtract_product(Update {
                rows: &mut rows,
                width,
                multipliers,
                targets,
                right,
            });
            for (i, j) in (0..height).flat_map(|i| (0..columns).map(move |j| (i, j))) {
                let at = i * width + depth + j;
                let sum: i64 =
                    (0..depth).map(|k| entry(i * width + k) * entry(k * columns + j)).sum();
                let expected = (entry(at) - sum).rem_euclid(prime.into());
                assert_eq!(i64::from(modulus.canonical(rows[at])), expected);
            }
        }
    }
}
