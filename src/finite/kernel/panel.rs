//! Elimination over GF(2) within one word of each row.
//!
//! The loops have no branches and a fixed length, so that the compiler turns them into whichever
//! vector instructions their caller has enabled.

/// A reduced echelon basis of some words, and how it arises from the first independent ones.
#[derive(PartialEq, Eq)]
pub(in crate::finite) struct Panel {
    /// The indices of the independent words.
    pub(in crate::finite) chosen: Vec<usize>,
    /// For each of those, the pivot that it brought, as a word with one bit.
    pub(in crate::finite) pivots: [u64; 64],
    /// Bit j of entry i tells whether the basis word with pivot i has chosen word j as a term.
    pub(in crate::finite) terms: [u64; 64],
}

#[inline(always)]
fn all_if(condition: bool) -> u64 {
    u64::from(condition).wrapping_neg()
}

/// Eliminates in the bits `mask` of every `stride`-th word.
#[inline(always)]
pub(super) fn eliminate(words: &[u64], stride: usize, mask: u64) -> Panel {
    let (mut basis, mut pivots, mut terms) = ([0; 64], [0; 64], [0; 64]);
    let mut chosen = Vec::with_capacity(64);
    for (index, word) in words.iter().step_by(stride).map(|word| word & mask).enumerate() {
        let rank = chosen.len();
        if rank == mask.count_ones() as usize {
            break;
        } else if word == 0 {
            continue;
        }
        let (mut residue, mut sum) = (word, 1 << rank);
        for i in 0..64 {
            let is_term = all_if(word & pivots[i] != 0);
            (residue, sum) = (residue ^ basis[i] & is_term, sum ^ terms[i] & is_term);
        }
        if residue != 0 {
            let pivot = residue & residue.wrapping_neg();
            for i in 0..64 {
                let (has_pivot, is_new) = (all_if(basis[i] & pivot != 0), all_if(i == rank));
                basis[i] ^= residue & (has_pivot | is_new);
                terms[i] ^= sum & (has_pivot | is_new);
                pivots[i] |= pivot & is_new;
            }
            chosen.push(index);
        }
    }
    Panel { chosen, pivots, terms }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
pub(super) fn eliminate_avx2(words: &[u64], stride: usize, mask: u64) -> Panel {
    eliminate(words, stride, mask)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512bw,avx512vl")]
pub(super) fn eliminate_avx512(words: &[u64], stride: usize, mask: u64) -> Panel {
    eliminate(words, stride, mask)
}
