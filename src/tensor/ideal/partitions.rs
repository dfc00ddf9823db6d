//! Monomials in c2, c3, ..., as partitions of their weights into parts of size at least 2.

use smallvec::SmallVec;

/// The indices of the factors of a monomial, from the largest down: c2^2 c4 is \[4, 2, 2\].
pub(super) type Partition = SmallVec<[u16; 12]>;

pub(super) fn weight(monomial: &Partition) -> usize {
    monomial.iter().copied().map(usize::from).sum()
}

pub(super) fn product(a: &Partition, b: &Partition) -> Partition {
    let mut parts: Partition = a.iter().chain(b).copied().collect();
    parts.sort_unstable_by(|x, y| y.cmp(x));
    parts
}

/// The partitions of `weight` with no part above `largest`, from the lexicographically greatest.
///
/// Relations solved for their last monomials in this order have short coefficients: three digits
/// for I_32, against fifteen in the opposite order.
pub(super) fn of_weight(weight: usize, largest: usize) -> Vec<Partition> {
    fn extend(start: &mut Partition, rest: usize, largest: usize, found: &mut Vec<Partition>) {
        if rest == 0 {
            found.push(start.clone());
        }
        for part in (2..=largest.min(rest)).rev() {
            start.push(part as u16);
            extend(start, rest - part, part, found);
            start.pop();
        }
    }
    let mut found = Vec::new();
    extend(&mut Partition::new(), weight, largest, &mut found);
    found
}

/// For each w from 0 to `weight`, how many have weight at most w and no part above `largest`.
pub(super) fn counts_up_to(weight: usize, largest: usize) -> Vec<u64> {
    // Parts of size 1 make up the weight.
    let mut counts = vec![1_u64; weight + 1];
    for part in 2..=largest.min(weight) {
        for w in part..=weight {
            counts[w] = counts[w].saturating_add(counts[w - part]);
        }
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn listing_and_counting_give_the_partition_numbers() {
        assert_eq!(counts_up_to(10, 10), [1, 1, 2, 3, 5, 7, 11, 15, 22, 30, 42]);
        let listed: usize = (0..=30).map(|w| of_weight(w, 6).len()).sum();
        assert_eq!(listed as u64, counts_up_to(30, 6)[30]);
    }
}
