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
        let (table, e) = (&self.table, law.exponent());
        match (word, u64::try_from(&e)) {
            // (uz)^e = u^e z^(u^(e-1)) ... z^u z, in which no letter is lighter than z.
            ([before @ .., last], Ok(e @ ..=SHORT_EXPONENT)) => {
                let mut product = table.sums();
                product.push(last.index(), last.exponent);
                for _ in 1..e {
                    before
                        .iter()
                        .for_each(|letter| product.conjugate(letter.index(), letter.exponent));
                    product.push(last.index(), last.exponent);
                }
                product.finish()
            }
            _ => table.integer_power(&word.iter().copied().collect(), &e),
        }
    }
}
