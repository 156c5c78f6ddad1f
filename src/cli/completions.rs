//! `cltlb completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Status;
use crate::{Cli, output};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cltlb completions bash > ~/.local/share/bash-completion/completions/cltlb
  cltlb completions fish > ~/.config/fish/completions/cltlb.fish")]
pub struct Arguments {
    /// The shell to complete for
    shell: Shell,
}

pub fn run(Arguments { shell }: Arguments) -> Status {
    // clap_complete panics when a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "cltlb", &mut script);
    let printed = output::print(&String::from_utf8_lossy(&script));
    printed.map_or_else(|failure| failure.report(false), |_| Status::Success)
}
