//! Answers over Q that are not lifted, but read off two primes that agree.

use crate::arith::word;
use crate::modular::primes_of;
use crate::poly::{Field, RawPoly};
use crate::{Error, Ideal, Result};

/// All but finitely many primes agree, so a question that takes more than these does not have one answer.
const MOST_PRIMES: usize = 16;

impl Ideal {
    /// The ideal that the generators of this ideal over Q give modulo a prime below 2^31.
    pub fn modulo(&self, prime: u32) -> Result<Self> {
        match (self.field(), Field::new(prime.into())?) {
            (Field::Rational, field @ Field::Prime(_)) => self.over(field),
            _ => Err(Error::Input("only an ideal over Q can be reduced, and only modulo a prime".into())),
        }
    }

    /// Puts a question to this ideal modulo one prime after another, until two give the same answer.
    ///
    /// Nothing is lifted, and nothing is proved over Q. It suits Hilbert series and what follows from them, which are those
    /// over Q at all but finitely many primes. Two primes that refuse the question as bad input agree too. An ideal over
    /// a prime field is asked once, as it is.
    ///
    /// ```
    /// let cubic = conelift::Ideal::parse("a,b,c,d\n0\n a*c - b^2, a*d - b*c, b*d - c^2")?;
    /// let centre = ["1,2/3,5,7".parse()?];
    /// let image = cubic.by_two_primes(|ideal| ideal.project(&centre)?.hilbert_series().cloned())?;
    /// assert_eq!((image.dimension(), image.degree()), (1, 3u32.into()));
    /// # Ok::<(), conelift::Error>(())
    /// ```
    pub fn by_two_primes<T: PartialEq>(&self, question: impl Fn(&Self) -> Result<T>) -> Result<T> {
        self.by_two_primes_beside(&[], question)
    }

    /// The same for a question with these further polynomials in it. They and the generators pick the primes, and no prime
    /// is taken that divides one of their coefficients.
    pub(crate) fn by_two_primes_beside<T: PartialEq>(
        &self,
        further: &[RawPoly],
        question: impl Fn(&Self) -> Result<T>,
    ) -> Result<T> {
        if self.field() != Field::Rational {
            return question(self);
        }
        let data = [self.polys(), further].concat();
        let (mut primes, mut answers, mut refusals) = (primes_of(&data), Vec::new(), 0);
        while answers.len() < MOST_PRIMES {
            let [prime] = primes.take()?;
            if data.iter().flat_map(RawPoly::coefficients).any(|c| word::residue(c, prime) == 0) {
                continue;
            }
            match question(&self.over(Field::Prime(prime))?) {
                Ok(answer) if answers.contains(&answer) => return Ok(answer),
                Ok(answer) => answers.push(answer),
                Err(Error::Input(_)) if refusals == 0 => refusals += 1,
                Err(error) => return Err(error),
            }
        }
        Err(Error::Proof(format!("no two of {MOST_PRIMES} primes agree")))
    }
}
