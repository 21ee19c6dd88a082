//! The height bound that turns membership modulo many primes into membership over Q.
//!
//! Let g be an integer form of degree d in new variables, and N(g) its normal form by the proved basis of I. A known
//! integer Δ makes Δ·N an integer linear map with ‖Δ·N(g)‖ ≤ 2^margin(d)·‖g‖, in the 1-norm. If g lies in I modulo
//! every prime of M, then M divides Δ·N(g). So if 2^margin(d)·‖g‖ < M, then N(g) = 0, and g lies in I.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;

use crate::Result;
use crate::poly::{LinearMap, NormalForms};

/// The margin of each degree from 0, in bits.
#[derive(Clone)]
pub(crate) struct Margins(Vec<usize>);

impl Margins {
    /// The margins up to `degree` for the variables that `forms` defines, or `None` if the table is past its budget.
    pub(crate) fn new(table: &mut NormalForms, forms: &LinearMap, degree: u64) -> Result<Option<Self>> {
        // Such a table, as of a scroll or any toric variety, enlarges nothing, so it need not be made.
        if !table.permutes_monomials() && !table.extend_to(degree)? {
            return Ok(None);
        }
        // A monomial is a product of d linear forms. Multiplying a normal form by one of them, into degree e, uses only
        // table entries up to degree e. With E their common denominator, E times that map has integer entries, and it
        // enlarges the 1-norm by at most the norm of the form times the largest of E and the norms of E times an entry.
        let (mut common, mut largest, mut margins) = (UBig::ONE, UBig::ONE, vec![0]);
        for e in 1..=degree {
            for form in table.of_degree(e) {
                let factor = &form.denominator / (&common).gcd(&form.denominator);
                common *= &factor;
                let norm: UBig = form.terms.iter().map(|term| (&term.1).unsigned_abs()).sum();
                largest = (largest * factor).max(norm * (&common / &form.denominator));
            }
            margins.push(margins[margins.len() - 1] + (&largest * forms.norm()).bit_len());
        }
        Ok(Some(Self(margins)))
    }

    /// The same for the table's own variables.
    pub(crate) fn of_table(table: &mut NormalForms, variables: usize, degree: u64) -> Result<Option<Self>> {
        if table.permutes_monomials() {
            return Ok(Some(Self(vec![0; degree as usize + 1])));
        }
        Self::new(table, &LinearMap::identity(variables), degree)
    }

    /// Those of a tensor product. In each bidegree the normal form is the product of two, with a Δ of its own.
    pub(crate) fn tensor(&self, other: &Self) -> Self {
        let largest = |degree: usize| (0..=degree).map(|own| self.0[own] + other.0[degree - own]).max();
        Self((0..self.0.len().min(other.0.len())).filter_map(largest).collect())
    }

    /// Those for variables that stand for integer forms of degree `step`, whose 1-norms are at most `norm`.
    pub(crate) fn after_forms(&self, step: u64, norm: &UBig) -> Self {
        let bits = (norm.max(&UBig::ONE) - 1u8).bit_len();
        Self(
            self.0
                .iter()
                .step_by(step as usize)
                .zip(0..)
                .map(|(margin, degree)| margin + degree * bits)
                .collect(),
        )
    }

    /// Those for forms in which the `step`-th powers of the variables stand for these.
    pub(crate) fn spread(&self, step: u64) -> Self {
        Self((0..=(self.0.len() - 1) * step as usize).map(|degree| self.0[degree / step as usize]).collect())
    }

    /// A form of this degree with this many terms, which lies in I modulo M, lies in I if its coefficients are this
    /// many bits below M.
    pub(crate) fn clearance(&self, degree: u64, terms: usize) -> usize {
        self.0[degree as usize] + terms.bit_len()
    }
}
