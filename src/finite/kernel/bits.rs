//! Portable kernels for GF(2).
//!
//! A product of many rows uses the method of the Four Russians: all 256 sums of 8 rows of the right
//! factor are listed once, and then each byte of the left factor costs one row addition.

use super::Product;

/// With fewer rows on the left, listing 256 sums costs more than the 3 additions a row it saves.
/// With AVX2, normalising five subspaces of GF(2)^400 takes 5 times as long at 24, and as long at 384.
const TABLE_ROWS: usize = 96;
/// The words of a row that one pass covers, so that its eight tables fit a level 2 cache.
const STRIP: usize = 16;

#[inline(always)]
pub(super) fn add_multiple(target: &mut [u64], source: &[u64], scalar: u32) {
    let mask = u64::from(scalar).wrapping_neg();
    if let ([t], [s]) = (&mut *target, source) {
        *t ^= s & mask;
    } else if scalar != 0 {
        let source = &source[..target.len()];
        for j in 0..target.len() {
            target[j] ^= source[j];
        }
    }
}

pub(super) fn add_product(mut product: Product<'_>) {
    if product.rows >= TABLE_ROWS {
        return add_by_tables(product);
    }
    let mut start = 0;
    while start < product.width {
        start += match product.width - start {
            1 => add_by_rows::<1>(&mut product, start),
            2 | 3 => add_by_rows::<2>(&mut product, start),
            4..16 => add_by_rows::<4>(&mut product, start),
            _ => add_by_rows::<16>(&mut product, start),
        };
    }
}

/// Adds the `N` words of the product from word `start` on, and returns `N`.
fn add_by_rows<const N: usize>(product: &mut Product<'_>, start: usize) -> usize {
    let (right, stride) = (&product.right[start..], product.right_stride);
    for i in 0..product.rows {
        let left = &product.left[i * product.left_stride..][..product.inner.div_ceil(64)];
        let mut sum = [0; N];
        for (at, &word) in left.iter().enumerate() {
            for bit in ones(word) {
                add_multiple(&mut sum, &right[(64 * at + bit) * stride..][..N], 1);
            }
        }
        add_multiple(&mut product.target[i * product.target_stride + start..][..N], &sum, 1);
    }
    N
}

/// The positions of the bits that are set, lowest first.
#[inline(always)]
pub(crate) fn ones(word: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut word = word.into();
    std::iter::from_fn(move || {
        let bit = (word != 0).then_some(word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

fn add_by_tables(product: Product<'_>) {
    let Product { target, left, right, inner, width, .. } = product;
    let mut tables = vec![0; 8 * 256 * width.min(STRIP)];
    for start in (0..width).step_by(STRIP) {
        let strip = STRIP.min(width - start);
        // The empty sums move when the last strip is narrower.
        (0..8).for_each(|t| tables[256 * t * strip..][..strip].fill(0));
        for at in 0..inner.div_ceil(64) {
            for k in 64 * at..inner.min(64 * at + 64) {
                let row = &right[k * product.right_stride + start..][..strip];
                let table = &mut tables[k / 8 % 8 * 256 * strip..];
                let (known, new) = table.split_at_mut(strip << (k % 8));
                for (new, known) in new.chunks_exact_mut(strip).zip(known.chunks_exact(strip)) {
                    new.iter_mut().zip(known).zip(row).for_each(|((n, k), r)| *n = k ^ r);
                }
            }
            for i in 0..product.rows {
                let bytes = left[i * product.left_stride + at].to_le_bytes();
                let sums: [&[u64]; 8] = std::array::from_fn(|t| {
                    &tables[(256 * t + usize::from(bytes[t])) * strip..][..strip]
                });
                let target = &mut target[i * product.target_stride + start..][..strip];
                for (j, word) in target.iter_mut().enumerate() {
                    *word ^= sums.iter().fold(0, |sum, row| sum ^ row[j]);
                }
            }
        }
    }
}
