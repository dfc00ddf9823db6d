//! Arranging roots as a multiplication table.
//!
//! A polynomial with nonzero roots is f ⊗ g over an algebraic closure exactly when its roots can be
//! set out as a table of the products α_i β_j. Permuting rows and columns brings any chosen root γ
//! to the corner, and then the first column c and the first row r determine the table: the cell
//! (i, j) is c_i r_j / γ. The search lists first columns, and for each solves an exact cover
//! problem for the first row. It is exhaustive; its time is exponential only where the roots have
//! very many multiplicative coincidences.
//!
//! If an automorphism σ fixes f and g, it takes α_1 to some α_k. It then permutes the first column
//! by c ↦ σ(c c'/γ), where σ(c') = c_k, and the first row by r ↦ σ(r) γ/c_k. So both are unions of
//! cycles of known maps. For the Frobenius map of a finite field the converse holds after scaling
//! α against β, by Hilbert's Theorem 90.

use smallvec::SmallVec;

use crate::error::limit;
use crate::{Context, Result};

/// The distinct roots of a polynomial, known by their indices. Root 0 is the corner γ.
pub(super) struct Roots {
    pub(super) multiplicities: Vec<usize>,
    /// The image of each under the Frobenius map.
    pub(super) frobenius: Vec<usize>,
    /// For the roots c and r, the root cr/γ if that is one.
    pub(super) cells: Vec<Vec<Option<u32>>>,
}

/// The first column and the first row of a table. Each starts with the corner.
pub(super) type Table<'a> = [&'a [usize]; 2];

/// How many steps the search for a table over the closure may take, which is some seconds.
const CLOSURE_STEPS: u64 = 1 << 23;

impl Roots {
    /// The first result of `accept` on the m by n tables that the Frobenius map permutes.
    pub(super) fn find_stable_table<T>(
        &self,
        degrees: [usize; 2],
        context: &Context,
        mut accept: impl FnMut(Table<'_>) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let (count, frobenius) = (self.multiplicities.len(), &self.frobenius);
        // The root γ itself comes first, which gives the factors without a twist where it can.
        for before in 0..count {
            let mut divided = vec![None; count];
            for root in 0..count {
                self.cell(frobenius[before], root).inspect(|&cell| divided[cell] = Some(root));
            }
            let columns = cycles(count, |c| Some(frobenius[self.cell(c, before)?]));
            let rows = cycles(count, |r| divided[frobenius[r]]);
            let found =
                Search::new(self, degrees, u64::MAX, context, &mut accept).run(&columns, &rows)?;
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Whether there is any m by n table, or [`crate::Error::Limit`] if that takes too long.
    pub(super) fn have_table(&self, degrees: [usize; 2], context: &Context) -> Result<bool> {
        let singletons = cycles(self.multiplicities.len(), Some);
        let mut search =
            Search::new(self, degrees, CLOSURE_STEPS, context, |_: Table<'_>| Ok(Some(())));
        Ok(search.run(&singletons, &singletons)?.is_some())
    }

    fn cell(&self, column: usize, row: usize) -> Option<usize> {
        self.cells[column][row].map(|cell| cell as usize)
    }
}

/// The cycles of an injective partial map. Each starts with its least point, and they are in order.
fn cycles(count: usize, map: impl Fn(usize) -> Option<usize>) -> Vec<Vec<usize>> {
    let cycle = |start| {
        let mut cycle = vec![start];
        loop {
            match map(cycle[cycle.len() - 1]).filter(|&next| next >= start)? {
                next if next == start => return Some(cycle),
                next => cycle.push(next),
            }
        }
    };
    (0..count).filter_map(cycle).collect()
}

struct Search<'a, F> {
    roots: &'a Roots,
    degrees: [usize; 2],
    column: Vec<usize>,
    row: Vec<usize>,
    /// How many copies of each root have no cell yet.
    unplaced: Vec<usize>,
    steps_left: u64,
    context: &'a Context,
    accept: F,
}

impl<'a, T, F: FnMut(Table<'_>) -> Result<Option<T>>> Search<'a, F> {
    fn new(
        roots: &'a Roots,
        degrees: [usize; 2],
        steps: u64,
        context: &'a Context,
        accept: F,
    ) -> Self {
        let (column, row, unplaced) = (Vec::new(), Vec::new(), roots.multiplicities.clone());
        Self { roots, degrees, column, row, unplaced, steps_left: steps, context, accept }
    }

    /// Searches the tables whose first column and row are sums of the given cycles.
    fn run(&mut self, columns: &[Vec<usize>], rows: &[Vec<usize>]) -> Result<Option<T>> {
        self.context.check()?;
        if [columns, rows].iter().any(|cycles| cycles.first().is_none_or(|first| first[0] != 0)) {
            return Ok(None);
        }
        let rows: Vec<_> = rows.iter().map(Vec::as_slice).collect();
        self.grow_column(columns, &rows)
    }

    /// Adds the first of `columns` to the column, and goes on with it and the later ones.
    fn grow_column(&mut self, columns: &[Vec<usize>], rows: &[&[usize]]) -> Result<Option<T>> {
        let length = self.column.len();
        if length + columns[0].len() > self.degrees[0] {
            return Ok(None);
        }
        self.step()?;
        self.column.extend(&columns[0]);
        let mut found = None;
        if let Some(rows) = self.viable_rows(rows) {
            if self.column.len() == self.degrees[0] {
                found = self.grow_row(rows[0], &rows)?;
            } else {
                for next in 0..columns.len() {
                    found = self.grow_column(&columns[next..], &rows)?;
                    if found.is_some() {
                        break;
                    }
                }
            }
        }
        self.column.truncate(length);
        Ok(found)
    }

    /// Those of `rows` that still fit the column, if they include the first and could fill a row.
    fn viable_rows<'r>(&self, rows: &[&'r [usize]]) -> Option<Vec<&'r [usize]>> {
        let (mut viable, mut room) = (Vec::new(), 0);
        for &cycle in rows {
            let copies = self.copies_that_fit(cycle);
            if copies > 0 {
                viable.push(cycle);
                room += copies * cycle.len();
            } else if viable.is_empty() {
                return None;
            }
        }
        (room >= self.degrees[1]).then_some(viable)
    }

    /// Adds a cycle that fits to the row, and completes the row from `rows`.
    fn grow_row(&mut self, cycle: &[usize], rows: &[&[usize]]) -> Result<Option<T>> {
        self.step()?;
        let (length, cells) = (self.row.len(), Vec::from_iter(self.cells(cycle).flatten()));
        self.row.extend(cycle);
        cells.iter().for_each(|&cell| self.unplaced[cell] -= 1);
        let found = if self.row.len() == self.degrees[1] {
            (self.accept)([&self.column, &self.row])?
        } else {
            self.cover_scarcest_root(rows)?
        };
        cells.iter().for_each(|&cell| self.unplaced[cell] += 1);
        self.row.truncate(length);
        Ok(found)
    }

    /// Tries each way to place the root that has the fewest.
    fn cover_scarcest_root(&mut self, rows: &[&[usize]]) -> Result<Option<T>> {
        let mut rows = rows.to_vec();
        rows.retain(|cycle| self.copies_that_fit(cycle) > 0);
        let mut ways = vec![0_usize; self.unplaced.len()];
        rows.iter().flat_map(|cycle| self.cells(cycle)).flatten().for_each(|cell| ways[cell] += 1);
        let scarcest = (0..ways.len()).filter(|&i| self.unplaced[i] > 0).min_by_key(|&i| ways[i]);
        while let Some(i) = rows.iter().position(|cycle| self.cells(cycle).any(|c| c == scarcest)) {
            let found = self.grow_row(rows[i], &rows)?;
            if found.is_some() {
                return Ok(found);
            }
            // Every row with one more copy of this cycle has now been seen.
            rows.remove(i);
        }
        Ok(None)
    }

    /// The cells that the column makes with these members of the row.
    fn cells(&self, cycle: &[usize]) -> impl Iterator<Item = Option<usize>> {
        cycle.iter().flat_map(move |&r| self.column.iter().map(move |&c| self.roots.cell(r, c)))
    }

    /// How many times over the unplaced roots hold those cells.
    fn copies_that_fit(&self, cycle: &[usize]) -> usize {
        let cells: Option<SmallVec<[usize; 16]>> = self.cells(cycle).collect();
        let Some(mut cells) = cells else { return 0 };
        cells.sort_unstable();
        let copies = cells.chunk_by(|a, b| a == b).map(|same| self.unplaced[same[0]] / same.len());
        copies.min().unwrap_or(0)
    }

    fn step(&mut self) -> Result<()> {
        self.steps_left -= 1;
        match self.steps_left {
            0 => Err(limit!("the search for a table of the roots is too long")),
            left if left % 64 == 0 => self.context.check(),
            _ => Ok(()),
        }
    }
}
