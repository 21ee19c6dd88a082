//! Membership in plain exact arithmetic: the twin of the height bound.

use std::collections::BTreeMap;

use dashu_int::UBig;
use num_integer::Integer;

use crate::Result;
use crate::poly::{LinearMap, Monomial, NormalForm, NormalForms, RawPoly};

/// Whether a form in the variables that `forms` defines has the normal form zero. The table reaches its degree.
///
/// This is Horner's rule: each round moves one variable from the monomials into their coefficients, which are normal forms.
pub(crate) fn is_member(form: &RawPoly, forms: &LinearMap, table: &NormalForms) -> Result<bool> {
    let constant = |(monomial, c): &(Monomial, _)| {
        (
            monomial.clone(),
            NormalForm { terms: vec![(Monomial::one(), Clone::clone(c))], denominator: UBig::ONE },
        )
    };
    let mut values: Vec<(Monomial, NormalForm)> = form.terms().iter().map(constant).collect();
    for _ in 0..form.degree() {
        let mut by_quotient = BTreeMap::<Monomial, Vec<(usize, NormalForm)>>::new();
        for (monomial, value) in values.drain(..) {
            let variable = monomial.variables().next().expect("a form has one degree");
            by_quotient
                .entry(monomial.colon(&Monomial::variable(variable)))
                .or_default()
                .push((variable, value));
        }
        for (quotient, parts) in by_quotient {
            let common = parts.iter().fold(UBig::ONE, |common, part| common.lcm(&part.1.denominator));
            let mut products = Vec::new();
            for (variable, value) in &parts {
                for (old, scalar) in &forms.images()[*variable] {
                    let (old, scalar) = (Monomial::variable(*old), scalar * (&common / &value.denominator));
                    for (monomial, coefficient) in &value.terms {
                        products.push((monomial.mul(&old)?, coefficient * &scalar));
                    }
                }
            }
            values.push((quotient, table.reduce(&products, &common)?.0));
        }
    }
    Ok(values.iter().all(|value| value.1.terms.is_empty()))
}
