//! A test on leading monomials that shows an ideal to be saturated.
//!
//! If it is not, some form outside it is taken into it by every variable. The leading monomial of that form's remainder
//! is then standard, and every variable takes it into the leading ideal: it lies in the socle.

use crate::Result;
use crate::poly::{Monomial, MonomialIdeal};
use crate::watch::Watch;

/// The least common multiples that the test may form, and as many again for each generator and variable.
const BUDGET: (usize, usize) = (50_000, 200);

/// Whether the ring of these monomials is shown to have no socle. False decides nothing if the budget is spent.
pub(super) fn has_none(leads: &MonomialIdeal, variables: usize, watch: &dyn Watch) -> Result<bool> {
    let quotients = |variable: usize| {
        let divisible = leads.generators().iter().filter(|lead| lead.exponent(variable) > 0);
        (variable, Vec::from_iter(divisible.map(|lead| lead.colon(&Monomial::variable(variable)))))
    };
    let mut quotients = Vec::from_iter((0..variables).map(quotients));
    quotients.sort_by_key(|entry| entry.1.len());
    let mut budget = BUDGET.0 + BUDGET.1 * leads.generators().len() * variables;
    // The least standard monomials that each variable so far takes into the ideal.
    let mut least = vec![Monomial::one()];
    for (variable, quotients) in quotients {
        let Some(left) = budget.checked_sub(least.len() * quotients.len()) else { return Ok(false) };
        let mut next = Vec::new();
        for monomial in &least {
            watch.poll()?;
            let exponent = monomial.exponent(variable);
            let reaching = quotients.iter().filter(|quotient| quotient.exponent(variable) >= exponent);
            next.extend(reaching.map(|quotient| quotient.lcm(monomial)).filter(|lcm| !leads.contains(lcm)));
        }
        (least, budget) = (MonomialIdeal::minimal(next).into_generators(), left);
    }
    Ok(least.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::random;
    use crate::watch::Unwatched;

    #[test]
    fn the_test_agrees_with_trying_every_monomial() {
        let (mut rng, mut verdicts) = (fastrand::Rng::with_seed(76), [0; 2]);
        for round in 0..400 {
            let variables = 2 + round % 3;
            let leads = (0..rng.u64(1..9)).map(|i| random::monomial(&mut rng, variables, 2 + i % 3));
            let leads = MonomialIdeal::minimal(leads.collect());
            let is_in_socle = |number: u64| {
                let monomial =
                    Monomial::from_factors((0..variables).map(|v| (v, number >> (2 * v) & 3))).unwrap();
                !leads.contains(&monomial)
                    && (0..variables).all(|v| leads.contains(&monomial.mul(&Monomial::variable(v)).unwrap()))
            };
            let verdict = has_none(&leads, variables, &Unwatched).unwrap();
            assert_eq!(verdict, !(0..1 << (2 * variables)).any(is_in_socle));
            verdicts[usize::from(verdict)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count >= 50), "{verdicts:?}");
    }
}
