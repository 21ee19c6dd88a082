//! Distinct affine points, told apart by one element t of their algebra.
//!
//! Modulo a prime, the values of a functional on the powers of t give its minimal polynomial f (Wiedemann). If that has the
//! algebra's dimension as its degree, each variable is a quotient of polynomials in t.

use std::ops::Range;

use dashu_int::IBig;
use rayon::prelude::*;

use super::algebra::{Algebra, Sequences};
use super::conjugates::Conjugates;
use super::lifting::{Group, lift};
use crate::Result;
use crate::arith::{LANES, LaneField, Lanes, Primes, Residues, word};
use crate::ideal::Ideal;
use crate::modular::primes_of;
use crate::poly::factor::integer::{derivative, norm_bits, plus_multiple, trimmed};
use crate::poly::factor::{DegreeSieve, DistinctDegrees, rational_factors};
use crate::poly::{Field, Galois, RawPoly};
use crate::run::checkpoint::Digest;
use crate::run::{Arithmetic, Journal, Subject, Wire};
use crate::watch::Watch;

/// The points modulo one prime.
struct Image {
    field: Galois,
    /// The characteristic polynomial of t, which is squarefree.
    polynomial: Vec<u32>,
    numerators: Vec<Vec<u32>>,
    denominator: Vec<u32>,
}

impl Wire for Image {
    fn put(&self, out: &mut Vec<u8>) {
        self.field.characteristic().put(out);
        self.polynomial.put(out);
        self.numerators.put(out);
        self.denominator.put(out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let (p, (polynomial, numerators, denominator)) = Wire::take(bytes)?;
        Some(Self { field: Galois::prime(p), polynomial, numerators, denominator })
    }
}

/// A vector from an image, and from a polynomial modulo its prime.
type Values<'a> = &'a (dyn Fn(&Image, &[u32]) -> Option<Vec<u32>> + Sync);

/// The denominator of the coordinates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Denominator {
    Constant,
    /// A multiple of the derivative of the minimal polynomial. The numerators are then no longer than that.
    Derivative,
}

pub(super) struct Separation<'a> {
    /// The affine ideal of the points.
    ideal: &'a Ideal,
    algebra: &'a Algebra<'a>,
    element: RawPoly,
    primes: Primes,
    fields: Vec<LaneField>,
    /// The images in each of those. Over a prime field there is one.
    groups: Vec<Vec<Option<Image>>>,
    /// Their journal, and the digest of all that they depend on.
    journal: Journal<'a>,
    subject: Digest,
}

impl<'a> Separation<'a> {
    /// There is none unless a prime shows that the points are distinct, and that the element tells them apart.
    pub(super) fn new(ideal: &'a Ideal, algebra: &'a Algebra<'a>, element: RawPoly) -> Result<Option<Self>> {
        let (basis, mut subject) = (ideal.basis()?, Digest::default());
        let journal = ideal.runner().journal("images of points", |own| {
            own.forms(basis).forms(ideal.polys()).add(&element);
            subject = own.add(&(ideal.ring.len(), ideal.field().characteristic())).digest();
        });
        let (primes, fields, groups) = (primes_of(ideal.polys()), Vec::new(), Vec::new());
        let mut this = Self { ideal, algebra, element, primes, fields, groups, journal, subject };
        this.extend(1)?;
        let separates = this.images().next().is_some();
        Ok(separates.then_some(this))
    }

    fn images(&self) -> impl Iterator<Item = &Image> {
        self.groups.iter().flatten().flatten()
    }

    fn extend(&mut self, count: usize) -> Result<()> {
        let Self { ideal, algebra, element, primes, fields, groups, journal, .. } = self;
        while fields.len() < count {
            let own = if let Field::Prime(p) = ideal.field() { [p; LANES] } else { primes.take()? };
            fields.push(LaneField::new(own, ideal.runner().kernel));
        }
        let group = |at: usize| {
            let (field, primes) = (&fields[at], fields[at].primes());
            let (sequences, used) =
                (algebra.sequences(element, field)?, if primes[0] == primes[1] { 1 } else { LANES });
            let plain = |row: &Vec<Lanes>| Vec::from_iter(row.iter().map(|&value| field.values(value)));
            let Sequences { dropped, powers, multiples } = &sequences;
            let rows = Vec::from_iter([powers].into_iter().chain(multiples).map(plain));
            let image = |lane: usize| {
                let reversed =
                    |row: &Vec<[u32; LANES]>| Vec::from_iter(row.iter().rev().map(|values| values[lane]));
                if dropped[lane] {
                    Ok(None)
                } else {
                    Image::new(rows.iter().map(reversed).collect(), primes[lane], ideal)
                }
            };
            (0..used).map(image).collect()
        };
        ideal.runner().extend_saved(journal, groups, count, &group)
    }

    /// What `compute` gives, or gave in an earlier run.
    fn remembered<T: Wire>(&mut self, kind: &str, compute: fn(&mut Self) -> Result<T>) -> Result<T> {
        let subject = self.subject;
        self.ideal.runner().remembered(kind, |own| _ = own.add(&subject), || compute(self))
    }

    /// Whether the degrees of its factors modulo some primes show that the characteristic polynomial is irreducible. The
    /// algebra is then a field.
    pub(super) fn is_plainly_a_field(&mut self) -> Result<bool> {
        self.remembered("field of points", Self::sieve)
    }

    fn sieve(&mut self) -> Result<bool> {
        let mut sieve = DegreeSieve::new(self.algebra.standard.len());
        for at in 0.. {
            self.extend(at + 1)?;
            let images = Vec::from_iter(self.groups[at].iter().flatten());
            for images in images.chunks(self.ideal.runner().workers()) {
                let degrees = |image: &&Image| {
                    let split = DistinctDegrees::new(&image.polynomial, &image.field, self.ideal.runner())?;
                    Ok(Vec::from_iter(split.degrees()))
                };
                let all: Vec<Vec<usize>> = images.par_iter().map(degrees).collect::<Result<_>>()?;
                all.into_iter().for_each(|degrees| sieve.add(degrees.into_iter()));
                if !sieve.is_worth_more(6) {
                    return Ok(sieve.is_irreducible());
                }
            }
            if images.is_empty() {
                break;
            }
        }
        Ok(false)
    }

    /// The irreducible factors of the characteristic polynomial. Over Q they are candidates.
    pub(super) fn factors(&mut self) -> Result<Option<Vec<Vec<IBig>>>> {
        self.remembered("factors of points", Self::factorise)
    }

    fn factorise(&mut self) -> Result<Option<Vec<Vec<IBig>>>> {
        let watch = self.ideal.runner();
        if self.ideal.field() != Field::Rational {
            let Some(Image { field, polynomial, .. }) = self.images().next() else { return Ok(None) };
            let factors = DistinctDegrees::new(polynomial, field, watch)?.factors()?;
            return Ok(Some(factors.into_iter().map(|factor| integers(factor, field)).collect()));
        }
        let falling = |image: &Image, _: &[u32]| Some(image.polynomial.iter().rev().copied().collect());
        let Some(mut polynomial) = self.lift((&[], None), &falling, &|_| 0)? else { return Ok(None) };
        polynomial.reverse();
        // It is squarefree if it keeps its degree modulo one of the primes.
        let keeps = |image: &Image| image.field.image(&polynomial).len() == polynomial.len();
        self.images().any(keeps).then(|| rational_factors(&polynomial, watch)).transpose()
    }

    /// The point at which t is a root of this factor. Over Q it is proved to be a zero of the ideal, with that value of t.
    pub(super) fn conjugates(&mut self, factor: &[IBig], kind: Denominator) -> Result<Option<Conjugates>> {
        let (ideal, degree) = (self.ideal, factor.len() - 1);
        let shape = if kind == Denominator::Constant { vec![IBig::ONE] } else { derivative(factor) };
        let assembled = |numbers: &[IBig]| Conjugates {
            polynomial: factor.to_vec(),
            numerators: numbers[1..].chunks(degree).map(|numerator| trimmed(numerator.to_vec())).collect(),
            denominator: plus_multiple(Vec::new(), &numbers[0], &shape),
        };
        let values = |image: &Image, factor: &[u32]| image.coordinates(factor, kind);
        if ideal.field() != Field::Rational {
            let numbers =
                |image: &Image| Some(integers(values(image, &image.field.image(factor))?, &image.field));
            return Ok(self.images().find_map(numbers).map(|numbers| assembled(&numbers)));
        }
        let (basis, element) =
            (ideal.basis()?, (self.element.degree().max(1), norm_bits(self.element.coefficients()) + 1));
        let needed = |numbers: &[IBig]| {
            let point = assembled(numbers);
            let zero = point.bound_for(basis).min(point.bound_for(ideal.polys()));
            if ideal.may_be_wrong() { 0 } else { zero.max(point.bound(element.0, element.1)) }
        };
        let Some(point) =
            self.lift((factor, Some(kind)), &values, &needed)?.map(|numbers| assembled(&numbers))
        else {
            return Ok(None);
        };
        let holds =
            ideal.options.arithmetic != Arithmetic::Exact || point.satisfy(ideal.polys(), ideal.runner())?;
        Ok((holds && !point.denominator.is_empty()).then_some(point))
    }

    /// Lifts a vector that comes from each image, and from `poly` modulo its prime: the coordinates with a denominator of this `kind`, or
    /// else the characteristic polynomial.
    fn lift(
        &mut self,
        (poly, kind): (&[IBig], Option<Denominator>),
        values: Values,
        needed: &dyn Fn(&[IBig]) -> usize,
    ) -> Result<Option<Vec<IBig>>> {
        let watch = self.ideal.runner();
        let key = (self.subject, kind.map(|kind| kind == Denominator::Constant), self.ideal.may_be_wrong());
        let describe = |subject: &mut Subject| _ = subject.list(b"separation").add(&key).list(poly);
        let group = |(field, lanes): (&LaneField, &Vec<Option<Image>>)| {
            let reduced = reduced(poly, field);
            let lanes =
                lanes.iter().zip(&reduced).map(|(image, poly)| values(image.as_ref()?, poly)).collect();
            watch.poll().map(|()| Group { field: field.clone(), lanes })
        };
        let mut source = |range: Range<usize>| {
            self.extend(range.end)?;
            self.fields[range.clone()].par_iter().zip(&self.groups[range]).map(group).collect()
        };
        lift(&mut source, needed, &describe, watch)
    }
}

impl Image {
    /// Takes the sequence of the powers, and those of each variable, last term first.
    fn new(mut sequences: Vec<Vec<u32>>, p: u32, ideal: &Ideal) -> Result<Option<Self>> {
        let (field, size) = (Galois::prime(p), sequences[0].len() / 2);
        let mut power = vec![0; 2 * size];
        power.push(1);
        let polynomial = field.monic(&field.remainder_below(&sequences[0], &power, size).1);
        if polynomial.len() <= size || !field.is_squarefree(&polynomial, ideal.runner())? {
            return Ok(None);
        }
        sequences[0].drain(..size);
        // The generating function of each sequence is a fraction with the polynomial as its denominator.
        let numerator =
            |sequence: &Vec<u32>| Vec::from_iter(field.product(&polynomial, sequence).into_iter().skip(size));
        let mut numerators = Vec::from_iter(sequences.iter().map(numerator));
        Ok(Some(Self { denominator: numerators.remove(0), numerators, polynomial, field }))
    }

    /// 1, and then the coefficients of each numerator modulo a factor of the polynomial that keeps its degree.
    fn coordinates(&self, factor: &[u32], kind: Denominator) -> Option<Vec<u32>> {
        let field = &self.field;
        if factor.last() == Some(&0) || !field.divide(self.polynomial.clone(), factor).1.is_empty() {
            return None;
        }
        let (mut scale, mut values) = (field.inverse_modulo(&self.denominator, factor)?, vec![1]);
        if kind == Denominator::Derivative {
            scale = field.product_modulo(&scale, &field.derivative(factor), factor);
        }
        for numerator in &self.numerators {
            let mut own = field.product_modulo(&field.divide(numerator.clone(), factor).1, &scale, factor);
            own.resize(factor.len() - 1, 0);
            values.extend(own);
        }
        Some(values)
    }
}

/// The coefficients modulo the prime of each lane, with any zeros at the top.
pub(super) fn reduced(poly: &[IBig], field: &LaneField) -> Vec<Vec<u32>> {
    let residues = Residues::of_many(&mut [Residues::new(field)], &Vec::from_iter(poly)).concat();
    let values = Vec::from_iter(residues.into_iter().map(|residue| field.values(residue)));
    (0..LANES).map(|lane| values.iter().map(|values| values[lane]).collect()).collect()
}

fn integers(residues: Vec<u32>, field: &Galois) -> Vec<IBig> {
    residues.into_iter().map(|c| word::centred(c, field.characteristic()).into()).collect()
}
