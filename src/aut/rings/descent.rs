//! The backtrack search for the images of the facts that a plan chooses.
//!
//! A node is a second system of facts, with an isomorphism x of modules from the plan's system to
//! it. If there is no x then there is no automorphism. Otherwise every automorphism below the node
//! agrees with x on each submodule, so x carries the rules and the choices across. As in Sims's
//! method the stabilisers are found from the smallest up, and one image is tried in each orbit.

use malachite::Natural;
use malachite::base::num::basic::traits::One;

use super::certificate::Step;
use super::choice::{Choice, Member, Multiple, POINTS_PER_NODE};
use super::classical::Period;
use super::fact::{Fact, subspaces};
use super::frame::{Blocks, Frame, ONE};
use super::plan::{Level, MOST_POINTS, Move, Plan, Test, accepted};
use super::restriction::Restriction;
use crate::context::Random;
use crate::error::limit;
use crate::finite::Matrix;
use crate::normaliser::structure::isomorphism;
use crate::{Context, Result};

/// The automorphisms that keep the facts with which a plan starts.
pub(super) struct Outcome {
    pub(super) order: Natural,
    pub(super) generators: Vec<Blocks>,
    /// A base, for which the generators are strong.
    pub(super) steps: Vec<Step>,
}

struct Descent<'a> {
    plan: &'a Plan<'a>,
    frame: &'a Frame,
    test: &'a Test<'a>,
    random: &'a mut Random,
    context: &'a Context,
    /// How many more nodes may be visited.
    patience: usize,
    /// The images of the facts so far.
    images: Vec<Fact>,
    /// For each level that is done, the length of its orbit.
    lengths: Vec<Natural>,
    generators: Vec<Blocks>,
}

/// The group, unless it takes more than `patience` nodes.
pub(super) fn search(
    plan: &Plan<'_>,
    test: &Test<'_>,
    patience: usize,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Outcome>> {
    let (frame, images, leaf) = (plan.ring.frame, plan.system.clone(), &plan.isometries);
    let (lengths, generators) = (vec![Natural::ONE; plan.levels.len()], leaf.generators.clone());
    let mut descent =
        Descent { plan, frame, test, random, context, patience, images, lengths, generators };
    let mut steps = Vec::new();
    for (number, level) in plan.levels.iter().enumerate().rev() {
        let Move::Choose(choice) = &level.step else { continue };
        context.report("base point", steps.len(), None)?;
        let fact = plan.system[level.known].clone();
        let (length, step) = match choice {
            Choice::Member(member) => (descent.orbit(number, member)?.into(), Step::Listed(fact)),
            Choice::Multiple(multiple) => {
                let period = descent.period(number, multiple)?;
                (period.length.clone(), Step::Cycle(fact, period))
            }
        };
        if descent.patience == 0 {
            return Ok(None);
        }
        descent.lengths[number] = length;
        steps.push(step);
    }
    steps.reverse();
    steps.extend(leaf.steps.iter().cloned());
    let order = descent.lengths.iter().product::<Natural>() * &leaf.order;
    Ok(Some(Outcome { order, generators: descent.generators, steps }))
}

/// Marks the orbit of some marked points.
fn close(points: &mut Vec<usize>, marks: &mut [bool], member: &Member, generators: &[Blocks]) {
    let permutations: Vec<_> = generators.iter().map(|g| member.set.permutation(g)).collect();
    let mut done = 0;
    while let Some(&point) = points.get(done) {
        let images = permutations.iter().map(|permutation| permutation(point));
        points.extend(images.filter(|&image| !std::mem::replace(&mut marks[image], true)));
        done += 1;
    }
}

impl Descent<'_> {
    /// Adds generators until they are transitive on the orbit of a member, and tells its length.
    fn orbit(&mut self, level: usize, member: &Member) -> Result<usize> {
        let (identity, mut orbit) = (self.frame.identity(), vec![member.base]);
        let mut marks = vec![false; member.colours.len()];
        marks[member.base] = true;
        for point in (0..marks.len()).filter(|&i| member.colours[i] == member.colours[member.base])
        {
            if marks[point] || self.patience == 0 {
                continue;
            }
            match self.pursue(level, vec![member.set.fact(point, &identity)], &identity)? {
                Some(generator) => {
                    self.generators.push(generator);
                    close(&mut orbit, &mut marks, member, &self.generators);
                }
                None => {
                    marks[point] = true;
                    close(&mut vec![point], &mut marks, member, &self.generators);
                }
            }
        }
        Ok(orbit.len())
    }

    /// Adds a generator for the cyclic orbit of a vector, one prime at a time, and tells its length.
    fn period(&mut self, level: usize, multiple: &Multiple) -> Result<Period> {
        let (identity, Period { length, primes }) = (self.frame.identity(), &multiple.period);
        let mut of_order = |order: &Natural| {
            let vector = &multiple.vector * &multiple.unit.big_pow(&(length / order));
            self.pursue(level, vec![multiple.fact(&vector, &identity)], &identity)
        };
        let (mut generator, mut order) = (identity.clone(), Natural::ONE);
        if let Some(whole) = of_order(length)? {
            (generator, order) = (whole, length.clone());
        }
        for prime in primes {
            let (mut power, mut part) = (Natural::ONE, None);
            while (length / &order) % (&power * prime) == 0
                && let Some(found) = of_order(&(&power * prime))?
            {
                (power, part) = (power * prime, Some(found));
            }
            if let Some(part) = part {
                generator.iter_mut().zip(&part).for_each(|(a, b)| *a = &*a * b);
                order *= power;
            }
        }
        self.generators.extend((order > 1).then_some(generator));
        Ok(Period::new(order, primes))
    }

    /// An automorphism that has the images so far, and `facts` as those of one level. `x` is an
    /// isomorphism of the systems before that level.
    fn pursue(&mut self, level: usize, facts: Vec<Fact>, x: &Blocks) -> Result<Option<Blocks>> {
        let Level { known, .. } = self.plan.levels[level];
        let pairs = || self.plan.system[known..].iter().zip(&facts);
        if self.patience == 0 || pairs().any(|(a, b)| a.span.dimension() != b.span.dimension()) {
            return Ok(None);
        }
        let still_serves =
            pairs().all(|(a, b)| a.is_taken_to(b, x) && a.dual().is_taken_to(&b.dual(), x));
        self.images.truncate(known);
        self.images.extend(facts);
        if still_serves {
            return self.complete(level + 1, x);
        }
        self.patience -= 1;
        let Some(mut x) = self.isomorphism(level, x)? else { return Ok(None) };
        let scale = self.frame.field.inv(x[ONE].get(0, 0));
        x.iter_mut().for_each(|block| *block = block.scaled(scale));
        self.complete(level + 1, &x)
    }

    /// An isomorphism of the systems after a level, if there is one, from one before it.
    fn isomorphism(&mut self, level: usize, x: &Blocks) -> Result<Option<Blocks>> {
        let (frame, Level { ring, known, .. }) = (self.frame, &self.plan.levels[level]);
        let child =
            &self.plan.levels.get(level + 1).map_or(&self.plan.ring, |next| &next.ring).structure;
        let facts = &self.plan.system[..self.images.len()];
        let new = (&facts[*known..], &self.images[*known..]);
        if let Some(maps) = Restriction::new((frame, &ring.structure), new, x, self.context)? {
            return maps.isomorphism((frame, child), x, self.random, self.context);
        }
        let [from, to] = [facts, &self.images].map(|facts| subspaces(frame, facts));
        Ok(isomorphism(&from, &to, self.random, self.context)?.map(|x| frame.split(&x)))
    }

    /// An automorphism that has the images so far, to which `x` is an isomorphism.
    fn complete(&mut self, level: usize, x: &Blocks) -> Result<Option<Blocks>> {
        let Plan { levels, system, ring, isometries } = self.plan;
        match levels.get(level).map(|level| &level.step) {
            None => {
                let matrix = isometries.transporter(ring, x, self.random, self.context)?;
                Ok(matrix.and_then(|g| accepted(self.frame, &g, (system, &self.images), self.test)))
            }
            Some(Move::Derive(rules)) => {
                self.pursue(level, rules.iter().map(|rule| rule.apply(self.frame, x)).collect(), x)
            }
            Some(Move::Choose(Choice::Member(member))) => self.try_members(level, member, x),
            Some(Move::Choose(Choice::Multiple(multiple))) => {
                self.try_multiples(level, multiple, x)
            }
        }
    }

    /// The images that succeed are none or as many as the orbit, so the last few need no trial.
    fn try_members(&mut self, level: usize, member: &Member, x: &Blocks) -> Result<Option<Blocks>> {
        let chosen = &self.images[..self.plan.levels[level].known];
        let colours = member.set.colours(self.frame, (chosen, x), self.context)?;
        self.patience = self.patience.saturating_sub(colours.len() / POINTS_PER_NODE);
        let census = |colours: &[u64]| colours.iter().fold(0u64, |sum, &c| sum.wrapping_add(c));
        if census(&colours) != census(&member.colours) {
            return Ok(None);
        }
        let colour = member.colours[member.base];
        let cell: Vec<_> = (0..colours.len()).filter(|&i| colours[i] == colour).collect();
        let length = usize::try_from(&self.lengths[level]).expect("the orbit was listed");
        for &point in cell.iter().take((cell.len() + 1).saturating_sub(length)) {
            if let Some(found) = self.pursue(level, vec![member.set.fact(point, x)], x)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Tries one image in each coset of the scalars that are automorphisms.
    fn try_multiples(
        &mut self,
        level: usize,
        multiple: &Multiple,
        x: &Blocks,
    ) -> Result<Option<Blocks>> {
        let (ring, Multiple { factor, palette, .. }) = (&self.plan.levels[level].ring, multiple);
        let mut vector: Matrix = multiple.vector.clone();
        if factor.form().is_some() {
            let Some(action) = factor.correction(ring, (x, &[]), self.random, self.context)? else {
                return Ok(None);
            };
            vector = &vector * &ring.unit([(factor.class, action)])[multiple.space];
        }
        let cosets = &multiple.period.length / &self.lengths[level];
        let Some(count) = usize::try_from(&cosets).ok().filter(|&count| count <= MOST_POINTS)
        else {
            return Err(limit!(
                "the search needs {cosets} scalars, past the limit of {MOST_POINTS}"
            ));
        };
        let colour = palette.colour(self.frame, &multiple.vector, &self.frame.identity());
        for _ in 0..count {
            if self.patience == 0 {
                break;
            }
            self.context.check()?;
            if palette.colour(self.frame, &vector, x) == colour
                && let Some(found) = self.pursue(level, vec![multiple.fact(&vector, x)], x)?
            {
                return Ok(Some(found));
            }
            vector = &vector * &multiple.unit;
        }
        Ok(None)
    }
}
