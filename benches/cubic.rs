//! The library's time for the chain of the twisted cubic, in microseconds. `scripts/bench_python.py` compares Python's.

use std::time::Instant;

use conelift::{Ideal, Point, Result, Ring};

const CALLS: usize = 1001;

fn degrees() -> Result<Vec<num_bigint::BigUint>> {
    let ring = Ring::new(["a", "b", "c", "d"], 0)?;
    let cubic = Ideal::new(&ring, ring.parse_polynomials("a*c-b^2, a*d-b*c, b*d-c^2")?)?;
    let chain = cubic.partial_elimination_ideals(&[Point::new([1, 0, 0, 1])])?;
    chain.ideals.iter().map(|ideal| Ok(ideal.hilbert_series()?.degree())).collect()
}

fn main() -> Result<()> {
    let time = |_| {
        let start = Instant::now();
        std::hint::black_box(degrees()?);
        Ok(start.elapsed())
    };
    // Inside the pool no call waits for a thread to wake, which is the library at its fastest.
    let mut times = rayon::scope(|_| (0..CALLS).map(time).collect::<Result<Vec<_>>>())?;
    times.sort();
    println!("{}", times[CALLS / 2].as_secs_f64() * 1e6);
    Ok(())
}
