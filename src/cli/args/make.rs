//! The arguments of `make`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand, ValueEnum};

use crate::format::write::Format;
use crate::geometry::families::{self, Matrix};
use crate::poly::RawPoly;
use crate::{Error, Result, Ring};

const EXAMPLES: &str = "\
Examples:
  conelift make scroll 1 8 -o scroll.ms
  conelift make minors 3 4 --symmetric
  conelift make ci 3 4 5 --seed 7 --format singular
  conelift make katsura 6 --affine | conelift gb - --order lex";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
#[command(disable_help_subcommand = true)]
pub(crate) struct MakeArgs {
    #[command(subcommand)]
    pub(crate) family: Family,
    /// The language of the file; text and msolve are both the plain format
    #[arg(long, global = true, default_value = "text", value_parser = formats())]
    pub(crate) format: Format,
    /// Write to FILE
    #[arg(short, long, global = true, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let formats = [Format::Text, Format::Msolve, Format::Singular, Format::M2];
    PossibleValuesParser::new(formats.iter().filter_map(Format::to_possible_value))
        .try_map(|name| Format::from_str(&name, false))
}

#[derive(Debug, Subcommand)]
pub(crate) enum Family {
    /// The rational normal scroll S(A1, ..., Ak); one A gives a rational normal curve
    Scroll {
        /// The degrees of the directrices
        #[arg(required = true, value_name = "A")]
        degrees: Vec<usize>,
    },
    /// The image of P^N under the monomials of degree D
    Veronese {
        /// The dimension
        n: usize,
        /// The degree of the monomials
        d: usize,
    },
    /// The Segre embedding of P^N1 x ... x P^Nk
    Segre {
        /// The dimensions of the factors
        #[arg(required = true, value_name = "N")]
        dimensions: Vec<usize>,
    },
    /// The K-dimensional subspaces of an N-dimensional vector space, in the Plücker embedding
    Grassmannian {
        /// The dimension of the subspaces: 2 for lines in projective space
        k: usize,
        /// The dimension of the vector space
        n: usize,
    },
    /// The R by R minors of an M by N matrix of variables
    Minors {
        /// The size of the minors
        r: usize,
        /// The number of rows
        m: usize,
        /// The number of columns [default: M]
        n: Option<usize>,
        /// The matrix is symmetric
        #[arg(long, conflicts_with = "skew")]
        symmetric: bool,
        /// The matrix is skew-symmetric
        #[arg(long)]
        skew: bool,
    },
    /// The R by R Pfaffians of a skew-symmetric N by N matrix of variables
    Pfaffians {
        /// The size of the submatrices, which is twice the degree
        r: usize,
        /// The size of the matrix
        n: usize,
    },
    /// Dense random forms on P^N, for nearly every seed a complete intersection
    Ci {
        /// The dimension of the ambient space
        n: usize,
        /// The degrees of the forms
        #[arg(required = true, value_name = "D")]
        degrees: Vec<usize>,
        /// The same seed always gives the same forms
        #[arg(long, default_value_t = 0)]
        seed: u64,
    },
    /// The cyclic N-roots, homogenised
    Cyclic {
        /// The number of roots
        n: usize,
        /// Leave out the homogenising variable
        #[arg(long)]
        affine: bool,
    },
    /// Katsura's system in x0, ..., xN, homogenised
    Katsura {
        /// The last index
        n: usize,
        /// Leave out the homogenising variable
        #[arg(long)]
        affine: bool,
    },
}

impl Family {
    pub(crate) fn generators(&self) -> Result<(Ring, Vec<RawPoly>)> {
        match self {
            Self::Scroll { degrees } => families::scroll(degrees),
            Self::Veronese { n, d } => families::veronese(*n, *d),
            Self::Segre { dimensions } => families::segre(dimensions),
            Self::Grassmannian { k, n } => families::grassmannian(*k, *n),
            &Self::Minors { r, m, n, symmetric, skew } => match n.unwrap_or(m) {
                columns if !(symmetric || skew) => families::minors(r, Matrix::Generic { rows: m, columns }),
                n if n != m => {
                    Err(Error::Input(format!("a symmetric or skew matrix is square, not {m} by {n}")))
                }
                _ => families::minors(r, if skew { Matrix::Skew(m) } else { Matrix::Symmetric(m) }),
            },
            Self::Pfaffians { r, n } => families::pfaffians(*r, *n),
            Self::Ci { n, degrees, seed } => families::ci(*n, degrees, *seed),
            Self::Cyclic { n, affine } => families::cyclic(*n, *affine),
            Self::Katsura { n, affine } => families::katsura(*n, *affine),
        }
    }
}
