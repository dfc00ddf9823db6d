//! The p-ary trees on whose leaves a p-group of permutations acts.
//!
//! A transitive p-group has a central element of order p. Its cycles are blocks, and the group keeps
//! the cyclic order within each. The same goes for the action on those blocks, and so on up to the
//! root. An element that fixes the nodes of one level shifts the children of each by a residue.

use malachite::base::num::factorization::traits::Factor;

use super::super::linear::{Digit, Prime};
use super::no_p_group;
use crate::error::limit;
use crate::group::{Element, Orbit};
use crate::{Context, Error, Result};

pub(super) struct Tree {
    pub(super) prime: Prime,
    /// For each point, its number among the leaves of its orbit. The digits in base p are its path.
    paths: Vec<u32>,
    /// For each node that has children, its first leaf and the number of leaves under a child.
    /// Parents come before their children.
    nodes: Vec<(u32, u32)>,
}

impl Tree {
    pub(super) fn new(degree: usize, generators: &[Vec<u32>], context: &Context) -> Result<Self> {
        let (mut prime, mut paths, mut nodes) = (None, vec![u32::MAX; degree], Vec::new());
        for start in 0..degree {
            if paths[start] != u32::MAX {
                continue;
            }
            let mut orbit = Orbit::new(start as u32);
            orbit.close(generators, |&point, g| Ok(g[point as usize]), 0, context)?;
            let points: Vec<u32> = orbit.points().copied().collect();
            (0..).zip(&points).for_each(|(number, &point)| paths[point as usize] = number);
            if points.len() == 1 {
                continue;
            }
            let p = common_prime(&mut prime, points.len(), "an orbit")?;
            let restrict =
                |g: &Vec<u32>| points.iter().map(|&x| paths[g[x as usize] as usize]).collect();
            let order = leaves(p, generators.iter().map(restrict).collect(), context)?;
            let order: Vec<u32> = order.into_iter().map(|leaf| points[leaf as usize]).collect();
            (0..).zip(&order).for_each(|(path, &point)| paths[point as usize] = path);
            for width in (0..order.len().ilog(p as usize)).rev().map(|height| p.pow(height)) {
                let firsts = order.iter().step_by((width * p) as usize);
                nodes.extend(firsts.map(|&leaf| (leaf, width)));
            }
        }
        nodes.sort_by_key(|&(_, width)| std::cmp::Reverse(width));
        Ok(Self { prime: Prime::new(prime.unwrap_or(2).into())?, paths, nodes })
    }

    pub(super) fn degree(&self) -> usize {
        self.paths.len()
    }

    /// The first node whose children an element of the group shifts, and by how much.
    pub(super) fn first_shift(&self, image: impl Fn(usize) -> usize) -> Option<(usize, Digit)> {
        self.nodes.iter().enumerate().find_map(|(place, &(leaf, width))| {
            let distance = self.paths[image(leaf as usize)] - self.paths[leaf as usize];
            (distance >= width).then(|| (place, distance / width))
        })
    }
}

/// The prime of which `length`, above 1, is a power. It has to be the `known` one, if there is one.
fn common_prime(known: &mut Option<Digit>, length: usize, what: &str) -> Result<Digit> {
    let primes = (length as u32).factor().into_iter().map(|(prime, _)| prime);
    for prime in primes {
        let first = *known.get_or_insert(prime);
        if first != prime {
            let cause =
                format!("{what} has length {length}, and {first} and {prime} divide its order");
            return Err(no_p_group(cause));
        }
    }
    Ok(known.unwrap_or(2))
}

/// The points of a transitive group whose degree is a power of p, in the order of the tree.
fn leaves(p: Digit, generators: Vec<Vec<u32>>, context: &Context) -> Result<Vec<u32>> {
    let degree = generators[0].len();
    if degree == 1 {
        return Ok(vec![0]);
    }
    let z = central_element(p, &generators, context)?;
    // A central element is semiregular, so its order is a power of p.
    let powers = std::iter::successors(Some(z), |z| Some(z.power(p).into_owned()));
    let z = powers.take_while(|z| z[0] != 0).last().unwrap_or_default();
    let cycle = |start| std::iter::successors(Some(start), |&x: &u32| Some(z[x as usize]));
    let (mut firsts, mut blocks) = (Vec::new(), vec![u32::MAX; degree]);
    for point in 0..degree as u32 {
        if blocks[point as usize] == u32::MAX {
            cycle(point).take(p as usize).for_each(|x| blocks[x as usize] = firsts.len() as u32);
            firsts.push(point);
        }
    }
    let on_blocks = |g: Vec<u32>| firsts.iter().map(|&x| blocks[g[x as usize] as usize]).collect();
    let order = leaves(p, generators.into_iter().map(on_blocks).collect(), context)?;
    Ok(order.into_iter().flat_map(|block| cycle(firsts[block as usize]).take(p as usize)).collect())
}

/// A central element other than 1 of a transitive group, found as an iterated commutator.
fn central_element(p: Digit, generators: &[Vec<u32>], context: &Context) -> Result<Vec<u32>> {
    let degree = generators[0].len();
    let mut z = generators.iter().find(|g| g[0] != 0).cloned().unwrap_or_default();
    // The Sylow subgroups of the symmetric group have class degree / p.
    let (class, most) = (degree / p as usize, context.limits().pc_length);
    for _ in 0..class.min(most) {
        context.check()?;
        check_cycles(p, &z)?;
        match nontrivial_commutator(&z, generators) {
            Some(commutator) => z = commutator,
            None => return Ok(z),
        }
    }
    Err(if class <= most { not_nilpotent() } else { too_deep(most) })
}

/// The first commutator of `z` with a generator that is not 1.
pub(super) fn nontrivial_commutator<E: Element + PartialEq>(z: &E, generators: &[E]) -> Option<E> {
    generators.iter().find_map(|g| {
        let (left, right) = (g.times(z), z.times(g));
        (left != right).then(|| left.inverted().times(&right))
    })
}

fn check_cycles(p: Digit, g: &[u32]) -> Result<()> {
    let mut is_seen = vec![false; g.len()];
    for start in 0..g.len() {
        let cycle = std::iter::successors(Some(start), |&x| Some(g[x] as usize));
        let length = cycle.take_while(|&x| !std::mem::replace(&mut is_seen[x], true)).count();
        if length > 1 && (p as usize).pow(length.ilog(p as usize)) != length {
            common_prime(&mut Some(p), length, "a cycle of one of its elements")?;
        }
    }
    Ok(())
}

pub(super) fn not_nilpotent() -> Error {
    no_p_group("the group is not nilpotent")
}

fn too_deep(most: usize) -> Error {
    limit!("if this is a p-group, it has over {most} pc generators; raise `Limits::pc_length`")
}
