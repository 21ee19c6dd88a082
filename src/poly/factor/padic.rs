//! Hensel's lemma: coprime factors modulo a prime lift to factors modulo its powers.

use dashu_base::BitTest;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};

use super::integer::{derivative, plus_multiple, product, trimmed};
use crate::poly::Galois;
use crate::watch::Watch;
use crate::{Error, Result};

/// Polynomials modulo a power of a prime. Their coefficients are below it in size, and of either sign.
pub(super) struct Padic {
    pub(super) modulus: UBig,
    divisor: ConstDivisor,
}

impl Padic {
    fn new(modulus: UBig) -> Self {
        Self { divisor: ConstDivisor::new(modulus.clone()), modulus }
    }

    /// The monic factors of `poly` that reduce to these, modulo a power of their prime above 2^`bits`.
    pub(super) fn lift(
        poly: &[IBig],
        factors: &[Vec<u32>],
        field: &Galois,
        bits: usize,
        watch: &dyn Watch,
    ) -> Result<(Self, Vec<Vec<IBig>>)> {
        let p = UBig::from(field.characteristic());
        let exponents = std::iter::successors(Some(bits.div_ceil(p.bit_len() - 1)), |&exponent| {
            (exponent > 1).then(|| exponent.div_ceil(2))
        });
        let mut steps = Vec::from_iter(exponents.map(|exponent| Self::new(p.pow(exponent))));
        let top = &steps[0];
        let inverse =
            top.divisor.reduce(poly[poly.len() - 1].clone()).inv().ok_or_else(Error::contradiction)?;
        let (monic, mut lifted) = (top.times(poly, &[inverse.residue().into()]), Vec::new());
        lift_all(monic, factors, field, &steps, watch, &mut lifted)?;
        Ok((steps.swap_remove(0), lifted))
    }

    fn reduced(&self, poly: Vec<IBig>) -> Vec<IBig> {
        trimmed(poly.into_iter().map(|c| c % &self.divisor).collect())
    }

    /// The polynomial with the least coefficients in size.
    pub(super) fn centred(&self, poly: Vec<IBig>) -> Vec<IBig> {
        let (modulus, half) = (self.modulus.as_ibig(), IBig::from(&self.modulus >> 1));
        let centre = |c: IBig| if c > half || c < -&half { &c - c.signum() * modulus } else { c };
        poly.into_iter().map(centre).collect()
    }

    pub(super) fn times(&self, a: &[IBig], b: &[IBig]) -> Vec<IBig> {
        self.reduced(product(a, b))
    }

    fn minus(&self, a: Vec<IBig>, b: &[IBig]) -> Vec<IBig> {
        self.reduced(plus_multiple(a, &IBig::NEG_ONE, b))
    }

    /// The quotient and the remainder by a monic divisor. The upper half of a long quotient is found first, from the
    /// upper coefficients alone, so that the work is in products.
    fn divide(&self, mut poly: Vec<IBig>, divisor: &[IBig]) -> (Vec<IBig>, Vec<IBig>) {
        let degree = divisor.len() - 1;
        let length = poly.len().saturating_sub(degree);
        if length.min(degree) <= 24 {
            for top in (degree..poly.len()).rev() {
                let factor = &poly[top] % &self.divisor;
                poly[top - degree..top].iter_mut().zip(divisor).for_each(|(c, other)| *c -= &factor * other);
                poly[top] = factor;
            }
            let quotient = poly.split_off(degree.min(poly.len()));
            return (trimmed(quotient), self.reduced(poly));
        }
        if degree > length {
            let quotient = self.divide(poly[degree - length..].to_vec(), &divisor[degree - length..]).0;
            let rest = self.minus(poly, &product(&quotient, divisor));
            return (quotient, rest);
        }
        let (upper, rest) = self.divide(poly.split_off(length / 2), divisor);
        poly.extend(rest);
        let (mut quotient, rest) = self.divide(poly, divisor);
        quotient.resize(length / 2, IBig::ZERO);
        quotient.extend(upper);
        (trimmed(quotient), rest)
    }

    /// f·g'/g, for a monic factor g of f.
    pub(super) fn logarithmic_derivative(&self, poly: &[IBig], factor: &[IBig]) -> Vec<IBig> {
        self.times(&self.divide(poly.to_vec(), factor).0, &derivative(factor))
    }
}

/// Splits the factors into two halves g and h, and doubles the precision of g and of the inverse of h modulo g in turn.
fn lift_all(
    poly: Vec<IBig>,
    factors: &[Vec<u32>],
    field: &Galois,
    steps: &[Padic],
    watch: &dyn Watch,
    lifted: &mut Vec<Vec<IBig>>,
) -> Result<()> {
    if factors.len() == 1 {
        lifted.push(poly);
        return Ok(());
    }
    let halves = factors.split_at(factors.len() / 2);
    let [g, h] = [halves.0, halves.1].map(|half| half.iter().fold(vec![1], |all, f| field.product(&all, f)));
    let inverse = field.inverse_modulo(&h, &g).ok_or_else(Error::contradiction)?;
    let [mut g, mut inverse] = [g, inverse].map(|poly| Vec::from_iter(poly.into_iter().map(IBig::from)));
    for pair in steps.windows(2).rev() {
        watch.poll()?;
        let (new, old) = (&pair[0], &pair[1]);
        let (h, error) = new.divide(new.reduced(poly.clone()), &g);
        let modulo_g = |poly: Vec<IBig>| old.divide(old.reduced(poly), &g).1;
        let defect = old.minus(vec![2.into()], &modulo_g(product(&inverse, &modulo_g(h))));
        inverse = modulo_g(product(&inverse, &defect));
        let error = Vec::from_iter(error.into_iter().map(|c| c / &old.divisor));
        let correction = modulo_g(product(&error, &inverse));
        g = new.reduced(plus_multiple(g, old.modulus.as_ibig(), &correction));
    }
    let h = steps[0].divide(poly, &g).0;
    lift_all(g, halves.0, field, steps, watch, lifted)?;
    lift_all(h, halves.1, field, steps, watch, lifted)
}
