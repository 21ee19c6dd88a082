//! The exact multiplication table of R/I, from the reduced grevlex basis of a homogeneous ideal.

use dashu_int::{IBig, UBig};
use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::{Field, Monomial, MonomialIdeal, RawPoly, TermOrder, content};
use crate::Result;
use crate::watch::Watch;

/// A combination of standard monomials.
pub(crate) struct NormalForm {
    pub(crate) terms: Vec<(Monomial, IBig)>,
    pub(crate) denominator: UBig,
}

/// The normal forms of the border: the products of a variable and a standard monomial that are not standard.
///
/// A variable that occurs in no leading monomial is free: it factors out of normal forms, so the table leaves it out.
pub(crate) struct NormalForms<'a> {
    basis: &'a [RawPoly],
    leads: MonomialIdeal,
    field: Field,
    occurs: Vec<bool>,
    /// The standard monomials of the last degree so far, without free variables.
    standard: Vec<Monomial>,
    /// The border of each degree from 1, as far as it is not empty.
    borders: Vec<Vec<Monomial>>,
    table: FxHashMap<Monomial, NormalForm>,
    /// The work that is left, in roughly the time of one operation on a small term.
    budget: isize,
    watch: &'a dyn Watch,
}

impl<'a> NormalForms<'a> {
    /// An empty table for a proper ideal.
    pub(crate) fn new(
        basis: &'a [RawPoly],
        variables: usize,
        field: Field,
        budget: usize,
        watch: &'a dyn Watch,
    ) -> Self {
        let budget = budget as isize;
        let leads: MonomialIdeal = basis.iter().map(|poly| poly.lead().clone()).collect();
        let (occurs, standard) = (leads.occurring(variables), vec![Monomial::one()]);
        Self {
            basis,
            leads,
            field,
            occurs,
            standard,
            borders: Vec::new(),
            table: FxHashMap::default(),
            budget,
            watch,
        }
    }

    /// Whether the normal form of every monomial is zero, or a monomial up to its sign.
    pub(crate) fn permutes_monomials(&self) -> bool {
        self.basis.iter().all(|poly| poly.len() <= 2 && poly.height() == 1)
    }

    /// Adds to the budget.
    pub(crate) fn allow(&mut self, work: usize) {
        self.budget = self.budget.max(0) + work as isize;
    }

    pub(crate) fn basis(&self) -> &[RawPoly] {
        self.basis
    }

    pub(crate) fn leads(&self) -> &MonomialIdeal {
        &self.leads
    }

    /// Fills the table up to `degree`. Returns false if that is past the budget.
    pub(crate) fn extend_to(&mut self, degree: u64) -> Result<bool> {
        let variables: Vec<usize> =
            (0..self.occurs.len()).filter(|&variable| self.occurs[variable]).collect();
        while (self.borders.len() as u64) < degree && !self.standard.is_empty() {
            self.budget -= (self.standard.len() * variables.len()) as isize;
            if self.budget < 0 {
                return Ok(false);
            }
            let mut products = Vec::new();
            for monomial in &self.standard {
                self.watch.poll()?;
                for &variable in &variables {
                    products.push(monomial.mul(&Monomial::variable(variable))?);
                }
            }
            products.sort_unstable_by(|a, b| TermOrder::GREVLEX.cmp(a, b));
            products.dedup();
            let (border, standard): (Vec<_>, Vec<_>) =
                products.into_iter().partition(|m| self.leads.contains(m));
            for monomial in &border {
                self.watch.poll()?;
                let form = self.compute(monomial)?;
                self.table.insert(monomial.clone(), form);
                if self.budget < 0 {
                    return Ok(false);
                }
            }
            self.standard = standard;
            self.borders.push(border);
        }
        Ok(true)
    }

    /// For a variable times a standard monomial: `None` if that is standard, or else its free part and the normal
    /// form of the rest.
    pub(crate) fn get(&self, monomial: &Monomial) -> Option<(Monomial, &NormalForm)> {
        let form = self.table.get(&monomial.restrict(|variable| self.occurs[variable]))?;
        Some((monomial.restrict(|variable| !self.occurs[variable]), form))
    }

    /// The normal forms that the table holds for one positive degree.
    pub(crate) fn of_degree(&self, degree: u64) -> impl Iterator<Item = &NormalForm> {
        self.borders.get(degree as usize - 1).into_iter().flatten().map(|monomial| &self.table[monomial])
    }

    /// The normal form of a border monomial, from those of the smaller ones.
    fn compute(&mut self, monomial: &Monomial) -> Result<NormalForm> {
        let mut variables = monomial.variables().rev().map(Monomial::variable);
        let Some((variable, parent)) =
            variables.find_map(|x| self.table.get(&monomial.colon(&x)).map(|form| (x, form)))
        else {
            // No quotient by a variable is in the border, so this is a leading monomial.
            let poly =
                &self.basis[self.leads.divisor(monomial).expect("the border lies in the leading ideal")];
            debug_assert_eq!(poly.lead(), monomial);
            let terms = poly.terms()[1..].iter().map(|(m, c)| (m.clone(), -c)).collect();
            return Ok(NormalForm { terms, denominator: poly.lead_coefficient().clone().into_parts().1 });
        };
        let product = |(standard, c): &(Monomial, IBig)| Ok((standard.mul(&variable)?, c.clone()));
        let products: Vec<_> = parent.terms.iter().map(product).collect::<Result<_>>()?;
        let (NormalForm { mut terms, denominator }, work) = self.reduce(&products, &parent.denominator)?;
        let divisor = content([denominator.as_ibig()].into_iter().chain(terms.iter().map(|term| &term.1)));
        terms.iter_mut().for_each(|term| term.1 /= &divisor);
        self.budget -= (work + products.len() + terms.len()) as isize;
        Ok(NormalForm { terms, denominator: denominator / divisor })
    }

    /// The normal form of a combination of standard and border monomials over `denominator`, and the work that it took.
    pub(crate) fn reduce(
        &self,
        terms: &[(Monomial, IBig)],
        denominator: &UBig,
    ) -> Result<(NormalForm, usize)> {
        let forms: Vec<_> = terms.iter().map(|term| self.get(&term.0)).collect();
        let common =
            forms.iter().flatten().fold(UBig::ONE, |common, (_, form)| common.lcm(&form.denominator));
        let (mut sum, mut work) = (FxHashMap::<Monomial, IBig>::default(), 0);
        for ((monomial, coefficient), form) in terms.iter().zip(&forms) {
            let Some((free, form)) = form else {
                *sum.entry(monomial.clone()).or_default() += coefficient * &common;
                continue;
            };
            if form.terms.len() > 8 {
                self.watch.poll()?;
            }
            let scalar = coefficient * (&common / &form.denominator);
            work += form.terms.len() * (1 + scalar.as_sign_words().1.len().pow(2) / 64);
            for (standard, coefficient) in &form.terms {
                *sum.entry(standard.mul(free)?).or_default() += coefficient * &scalar;
            }
        }
        let terms = sum
            .into_iter()
            .map(|(m, c)| (m, self.field.integer(c)))
            .filter(|term| !term.1.is_zero())
            .collect();
        Ok((NormalForm { terms, denominator: common * denominator }, work))
    }
}
