//! The radical in small characteristic, by Matsumoto's method: add p-th roots until there are no more.

use crate::Result;
use crate::ideal::Ideal;
use crate::poly::{Monomial, Poly, TermOrder};

/// Over F_p, f^p = f(x_1^p, ..., x_n^p). So the roots are found by eliminating x from I and the forms x_i^p - z_i^p,
/// which leaves polynomials in the z_i^p.
pub(super) fn radical(ideal: &Ideal) -> Result<Ideal> {
    let (count, field) = (ideal.ring().len(), ideal.field());
    let p = field.characteristic();
    let power = |variable: usize| Monomial::power(variable, p.into()).map(Poly::monomial);
    let root =
        |monomial: &Monomial| Monomial::from_factors(monomial.factors().map(|(v, e)| (v, (e / p).into())));
    let mut current = ideal.clone();
    while !current.is_plainly_radical()? {
        let mut generators = current.basis()?.to_vec();
        for variable in 0..count {
            generators.push(power(variable)?.sub(&power(count + variable)?, field));
        }
        let powers = ideal.eliminate(generators, count, 2 * count)?;
        let roots = powers
            .iter()
            .map(|poly| poly.map_monomials(TermOrder::GREVLEX, field, root))
            .collect::<Result<_>>()?;
        let larger = ideal.derive_basis(ideal.ring(), roots);
        if larger.equals(&current)? {
            break;
        }
        current = larger;
    }
    Ok(current)
}
