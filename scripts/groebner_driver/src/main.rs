//! `groebner-driver INPUT OUTPUT DROPPED ALONG`: a basis over Q by the `groebner` crate, one polynomial a line.
//!
//! INPUT is in the plain format. The order is grevlex on each of three blocks: DROPPED variables, ALONG variables (0 or
//! 1), and the rest. Only what partial elimination ideals need is written: the elements free of the first block, and of
//! these the leading terms in the second.

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};

use groebner::{MonomialOrder, PolynomialRing, groebner_basis_f4_rational};
use num_rational::BigRational;
use rayon::prelude::*;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, output, dropped, along] = &arguments[..] else {
        return Err("usage: groebner-driver INPUT OUTPUT DROPPED ALONG".into());
    };
    let (dropped, along): (usize, usize) = (dropped.parse()?, along.parse()?);
    let text = std::fs::read_to_string(input)?;
    let [variables, "0", generators] = text.splitn(3, '\n').collect::<Vec<_>>()[..] else {
        return Err("the input is not a plain file over Q".into());
    };
    let variables: Vec<&str> = variables.split(',').collect();
    let kept = dropped + along;
    let order = if kept == 0 {
        MonomialOrder::GRevLex
    } else {
        let sizes = [dropped, along, variables.len() - kept].into_iter().filter(|&size| size > 0);
        MonomialOrder::block(sizes.map(|size| (MonomialOrder::GRevLex, size)).collect::<Vec<_>>())
    };
    let ring = PolynomialRing::<BigRational>::new(variables, order)?;
    let generators = generators.split(',').collect::<Vec<_>>();
    let generators = generators.par_iter().map(|text| ring.parse(text.trim())).collect::<Result<_, _>>()?;

    let lines: Vec<String> = groebner_basis_f4_rational(generators, false)?
        .into_par_iter()
        .filter(|poly| poly.terms[0].0.exps()[..dropped].iter().all(|&exponent| exponent == 0))
        .map(|mut poly| {
            let lead = poly.terms[0].0.clone();
            poly.terms.retain(|(monomial, _)| monomial.exps()[..kept] == lead.exps()[..kept]);
            ring.format(&poly)
        })
        .collect::<Result<_, _>>()?;
    let mut file = BufWriter::new(File::create(output)?);
    for line in lines {
        writeln!(file, "{line}")?;
    }
    Ok(file.flush()?)
}
