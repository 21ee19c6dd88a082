//! The factors of a squarefree polynomial over a finite field with q elements (Cantor and Zassenhaus).

use crate::poly::{Galois, trim};
use crate::watch::Watch;
use crate::{Error, Result};

/// The highest degree. Its two matrices take 8 GiB.
pub(crate) const MAX_DEGREE: usize = 1 << 15;

/// A polynomial, split by the degrees of its irreducible factors.
pub(crate) struct DistinctDegrees<'a> {
    field: &'a Galois,
    /// The q-th power of each x^i, modulo the polynomial.
    frobenius: Vec<Vec<u32>>,
    /// Each degree, with the product of the factors that have it.
    products: Vec<(usize, Vec<u32>)>,
    watch: &'a dyn Watch,
}

impl<'a> DistinctDegrees<'a> {
    /// Takes a nonzero squarefree polynomial. Its gcd with x^(q^i) - x has the factors whose degree divides i.
    pub(crate) fn new(poly: &[u32], field: &'a Galois, watch: &'a dyn Watch) -> Result<Self> {
        let mut rest = field.monic(poly);
        let mut this =
            Self { field, frobenius: frobenius(&rest, field, watch)?, products: Vec::new(), watch };
        let (mut power, mut degree) = (vec![0, 1], 1);
        while rest.len() > 2 * degree {
            power = apply(&this.frobenius, &power, field);
            let product = field.gcd(field.difference(power.clone(), &[0, 1]), rest.clone(), watch)?;
            if product.len() > 1 {
                rest = field.divide(rest, &product).0;
                this.products.push((degree, product));
            }
            degree += 1;
        }
        this.products.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(this)
    }

    /// The degree of each irreducible factor.
    pub(crate) fn degrees(&self) -> impl Iterator<Item = usize> {
        self.products
            .iter()
            .flat_map(|(degree, poly)| std::iter::repeat_n(*degree, (poly.len() - 1) / degree))
    }

    /// The monic irreducible factors, by rising degree.
    pub(crate) fn factors(&self) -> Result<Vec<Vec<u32>>> {
        let (field, mut rng, mut factors) = (self.field, fastrand::Rng::with_seed(0), Vec::new());
        for (degree, product) in &self.products {
            let mut open = vec![product.clone()];
            loop {
                factors.extend(open.extract_if(.., |poly| poly.len() == degree + 1));
                if open.is_empty() {
                    break;
                }
                // Modulo each factor, the trace of a random element is a random constant.
                let mut power = Vec::from_iter(self.frobenius.iter().map(|_| rng.u32(..field.size())));
                let mut trace = power.clone();
                for _ in 1..*degree {
                    self.watch.poll()?;
                    power = apply(&self.frobenius, &power, field);
                    trace = field.plus_multiple(trace, 1, &power);
                }
                for poly in std::mem::take(&mut open) {
                    let half = field.gcd(self.halving(&trace, &poly)?, poly.clone(), self.watch)?;
                    open.extend(
                        [field.divide(poly, &half).0, half].into_iter().filter(|part| part.len() > 1),
                    );
                }
            }
        }
        Ok(factors)
    }

    /// The value at `element` of a polynomial that vanishes on about half of the field.
    fn halving(&self, element: &[u32], modulus: &[u32]) -> Result<Vec<u32>> {
        let (field, size) = (self.field, self.field.size());
        let element = field.divide(element.to_vec(), modulus).1;
        if size % 2 == 1 {
            return Ok(field.difference(field.power_modulo(&element, size / 2, modulus, self.watch)?, &[1]));
        }
        Ok((1..size.ilog2()).fold(element.clone(), |sum, _| {
            field.plus_multiple(field.product_modulo(&sum, &sum, modulus), 1, &element)
        }))
    }
}

/// The image of a polynomial under the linear map with these images of the powers of x.
fn apply(images: &[Vec<u32>], poly: &[u32], field: &Galois) -> Vec<u32> {
    let mut image =
        field.combination(images.len(), poly.iter().zip(images).map(|(&c, row)| (c, 0, &row[..])));
    trim(&mut image);
    image
}

fn frobenius(modulus: &[u32], field: &Galois, watch: &dyn Watch) -> Result<Vec<Vec<u32>>> {
    let size = modulus.len() - 1;
    if size <= 1 {
        return Ok(Vec::new());
    }
    if size > MAX_DEGREE {
        return Err(Error::Memory(format!(
            "factoring a polynomial of degree {size} is past the limit of {MAX_DEGREE}"
        )));
    }
    let (mut times, mut powers) =
        (vec![field.power_modulo(&[0, 1], field.size(), modulus, watch)?], vec![vec![1]]);
    for last in 0..size - 1 {
        watch.poll()?;
        times.push(field.divide([&[0], &times[last][..]].concat(), modulus).1);
    }
    for last in 0..size - 1 {
        watch.poll()?;
        powers.push(apply(&times, &powers[last], field));
    }
    Ok(powers)
}
