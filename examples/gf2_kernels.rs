//! Times products and elimination over GF(2), for `bench/finite.py`.
//!
//! For each size on the command line, prints the size and the least seconds that a product and a
//! reduced echelon form of random square matrices took. `bench/m4ri.c` does the same for M4RI.

use std::hint::black_box;
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use stabgen::{Field, FiniteMatrix};

fn least_seconds(work: impl Fn()) -> f64 {
    let (start, mut least) = (Instant::now(), Duration::MAX);
    while start.elapsed() < Duration::from_millis(300) {
        let before = Instant::now();
        work();
        least = least.min(before.elapsed());
    }
    least.as_secs_f64()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (field, mut random) = (Field::new(2)?, Xoshiro256PlusPlus::seed_from_u64(0));
    for argument in std::env::args().skip(1) {
        let size: usize = argument.parse()?;
        let mut matrix = || {
            let entries: Vec<u32> = (0..size * size).map(|_| random.random_range(0..2)).collect();
            FiniteMatrix::from_rows(field, size, &entries.chunks(size).collect::<Vec<_>>())
        };
        let (a, b) = (matrix()?, matrix()?);
        let product = least_seconds(|| drop(black_box(&a * &b)));
        // The rank is read from the reduced echelon form of a copy.
        let elimination = least_seconds(|| _ = black_box(a.rank()));
        println!("{size} {product} {elimination}");
    }
    Ok(())
}
