//! Transposes, a square tile of single words at a time.

use super::Matrix;
use crate::Action;

impl Matrix {
    /// Converts between the matrix of a map that acts on this side and its matrix on rows.
    pub(crate) fn acting(self, action: Action) -> Self {
        match action {
            Action::Row => self,
            Action::Column => self.transposed(),
        }
    }

    /// The transpose.
    #[must_use]
    pub fn transposed(&self) -> Self {
        let mut transposed = Self::zero(self.field(), self.columns, self.rows);
        let (from, to) = (self.layout, transposed.layout);
        let side = 64 / self.field().kernel().entry_bits();
        let (source, target) = (&self.words[..], &mut transposed.words[..]);
        let tile = &mut [0; 64][..side];
        for plane in 0..self.field().degree() {
            for (i, j) in (0..to.plane).flat_map(|i| (0..from.plane).map(move |j| (i, j))) {
                tile.fill(0);
                for (word, row) in tile.iter_mut().zip(i * side..self.rows) {
                    *word = source[row * from.stride + plane * from.plane + j];
                }
                transpose_tile(tile);
                for (word, row) in tile.iter().zip(j * side..self.columns) {
                    target[row * to.stride + plane * to.plane + i] = *word;
                }
            }
        }
        transposed
    }
}

/// Transposes a square whose rows are single words, by swapping ever smaller corner blocks.
#[inline]
fn transpose_tile(tile: &mut [u64]) {
    let (mut rows, mut bits, mut mask) = (tile.len() / 2, 32, u64::from(u32::MAX));
    while rows > 0 {
        for pair in tile.chunks_exact_mut(2 * rows) {
            let (upper, lower) = pair.split_at_mut(rows);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> bits ^ *lower) & mask;
                *upper ^= difference << bits;
                *lower ^= difference;
            }
        }
        (rows, bits) = (rows / 2, bits / 2);
        mask ^= mask << bits;
    }
}
