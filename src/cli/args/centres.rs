//! The flags that give centres. Their order on the command line is the order of the projections.

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Args, Command, FromArgMatches};

use crate::format::read::{self, Input};
use crate::{Error, Ideal, Point, RandomCentres, Result, Ring};

const COORDINATES: &str = "centre";
const IDEAL: &str = "centre-ideal";
const SEED: &str = "seed";

#[derive(Clone, Debug)]
pub(crate) struct Centres {
    /// Each as it was written, after the flag that gave it.
    given: Vec<(&'static str, String)>,
    seed: Option<u64>,
}

impl Centres {
    pub(super) fn points(&self, input: &Input) -> Result<Vec<Point>> {
        let (ring, mut points, mut random) = (&input.ring, Vec::new(), None);
        for (flag, text) in &self.given {
            let within = |error| match error {
                Error::Input(cause) if *flag == IDEAL => Error::Input(format!("in --centre-ideal: {cause}")),
                Error::Input(cause) => Error::Input(format!("in --centre {text}: {cause}")),
                other => other,
            };
            if *flag == IDEAL {
                let forms = read::polynomials(text, ring, "--centre-ideal")?;
                points.extend(Point::spanning(&Ideal::from_polys(ring.clone(), forms)).map_err(within)?);
            } else if text.starts_with("random") {
                let (is_on, count) = random_kind(text, ring).map_err(within)?;
                let (stream, ideal) = random.get_or_insert_with(|| {
                    let ideal = Ideal::from_polys(ring.clone(), input.generators.clone());
                    (RandomCentres::new(self.seed.unwrap_or(0)), ideal)
                });
                for _ in 0..count {
                    let point =
                        if is_on { stream.on_scheme(ideal, &points) } else { stream.general(ideal, &points) };
                    points.push(point.map_err(within)?);
                }
            } else {
                points.push(point(text, "--centre")?);
            }
        }
        if self.seed.is_some() && random.is_none() {
            return Err(Error::Input(
                "--seed picks the points of --centre random, and there are none".into(),
            ));
        }
        Ok(points)
    }

    /// The centres of a command that takes a fixed number of them.
    pub(super) fn exactly<const N: usize>(&self, input: &Input, command: &str) -> Result<[Point; N]> {
        self.points(input)?.try_into().map_err(|points: Vec<Point>| {
            let noun = if N == 1 { "centre" } else { "centres" };
            let has_ideal = self.given.iter().any(|(flag, _)| *flag == IDEAL);
            let hint = if has_ideal { "; a --centre-ideal of dimension d counts as d+1 centres" } else { "" };
            Error::Input(format!("`{command}` takes exactly {N} {noun}, not {}{hint}", points.len()))
        })
    }
}

/// Whether the centres of `random`, `random-on` and either with `:N` lie on the scheme, and their number.
fn random_kind(text: &str, ring: &Ring) -> Result<(bool, usize)> {
    let (word, count) = text.split_once(':').unwrap_or((text, "1"));
    match (word, count.parse()) {
        ("random" | "random-on", Ok(count)) if count >= ring.len() => {
            Err(Error::Input(format!("a projection of P^{0} takes at most {0} centres", ring.len() - 1)))
        }
        ("random" | "random-on", Ok(count @ 1..)) => Ok((word == "random-on", count)),
        _ => Err(Error::Input(
            "write random, random-on, or either with :N for a number N of centres from 1 on".into(),
        )),
    }
}

/// Reads the coordinates that `flag` gave.
pub(super) fn point(text: &str, flag: &str) -> Result<Point> {
    text.parse::<Point>().map_err(|error| Error::Input(format!("in {flag}: {error}")))
}

impl Args for Centres {
    fn augment_args(command: Command) -> Command {
        let flag = |name| Arg::new(name).long(name).action(ArgAction::Append).allow_hyphen_values(true);
        let coordinates = "A centre by its coordinates, such as 0,-1,2/3,1 or (0:1:0:0); random for a pseudo-random one, \
                           random:N for N of them, random-on for a point of Z over a prime field";
        let ideal = "A point or a linear space by the linear forms that vanish on it, such as x0,x2,x1-2*x3";
        let seed = "The seed of the random centres [default: 0]";
        command
            .arg(flag(COORDINATES).visible_alias("center").value_name("POINT").help(coordinates))
            .arg(flag(IDEAL).alias("center-ideal").value_name("FORMS").help(ideal))
            .arg(Arg::new(SEED).long(SEED).value_name("S").value_parser(clap::value_parser!(u64)).help(seed))
            .group(ArgGroup::new("centres").args([COORDINATES, IDEAL]).multiple(true).required(true))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Centres {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |flag: &'static str| {
            let texts = matches.get_many::<String>(flag).into_iter().flatten();
            matches.indices_of(flag).into_iter().flatten().zip(texts.map(move |text| (flag, text.clone())))
        };
        let mut centres: Vec<_> = given(COORDINATES).chain(given(IDEAL)).collect();
        centres.sort();
        let given = centres.into_iter().map(|(_, centre)| centre).collect();
        Ok(Self { given, seed: matches.get_one(SEED).copied() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> std::result::Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
