use rand::{RngExt, SeedableRng};

use super::{Instructions, Kernel, Product};
use crate::context::Random;

const PRIMES: [u32; 13] =
    [2, 3, 5, 7, 11, 13, 17, 127, 251, 257, 65537, 536_870_909, 2_147_483_647];

/// Random entries, or in every third draw the largest ones, which are the first to overflow a sum.
fn entries(prime: u32, rows: usize, columns: usize, random: &mut Random) -> Vec<Vec<u32>> {
    let least = if random.random_ratio(1, 3) { prime - 1 } else { 0 };
    (0..rows).map(|_| (0..columns).map(|_| random.random_range(least..prime)).collect()).collect()
}

fn pack(kernel: &Kernel, rows: &[Vec<u32>], stride: usize) -> Vec<u64> {
    let mut words = vec![0; rows.len() * stride];
    for (row, words) in rows.iter().zip(words.chunks_mut(stride)) {
        row.iter().enumerate().for_each(|(j, &x)| kernel.set(words, j, x));
    }
    words
}

fn plain_product(prime: u32, target: &mut [Vec<u32>], left: &[Vec<u32>], right: &[Vec<u32>]) {
    for (target, left) in target.iter_mut().zip(left) {
        for (&scalar, row) in left.iter().zip(right) {
            for (t, &x) in target.iter_mut().zip(row) {
                *t = ((u64::from(*t) + u64::from(scalar) * u64::from(x)) % u64::from(prime)) as u32;
            }
        }
    }
}

#[test]
fn every_instruction_set_agrees_with_integer_arithmetic() {
    let mut random = Random::seed_from_u64(1);
    let (sets, mut compared) = (Instructions::testable("products over GF(p)"), 0);
    for (prime, round) in PRIMES.into_iter().flat_map(|p| (0..24).map(move |round| (p, round))) {
        let most = [(9, 9, 9), (20, 300, 70), (130, 80, 40), (8, 20, 300)][round % 4];
        let most = if prime == 2 && round % 4 > 1 { (130, 150, 1200) } else { most };
        let [rows, inner, columns] =
            [most.0, most.1, most.2].map(|n| random.random_range(n / 2..=n) - 3 * (round & 1));
        let before = entries(prime, rows, columns, &mut random);
        let left = entries(prime, rows, inner, &mut random);
        let right = entries(prime, inner, columns, &mut random);
        let mut after = before.clone();
        plain_product(prime, &mut after, &left, &right);
        for kernel in sets.iter().map(|&set| Kernel::new(prime, set)) {
            let width = kernel.words(columns);
            let (stride, left_stride) = (width + round % 3, kernel.words(inner));
            let right = pack(&kernel, &right, stride);
            let mut by_product = pack(&kernel, &before, stride);
            let mut by_rows = by_product.clone();
            kernel.add_product(Product {
                target: &mut by_product,
                target_stride: stride,
                left: &pack(&kernel, &left, left_stride),
                left_stride,
                right: &right,
                right_stride: stride,
                rows,
                inner,
                width,
            });
            for (target, left) in by_rows.chunks_mut(stride).zip(&left) {
                for (source, &scalar) in right.chunks(stride).zip(left) {
                    kernel.add_multiple(&mut target[..width], &source[..width], scalar);
                }
            }
            let expected = pack(&kernel, &after, stride);
            assert!(by_product == expected, "product {rows} {inner} {columns} in {kernel:?}");
            assert!(by_rows == expected, "rows {rows} {inner} {columns} in {kernel:?}");
            compared += 1;
        }
    }
    assert_eq!(compared, 13 * 24 * sets.len());
}

#[test]
fn every_instruction_set_eliminates_a_panel_alike() {
    let mut random = Random::seed_from_u64(2);
    let sets = Instructions::testable("elimination over GF(2)");
    for rows in [0, 1, 30, 64, 200] {
        let words: Vec<u64> =
            (0..rows).map(|_| random.random::<u64>() & random.random::<u64>()).collect();
        let panels: Vec<_> = sets
            .iter()
            .map(|&set| Kernel::new(2, set).eliminate_panel(&words, 1, u64::MAX >> 3))
            .collect();
        assert_eq!(panels[0].chosen.len(), rows.min(61));
        assert!(panels.iter().all(|panel| *panel == panels[0]));
    }
}
