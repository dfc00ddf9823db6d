//! The simple root elements of the exceptional Lie algebras, acting on a Chevalley basis.
//!
//! Signs can be chosen so that all their entries are natural numbers: e_i takes the root vector of
//! α to q + 1 times that of α + α_i, where α − qα_i starts the string.

use crate::Result;
use crate::rational::Matrix;

/// The edges (i, j, m) of a Dynkin diagram, with ⟨α_j, α_i^∨⟩ = −m and ⟨α_i, α_j^∨⟩ = −1.
pub(super) type Diagram = &'static [(usize, usize, i32)];

pub(super) const G2: Diagram = &[(0, 1, 3)];
pub(super) const F4: Diagram = &[(0, 1, 1), (2, 1, 2), (2, 3, 1)];
pub(super) const E8: Diagram =
    &[(0, 2, 1), (1, 3, 1), (2, 3, 1), (3, 4, 1), (4, 5, 1), (5, 6, 1), (6, 7, 1)];
pub(super) const E7: Diagram = E8.split_at(6).0;
pub(super) const E6: Diagram = E8.split_at(5).0;

/// The matrices of ad e_i, on the root vectors and then the simple coroots.
pub(super) fn simple_root_elements(diagram: Diagram) -> impl Iterator<Item = Result<Matrix>> {
    let rank = diagram.len() + 1;
    let mut cartan = vec![vec![0; rank]; rank];
    (0..rank).for_each(|i| cartan[i][i] = 2);
    diagram.iter().for_each(|&(i, j, m)| (cartan[i][j], cartan[j][i]) = (-m, -1));
    let roots = roots(&cartan);

    (0..rank).map(move |i| {
        let find =
            |root: &[i32], steps| roots.iter().position(|other| *other == moved(root, i, steps));
        let (coroots, mut entries) = (roots.len(), Vec::new());
        for (row, root) in roots.iter().enumerate() {
            let string = (1..).take_while(|&q| find(root, -q).is_some()).count();
            entries.extend(find(root, 1).map(|column| (row, column, (string + 1).into())));
            if moved(root, i, 1).iter().all(|&c| c == 0) {
                entries.push((row, coroots + i, 1.into()));
            }
        }
        // The simple roots come first.
        entries.extend((0..rank).map(|j| (coroots + j, i, cartan[j][i].abs().into())));
        Matrix::from_entries(coroots + rank, coroots + rank, entries)
    })
}

/// The orbit of the simple roots under the simple reflections.
fn roots(cartan: &[Vec<i32>]) -> Vec<Vec<i32>> {
    let mut roots: Vec<_> =
        (0..cartan.len()).map(|i| moved(&vec![0; cartan.len()], i, 1)).collect();
    let mut next = 0;
    while let Some(root) = roots.get(next).cloned() {
        for (i, row) in cartan.iter().enumerate() {
            let image = moved(&root, i, -row.iter().zip(&root).map(|(a, c)| a * c).sum::<i32>());
            if !roots.contains(&image) {
                roots.push(image);
            }
        }
        next += 1;
    }
    roots
}

/// The vector root + steps·α_i.
fn moved(root: &[i32], i: usize, steps: i32) -> Vec<i32> {
    let mut moved = root.to_vec();
    moved[i] += steps;
    moved
}
