//! The integer matrices that commute with a given one, and one of them as a word in the generators.
//!
//! Run it with `cargo run --example arithmetic`.

use stabgen::arithmetic::{Group, Problem, solve};
use stabgen::{Context, RationalMatrix};

fn main() -> stabgen::Result<()> {
    let cat_map = RationalMatrix::from_rows([[2, 1], [1, 1]])?;
    let mut problem = Problem::new(Group::CentraliserOf(vec![cat_map.clone()]));
    problem.elements = Some(vec![cat_map]);
    let answer = solve(&problem, &Context::default())?;

    for (generator, order) in answer.generators.iter().zip(&answer.relative_orders) {
        match order {
            0 => println!("{generator} has infinite order"),
            _ => println!("{generator} has order {order}"),
        }
    }
    for exponents in answer.exponents.iter().flatten().flatten() {
        println!("the given matrix has the exponents {exponents:?}");
    }
    println!("proof: {:?}", answer.proof);
    Ok(())
}
