//! The cone over a scheme in the target of a projection.

use std::sync::{Arc, OnceLock};

use dashu_ratio::RBig;

use super::{Projection, Shape};
use crate::ideal::{LeanIdeal, cached};
use crate::modular::LeastSize;
use crate::poly::{Field, LinearMap, Monomial, RawPoly, Shear};
use crate::run::Arithmetic;
use crate::watch::Watch;
use crate::{HilbertSeries, Ideal, Result};

/// A base with coefficients this long, and this many bits in all, stands for its cone. Below that the cone's forms cost little, and
/// Buchberger's algorithm, which needs them, has a chance.
const LONG: [usize; 2] = if cfg!(test) { [30, 0] } else { [500, 1 << 17] };

/// A cone, whose own forms are made only if they are asked for.
#[derive(Clone, Debug)]
pub(crate) struct Cone {
    pub(crate) base: LeanIdeal,
    pub(crate) projection: Projection,
    /// What takes the basis of the base to its own, if it is long and has one point for its vertex.
    pub(crate) shear: Option<Arc<Shear>>,
    ideal: Arc<OnceLock<Ideal>>,
}

impl Projection {
    /// The ideal of the source that a homogeneous ideal of the target generates: the cone over its scheme.
    pub fn pull_back(&self, ideal: &Ideal) -> Result<Ideal> {
        self.cone(ideal)?.ideal().cloned()
    }

    pub(crate) fn cone(&self, base: &Ideal) -> Result<Cone> {
        self.target().require_same(base.ring())?;
        base.require_homogeneous()?;
        let basis = base.basis()?;
        let is_long = || {
            basis.iter().any(|form| form.height() >= LONG[0])
                && basis.iter().map(|form| form.len() * form.height()).sum::<usize>() >= LONG[1]
                && basis.iter().all(|form| form.lead().degree() <= Monomial::MAX_EXPONENT.into())
        };
        let is_fast = base.field() == Field::Rational && base.arithmetic() == Arithmetic::Modular;
        let shear = (is_fast && self.centres() == 1 && is_long()).then(|| {
            // The coordinates before the pivot keep their places.
            let before = self.forms().iter().enumerate().take_while(|(place, form)| form[0].0 == *place);
            let slope =
                |(_, form): (_, &Vec<(usize, RBig)>)| form.get(1).map_or(RBig::ZERO, |term| term.1.clone());
            Arc::new(Shear::new(&Vec::from_iter(before.map(slope))))
        });
        Ok(Cone {
            base: LeanIdeal::Whole(base.clone()),
            projection: self.clone(),
            shear,
            ideal: Arc::default(),
        })
    }
}

impl Cone {
    pub(super) fn whole(ideal: Ideal, base: Ideal, projection: Projection) -> Self {
        Self { base: LeanIdeal::Whole(base), projection, shear: None, ideal: Arc::new(ideal.into()) }
    }

    /// The same, with only this rank's part of a long base.
    pub(super) fn lean(self) -> Result<Self> {
        let base = if self.shear.is_some() { self.base.whole()?.lean()? } else { self.base };
        Ok(Self { base, ..self })
    }

    pub(crate) fn ideal(&self) -> Result<&Ideal> {
        cached(&self.ideal, || {
            // A coordinate is its variable plus later ones that are in no leading monomial. So in grevlex the leading
            // monomials stay as they are, and the basis stays reduced.
            let base = self.base.whole()?;
            let basis: Vec<RawPoly> = match &self.shear {
                Some(shear) => {
                    let image = |form: &RawPoly| base.runner().poll().map(|()| shear.apply(form));
                    base.basis()?.iter().map(image).collect::<Result<_>>()?
                }
                None => base.substitute(&LinearMap::new(self.projection.forms().to_vec()), base.basis()?)?,
            };
            Ok(base.derive_basis(self.projection.source(), basis))
        })
    }

    pub(crate) fn series(&self) -> Result<HilbertSeries> {
        let base = self.base.likeness();
        base.series_of(base.leads()?, self.projection.source().len())
    }

    pub(crate) fn shape(&self) -> Result<Option<Shape>> {
        match self.shear {
            Some(_) => self.base.shape_with_vertex(self.projection.centres()),
            None => self.ideal()?.shape(),
        }
    }

    /// What [`Self::meet`] needs of the whole base: forms that generate it, if those may stand for the cone.
    pub(super) fn sources(&self, base: &Ideal) -> Result<Option<Arc<Vec<RawPoly>>>> {
        let sources =
            || if base.runner().slices_cones() { base.few_generators() } else { base.basis().cloned() };
        (self.shear.is_some() && base.runner().spares_cones()).then(sources).transpose()
    }

    /// Its intersection with a homogeneous scheme, with the basis known. A bound on the size may shorten the proof.
    pub(super) fn meet(
        &self,
        sources: Option<&[RawPoly]>,
        scheme: &Ideal,
        least: &LeastSize,
    ) -> Result<LeanIdeal> {
        if let Some(cone) = sources.zip(self.shear.as_ref()) {
            return scheme.resting_on(self.base.likeness()).plus_cone(cone, least);
        }
        let meet = scheme.sum(self.ideal()?)?;
        meet.basis_given(None, Some(least))?;
        Ok(LeanIdeal::Whole(meet))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::Relaxed;

    use fastrand::Rng;

    use super::*;
    use crate::geometry::families;
    use crate::run::checkpoint::Checkpoint;
    use crate::run::tests::{on_three_ranks, saving};
    use crate::{Cancellation, Error, Options, Point, Progress, Stage};

    type Ideals = Vec<Vec<RawPoly>>;

    /// A curve in P^3 or a surface in P^4, and a long centre whose last coordinates may be zero.
    fn problem(
        rng: &mut Rng,
        round: usize,
    ) -> impl Fn(Options) -> Result<(Ideals, [usize; 2])> + Sync + use<> {
        let (space, degrees) = [(3, [2, 2]), (3, [2, 3]), (3, [3, 3]), (4, [2, 2])][round % 4];
        let (ring, forms) = families::ci(space, &degrees, round as u64).unwrap();
        let last = rng.usize(1..=space + 2);
        let centre =
            Point::new((0..=space).map(|at| if at > last { 0 } else { rng.i64(1..1 << 20) << rng.u8(..3) }));
        move |options| {
            let secants = Ideal::from_polys(ring.clone(), forms.clone())
                .with_options(options)
                .lean_secants(&centre, None)?;
            let mut ideals = Vec::new();
            for secant in &secants {
                let (cone, whole) = (&secant.cone, secant.cone.ideal()?);
                assert_eq!((&cone.series()?, cone.shape()?), (whole.hilbert_series()?, whole.shape()?));
                ideals.extend([whole.basis()?.to_vec(), secant.locus.whole()?.basis()?.to_vec()]);
            }
            let sheared = secants.iter().skip(1).filter(|secant| secant.cone.shear.is_some());
            let sliced =
                secants.iter().skip(1).filter(|secant| matches!(secant.locus, LeanIdeal::Sliced(..)));
            Ok((ideals, [sheared.count(), sliced.count()]))
        }
    }

    #[test]
    fn a_base_gives_the_secants_that_the_forms_of_its_cone_do() {
        let (mut rng, mut sheared, mut sliced) = (Rng::with_seed(179), 0, 0);
        for round in 0..16 {
            let secants = problem(&mut rng, round);
            let (plain, count) = &secants(Options::default().plain_proofs()).unwrap();
            assert_eq!(*count, [0, 0]);
            for options in [
                Options::default(),
                Options::default().verify(false),
                Options::default().first_primes(vec![3, 5, 7]),
            ] {
                let (ideals, count) = &secants(options).unwrap();
                assert_eq!(ideals, plain, "round {round}");
                sheared += count[0];
                sliced += count[1];
            }
            on_three_ranks(|_, options| assert_eq!(&secants(options).unwrap().0, plain));
        }
        assert!(sheared >= 30, "{sheared}");
        assert!(sliced >= 20, "{sliced}");
    }

    #[test]
    fn a_stopped_secant_goes_on_with_another_number_of_ranks() {
        let mut rng = Rng::with_seed(193);
        for round in 0..8 {
            let (secants, folder) = (problem(&mut rng, 1 + round % 2), tempfile::tempdir().unwrap());
            let right = &secants(Options::default().plain_proofs()).unwrap().0;
            let stopped = |mut options: Options, stage: Stage| {
                let (handle, left) = (Cancellation::new(), AtomicUsize::new(1 + round));
                options = saving(folder.path(), options.first_primes(Vec::new()).cancel_on(&handle));
                let is_late =
                    move |at: Progress| at.stage == stage && at.primes > 0 && left.fetch_sub(1, Relaxed) == 1;
                let outcome =
                    secants(options.on_progress(move |at| _ = is_late(at).then(|| handle.cancel())));
                assert!(
                    outcome.map_or_else(|error| matches!(error, Error::Cancelled), |own| own.0 == *right)
                );
            };
            on_three_ranks(|_, options| stopped(options, Stage::Lift));
            stopped(Options::default(), Stage::Prove);
            on_three_ranks(|_, options| stopped(options, Stage::Prepare));
            stopped(Options::default(), Stage::Prepare);
        }
    }

    /// The first edition has the files of a run that makes the cone's forms, as one with plain proofs does.
    #[test]
    fn a_checkpoint_of_the_first_edition_keeps_the_residues_of_a_locus() {
        let (secants, folder) = (problem(&mut Rng::with_seed(180), 2), tempfile::tempdir().unwrap());
        let files_after = |edition: u32, mut options: Options| {
            let mut checkpoint = Checkpoint::new(folder.path(), drop);
            checkpoint.edition = edition;
            options.runner.checkpoint = Some(Arc::new(checkpoint));
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
            pool.install(|| secants(options.first_primes(Vec::new()))).unwrap();
            let key = |entry: std::io::Result<std::fs::DirEntry>| {
                entry.unwrap().file_name().to_str().unwrap()[..24].to_owned()
            };
            std::collections::BTreeSet::from_iter(folder.path().read_dir().unwrap().map(key)).len()
        };
        let bases = files_after(1, Options::default().plain_proofs());
        assert_eq!(
            [1, 2, 3].map(|edition| files_after(edition, Options::default())),
            [bases, bases + 1, bases + 2]
        );
    }
}
