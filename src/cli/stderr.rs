//! Lines for the user that are no part of an answer.

use std::io::Write;
use std::time::Duration;

use super::world::{is_root, position};

/// How long another rank leaves the first to report an error that they have in common.
const DEFERENCE: Duration = Duration::from_secs(2);

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub(super) fn say(line: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Reports the error that ends the run. If the first rank has it too, that ends this one before it speaks.
pub(super) fn complain(message: &str) {
    if is_root() {
        say(format_args!("error: {message}"));
    } else {
        std::thread::sleep(DEFERENCE);
        say(format_args!("error: on rank {}: {message}", position().rank));
    }
}
