//! Conjugates of whole runs of letters, which are found on first use and kept.
//!
//! Outside the abelian tail each letter that is moved brings a word, whose letters move others in
//! their turn. One word for a run of generators divides the work at every level of that recursion.

use std::cell::OnceCell;

use super::collector::{Group, Letter, Word, empty_cells};
use super::linear::{Digit, Prime};

/// The most words in one run of generators. The Sylow 2-subgroup of Sym(56) has its automorphisms
/// found in three fifths of the time that single letters take, and no sooner at 256.
const WORDS: u32 = 64;

/// Shorter groups have too little recursion, and longer ones would keep too much.
const LENGTHS: std::ops::RangeInclusive<usize> = 24..=128;

#[derive(Clone, Debug)]
pub(super) struct Runs {
    /// The generators in a run.
    width: usize,
    /// By the conjugating letter and the run, and then by the exponents as a number in base p.
    conjugates: OnceCell<Vec<OnceCell<Vec<OnceCell<Word>>>>>,
}

impl Runs {
    /// None where runs do not pay.
    pub(super) fn new(prime: Prime, length: usize) -> Option<Self> {
        let width = LENGTHS.contains(&length).then(|| WORDS.ilog(prime.get()) as usize)?;
        (width > 1).then(|| Self { width, conjugates: OnceCell::new() })
    }
}

impl Group {
    /// Multiplies `x` by the conjugate of a normal word under g_i^e.
    pub(super) fn push_runs(&self, runs: &Runs, x: &mut [u64], word: &[Letter], by: Letter) {
        let (head, tail) = word.split_at(word.partition_point(|l| l.index() < self.abelian_from));
        for run in head.chunk_by(|a, b| a.index() / runs.width == b.index() / runs.width) {
            match run {
                [_] => self.push_conjugate(x, run, by.index(), by.exponent),
                _ => self.push_word(x, self.run_conjugate(runs, run, by)),
            }
        }
        self.push_conjugate(x, tail, by.index(), by.exponent);
    }

    fn run_conjugate<'a>(&self, runs: &'a Runs, run: &[Letter], by: Letter) -> &'a [Letter] {
        let (p, count) = (self.prime.get() as usize, self.length.div_ceil(runs.width));
        let term = |l: &Letter| l.exponent * (p as Digit).pow((l.index() % runs.width) as u32);
        let letter = by.index() * (p - 1) + by.exponent as usize - 1;
        let all = runs.conjugates.get_or_init(|| empty_cells(self.length * (p - 1) * count));
        let words = all[letter * count + run[0].index() / runs.width]
            .get_or_init(|| empty_cells(p.pow(runs.width as u32)));
        words[run.iter().map(term).sum::<Digit>() as usize].get_or_init(|| {
            let mut x = vec![0; self.length];
            self.push_conjugate(&mut x, run, by.index(), by.exponent);
            self.settled_letters(&mut x, by.index() + 1).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use crate::Context;
    use crate::pc::{Element, p_quotient};

    #[test]
    fn products_are_those_of_single_letters() {
        let context = Context::default();
        let mut random = context.random();
        for (p, class) in [(2, 8), (3, 7), (5, 6), (7, 6)] {
            let presentation = format!("<a, b | a^{p}, b^{}>", p * p).parse().unwrap();
            let group = p_quotient(&presentation, p, Some(class), None, &context).unwrap().0.group;
            let mut plain = group.clone();
            assert!(plain.runs.take().is_some(), "order {p}^{}", group.len());
            for _ in 0..50 {
                let mut digit = |_| random.random_range(0..p as u32);
                let [x, y]: [Element; 2] =
                    [(); 2].map(|()| (0..group.len()).map(&mut digit).collect());
                assert_eq!(group.multiply(&x, &y), plain.multiply(&x, &y));
            }
        }
    }
}
