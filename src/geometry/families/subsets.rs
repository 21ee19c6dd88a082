//! Subsets and signs.

/// The subsets of `0..n` with `k` elements, each rising, in lexicographic order.
pub(super) fn subsets(n: usize, k: usize) -> impl Iterator<Item = Vec<usize>> {
    let next = move |subset: &Vec<usize>| {
        let at = (0..k).rfind(|&at| subset[at] + k < n + at)?;
        Some(subset[..at].iter().copied().chain(subset[at] + 1..).take(k).collect())
    };
    std::iter::successors((k <= n).then(|| (0..k).collect()), next)
}

/// The rest of `0..n`.
pub(super) fn complement(subset: &[usize], n: usize) -> Vec<usize> {
    (0..n).filter(|element| subset.binary_search(element).is_err()).collect()
}

/// The sign of the permutation that sorts a list, or 0 if an element is repeated.
pub(super) fn sign(list: &[usize]) -> i32 {
    let pairs =
        list.iter().enumerate().flat_map(|(at, a)| list[at + 1..].iter().map(move |b| b.cmp(a) as i32));
    pairs.product()
}
