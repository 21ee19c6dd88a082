//! Simultaneous rational reconstruction, one prime at a time.
//!
//! For k numbers a_j known modulo M, the vectors (d, n_1, ..., n_k) with n_j = d·a_j modulo M form a lattice of
//! determinant M^k. Fractions of height h with a common denominator give its shortest vector once M passes
//! h·(1 + 1/k) bits, where one fraction alone needs 2h. A reduced basis is kept up to date as each prime arrives,
//! so the search stops at the first prime that is enough, and never starts over.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::arith::word;

/// The most numbers that one search takes.
const MAX_NUMBERS: usize = 5;
const SIZE: usize = MAX_NUMBERS + 1;

/// Entries of the basis are held in balanced digits of this many bits.
const DIGIT: u32 = 56;

/// The shortest vector is believed once it has met this many bits of further congruences.
const CONFIRMATION: u32 = 50;

/// A basis vector longer than the shortest by this many digits takes no part in the reduction.
const FAR: i32 = 5;

type Square<T> = [[T; SIZE]; SIZE];

/// The search for the common denominator of a few fractions.
pub(crate) struct DenominatorSearch {
    /// The rank of the lattice: one more than the count of numbers.
    rank: usize,
    /// The basis, one matrix a digit, least first. Row 0 is the shortest vector.
    digits: Vec<Square<i64>>,
    confirmed: u32,
}

impl DenominatorSearch {
    pub(crate) fn new(numbers: usize) -> Self {
        assert!((1..=MAX_NUMBERS).contains(&numbers));
        let identity = std::array::from_fn(|i| std::array::from_fn(|j| i64::from(i == j && i <= numbers)));
        Self { rank: numbers + 1, digits: vec![identity], confirmed: 0 }
    }

    /// Takes the numbers modulo one more prime. Returns whether the denominator is settled.
    pub(crate) fn feed(&mut self, prime: u32, numbers: &[u32]) -> bool {
        let defects = self.defects(prime, numbers);
        let holds = defects.iter().all(|defect| defect[0] == 0);
        self.confirmed = if holds { self.confirmed + prime.ilog2() } else { 0 };
        if self.confirmed * numbers.len() as u32 >= CONFIRMATION {
            return true;
        }
        let mut transform = self.sublattice(defects, prime);
        reduce(&mut transform, &self.approximation(), self.rank);
        self.apply(&transform);
        false
    }

    /// The denominator in the shortest vector, and the length in bits of that vector's largest entry.
    pub(crate) fn shortest(&self) -> (UBig, usize) {
        let entry = |j: usize| {
            self.digits.iter().rev().fold(IBig::ZERO, |sum, digit| (sum << DIGIT as usize) + digit[0][j])
        };
        let bits = (0..self.rank).map(|j| crate::arith::bit_length(&entry(j))).max().unwrap_or(0);
        (entry(0).unsigned_abs(), bits)
    }

    /// For each number j and basis vector i, n_j - d·a_j modulo the prime.
    fn defects(&self, prime: u32, numbers: &[u32]) -> Vec<[u32; SIZE]> {
        let (mut sums, mut power) = ([[0i128; SIZE]; SIZE], 1);
        let base = ((1u64 << DIGIT) % u64::from(prime)) as u32;
        for digit in &self.digits {
            for (sums, row) in sums.iter_mut().zip(digit).take(self.rank) {
                for (sum, &entry) in sums.iter_mut().zip(row).take(self.rank) {
                    *sum += i128::from(entry) * i128::from(power);
                }
            }
            power = word::mul(power, base, prime);
        }
        let modulo = |value: i128| value.rem_euclid(prime.into());
        let defect =
            |j: usize, a: u32| sums.map(|row| modulo(row[j] - modulo(row[0]) * i128::from(a)) as u32);
        (1..).zip(numbers).map(|(j, &a)| defect(j, a)).collect()
    }

    /// A basis of the combinations of basis vectors whose defects vanish.
    fn sublattice(&self, mut defects: Vec<[u32; SIZE]>, p: u32) -> Square<i64> {
        let mut transform = [[0; SIZE]; SIZE];
        let mut pivots = Vec::new();
        for i in 0..self.rank {
            let done = pivots.len();
            let Some(found) = (done..defects.len()).find(|&j| defects[j][i] != 0) else {
                transform[i][i] = 1;
                for (defect, &pivot) in defects.iter().zip(&pivots) {
                    transform[i][pivot] = -i64::from(word::centred(defect[i], p));
                }
                continue;
            };
            defects.swap(done, found);
            let inverse = word::inverse(defects[done][i], p);
            let pivot = defects[done].map(|entry| word::mul(entry, inverse, p));
            for defect in &mut defects {
                *defect = std::array::from_fn(|c| (defect[c] + p - word::mul(defect[i], pivot[c], p)) % p);
            }
            defects[done] = pivot;
            pivots.push(i);
            transform[i][i] = p.into();
        }
        transform
    }

    /// The basis in floating point, in units of the shortest vector's top digit.
    fn approximation(&self) -> Square<f64> {
        let top = |i: usize| self.digits.iter().rposition(|digit| digit[i] != [0; SIZE]).unwrap_or(0);
        let least = (0..self.rank).map(top).min().unwrap_or(0);
        let mut basis = [[0.0; SIZE]; SIZE];
        for (i, row) in basis.iter_mut().enumerate().take(self.rank) {
            let top = top(i);
            for (below, digit) in self.digits[..=top].iter().rev().take(3).enumerate() {
                let scale = 2f64.powi(DIGIT as i32 * (((top - least) as i32).min(FAR + 1) - below as i32));
                row.iter_mut().zip(digit[i]).for_each(|(entry, digit)| *entry += digit as f64 * scale);
            }
        }
        basis
    }

    fn apply(&mut self, transform: &Square<i64>) {
        match self.rank {
            2 => self.apply_at::<2>(transform),
            3 => self.apply_at::<3>(transform),
            4 => self.apply_at::<4>(transform),
            5 => self.apply_at::<5>(transform),
            _ => self.apply_at::<SIZE>(transform),
        }
        while self.digits.len() > 1 && self.digits.last() == Some(&[[0; SIZE]; SIZE]) {
            self.digits.pop();
        }
    }

    fn apply_at<const RANK: usize>(&mut self, transform: &Square<i64>) {
        self.digits.extend([[[0; SIZE]; SIZE]; 2]);
        let mut carries = [[0i128; RANK]; RANK];
        for digit in &mut self.digits {
            let old = *digit;
            for i in 0..RANK {
                for j in 0..RANK {
                    let mut sum = carries[i][j];
                    for (&factor, row) in transform[i][..RANK].iter().zip(&old) {
                        sum += i128::from(factor) * i128::from(row[j]);
                    }
                    digit[i][j] = (sum as i64) << (64 - DIGIT) >> (64 - DIGIT);
                    carries[i][j] = (sum - i128::from(digit[i][j])) >> DIGIT;
                }
            }
        }
    }
}

/// LLL on the rows of `transform * basis`. Only `transform` changes, by exact steps, so rounding can cost time but
/// never leaves the lattice.
fn reduce(transform: &mut Square<i64>, basis: &Square<f64>, rank: usize) {
    let dot = |a: &[f64; SIZE], b: &[f64; SIZE]| (0..SIZE).map(|c| a[c] * b[c]).sum::<f64>();
    let vector = |row: &[i64; SIZE]| {
        (0..rank).fold([0.0; SIZE], |sum, k| std::array::from_fn(|c| sum[c] + row[k] as f64 * basis[k][c]))
    };
    let far = 2f64.powi(2 * DIGIT as i32 * FAR);
    let (mut orthogonal, mut norms) = ([[0.0; SIZE]; SIZE], [0.0; SIZE]);
    let mut i = 0;
    for _ in 0..10_000 {
        if i == rank {
            return;
        }
        let mut rest = vector(&transform[i]);
        let length = dot(&rest, &rest);
        let mut mu = 0.0;
        // Size reduction changes the vector only along earlier ones, whose own parts are known in `orthogonal`.
        let mut current = rest;
        for j in (0..i).rev() {
            let share = dot(&current, &orthogonal[j]) / norms[j];
            let mut q = share.round();
            let significant = norms[j] < far && q * q * norms[j] > length * 2f64.powi(-80);
            if q != 0.0 && significant && subtract_row(transform, i, j, q) {
                current = vector(&transform[i]);
            } else {
                q = 0.0;
            }
            if j + 1 == i {
                mu = share - q;
            }
        }
        rest = current;
        for j in 0..i {
            let share = dot(&rest, &orthogonal[j]) / norms[j];
            rest = std::array::from_fn(|c| rest[c] - share * orthogonal[j][c]);
        }
        (orthogonal[i], norms[i]) = (rest, dot(&rest, &rest));
        if i > 0 && norms[i] < (0.75 - mu * mu) * norms[i - 1] {
            transform.swap(i - 1, i);
            i -= 1;
        } else {
            i += 1;
        }
    }
}

/// Subtracts `q` times row `j` from row `i`, unless an entry would pass 60 bits.
fn subtract_row(transform: &mut Square<i64>, i: usize, j: usize, q: f64) -> bool {
    let row: [i128; SIZE] = std::array::from_fn(|c| {
        i128::from(transform[i][c]) - i128::from(q as i64) * i128::from(transform[j][c])
    });
    let fits = row.iter().all(|entry| entry.abs() < 1 << 60);
    if fits {
        transform[i] = row.map(|entry| entry as i64);
    }
    fits
}

#[cfg(test)]
mod tests {
    use dashu_base::Gcd;

    use super::*;
    use crate::arith::Primes;
    use crate::arith::random_integer;

    /// The denominator found for `numerators / denominator`, and the bits of modulus that it took.
    fn search(numerators: &[IBig], denominator: &IBig) -> (UBig, usize) {
        let (mut search, mut primes) = (DenominatorSearch::new(numerators.len()), Primes::new(1));
        for used in 1..2000 {
            let [p] = primes.take().unwrap();
            let inverse = word::inverse(word::residue(denominator, p), p);
            let numbers: Vec<u32> =
                numerators.iter().map(|n| word::mul(word::residue(n, p), inverse, p)).collect();
            if search.feed(p, &numbers) {
                return (search.shortest().0, 29 * used);
            }
        }
        panic!("the search did not settle");
    }

    fn lowest(numerators: &[IBig], denominator: &IBig) -> UBig {
        denominator.unsigned_abs() / numerators.iter().fold(denominator.unsigned_abs(), |g, n| g.gcd(n))
    }

    #[test]
    fn more_numbers_need_fewer_primes() {
        let mut rng = fastrand::Rng::with_seed(10);
        for k in 1..=MAX_NUMBERS {
            for bits in [5, 100, 1000, 6000] {
                let numerators: Vec<IBig> = (0..k).map(|_| random_integer(&mut rng, bits)).collect();
                let denominator = random_integer(&mut rng, bits) * 2 + 1;
                let (found, used) = search(&numerators, &denominator);
                assert_eq!(found, lowest(&numerators, &denominator));
                assert!(used <= bits + bits / k + 120, "{used} bits for {k} numbers of {bits}");
            }
        }
    }

    #[test]
    fn dependent_and_lopsided_numbers_settle() {
        let mut rng = fastrand::Rng::with_seed(11);
        for _ in 0..150 {
            let mut any = || {
                let bits = [1, 30, 700, 2000][rng.usize(..4)];
                random_integer(&mut rng, bits)
            };
            let (a, b, denominator) = (any(), any(), any() * 2 + 1);
            let numerators = [&a * 3, &a * 5 + &denominator, IBig::ZERO, &a + &b, b];
            let numerators = &numerators[..rng.usize(1..=5)];
            assert_eq!(search(numerators, &denominator).0, lowest(numerators, &denominator));
        }
    }
}
