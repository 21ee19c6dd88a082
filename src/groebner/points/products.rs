//! The values of many monomials at a point with coordinates in a finite algebra.

use rustc_hash::FxHashMap;

use crate::arith::{LaneField, Lanes};
use crate::poly::Monomial;

/// Multiplication by each variable in a finite algebra, or the sum of several such in the tensor product of the algebras.
pub(crate) struct Point {
    /// The dimension of each algebra.
    pub(super) sizes: Vec<usize>,
    /// For each variable and algebra, a square matrix whose rows are the products with the basis. It is negated, because
    /// the kernel subtracts.
    matrices: Vec<Vec<Vec<Lanes>>>,
    /// Where the product has dimension 1, the value of each variable.
    scalars: Vec<Lanes>,
}

impl Point {
    /// Takes the matrix of each variable in each algebra, not negated.
    pub(super) fn new(field: &LaneField, sizes: Vec<usize>, mut matrices: Vec<Vec<Vec<Lanes>>>) -> Self {
        if sizes.iter().all(|&size| size == 1) {
            let ones = vec![field.one(); sizes.len()];
            let scalars = matrices.iter().map(|parts| field.dot(&parts.concat(), &ones)).collect();
            return Self { sizes, matrices: Vec::new(), scalars };
        }
        for parts in &mut matrices {
            parts.iter_mut().flatten().for_each(|entry| *entry = entry.negated());
            // All but the last factor act from the left.
            for (matrix, &size) in parts.iter_mut().zip(&sizes).rev().skip(1) {
                *matrix = (0..size * size).map(|at| matrix[at % size * size + at / size]).collect();
            }
        }
        Self { sizes, matrices, scalars: Vec::new() }
    }

    /// The dimension of the tensor product.
    pub(super) fn size(&self) -> usize {
        self.sizes.iter().product()
    }

    /// Writes a variable times each of some elements into `product`, which is zero.
    pub(super) fn multiply(
        &self,
        field: &LaneField,
        variable: usize,
        elements: &[Lanes],
        product: &mut [Lanes],
    ) {
        if let Some(&scalar) = self.scalars.get(variable) {
            return field.scale_into(elements, scalar, product, 1);
        }
        let mut inner = self.size();
        for (factor, (matrix, &size)) in self.matrices[variable].iter().zip(&self.sizes).enumerate() {
            inner /= size;
            if factor + 1 == self.sizes.len() {
                field.subtract_product(product, elements, matrix, size, 0..size);
            } else {
                for (product, elements) in product.chunks_mut(size * inner).zip(elements.chunks(size * inner))
                {
                    field.subtract_product(product, matrix, elements, inner, 0..inner);
                }
            }
        }
    }
}

/// A way to reach each of some monomials from 1, a variable at a time.
pub(crate) struct Products {
    /// For each node after that of 1, an earlier node and the variable that multiplies it. They rise in degree, and then in
    /// that variable.
    pub(super) steps: Vec<(u32, u32)>,
    /// Where each run of steps with one degree and variable ends.
    ends: Vec<usize>,
    /// The node of each monomial.
    pub(super) nodes: Vec<u32>,
}

impl Products {
    pub(crate) fn new<'a>(monomials: impl IntoIterator<Item = &'a Monomial>) -> Self {
        let (mut met, mut numbers) = (Vec::new(), FxHashMap::<(u32, u32), u32>::default());
        let node = |monomial: &Monomial| {
            let variables = monomial.factors().flat_map(|(v, e)| std::iter::repeat_n(v as u32, e as usize));
            variables.zip(0u32..).fold(0, |parent, (variable, degree)| {
                *numbers.entry((parent, variable)).or_insert_with(|| {
                    met.push(((degree, variable), met.len() + 1, parent));
                    met.len() as u32
                })
            })
        };
        let nodes = Vec::from_iter(monomials.into_iter().map(node));
        met.sort_unstable();
        let mut places = vec![0; met.len() + 1];
        met.iter().zip(1..).for_each(|(step, place)| places[step.1] = place);
        Self {
            steps: met
                .iter()
                .map(|&((_, variable), _, parent)| (places[parent as usize], variable))
                .collect(),
            ends: (1..=met.len())
                .filter(|&end| met.get(end).is_none_or(|next| next.0 != met[end - 1].0))
                .collect(),
            nodes: nodes.into_iter().map(|node| places[node as usize]).collect(),
        }
    }

    /// The number of monomials.
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The coordinates of each monomial in turn.
    pub(crate) fn values(&self, field: &LaneField, point: &Point) -> Vec<Lanes> {
        let mut one = vec![Lanes::ZERO; point.size()];
        one[0] = field.one();
        self.times(field, point, one)
    }

    /// The products of each monomial in turn with some elements.
    pub(super) fn times(&self, field: &LaneField, point: &Point, mut values: Vec<Lanes>) -> Vec<Lanes> {
        let size = values.len();
        values.resize(size * (self.steps.len() + 1), Lanes::ZERO);
        let (mut start, mut parents) = (0, Vec::new());
        for &end in &self.ends {
            parents.clear();
            for &(parent, _) in &self.steps[start..end] {
                parents.extend_from_slice(&values[parent as usize * size..][..size]);
            }
            let products = &mut values[(start + 1) * size..(end + 1) * size];
            point.multiply(field, self.steps[start].1 as usize, &parents, products);
            start = end;
        }
        let mut wanted = Vec::with_capacity(size * self.len());
        self.nodes.iter().for_each(|&node| wanted.extend_from_slice(&values[node as usize * size..][..size]));
        wanted
    }
}
