//! Imposing an exponent law on a cover.

use super::super::collector::Letter;
use super::super::exponent::Law;
use super::super::weighted::Weighted;
use super::super::word::Arithmetic;
use super::Tower;
use super::relations::Relations;
use super::row::Row;
use crate::{Context, Result};

/// Up to this exponent e, a test word is conjugated e times sooner than it is raised by squaring.
const SHORT_EXPONENT: u64 = 32;

impl Tower {
    /// Passes to the quotient by the e-th powers, unless nothing is left before that.
    pub(super) fn impose(&mut self, law: Law, base: &Weighted, context: &Context) -> Result<()> {
        let mut relations = Relations::new(&self.table);
        law.test_words(base, context, &mut |word| {
            relations.push(&self.power_relation(law, word));
            if relations.are_many() {
                self.remove_tails(&mut relations);
            }
            !self.tails.is_empty()
        })?;
        self.remove_tails(&mut relations);
        Ok(())
    }

    /// The e-th power of a test word, modulo that of the word without its last letter.
    fn power_relation(&self, law: Law, word: &[Letter]) -> Row {
        match (word, u64::try_from(&law.exponent())) {
            ([before @ .., last], Ok(e @ ..=SHORT_EXPONENT)) => self.norm(*last, before, e),
            _ => self.table.integer_power(&word.iter().copied().collect(), &law.exponent()),
        }
    }

    /// z^(u^(e-1)) ... z^u z, which is u^-e (uz)^e and has no letter lighter than z.
    fn norm(&self, z: Letter, u: &[Letter], e: u64) -> Row {
        let (table, rank) = (&self.table, self.grading.rank());
        // The last layer meets only the letters of weight 1, and can meet each once for all rounds.
        let lightest = u.partition_point(|letter| letter.index() < rank && rank <= z.index());
        let ((light, heavy), last_layer) =
            (u.split_at(lightest), self.grading.end(self.class() - 2));
        let (mut product, mut owed) =
            (table.sums(), Vec::from_iter(light.iter().map(|_| table.sums())));
        product.push(z.index(), z.exponent);
        for _ in 1..e {
            for (letter, owed) in light.iter().zip(&mut owed) {
                product.conjugate_owing(*letter, last_layer, owed);
            }
            heavy.iter().for_each(|letter| product.conjugate(letter.index(), letter.exponent));
            product.push(z.index(), z.exponent);
        }
        light.iter().zip(owed).for_each(|(letter, owed)| product.pay(letter.index(), owed));
        product.finish()
    }
}
