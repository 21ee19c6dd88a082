//! The flags that give centres. Their order on the command line is the order of the projections.

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Args, Command, FromArgMatches};

use crate::format::read;
use crate::{Error, Ideal, Point, Result, Ring};

const COORDINATES: &str = "centre";
const IDEAL: &str = "centre-ideal";

/// Each centre as it was written, after the flag that gave it.
#[derive(Clone, Debug)]
pub(crate) struct Centres(Vec<(&'static str, String)>);

impl Centres {
    pub(super) fn points(&self, ring: &Ring) -> Result<Vec<Point>> {
        let point = |(flag, text): &(&str, String)| match *flag {
            COORDINATES => point(text, "--centre"),
            _ => {
                let forms = read::polynomials(text, ring, "--centre-ideal")?;
                Point::from_ideal(&Ideal::from_polys(ring.clone(), forms))
            }
        };
        self.0.iter().map(point).collect()
    }

    /// The centres of a command that takes a fixed number of them.
    pub(super) fn exactly<const N: usize>(&self, ring: &Ring, command: &str) -> Result<[Point; N]> {
        self.points(ring)?.try_into().map_err(|_| {
            let noun = if N == 1 { "centre" } else { "centres" };
            Error::Input(format!("`{command}` takes exactly {N} {noun}, not {}", self.0.len()))
        })
    }
}

/// Reads the coordinates that `flag` gave.
pub(super) fn point(text: &str, flag: &str) -> Result<Point> {
    text.parse::<Point>().map_err(|error| Error::Input(format!("in {flag}: {error}")))
}

impl Args for Centres {
    fn augment_args(command: Command) -> Command {
        let flag = |name| Arg::new(name).long(name).action(ArgAction::Append).allow_hyphen_values(true);
        let coordinates = "A centre by its coordinates, such as 0,-1,2/3,1 or (0:1:0:0)";
        let ideal = "A centre by the linear forms that vanish at it, such as x0,x2,x1-2*x3";
        command
            .arg(flag(COORDINATES).visible_alias("center").value_name("POINT").help(coordinates))
            .arg(flag(IDEAL).alias("center-ideal").value_name("FORMS").help(ideal))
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
        Ok(Self(centres.into_iter().map(|(_, centre)| centre).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> std::result::Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
