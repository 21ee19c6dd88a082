//! Multiple loci, against all minors, chains and the lengths of fibres.

use fastrand::Rng;

use super::ranks::subsets;
use crate::geometry::{Point, Projection, families};
use crate::modular::lies::forced_primes;
use crate::poly::{Field, Minor, RawPoly, Ring, TermOrder, random};
use crate::{Error, Ideal, Options};

fn point(rng: &mut Rng, variables: usize, size: i32) -> Point {
    let one = rng.usize(..variables);
    Point::new((0..variables).map(|variable| if variable == one { 1 } else { rng.i32(-size..=size) }))
}

/// The radicals of the Fitting ideals, or `None` if the centre meets the scheme.
fn by_all_minors(ideal: &Ideal, projection: &Projection) -> Option<Vec<Vec<RawPoly>>> {
    let matrix = ideal.presentation(projection).unwrap()?.matrix;
    let radical = |size: usize| {
        let mut minors = Vec::new();
        for rows in subsets(matrix.height(), size) {
            let all = subsets(matrix.width(), size).into_iter();
            minors.extend(all.map(|columns| Minor { rows: rows.clone(), columns }));
        }
        let polys = matrix
            .determinants(
                &minors,
                ideal.runner().kernel,
                &|_, count, task| (0..count).map(task).collect(),
                ideal.runner(),
            )
            .unwrap();
        let fitting = ideal.derive(projection.target(), polys);
        (fitting.hilbert_series().unwrap().dimension() >= 0)
            .then(|| fitting.radical().unwrap().basis().unwrap().to_vec())
    };
    Some((1..=matrix.height()).rev().map_while(radical).collect())
}

fn check(ideal: &Ideal, centres: &[Point]) -> usize {
    let Ok(projection) = Projection::new(ideal.ring(), centres) else { return 0 };
    let Some(plain) = by_all_minors(ideal, &projection) else {
        assert!(matches!(ideal.multiple_loci(centres), Err(Error::Input(cause)) if cause.contains("meets")));
        return 0;
    };
    let loci = ideal.multiple_loci(centres).unwrap();
    assert_eq!(Vec::from_iter(loci.iter().map(|locus| locus.ideal.polys())), plain);
    for k in 1..plain.len() + 3 {
        let locus = ideal.multiple_locus(centres, k as u32).unwrap();
        assert_eq!(locus.map(|locus| locus.ideal.polys().to_vec()).as_ref(), plain.get(k - 1));
    }
    plain.len()
}

#[test]
fn loci_of_random_schemes_are_those_of_the_fitting_ideals() {
    let (mut rng, mut loci) = (Rng::with_seed(81), 0);
    for (round, field) in
        [Field::Rational, Field::Prime(2), Field::Prime(7)].repeat(30).into_iter().enumerate()
    {
        let generators = (0..rng.usize(2..5)).map(|_| random::form(&mut rng, 4, 2, 3, field)).collect();
        let centres = Vec::from_iter((0..1 + round % 2).map(|_| point(&mut rng, 4, 1)));
        loci += check(&Ideal::from_polys(Ring::unnamed(4, field), generators), &centres);
    }
    assert!(loci > 60, "{loci}");
}

#[test]
fn few_minors_give_the_loci_of_projected_scrolls() {
    let (mut rng, mut deepest) = (Rng::with_seed(82), 0);
    for (round, field) in
        [Field::Rational, Field::Prime(101), Field::Prime(32003)].repeat(4).into_iter().enumerate()
    {
        let (degrees, kept): (&[usize], _) = [(&[6][..], 3), (&[6], 4), (&[2, 3], 4), (&[7], 3)][round % 4];
        // The radical of every minor of every relation is slow over Q and small fields.
        let degrees = if field != Field::Prime(32003) && round % 4 < 2 { &[5] } else { degrees };
        let (ring, minors) = families::scroll(degrees).unwrap();
        let reduced =
            minors.iter().map(|poly| RawPoly::new(poly.terms().to_vec(), TermOrder::GREVLEX, field));
        let generators = reduced.map(|poly| poly.normalised(field)).collect();
        let options = if round % 2 == 0 {
            Options::default()
        } else {
            Options::default().first_primes(forced_primes(9))
        };
        let ideal = Ideal::from_polys(Ring::unnamed(ring.len(), field), generators).with_options(options);
        // Coordinate points give very special fibres.
        let mut inner = Vec::from_iter(1..ring.len() - 1);
        rng.shuffle(&mut inner);
        let centre = |&at: &usize| match round % 4 {
            3 => Point::new((0..ring.len()).map(|variable| i32::from(variable == at))),
            _ => point(&mut rng, ring.len(), 1),
        };
        deepest = deepest.max(check(&ideal, &Vec::from_iter(inner[..ring.len() - kept].iter().map(centre))));
    }
    assert!(deepest >= 3, "{deepest}");
}

#[test]
fn degenerate_input_has_its_answer_and_bad_input_its_cause() {
    let loci = |generators: &str, centres: &[&str]| {
        let centres = Vec::from_iter(centres.iter().map(|centre| centre.parse().unwrap()));
        let loci = Ideal::parse(&format!("x,y,z\n0\n{generators}")).unwrap().multiple_loci(&centres);
        loci.map(|loci| loci.len()).map_err(|error| error.to_string())
    };
    for centres in [&["1,0,0"][..], &["1,0,0", "0,1,0"]] {
        assert_eq!(loci("1", centres), Ok(0));
        assert_eq!(loci("x^2,y^3,z^2", centres), Ok(0));
        assert!(loci("0", centres).unwrap_err().contains("meets"));
        assert!(loci("x-1,y", centres).unwrap_err().contains("not homogeneous"));
    }
    assert_eq!(loci("x^2,y^3", &["1,0,0", "0,1,0"]), Ok(6));
    assert!(loci("x,y", &["1,0,0", "2,0,0"]).unwrap_err().contains("dependent"));
    assert!(loci("x,y", &[]).unwrap_err().contains("needs a centre"));
}
