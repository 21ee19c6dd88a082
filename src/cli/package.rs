//! The command `package`.

use super::args::{Host, PackageArgs};
use super::destination::Destination;
use crate::Result;

pub(super) fn run(arguments: &PackageArgs) -> Result<()> {
    let text = match arguments.host {
        Host::Singular => include_str!("../../bindings/singular/conelift.lib"),
        Host::M2 => include_str!("../../bindings/macaulay2/Conelift.m2"),
    };
    Destination::open(arguments.output.as_deref())?.write(|out| out.write_all(text.as_bytes()))
}
