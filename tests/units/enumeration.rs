//! The index of a subgroup of GL(2,Z), by the coset enumeration of Todd and Coxeter.

/// The letters: s = (0 −1; 1 0), u = (0 −1; 1 1) and r = (0 1; 1 0). Each has its inverse next.
const S: usize = 0;
const U: usize = 2;
const R: usize = 4;
const RELATORS: [&[usize]; 5] = [&[S; 4], &[U, U, U, S, S], &[R, R], &[R, S, R, S], &[R, U, R, U]];

/// A word for a matrix, by Euclid's algorithm on its first column. Here t = s⁻¹u = (1 1; 0 1).
fn word([[a, b], [c, d]]: [[i64; 2]; 2]) -> Vec<usize> {
    let power_of_t =
        |e: i64| if e > 0 { [S + 1, U] } else { [U + 1, S] }.repeat(e.unsigned_abs() as usize);
    let (start, rest) = match (a, c) {
        _ if a * d - b * c == -1 => (vec![R], [[c, d], [a, b]]),
        (1, 0) => return power_of_t(b),
        (_, 0) => (vec![S, S], [[-a, -b], [0, -d]]),
        _ if a / c == 0 => (vec![S], [[c, d], [-a, -b]]),
        _ => (power_of_t(a / c), [[a % c, b - a / c * d], [c, d]]),
    };
    [start, word(rest)].concat()
}

struct Table {
    edges: Vec<[Option<usize>; 6]>,
    /// For each coset, itself or an earlier one that it has proved to equal.
    parents: Vec<usize>,
}

impl Table {
    fn root(&mut self, mut coset: usize) -> usize {
        while self.parents[coset] != coset {
            self.parents[coset] = self.parents[self.parents[coset]];
            coset = self.parents[coset];
        }
        coset
    }

    /// Follows a word from a coset, defining new ones on the way, and makes its ends equal.
    fn close(&mut self, start: usize, word: &[usize]) {
        let end = word.iter().fold(start, |coset, &letter| {
            let (coset, fresh) = (self.root(coset), self.edges.len());
            if self.edges[coset][letter].is_none() {
                self.edges.push(std::array::from_fn(|back| (back == letter ^ 1).then_some(coset)));
                self.parents.push(fresh);
            }
            *self.edges[coset][letter].get_or_insert(fresh)
        });
        let mut pending = vec![(start, end)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.root(a), self.root(b));
            let (kept, lost) = (a.min(b), a.max(b));
            self.parents[lost] = kept;
            for letter in (0..6).filter(|_| kept != lost) {
                let (own, other) = (self.edges[kept][letter], self.edges[lost][letter]);
                pending.extend(own.zip(other));
                self.edges[kept][letter] = own.or(other);
            }
        }
    }
}

pub(crate) fn index(generators: &[[[i64; 2]; 2]]) -> usize {
    let mut table = Table { edges: vec![[None; 6]], parents: vec![0] };
    generators.iter().for_each(|&g| table.close(0, &word(g)));
    let mut done = 0;
    while done < table.edges.len() {
        assert!(done < 2_000_000, "the index seems to be infinite");
        if table.root(done) == done {
            RELATORS.iter().for_each(|relator| table.close(done, relator));
        }
        done += 1;
    }
    (0..done).filter(|&coset| table.parents[coset] == coset).count()
}

#[test]
fn the_enumeration_knows_some_indices() {
    let (upper, lower) = (|x| [[1, x], [0, 1]], |x| [[1, 0], [x, 1]]);
    assert_eq!(index(&[upper(1), [[0, 1], [1, 0]]]), 1);
    assert_eq!(index(&[upper(1), lower(1)]), 2);
    // Sanov's free group has index 12 in SL(2,Z).
    assert_eq!(index(&[upper(2), lower(2)]), 24);
}
