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
    pub(in crate::finite) pivots: [[u64; 8]; 8],
    /// Bit j of entry i tells whether the basis word with pivot i has chosen word j as a term.
    pub(in crate::finite) terms: [[u64; 8]; 8],
}

#[inline(always)]
fn all_if(condition: bool) -> u64 {
    u64::from(condition).wrapping_neg()
}

/// Eliminates in the bits `mask` of every `stride`-th word.
#[inline(always)]
pub(super) fn eliminate(words: &[u64], stride: usize, mask: u64) -> Panel {
    let (mut basis, mut pivots, mut terms) = ([[0; 8]; 8], [[0; 8]; 8], [[0; 8]; 8]);
    let mut chosen = Vec::with_capacity(64);
    for (index, word) in words.iter().step_by(stride).map(|word| word & mask).enumerate() {
        let rank = chosen.len();
        if rank == mask.count_ones() as usize {
            break;
        } else if word == 0 {
            continue;
        }
        let (mut residues, mut sums) = ([0; 8], [0; 8]);
        for eight in 0..rank.div_ceil(8) {
            for j in 0..8 {
                let is_term = all_if(word & pivots[eight % 8][j] != 0);
                residues[j] ^= basis[eight % 8][j] & is_term;
                sums[j] ^= terms[eight % 8][j] & is_term;
            }
        }
        let residue = residues.iter().fold(word, |all, part| all ^ part);
        if residue != 0 {
            let sum = sums.iter().fold(1 << rank, |all, part| all ^ part);
            let pivot = residue & residue.wrapping_neg();
            for eight in 0..rank / 8 + 1 {
                let [basis, terms, pivots] =
                    [&mut basis, &mut terms, &mut pivots].map(|x| &mut x[eight % 8]);
                for j in 0..8 {
                    let (has_pivot, is_new) =
                        (all_if(basis[j] & pivot != 0), all_if(8 * eight + j == rank));
                    basis[j] ^= residue & (has_pivot | is_new);
                    terms[j] ^= sum & (has_pivot | is_new);
                    pivots[j] |= pivot & is_new;
                }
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
