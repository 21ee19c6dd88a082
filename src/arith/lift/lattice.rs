//! Simultaneous rational reconstruction, one prime at a time.
//!
//! For k numbers a_j known modulo M, the vectors (d, n_1, ..., n_k) with n_j = d·a_j modulo M form a lattice of
//! determinant M^k. Fractions of height h with a common denominator give its shortest vector once M passes
//! h·(1 + 1/k) bits, where one fraction alone needs 2h. A reduced basis is kept up to date as each prime arrives,
//! so the search stops at the first prime that is enough, and never starts over.
//!
//! A step needs only the residues of the basis and its leading digits. So a long basis is left as it is for many primes, while the
//! steps act on those digits and add up to one matrix, as in Lehmer's algorithm for a gcd.

use std::array::from_fn;

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::digits::{DIGIT, Digits, SIZE, Square};
use crate::arith::{LANES, LaneField, LaneMask, Residues, bit_length, word};

/// The most numbers that one search takes.
const MAX_NUMBERS: usize = SIZE - 1;

/// A basis of more digits than this is long.
const LONG: usize = 128;

/// The leading bits that stand for a long basis, in its shortest vector.
const LEADING_BITS: usize = 200;

/// The shortest vector is believed once it has met this many bits of further congruences.
const CONFIRMATION: u32 = 50;

/// A basis vector longer than the shortest by this many digits takes no part in the reduction.
const FAR: i32 = 5;

/// The search for the common denominator of a few fractions.
pub(crate) struct DenominatorSearch {
    /// The rank of the lattice: one more than the count of numbers.
    rank: usize,
    /// The basis, or its leading digits if it is long. Row 0 is the shortest vector.
    leading: Digits,
    long: Option<Box<Long>>,
    confirmed: u32,
}

/// A basis that is the product of `steps` and an earlier one.
struct Long {
    steps: Digits,
    earlier: Square<IBig>,
    /// The limbs of that, for its residues.
    limbs: Square<Vec<i32>>,
}

impl Long {
    fn new(steps: Digits, earlier: Square<IBig>) -> Box<Self> {
        Box::new(Self { steps, limbs: from_fn(|i| from_fn(|j| Residues::limbs(&earlier[i][j]))), earlier })
    }
}

impl DenominatorSearch {
    pub(crate) fn new(numbers: usize) -> Self {
        assert!((1..=MAX_NUMBERS).contains(&numbers));
        Self { rank: numbers + 1, leading: Digits::identity(numbers + 1), long: None, confirmed: 0 }
    }

    /// All that it has found, as a list.
    pub(crate) fn state(&self) -> Vec<IBig> {
        let entries =
            |digits: &Digits| Vec::from_iter((0..SIZE * SIZE).map(|at| digits.entry(at / SIZE, at % SIZE)));
        let mut state = entries(&self.leading);
        if let Some(long) = &self.long {
            state.extend(entries(&long.steps).into_iter().chain(long.earlier.as_flattened().iter().cloned()));
        }
        state
    }

    /// Goes on from the state of a search for as many numbers.
    pub(crate) fn restore(&mut self, state: &[IBig]) {
        let mut squares =
            state.chunks_exact(SIZE * SIZE).map(|own| from_fn(|i| from_fn(|j| own[i * SIZE + j].clone())));
        if let Some(leading) = squares.next() {
            self.leading = Digits::new(&leading, self.rank);
            self.long = squares
                .next()
                .zip(squares.next())
                .map(|(steps, earlier)| Long::new(Digits::new(&steps, self.rank), earlier));
        }
    }

    pub(crate) fn numbers(&self) -> usize {
        self.rank - 1
    }

    /// Takes the numbers modulo the primes of a lane group. Returns whether the denominator is settled.
    pub(crate) fn feed(&mut self, field: &LaneField, dropped: LaneMask, numbers: &[[u32; LANES]]) -> bool {
        // The steps cost their length for each prime, and a new start costs the length of the basis.
        let is_due = |long: &Long| long.steps.digits.len().pow(2) > 4 * long.limbs[0][0].len().max(LONG);
        if self.long.as_deref().map_or(self.leading.digits.len() > LONG, is_due) {
            self.start_again();
        }
        let earlier = self.long.as_ref().map(|long| {
            let mut residues = Residues::new(field);
            let mut of = |limbs: &Vec<i32>| {
                if limbs.is_empty() { [0; LANES] } else { field.values(residues.of_limbs(limbs)) }
            };
            long.limbs.each_ref().map(|row| row.each_ref().map(&mut of))
        });
        dropped.iter_zeros().any(|lane| {
            let p = field.primes()[lane];
            let residues = match self.long.as_ref().zip(earlier.as_ref()) {
                Some((long, earlier)) => long.steps.residues(p).map(|row| {
                    let sum = |j: usize| {
                        (0..SIZE).map(|k| u64::from(row[k]) * u64::from(earlier[k][j][lane])).sum::<u64>()
                    };
                    from_fn(|j| (sum(j) % u64::from(p)) as u32)
                }),
                None => self.leading.residues(p),
            };
            // For each number j and basis vector i, n_j - d·a_j.
            let defect = |(j, a): (usize, &[u32; LANES])| {
                residues.map(|row| (row[j] + p - word::mul(row[0], a[lane], p)) % p)
            };
            self.step((1..).zip(numbers).map(defect).collect(), p)
        })
    }

    fn step(&mut self, defects: Vec<[u32; SIZE]>, prime: u32) -> bool {
        let holds = defects.iter().all(|defect| defect[0] == 0);
        self.confirmed = if holds { self.confirmed + prime.ilog2() } else { 0 };
        if self.confirmed * defects.len() as u32 >= CONFIRMATION {
            return true;
        }
        let mut transform = self.sublattice(defects, prime);
        reduce(&mut transform, &self.approximation(), self.rank);
        self.leading.apply(&transform);
        self.long.iter_mut().for_each(|long| long.steps.apply(&transform));
        false
    }

    fn row(&self, i: usize) -> [IBig; SIZE] {
        let Some(Long { steps, earlier, .. }) = self.long.as_deref() else {
            return from_fn(|j| self.leading.entry(i, j));
        };
        let factors: [IBig; SIZE] = from_fn(|k| steps.entry(i, k));
        from_fn(|j| factors.iter().zip(earlier).map(|(factor, row)| factor * &row[j]).sum())
    }

    /// Makes the present basis the earlier one.
    fn start_again(&mut self) {
        let earlier: Square<IBig> = from_fn(|i| self.row(i));
        let shortest =
            earlier[..self.rank].iter().map(|row| row.iter().map(bit_length).fold(0, usize::max)).min();
        let cut = shortest.unwrap_or(0).saturating_sub(LEADING_BITS);
        self.leading = Digits::new(&from_fn(|i| from_fn(|j| &earlier[i][j] >> cut)), self.rank);
        self.long = Some(Long::new(Digits::identity(self.rank), earlier));
    }

    /// The denominator in the shortest vector, and the length in bits of that vector's largest entry.
    pub(crate) fn shortest(&self) -> (UBig, usize) {
        let row = self.row(0);
        ((&row[0]).unsigned_abs(), row.iter().map(bit_length).fold(0, usize::max))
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
                *defect = from_fn(|c| (defect[c] + p - word::mul(defect[i], pivot[c], p)) % p);
            }
            defects[done] = pivot;
            pivots.push(i);
            transform[i][i] = p.into();
        }
        transform
    }

    /// The basis in floating point, in units of the shortest vector's top digit.
    fn approximation(&self) -> Square<f64> {
        let top = |i: usize| self.leading.digits.iter().rposition(|digit| digit[i] != [0; SIZE]).unwrap_or(0);
        let least = (0..self.rank).map(top).min().unwrap_or(0);
        let mut basis = [[0.0; SIZE]; SIZE];
        for (i, row) in basis.iter_mut().enumerate().take(self.rank) {
            let top = top(i);
            for (below, digit) in self.leading.digits[..=top].iter().rev().take(3).enumerate() {
                let scale = 2f64.powi(DIGIT as i32 * (((top - least) as i32).min(FAR + 1) - below as i32));
                row.iter_mut().zip(digit[i]).for_each(|(entry, digit)| *entry += digit as f64 * scale);
            }
        }
        basis
    }
}

/// LLL on the rows of `transform * basis`. Only `transform` changes, by exact steps, so rounding can cost time but
/// never leaves the lattice.
fn reduce(transform: &mut Square<i64>, basis: &Square<f64>, rank: usize) {
    let dot = |a: &[f64; SIZE], b: &[f64; SIZE]| (0..SIZE).map(|c| a[c] * b[c]).sum::<f64>();
    let vector = |row: &[i64; SIZE]| {
        (0..rank).fold([0.0; SIZE], |sum, k| from_fn(|c| sum[c] + row[k] as f64 * basis[k][c]))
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
            rest = from_fn(|c| rest[c] - share * orthogonal[j][c]);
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
    let row: [i128; SIZE] =
        from_fn(|c| i128::from(transform[i][c]) - i128::from(q as i64) * i128::from(transform[j][c]));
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
    use crate::arith::{Kernel, Primes, random_integer};

    /// The denominator found for `numerators / denominator`, and the bits of modulus that it took.
    fn search(numerators: &[IBig], denominator: &IBig) -> (UBig, usize) {
        let (mut search, mut primes) = (DenominatorSearch::new(numerators.len()), Primes::new(1));
        for used in 1..2000 {
            if used % 37 == 0 {
                let state = std::mem::replace(&mut search, DenominatorSearch::new(numerators.len())).state();
                search.restore(&state);
            }
            // One lane is in use, so that the count of primes is close.
            let field = LaneField::new(primes.take().unwrap(), Kernel::best());
            let fraction = |n: &IBig, p| {
                word::mul(word::residue(n, p), word::inverse(word::residue(denominator, p), p), p)
            };
            let numbers = Vec::from_iter(numerators.iter().map(|n| field.primes().map(|p| fraction(n, p))));
            if search.feed(&field, LaneMask::new(!(1 << (used % LANES))), &numbers) {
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
            for bits in [5, 100, 1000, 6000, 22_000] {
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
        for _ in 0..100 {
            let mut any = || {
                let bits = [1, 30, 700, 2000, 700, 9000][rng.usize(..6)];
                random_integer(&mut rng, bits)
            };
            let (a, b, denominator) = (any(), any(), any() * 2 + 1);
            let numerators = [&a * 3, &a * 5 + &denominator, IBig::ZERO, &a + &b, b];
            let numerators = &numerators[..rng.usize(1..=5)];
            assert_eq!(search(numerators, &denominator).0, lowest(numerators, &denominator));
        }
    }
}
