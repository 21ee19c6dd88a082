//! Joins and secant varieties.

use crate::ideal::GradedMap;
use crate::poly::{Monomial, RawPoly};
use crate::{Error, Ideal, Result};

/// The work of F4 that interpolation is worth, before copies are joined one at a time.
const MOST_WORK: u64 = 1 << 28;

impl Ideal {
    /// The join of the schemes of two homogeneous ideals: the kernel of the map from R to R/I ⊗ R/J that sends each
    /// variable to the sum of its two copies.
    ///
    /// The ideals are taken as they are, not saturated. The join with the ideal of all variables is the ideal itself,
    /// and that with the unit ideal is the unit ideal.
    pub fn join(&self, other: &Self) -> Result<Self> {
        self.ring().require_same(other.ring())?;
        self.require_homogeneous()?;
        other.require_homogeneous().map_err(|fault| Error::Input(format!("in the second ideal, {fault}")))?;
        self.consistently(|this| this.join_of(vec![this, &this.beside(other)], &mut |map| map.kernel(None)))
    }

    /// The [join](Self::join) of k copies of the scheme, for k from 1 on. For a variety and k = 2, that is the closure of
    /// its chords.
    ///
    /// ```
    /// let quartic = conelift::Ideal::parse("a,b,c,d,e\n0\na*c-b^2, a*d-b*c, a*e-b*d, b*d-c^2, b*e-c*d, c*e-d^2")?;
    /// let chords = quartic.secant_variety(2)?;
    /// assert_eq!(chords.generators()[0].to_string(), "c^3-2*b*c*d+a*d^2+b^2*e-a*c*e");
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn secant_variety(&self, k: u32) -> Result<Self> {
        if k == 0 {
            return Err(Error::Input(
                "k counts the copies of the scheme in a join, so it is at least 1".into(),
            ));
        }
        self.require_homogeneous()?;
        self.consistently(|this| this.joined_at_once(k)?.map_or_else(|| this.joined_in_turn(k), Ok))
    }

    /// Interpolation needs none of the lower secant varieties, which can be far larger than the one that is asked for.
    /// A variety fills its span with as many copies as there are variables.
    fn joined_at_once(&self, k: u32) -> Result<Option<Self>> {
        if k <= 2 {
            return Ok(None);
        }
        let is_cheap = |work: u64| Ok(work > MOST_WORK);
        let copies = (k as usize).min(self.ring().len());
        let join = self.join_of(vec![self; copies], &mut |map| map.by_interpolation(None, &is_cheap))?;
        Ok(join.filter(|join| copies == k as usize || join.polys().iter().all(|poly| poly.degree() == 1)))
    }

    /// The join is associative, so once one more copy changes nothing, none does.
    fn joined_in_turn(&self, k: u32) -> Result<Self> {
        let mut join = self.by_its_basis()?;
        for _ in 1..k {
            let next = self.join_of(vec![&join, self], &mut |map| map.kernel(None))?;
            if next.equals(&join)? {
                break;
            }
            join = next;
        }
        Ok(join)
    }

    fn join_of<T>(&self, factors: Vec<&Self>, method: &mut dyn FnMut(GradedMap) -> Result<T>) -> Result<T> {
        let forms = Vec::from_iter((0..self.ring().len()).map(Monomial::variable).map(RawPoly::monomial));
        method(GradedMap { factors, forms: &forms, target: self.ring() })
    }
}
