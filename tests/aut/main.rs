//! `aut`, through the public API.

mod brute_force;
mod formulas;
mod refusals;
mod table;

use stabgen::aut::{self, Answer, PcPresentation, Problem};
use stabgen::{Context, Error};

fn solve(problem: &Problem) -> Result<Answer, Error> {
    aut::solve(problem, &Context::default())
}

fn quotient(presentation: &str, prime: u64, class: Option<usize>) -> Problem {
    Problem::from_presentation(presentation.parse().unwrap(), prime, class)
}

fn pc(prime: u64, length: usize, relations: Vec<(aut::LeftSide, aut::Syllables)>) -> Problem {
    Problem::from_pc(PcPresentation::new(prime, length, relations))
}
