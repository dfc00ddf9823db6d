//! The automorphisms of the extraspecial group of order 101^5 and exponent 101.
//!
//! They induce the group GSp(4,101) on the quotient by the centre.

use stabgen::aut::{self, LeftSide, PcPresentation, Problem};
use stabgen::{Context, Error};

fn main() -> Result<(), Error> {
    // Generators count from 0, so these say [g2,g1] = [g4,g3] = g5.
    let relations = [(1, 0), (3, 2)].map(|(j, i)| (LeftSide::Commutator(j, i), vec![(4, 1)]));
    let problem = Problem::from_pc(PcPresentation::new(101, 5, relations.into()));
    let answer = aut::solve(&problem, &Context::default())?;

    println!("Aut(P) has order {}, and induces {}", answer.order, answer.frattini_action_order);
    for automorphism in &answer.generators {
        println!("{:?}", automorphism.wide_images().collect::<Vec<_>>());
    }
    Ok(())
}
