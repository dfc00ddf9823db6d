//! Reading the entries of a packed matrix: by coordinates, by support, and in bulk.

use super::Matrix;

/// The bits of each byte, lowest first.
static BITS: [[u32; 8]; 256] = {
    let (mut table, mut n) = ([[0; 8]; 256], 0);
    while n < 8 * 256 {
        table[n / 8][n % 8] = (n / 8) as u32 >> (n % 8) & 1;
        n += 1;
    }
    table
};

impl Matrix {
    /// The coordinate at z^`digit` of one entry.
    #[inline]
    pub(crate) fn digit(&self, row: usize, column: usize, digit: usize) -> u32 {
        let start = row * self.layout.stride + digit * self.layout.plane;
        self.field().kernel().get(&self.words[start..], column)
    }

    /// The first nonzero coordinate from place `start` on among the entries (i, i + `band`), and its
    /// place. Over GF(p^k), place ik + j is the coordinate at z^j of the entry in row i.
    #[inline]
    pub(crate) fn next_in_band(&self, band: usize, start: usize) -> Option<(usize, u32)> {
        let (kernel, degree, words) =
            (self.field().kernel(), self.field().degree(), &self.words[..]);
        let (mut row, mut digit) =
            if degree == 1 { (start, 0) } else { (start / degree, start % degree) };
        for place in start..(self.columns - band) * degree {
            let coordinate = kernel.get(&words[place * self.layout.plane..], row + band);
            if coordinate != 0 {
                return Some((place, coordinate));
            }
            (row, digit) = if digit + 1 == degree { (row + 1, 0) } else { (row, digit + 1) };
        }
        None
    }

    /// The nonzero entries of a row as `(column, value)`, from left to right.
    pub(crate) fn support(&self, row: usize) -> impl Iterator<Item = (usize, u32)> {
        let words = self.row_words(row);
        let first = self.layout.leading(words);
        std::iter::successors(first, move |&j| self.layout.next_nonzero(words, j + 1))
            .map(move |j| (j, self.layout.get(words, j)))
    }

    /// All entries, row by row.
    pub fn to_rows(&self) -> Vec<Vec<u32>> {
        (0..self.rows).map(|i| self.row_entries(i).collect()).collect()
    }

    /// All entries of one row, from left to right.
    pub(crate) fn row_entries(&self, row: usize) -> impl ExactSizeIterator<Item = u32> + Clone {
        let words = self.row_words(row);
        (0..self.columns).map(move |j| self.layout.get(words, j))
    }

    /// Writes one row into `entries`, which has its length. This is the fast way to read in bulk.
    pub(crate) fn read_row(&self, row: usize, entries: &mut [u32]) {
        /// Appends a digit to each entry. A word of the plane gives 8 entries N times.
        fn append<const N: usize>(entries: &mut [u32], plane: &[u64], prime: u32) {
            let (eights, rest) = entries.as_chunks_mut::<8>();
            let digits = |n: usize| match N {
                1 => plane[n].to_le_bytes().map(u32::from),
                _ => BITS[usize::from((plane[n / N] >> (n % N * 8)) as u8)],
            };
            for (n, entries) in eights.iter_mut().enumerate() {
                let digits = digits(n);
                *entries = std::array::from_fn(|j| entries[j] * prime + digits[j]);
            }
            (0..rest.len()).for_each(|j| rest[j] = rest[j] * prime + digits(eights.len())[j]);
        }
        entries.fill(0);
        for plane in self.row_words(row).rchunks_exact(self.layout.plane.max(1)) {
            match self.field().characteristic() {
                2 => append::<8>(entries, plane, 2),
                prime @ 3..256 => append::<1>(entries, plane, prime),
                _ => {
                    entries.iter_mut().zip(self.row_entries(row)).for_each(|(entry, x)| *entry = x)
                }
            }
        }
    }
}
