//! Linear algebra on a proved basis, which needs one lucky prime and no lifting by others.

use super::attempt::until_lucky;
use super::fingerprint::Fingerprint;
use crate::arith::LaneField;
use crate::groebner::syzygies::Coefficients;
use crate::poly::{Field, RawPoly, TermOrder};
use crate::{Error, Options, Result};

/// Runs `work` on a basis modulo the characteristic, or over Q modulo one prime after another until it gives a result.
/// It is told whether to prove that result over Q.
pub(super) fn modulo_a_prime<T>(
    basis: &[RawPoly],
    field: Field,
    options: &Options,
    work: &dyn Fn(&Coefficients, bool) -> Result<Option<T>>,
) -> Result<T> {
    let at = |lanes: LaneField, proves: bool| match Coefficients::new(basis, &lanes)? {
        Some(coefficients) => work(&coefficients, proves),
        None => Ok(None),
    };
    if let Field::Prime(p) = field {
        return at(LaneField::uniform(p, options.runner.kernel), false)?.ok_or_else(Error::contradiction);
    }
    let problem = Fingerprint::new(basis, None, TermOrder::GREVLEX);
    until_lucky(&problem, options, &mut |mut attempt| at(attempt.learning_field()?, options.verify))
}
