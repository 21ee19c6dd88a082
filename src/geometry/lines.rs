//! The lines through a point that lie in a scheme.

use super::{Point, Projection};
use crate::poly::{RawPoly, TermOrder};
use crate::{Error, Ideal, Result};

impl Ideal {
    /// The cone of the lines through a point of the scheme that lie in it, with its scheme structure, saturated by the
    /// ideal of the point. It is the unit ideal if there is no such line.
    ///
    /// ```
    /// let quadric = conelift::Ideal::parse("a,b,c,d\n0\n a*d - b*c")?;
    /// let rulings = quadric.lines(&"1,0,0,0".parse()?)?;
    /// assert_eq!(Vec::from_iter(rulings.generators().iter().map(ToString::to_string)), ["d", "b*c"]);
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn lines(&self, centre: &Point) -> Result<Self> {
        if self.chain_length(centre)?.is_some() {
            return Err(Error::Input(
                "the centre is off the scheme, so no line through it lies in it".into(),
            ));
        }
        let projection = Projection::new(self.ring(), std::slice::from_ref(centre))?;
        let (order, field) = (TermOrder::blocks([1], self.ring().len()), self.field());
        // A form vanishes on a line exactly when its coefficients do, as a polynomial in the variable along the centre.
        let mut coefficients = Vec::new();
        for form in projection.coordinates().inverse.apply(self.polys(), &order, field, self.runner())? {
            for terms in form.terms().chunk_by(|a, b| a.0.exponent(0) == b.0.exponent(0)) {
                let term = RawPoly::from_sorted(terms.to_vec()).normalised(field);
                coefficients.push(term.lead_coefficient_in(1, field).without_first(1));
            }
        }
        self.consistently(|ideal| {
            projection.pull_back(&ideal.derive(projection.target(), coefficients.clone()).saturated()?)
        })
    }
}
