//! The words of Macaulay2 that passing over a statement has to know. A function that is not here may use a ring.

use crate::format::read::script::effects::is_among;

/// After these the statement goes on, and a new clause begins.
pub(super) const KEYWORDS: &str = "and break catch continue do elapsedTime elapsedTiming else for from if in list new not \
    of or return shield then throw time timing to try when while xor";

/// Functions that give an ideal.
pub(super) const IDEALS: &str = "ann annihilator eliminate fittingIdeal ideal intersect ker kernel minors \
    monomialCurveIdeal monomialIdeal pfaffians preimage quotient radical saturate topComponents trim";

/// Other functions that give no ring, whatever their arguments are.
pub(super) const SEALED: &str = "abs all any ass assert associatedPrimes basis betti binomial char codim coefficient \
    coefficients coker cokernel concatenate contract cpuTime currentTime decompose degree degrees depth describe det \
    determinant diff dim discriminant entries error euler exponents exteriorPower Ext factor floor gb gcd genera \
    generators genericMatrix genericSkewMatrix genericSymmetricMatrix gens genus groebnerBasis HH hilbertFunction \
    hilbertPolynomial hilbertSeries Hom homogenize image independentSets index instance inverse isHomogeneous isPrimary \
    isPrime isSubset jacobian koszul lcm leadCoefficient leadMonomial leadTerm length lift loadPackage map matrix max \
    member method min mingens minimalBetti minimalPrimes monomials multidegree mutableMatrix needsPackage net netList \
    numColumns numcols numgens numRows numrows pdim poincare poly position positions primaryDecomposition print promote \
    random rank reduceHilbert regularity res resolution resultant selectInSubring setRandomSeed size submatrix \
    submatrix' support syz terms TEST tex texMath toExternalString Tor toString trace transpose vars vector viewHelp";

/// Functions and constants that give a ring only if an argument is or holds one.
pub(super) const TRANSPARENT: &str = "append apply close delete drop endl false first flatten flush fold gbTrace \
    hashTable infinity join keys last mutable MutableHashTable MutableList null pairs peek prepend product prune reverse rsort \
    scan select set sort splice stdio sub subsets substitute sum table take tally toList toSequence true unique values \
    QQ RR CC ZZ";

/// Words that may give a ring, and use none.
pub(super) const RINGS: &str = "ambient class coefficientRing frac oo ooo oooo ring source target";

/// Commands that may assign names which the statement does not show.
pub(super) const UPSETTING: &str = "clearAll dictionaryPath erase globalAssign input load needs restart";

/// Commands that run a text, or change what an operation means.
pub(super) const EXECUTING: &str = "capture installMethod value";

/// The types of the values that are read. A new method on them could change what a statement means.
pub(super) const TYPES: &str =
    "Ideal List Matrix Number PolynomialRing QQ Ring RingElement Sequence Symbol ZZ";

/// Whether the system gives this name a value or a meaning.
pub(super) fn is_reserved(name: &str) -> bool {
    let lists = [
        KEYWORDS,
        IDEALS,
        SEALED,
        TRANSPARENT,
        RINGS,
        UPSETTING,
        EXECUTING,
        TYPES,
        "ii pi use end exit quit",
    ];
    name.len() > 1 && lists.iter().any(|list| is_among(name, list))
}
