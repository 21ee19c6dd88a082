//! The proof that forms lie in an ideal, from their lying in it modulo enough primes.
//!
//! [`Membership`] is for forms in new variables, where the ideal's grevlex basis is proved. [`MinorBound`] needs only its
//! generators and its Hilbert series.

mod exact;
mod height_bound;
mod minors;

use rayon::prelude::*;

pub(super) use self::exact::is_member;
pub(crate) use self::height_bound::Margins;
pub(crate) use self::minors::MinorBound;
use crate::Result;
use crate::poly::{LinearMap, NormalForms, RawPoly};
use crate::run::Arithmetic;

/// The proof for forms up to one degree.
pub(crate) struct Membership<'a> {
    /// The height bound that each form has to meet while it is lifted.
    pub(crate) margins: Margins,
    /// What checks the forms again in exact arithmetic, if that is asked for.
    exact: Option<(&'a NormalForms<'a>, &'a LinearMap)>,
}

impl<'a> Membership<'a> {
    /// For the variables that `forms` defines. Returns `None` if the table is past its budget.
    pub(crate) fn new(
        table: &'a mut NormalForms,
        forms: &'a LinearMap,
        degree: u64,
        arithmetic: Arithmetic,
    ) -> Result<Option<Self>> {
        let is_exact = arithmetic == Arithmetic::Exact;
        if is_exact && !table.extend_to(degree)? {
            return Ok(None);
        }
        Ok(Margins::new(table, forms, degree)?
            .map(|margins| Self { margins, exact: is_exact.then_some((&*table, forms)) }))
    }

    /// Whether [`Self::confirms`] needs every term of each form.
    pub(crate) fn needs_whole_forms(&self) -> bool {
        self.exact.is_some()
    }

    /// Whether forms that have met the height bound lie in the ideal.
    pub(crate) fn confirms(&self, polys: &[RawPoly]) -> Result<bool> {
        let Some((table, forms)) = self.exact else { return Ok(true) };
        let verdicts: Vec<bool> =
            polys.par_iter().map(|poly| is_member(poly, forms, table)).collect::<Result<_>>()?;
        Ok(!verdicts.contains(&false))
    }
}
