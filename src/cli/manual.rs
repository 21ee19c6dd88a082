//! The manual page and the shell completions, both made from the definitions of the arguments.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;

use super::args::Cli;
use super::destination::Destination;
use crate::Result;

pub(super) fn completions(shell: clap_complete::Shell) -> Result<()> {
    // The generator panics if it cannot write, so it is given a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "conelift", &mut script);
    Destination::open(None)?.write(|out| out.write_all(&script))
}

pub(super) fn man() -> Result<()> {
    Destination::open(None)?.write(|out| page(out))
}

/// One page for the program, with a section for each command.
fn page(out: &mut dyn Write) -> io::Result<()> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let man = Man::new(program.clone());
    man.render_title(out)?;
    let escaped = |text: &str| text.replace('\\', "\\e").replace('-', "\\-").replace('ö', "\\(:o");
    let about = program.get_about().map(ToString::to_string).unwrap_or_default();
    writeln!(out, ".SH NAME\nconelift \\- {}", escaped(&about))?;
    man.render_synopsis_section(out)?;
    let verbatim = |out: &mut dyn Write, title: &str, text: String| {
        writeln!(out, ".SH \"{title}\"\n.nf")?;
        text.lines().try_for_each(|line| writeln!(out, "\\&{}", escaped(line)))?;
        writeln!(out, ".fi")
    };
    verbatim(out, "DESCRIPTION", program.clone().term_width(72).render_help().to_string())?;
    for command in program.get_subcommands() {
        let title = format!("CONELIFT {}", command.get_name().to_uppercase());
        verbatim(out, &title, command.clone().term_width(72).render_long_help().to_string())?;
    }
    Ok(())
}
