//! The factors of polynomials that greatest common divisors show: variables, contents, repeated and shared factors.
//!
//! A *piece* is a normalised squarefree polynomial of positive degree. It is irreducible only if that is asked for.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::ideal::Ideal;
use crate::poly::factor::{Split, Splitter};
use crate::poly::{Gcd, Monomial, RawPoly, TermOrder};
use crate::watch::Watch;
use crate::{Error, Result};

/// The pieces that each one is compared with in search of a shared factor, the smallest first.
const PARTNERS: usize = 24;

/// The points or lines at which one polynomial is factored. Each is unlucky only with a small chance.
const ATTEMPTS: u64 = 200;

/// Splits polynomials of the ring of an ideal.
pub(in crate::ideal) struct Factors<'a> {
    ideal: &'a Ideal,
    gcd: Gcd<'a>,
    /// It is there if the pieces are to be irreducible.
    splitter: Option<Splitter<'a>>,
    known: RefCell<FxHashMap<RawPoly, Vec<RawPoly>>>,
}

impl<'a> Factors<'a> {
    pub(in crate::ideal) fn new(ideal: &'a Ideal) -> Self {
        Self {
            ideal,
            gcd: Gcd::new(ideal.field(), ideal.runner()),
            splitter: None,
            known: RefCell::default(),
        }
    }

    /// Its pieces are irreducible.
    pub(in crate::ideal) fn irreducible(ideal: &'a Ideal) -> Self {
        Self { splitter: Some(Splitter::new(ideal.field(), ideal.runner())), ..Self::new(ideal) }
    }

    pub(in crate::ideal) fn poll(&self) -> Result<()> {
        self.ideal.runner().poll()
    }

    /// The product of the distinct irreducible factors of a nonzero normalised polynomial.
    pub(in crate::ideal) fn squarefree_part(&self, poly: &RawPoly) -> Result<RawPoly> {
        self.poll()?;
        let monomial = poly.monomial_factor();
        let (mut rest, mut part) = (poly.over_monomial(&monomial), RawPoly::monomial(monomial.support()));
        // f/gcd(f, f') has once each factor whose derivative and multiplicity are not zero in the field.
        while let Some(variable) = self.deflate(&mut rest)? {
            let mut common = self.with_derivative(&rest, variable)?;
            let simple = self.over(&rest, &common)?;
            part = self.ideal.product(&part, &simple)?;
            let mut shared = simple;
            while shared.degree() > 0 {
                shared = self.common(&common, &shared)?;
                common = self.over(&common, &shared)?;
            }
            rest = common;
        }
        Ok(part)
    }

    /// Distinct pieces whose product has the zeros of a nonzero normalised polynomial.
    pub(in crate::ideal) fn pieces(&self, poly: &RawPoly) -> Result<Vec<RawPoly>> {
        self.poll()?;
        if let Some(pieces) = self.known.borrow().get(poly) {
            return Ok(pieces.clone());
        }
        let monomial = poly.monomial_factor();
        let mut pieces: Vec<RawPoly> =
            monomial.variables().map(|v| RawPoly::monomial(Monomial::variable(v))).collect();
        let mut rest = poly.over_monomial(&monomial);
        if let Some(variable) = self.deflate(&mut rest)? {
            pieces.extend(match (self.proper_factor(&rest, variable)?, &self.splitter) {
                (Some(factor), _) => self.pieces_with(&rest, &factor)?,
                (None, Some(splitter)) if rest.degree_in(variable) > 1 => {
                    self.factors(rest, variable, splitter)?
                }
                (None, _) => vec![rest],
            });
        }
        sort(&mut pieces);
        for piece in pieces.iter().filter(|_| self.splitter.is_some()) {
            self.known.borrow_mut().insert(piece.clone(), vec![piece.clone()]);
        }
        self.known.borrow_mut().insert(poly.clone(), pieces.clone());
        Ok(pieces)
    }

    fn pieces_with(&self, poly: &RawPoly, factor: &RawPoly) -> Result<Vec<RawPoly>> {
        Ok([self.pieces(&self.over(poly, factor)?)?, self.pieces(factor)?].concat())
    }

    /// The irreducible factors of a polynomial that is coprime to its derivative by a variable.
    fn factors(&self, poly: RawPoly, variable: usize, splitter: &Splitter) -> Result<Vec<RawPoly>> {
        if let Some(factors) = splitter.on_a_segment(&poly)? {
            return Ok(factors);
        }
        for attempt in 0..ATTEMPTS {
            match splitter.attempt(&poly, variable, attempt)? {
                Split::Irreducible => return Ok(vec![poly]),
                Split::Candidate(multiple) if !multiple.is_zero() => {
                    let factor = self.common(&poly, &multiple.normalised(self.ideal.field()))?;
                    if (1..poly.degree()).contains(&factor.degree()) {
                        return self.pieces_with(&poly, &factor);
                    }
                }
                _ => {}
            }
        }
        Err(Error::Limit(format!(
            "factoring a polynomial of {} terms is past the limit of {ATTEMPTS} attempts",
            poly.len()
        )))
    }

    /// Replaces each product by its pieces, split further by the factors that they share.
    pub(in crate::ideal) fn refine(&self, products: &mut [Vec<RawPoly>]) -> Result<()> {
        let mut coprime = Vec::<(RawPoly, Monomial)>::new();
        let mut parts = FxHashMap::<RawPoly, Vec<RawPoly>>::default();
        for product in products.iter_mut() {
            *product = product.iter().map(|poly| self.pieces(poly)).collect::<Result<Vec<_>>>()?.concat();
        }
        let mut open: Vec<RawPoly> = if self.splitter.is_some() { Vec::new() } else { products.concat() };
        sort(&mut open);
        open.reverse();
        'next: while let Some(piece) = open.pop() {
            self.poll()?;
            if parts.contains_key(&piece) || coprime.iter().any(|other| other.0 == piece) {
                continue;
            }
            // A piece has no content, so each of its factors has all its variables, and is not linear in any alone.
            let degrees = piece.degrees();
            let is_irreducible = |degrees: &Monomial| degrees.factors().any(|factor| factor.1 == 1);
            let may_share = |other: &Monomial| {
                other.variables().eq(degrees.variables())
                    && !(is_irreducible(other) && is_irreducible(&degrees))
            };
            for at in (0..coprime.len()).filter(|&at| may_share(&coprime[at].1)).take(PARTNERS) {
                let Some(shared) = self.gcd.of(&piece, &coprime[at].0)?.filter(|gcd| gcd.degree() > 0) else {
                    continue;
                };
                for whole in [coprime.remove(at).0, piece].into_iter().filter(|whole| *whole != shared) {
                    let halves = vec![self.over(&whole, &shared)?, shared.clone()];
                    open.push(halves[0].clone());
                    parts.insert(whole, halves);
                }
                open.push(shared);
                continue 'next;
            }
            coprime.push((piece, degrees));
        }
        for product in products {
            while let Some(at) = product.iter().position(|piece| parts.contains_key(piece)) {
                let whole = product.swap_remove(at);
                product.extend_from_slice(&parts[&whole]);
            }
            sort(product);
        }
        Ok(())
    }

    /// The product of the factors of a squarefree polynomial whose derivative by a variable is not zero.
    pub(in crate::ideal) fn separable_part(&self, poly: &RawPoly, variable: usize) -> Result<RawPoly> {
        self.over(poly, &self.with_derivative(poly, variable)?)
    }

    /// The gcd of a polynomial and its derivative by a variable.
    fn with_derivative(&self, poly: &RawPoly, variable: usize) -> Result<RawPoly> {
        let derivative = poly.derivative(variable, self.ideal.field()).normalised(self.ideal.field());
        if derivative.is_zero() { Ok(poly.clone()) } else { self.common(poly, &derivative) }
    }

    /// The quotient by a known divisor.
    fn over(&self, poly: &RawPoly, divisor: &RawPoly) -> Result<RawPoly> {
        poly.over(divisor, self.ideal.field(), self.ideal.runner())?.ok_or_else(Error::contradiction)
    }

    /// Takes p-th roots until the derivative by some variable is not zero, and returns such a variable of least degree.
    /// There is none for a constant.
    pub(in crate::ideal) fn deflate(&self, poly: &mut RawPoly) -> Result<Option<usize>> {
        let (field, p) = (self.ideal.field(), self.ideal.field().characteristic());
        while poly.degree() > 0 {
            let moves = |v: usize| poly.monomials().any(|monomial| !monomial.exponent(v).is_multiple_of(p));
            if let Some((variable, _)) = poly.degrees().factors().filter(|f| moves(f.0)).min_by_key(|f| f.1) {
                return Ok(Some(variable));
            }
            let root = |m: &Monomial| Monomial::from_factors(m.factors().map(|(v, e)| (v, (e / p).into())));
            *poly = poly.map_monomials(TermOrder::GREVLEX, field, root)?;
        }
        Ok(None)
    }

    /// A proper factor. Without one the polynomial is squarefree, since a repeated factor divides every derivative.
    fn proper_factor(&self, poly: &RawPoly, variable: usize) -> Result<Option<RawPoly>> {
        for (other, degree) in poly.degrees().factors() {
            match self.content(poly, other)? {
                Some(content) if content.degree() > 0 => return Ok(Some(content)),
                Some(_) if degree == 1 => return Ok(None),
                _ => {}
            }
        }
        Ok(Some(self.with_derivative(poly, variable)?).filter(|common| common.degree() > 0))
    }

    /// The gcd of the coefficients in a variable, if interpolation finds it.
    fn content(&self, poly: &RawPoly, variable: usize) -> Result<Option<RawPoly>> {
        let mut parts: Vec<RawPoly> = poly.coefficients_in(variable).into_values().collect();
        parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
        let mut content = parts.pop();
        while let Some((so_far, part)) =
            content.as_ref().filter(|so_far| so_far.degree() > 0).zip(parts.pop())
        {
            content = self.gcd.of(so_far, &part)?;
        }
        Ok(content.map(|content| content.normalised(self.ideal.field())))
    }

    /// The gcd, through a Gröbner basis where interpolation fails.
    fn common(&self, f: &RawPoly, g: &RawPoly) -> Result<RawPoly> {
        if let Some(gcd) = self.gcd.of(f, g)? {
            return Ok(gcd);
        }
        let ring = self.ideal.ring.with_length(self.ideal.ring.len() + 1);
        let cofactor = self.ideal.derive(&ring, vec![self.ideal.form(f)?]).cofactor(&self.ideal.form(g)?)?;
        self.over(f, &self.ideal.affine(&cofactor))
    }
}

/// Puts polynomials in a fixed order, the simplest first, and drops repeats.
pub(in crate::ideal) fn sort(polys: &mut Vec<RawPoly>) {
    polys.sort_by(|a, b| (a.len(), a.degree(), a.terms()).cmp(&(b.len(), b.degree(), b.terms())));
    polys.dedup();
}
