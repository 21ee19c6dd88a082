//! The values of dense forms at many points at once.
//!
//! A form is a polynomial in the first half of its variables, whose coefficients are forms in the others. Those are
//! combinations of shared monomials, which is nearly all of the work, and Horner's rule does the rest.

use rustc_hash::FxHashMap;

use super::products::Products;
use crate::arith::{LaneField, Lanes};
use crate::poly::{Monomial, RawPoly};

/// Points with coordinates in algebras of one dimension. An element of them all has a list of values for each coordinate.
pub(crate) struct Batch {
    pub(super) points: usize,
    pub(super) size: usize,
    /// For each variable, its product with each element of the basis.
    pub(super) matrices: Vec<Vec<Lanes>>,
}

impl Batch {
    /// Adds a variable times an element to `sum`.
    fn add_product(&self, field: &LaneField, variable: u32, element: &[Lanes], sum: &mut [Lanes]) {
        for (coordinate, sum) in sum.chunks_mut(self.points).enumerate() {
            let column = &self.matrices[variable as usize][coordinate * self.points..];
            field.add_pointwise(sum, element, column, self.size * self.points);
        }
    }
}

/// The terms of a form that share their first half.
#[derive(Clone, Default)]
struct Group {
    /// Their places in the form, and the nodes of their second halves.
    terms: Vec<usize>,
    nodes: Vec<usize>,
}

/// A way to evaluate some forms.
pub(crate) struct Horner {
    second: Products,
    /// For each form, the first halves of its monomials, and a group for each of their nodes.
    forms: Vec<(Products, Vec<Group>)>,
}

impl Horner {
    pub(crate) fn new(forms: &[RawPoly], variables: usize) -> Self {
        let halves = |poly: &RawPoly, first: bool| {
            Vec::from_iter(
                poly.monomials().map(|monomial| monomial.restrict(|v| (v < variables / 2) == first)),
            )
        };
        let (second, nodes) = distinct(&Vec::from_iter(forms.iter().flat_map(|form| halves(form, false))));
        let mut nodes = nodes.into_iter();
        let form = |form: &RawPoly| {
            let (first, own) = distinct(&halves(form, true));
            let mut groups = vec![Group::default(); first.steps.len() + 1];
            for ((term, group), node) in own.into_iter().enumerate().zip(nodes.by_ref()) {
                groups[group].terms.push(term);
                groups[group].nodes.push(node);
            }
            (first, groups)
        };
        Self { forms: forms.iter().map(form).collect(), second }
    }

    /// The negative of each form, with the coefficients given, times one element of the basis.
    pub(crate) fn values(
        &self,
        field: &LaneField,
        coefficients: &[Vec<Lanes>],
        batch: &Batch,
        basis: usize,
    ) -> Vec<Vec<Lanes>> {
        let length = batch.size * batch.points;
        let mut monomials = vec![Lanes::ZERO; (self.second.steps.len() + 1) * length];
        monomials[basis * batch.points..][..batch.points].fill(field.one());
        for (node, &(parent, variable)) in (1..).zip(&self.second.steps) {
            let (earlier, later) = monomials.split_at_mut(node * length);
            batch.add_product(
                field,
                variable,
                &earlier[parent as usize * length..][..length],
                &mut later[..length],
            );
        }
        let (mut sums, mut terms) = (Vec::new(), (Vec::new(), Vec::new()));
        let value = |((first, groups), coefficients): (&(Products, Vec<Group>), &Vec<Lanes>)| {
            sums.clear();
            sums.resize(groups.len() * length, Lanes::ZERO);
            for (node, group) in groups.iter().enumerate().rev() {
                let (earlier, own) = sums[..(node + 1) * length].split_at_mut(node * length);
                terms.0.splice(.., group.terms.iter().map(|&term| coefficients[term]));
                terms.1.splice(.., group.nodes.iter().map(|node| node * length));
                field.subtract_rows_at(own, &terms, &monomials);
                if let Some(&(parent, variable)) = first.steps.get(node.wrapping_sub(1)) {
                    batch.add_product(
                        field,
                        variable,
                        own,
                        &mut earlier[parent as usize * length..][..length],
                    );
                }
            }
            sums[..length].to_vec()
        };
        self.forms.iter().zip(coefficients).map(value).collect()
    }
}

/// The products that reach some monomials, which may repeat, and the node of each.
fn distinct(monomials: &[Monomial]) -> (Products, Vec<usize>) {
    let (mut numbers, mut list) = (FxHashMap::default(), Vec::new());
    let number = |monomial| {
        *numbers.entry(monomial).or_insert_with(|| {
            list.push(monomial);
            list.len() - 1
        })
    };
    let numbers = Vec::from_iter(monomials.iter().map(number));
    let products = Products::new(list);
    let nodes = numbers.into_iter().map(|number| products.nodes[number] as usize).collect();
    (products, nodes)
}
