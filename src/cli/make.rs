//! The command `make`.

use super::args::MakeArgs;
use super::destination::Destination;
use crate::{Ideal, Options, Result};

pub(super) fn run(arguments: &MakeArgs) -> Result<()> {
    let destination = Destination::open(arguments.output.as_deref())?;
    let (ring, generators) = arguments.family.generators()?;
    let ideal = Ideal::from_polys(ring, generators);
    let document = arguments.format.input_file(&ideal)?;
    destination.write(|out| document.write(out, &Options::default().runner))
}
