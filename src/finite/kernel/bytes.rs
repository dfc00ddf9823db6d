//! Portable kernels for the odd primes below 256, whose entries take a byte each.

use super::{Kernel, Product};

/// A sum of this many products of two entries stays below 2^32.
const BATCH: usize = 1 << 16;

pub(super) fn add_multiple(kernel: &Kernel, target: &mut [u64], source: &[u64], scalar: u32) {
    let (prime, reciprocal) = (kernel.prime as u16, (kernel.reciprocal >> 48) as u32);
    for (target, source) in target.iter_mut().zip(source) {
        let (t, s) = (target.to_le_bytes(), source.to_le_bytes());
        *target = u64::from_le_bytes(std::array::from_fn(|j| {
            let sum = u16::from(t[j]) + scalar as u16 * u16::from(s[j]);
            let rest = sum - ((u32::from(sum) * reciprocal) >> 16) as u16 * prime;
            rest.min(rest.wrapping_sub(prime)) as u8
        }));
    }
}

pub(super) fn add_product(kernel: &Kernel, product: Product<'_>) {
    let Product { target, left, right, inner, width, .. } = product;
    let mut sums = vec![[0u32; 8]; width];
    for (i, start) in (0..product.rows).flat_map(|i| (0..inner).step_by(BATCH).map(move |k| (i, k)))
    {
        let target = &mut target[i * product.target_stride..][..width];
        sums.iter_mut().zip(&*target).for_each(|(sum, t)| *sum = t.to_le_bytes().map(u32::from));
        for k in start..inner.min(start + BATCH) {
            let scalar = kernel.get(&left[i * product.left_stride..], k) as u16;
            if scalar != 0 {
                for (sum, word) in sums.iter_mut().zip(&right[k * product.right_stride..]) {
                    for (sum, entry) in sum.iter_mut().zip(word.to_le_bytes()) {
                        *sum += u32::from(scalar * u16::from(entry));
                    }
                }
            }
        }
        for (target, sum) in target.iter_mut().zip(&sums) {
            *target = u64::from_le_bytes(sum.map(|x| kernel.reduce(x.into()) as u8));
        }
    }
}
