//! The computing commands, and the task that each sets.

use std::path::PathBuf;
use std::sync::Arc;

use clap::{ArgGroup, Parser};

use super::centres::{self, Centres};
use super::common::CommonArgs;
use super::input::{InputArgs, OrderChoice};
use crate::format::read::{self, Input};
use crate::task::Task;
use crate::{Error, Point, Polynomial, Projection, RationalMap, Result, Ring};

// A computing command as it was typed. It is a parser too, so that a list of arguments can be read on its own.
#[derive(Clone, Debug, Parser)]
pub(crate) enum Computation {
    /// The partial elimination ideals K_0, K_1, ... at a centre
    ///
    /// For a centre off Z, K_k defines the points of the image whose fibre has length greater than k. With several
    /// centres, Z is projected from all but the last, and the chain is taken at the last.
    #[command(after_help = "Examples:\n  conelift pei curve.ms --centre -1,2,3/4,0\n  \
                            conelift pei curve.ms --centre-ideal x0,x2,x1-2*x3 --ambient")]
    Pei {
        #[command(flatten)]
        centres: Centres,
        /// Stop at K_k, and lift nothing later
        #[arg(short, allow_negative_numbers = true)]
        k: Option<u32>,
        /// Write the ideals in the variables of the input
        #[arg(long)]
        ambient: bool,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The ideal of the image of Z under the projection from one or more centres
    #[command(after_help = "Example:\n  conelift project quartic.ms --centre 0,1,0,0,0 --centre 1,2,3,4,5")]
    Project {
        #[command(flatten)]
        centres: Centres,
        /// Write the ideal in the variables of the input
        #[arg(long)]
        ambient: bool,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The secant cones and secant loci of Z at a centre
    ///
    /// The k-secant cone is the reduced union of the centre and the lines through it that meet Z in length at least k.
    /// The locus is its intersection with Z. The centre is off Z, unless --inner is given.
    #[command(after_help = "Examples:\n  conelift secant curve.ms --centre 1,0,0,1 -k 2\n  \
                            conelift secant curve.ms --inner --centre random-on --char 32003")]
    Secant {
        #[command(flatten)]
        centres: Centres,
        /// Compute the cone and locus for this k alone
        #[arg(short, value_parser = clap::value_parser!(u32).range(1..), allow_negative_numbers = true)]
        k: Option<u32>,
        /// Take a centre on Z, and the lines outside its tangent cone that meet Z in length k-1 away from it
        #[arg(long)]
        inner: bool,
        /// Give the components of each cone and locus too
        #[arg(long)]
        components: bool,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The cone of the lines that lie in Z and pass through a centre on it
    #[command(after_help = "Example:\n  conelift lines cubic.ms --centre 1,0,0,0,0")]
    Lines {
        #[command(flatten)]
        centres: Centres,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The length of a fibre of the projection from one or more centres
    #[command(visible_alias = "fiber", group = ArgGroup::new("base").required(true))]
    #[command(after_help = "Examples:\n  conelift fibre curve.ms --centre 1,0,0,1 --through 1,0,0,0\n  \
                            conelift fibre curve.ms --centre 0,1,0,0 --over x2,x3")]
    Fibre {
        #[command(flatten)]
        centres: Centres,
        /// Give the length of Z in the span of the centres and this point
        #[arg(long, value_name = "POINT", group = "base", allow_hyphen_values = true)]
        through: Option<String>,
        /// Give both sides of the multiplicity formula over this ideal, written in the target coordinates
        #[arg(long, value_name = "POLYS", group = "base", allow_hyphen_values = true)]
        over: Option<String>,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// Whether two centres are a clever decomposition of their line, and the table of sums if so
    #[command(after_help = "Example:\n  conelift clever quartic.ms --centre 0,1,0,0,0 --centre 0,0,0,1,0")]
    Clever {
        #[command(flatten)]
        centres: Centres,
        /// Write the ideals in the variables of the input
        #[arg(long)]
        ambient: bool,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// Where the fibres of the projection from a linear space have length at least k
    ///
    /// For k = 1, 2, ... while there are any, the radical ideal of those points of the image. The span of the centres
    /// has to miss Z.
    #[command(
        after_help = "Examples:\n  conelift make veronese 2 2 | conelift multiple - --centre random:2\n  \
                            conelift multiple curve.ms --centre-ideal x0,x1,x5 -k 2"
    )]
    Multiple {
        #[command(flatten)]
        centres: Centres,
        /// Compute the locus for this k alone
        #[arg(short, value_parser = clap::value_parser!(u32).range(1..), allow_negative_numbers = true)]
        k: Option<u32>,
        /// Write the ideals in the variables of the input
        #[arg(long)]
        ambient: bool,
        /// Give the components of each locus too
        #[arg(long)]
        components: bool,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The ideal of the image of Z under a map given by forms
    ///
    /// For a parametrisation, let Z be the whole space: a file whose only generator is 0.
    #[command(after_help = "Example:\n  conelift image plane.ms --map 'b*c,a*c,a*b,a^2+b^2+c^2'")]
    Image {
        /// Forms of one degree, which may have base points
        #[arg(long, value_name = "POLYS", allow_hyphen_values = true)]
        map: String,
        /// Give only the ideal that the equations of degree at most D generate
        #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..), allow_negative_numbers = true)]
        up_to: Option<u32>,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// A secant variety of Z, or its join with another scheme
    #[command(after_help = "Examples:\n  conelift make veronese 2 3 | conelift join - -k 3\n  \
                            conelift join conic.ms --with line.ms")]
    Join {
        /// Join this many copies of Z [default: 2]
        #[arg(short, value_parser = clap::value_parser!(u32).range(1..), allow_negative_numbers = true)]
        k: Option<u32>,
        /// Join Z and the scheme of this file, which has the same ring
        #[arg(long, value_name = "FILE", conflicts_with = "k")]
        with: Option<PathBuf>,
        /// What --ideal is for the first file
        #[arg(long, value_name = "NAME", requires = "with", conflicts_with = "k")]
        with_ideal: Option<String>,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The reduced Gröbner basis of I, which need not be homogeneous
    #[command(after_help = "Examples:\n  conelift gb system.ms --order lex\n  \
                            conelift make katsura 6 | conelift gb - --format singular")]
    Gb {
        /// grevlex, lex, elim:K for grevlex on the first K variables and then grevlex on the rest, or file for the
        /// order that a Singular or Macaulay2 file declares
        #[arg(long, default_value = "grevlex")]
        order: OrderChoice,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The radical of I, which need not be homogeneous
    #[command(after_help = "Example:\n  conelift radical ideals.sing --ideal J --format singular")]
    Radical {
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The minimal primes of I, which need not be homogeneous, and the coordinates of those that are points
    #[command(after_help = "Example:\n  conelift make cyclic 5 --affine | conelift components -")]
    Components {
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The saturation of I, and its index
    #[command(after_help = "Example:\n  conelift saturate curve.ms --by x0,x1")]
    Saturate {
        /// Saturate by this ideal; then neither need be homogeneous [default: the irrelevant ideal]
        #[arg(long, value_name = "POLYS", allow_hyphen_values = true)]
        by: Option<String>,
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The dimension, degree, Hilbert series and Hilbert polynomial of Z
    #[command(after_help = "Example:\n  conelift make veronese 2 2 | conelift hilbert -")]
    Hilbert {
        #[command(flatten)]
        common: CommonArgs,
    },
    /// The graded Betti table of R/I, with its regularity and depth
    #[command(after_help = "Example:\n  conelift make veronese 2 3 | conelift betti -")]
    Betti {
        #[command(flatten)]
        common: CommonArgs,
    },
}

impl Computation {
    pub(crate) fn common(&self) -> &CommonArgs {
        match self {
            Self::Pei { common, .. }
            | Self::Project { common, .. }
            | Self::Secant { common, .. }
            | Self::Lines { common, .. }
            | Self::Fibre { common, .. }
            | Self::Clever { common, .. }
            | Self::Multiple { common, .. }
            | Self::Image { common, .. }
            | Self::Join { common, .. }
            | Self::Gb { common, .. }
            | Self::Radical { common }
            | Self::Components { common }
            | Self::Saturate { common, .. }
            | Self::Hilbert { common }
            | Self::Betti { common } => common,
        }
    }

    /// The second file of a command that has two.
    pub(crate) fn second_input(&self) -> Result<Option<InputArgs>> {
        let Self::Join { with: Some(file), with_ideal, common, .. } = self else { return Ok(None) };
        common.input.beside(file, with_ideal.clone()).map(Some)
    }

    /// What the user should hear of how the inputs were read and are used.
    pub(crate) fn notes(&self, input: &Input, second: Option<&Input>) -> Vec<String> {
        let order = if let Self::Gb { order, .. } = self { order.note(input) } else { None };
        let more = second.iter().flat_map(|second| &second.notes).map(|note| format!("in --with: {note}"));
        input.notes.iter().cloned().chain(order).chain(more).collect()
    }

    /// Reads the points and polynomials of the flags in the ring of `input`.
    pub(crate) fn task(&self, input: &Input, second: Option<&Input>) -> Result<Task> {
        if !matches!(
            self,
            Self::Gb { .. }
                | Self::Radical { .. }
                | Self::Components { .. }
                | Self::Saturate { by: Some(_), .. }
        ) {
            [input].into_iter().chain(second).try_for_each(require_homogeneous)?;
        }
        let ring = &input.ring;
        Ok(match self {
            Self::Pei { centres, ambient, k, .. } => {
                Task::Pei { centres: centres.points(input)?, ambient: *ambient, k: *k }
            }
            Self::Project { centres, ambient, .. } => {
                Task::Project { centres: centres.points(input)?, ambient: *ambient }
            }
            Self::Secant { centres, k, inner, components, .. } => Task::Secant {
                centres: centres.exactly(input, "secant")?,
                k: *k,
                inner: *inner,
                components: *components,
            },
            Self::Lines { centres, .. } => Task::Lines { centres: centres.exactly(input, "lines")? },
            Self::Fibre { centres, through, over, .. } => {
                let centres = centres.points(input)?;
                let through = through.as_deref().map(|text| centres::point(text, "--through")).transpose()?;
                let over = over.as_deref().map(|text| target_forms(text, ring, &centres)).transpose()?;
                Task::Fibre { centres, through, over }
            }
            Self::Clever { centres, ambient, .. } => {
                Task::Clever { centres: centres.exactly(input, "clever")?, ambient: *ambient }
            }
            Self::Multiple { centres, k, ambient, components, .. } => Task::Multiple {
                centres: centres.points(input)?,
                ambient: *ambient,
                k: *k,
                components: *components,
            },
            Self::Image { map, up_to, .. } => {
                let map = RationalMap::from_fractions(ring, read::exact_polynomials(map, ring, "--map")?);
                Task::Image {
                    map: map.map_err(|error| Error::Input(format!("in --map: {error}")))?,
                    up_to: *up_to,
                }
            }
            Self::Join { k, with, .. } => match with.as_ref().zip(second) {
                Some((file, second)) => {
                    let place = |error| Error::Input(format!("in --with {}: {error}", file.display()));
                    ring.require_same(&second.ring).map_err(place)?;
                    Task::Join {
                        k: None,
                        with: Some(Polynomial::share(ring, &Arc::new(second.generators.clone()))),
                    }
                }
                None => Task::Join { k: Some(k.unwrap_or(2)), with: None },
            },
            Self::Gb { order, .. } => Task::Gb { order: order.resolve(input)? },
            Self::Radical { .. } => Task::Radical {},
            Self::Components { .. } => Task::Components {},
            Self::Saturate { by, .. } => {
                let polys = by.as_deref().map(|text| read::polynomials(text, ring, "--by")).transpose()?;
                Task::Saturate { by: polys.map(|polys| Polynomial::share(ring, &Arc::new(polys))) }
            }
            Self::Hilbert { .. } => Task::Hilbert {},
            Self::Betti { .. } => Task::Betti {},
        })
    }
}

fn require_homogeneous(input: &Input) -> Result<()> {
    let Some(index) = input.generators.iter().position(|poly| !poly.is_homogeneous()) else { return Ok(()) };
    Err(Error::Input(format!(
        "{}: this generator is not homogeneous, and only `gb`, `radical`, `components` and `saturate --by` take \
         such input; --homogenize adds a variable that makes each generator homogeneous",
        input.place(index)
    )))
}

/// The homogeneous polynomials that `flag` gave.
fn forms(text: &str, ring: &Ring, flag: &str) -> Result<Vec<Polynomial>> {
    let forms = Polynomial::share(ring, &Arc::new(read::polynomials(text, ring, flag)?));
    match forms.iter().find(|form| !form.poly().is_homogeneous()) {
        Some(other) => Err(Error::Input(format!("{flag}: {other} is not homogeneous"))),
        None => Ok(forms),
    }
}

fn target_forms(text: &str, ring: &Ring, centres: &[Point]) -> Result<Vec<Polynomial>> {
    let target = Projection::new(ring, centres)?.target().clone();
    forms(text, &target, "--over").map_err(|error| {
        let names = target.variables().join(", ");
        Error::Input(format!("{error}\nthe target coordinates are {names}; `project` shows their forms"))
    })
}
