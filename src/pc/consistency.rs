//! Whether a pc presentation defines a group of order p^n.
//!
//! Suppose that G_(i+1) has its full order, and let σ be conjugation by g_i and w = g_i^p. Then
//! G_i has its full order exactly when σ keeps the relations of G_(i+1), fixes w, and has
//! conjugation by w as its p-th power. These are the overlaps of the rewriting rules that end in
//! g_i. There are O(n³) in all, and those that the relations make trivial are skipped.

use std::fmt;

use super::collector::{Group, Letter};
use super::element::Product;
use crate::error::invalid;
use crate::{Context, Result};

/// A word that two rules rewrite in different ways. Its generators are in descending order.
#[derive(Clone, Copy, Debug)]
pub(super) enum Overlap {
    /// g_k g_j g_i.
    Triple(usize, usize, usize),
    /// g_j^p g_i.
    LeftPower(usize, usize),
    /// g_j g_i^p.
    RightPower(usize, usize),
    /// g_i^(p+1).
    Power(usize),
}

impl fmt::Display for Overlap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Triple(k, j, i) => {
                write!(f, "(g{0}*g{1})*g{2} and g{0}*(g{1}*g{2})", k + 1, j + 1, i + 1)
            }
            Self::LeftPower(j, i) => {
                write!(f, "(g{0}^p)*g{1} and g{0}^(p-1)*(g{0}*g{1})", j + 1, i + 1)
            }
            Self::RightPower(j, i) => {
                write!(f, "g{0}*(g{1}^p) and (g{0}*g{1})*g{1}^(p-1)", j + 1, i + 1)
            }
            Self::Power(i) => write!(f, "(g{0}^p)*g{0} and g{0}*(g{0}^p)", i + 1),
        }
    }
}

impl Group {
    /// Collects the two sides of an overlap, without their leading g_i, in place of two products.
    pub(super) fn resolve(&self, overlap: Overlap, [left, right]: &mut [Product<'_>; 2]) {
        let (p, left, right) = (self.prime.get(), left.clear(), right.clear());
        match overlap {
            Overlap::Triple(k, j, i) => {
                left.times_letter(k, 1).times_letter(j, 1).conjugate(i, 1);
                right.times_conjugate(k, i).times_conjugate(j, i);
            }
            Overlap::LeftPower(j, i) => {
                left.times_word(self.power_word(j)).conjugate(i, 1);
                let image = right.times_conjugate(j, i).finish();
                right.times_power(&image, p - 1);
            }
            Overlap::RightPower(j, i) => {
                left.times_letter(j, 1).times_word(self.power_word(i));
                // The last g_i completes the power.
                right.times_letter(i, 1).times_conjugate(j, i).times_letter(i, p - 1);
            }
            Overlap::Power(i) => {
                left.times_word(self.power_word(i)).conjugate(i, 1);
                right.times_word(self.power_word(i));
            }
        }
    }

    /// Checks that G_i is consistent, given that G_(i+1) is.
    pub(super) fn check_extension(&self, i: usize, context: &Context) -> Result<()> {
        let central = self.central_from[i];
        if central == 0 {
            return Ok(());
        }
        let mut sides = [self.product(), self.product()];
        let mut check = |overlap| {
            self.resolve(overlap, &mut sides);
            let [left, right] = &mut sides;
            if left.settled() == right.settled() {
                return Ok(());
            }
            let overlap = overlap.to_string().replace("(p-1)", &(self.prime.get() - 1).to_string());
            let overlap = overlap.replace('p', &self.prime.get().to_string());
            Err(invalid!(
                "the presentation is inconsistent: the sides of an overlap, {overlap}, collect differently"
            ))
        };
        let is_fixed = |j: usize| self.conjugate_word(j, i).is_empty();
        let fixes = |word: &[Letter]| word.iter().all(|letter| is_fixed(letter.index()));
        let start = |j| self.conjugate_word(j, i).first().map_or(j, |letter| letter.index());
        for j in i + 1..self.length {
            if self.length > QUICK_LENGTH {
                context.check()?;
            }
            for k in j + 1..central {
                let word = self.conjugate_word(k, j);
                let all_commute = word.is_empty() && self.tails_commute(start(k), start(j));
                if !(all_commute || is_fixed(k) && is_fixed(j) && fixes(word)) {
                    check(Overlap::Triple(k, j, i))?;
                }
            }
            if !(is_fixed(j) && fixes(self.power_word(j))) {
                check(Overlap::LeftPower(j, i))?;
            }
        }
        if !fixes(self.power_word(i)) {
            check(Overlap::Power(i))?;
        }
        (i + 1..central).try_for_each(|j| check(Overlap::RightPower(j, i)))
    }
}

/// A presentation this short is checked faster than the clock is read.
const QUICK_LENGTH: usize = 12;
