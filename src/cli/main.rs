//! The `cltlb` command. It reaches the library through the public API alone.
//!
//! Each command has a file with its `Arguments` and a `run` that hands `runner::run` a job: a
//! function from one input (a `Task`) to what is printed for it (a `Reply`). The runner sees to
//! limits, Ctrl-C, several inputs, `-o`, errors and the exit status.

mod audit;
mod automaton;
mod check;
mod completions;
mod core;
mod crosscheck;
mod eval;
mod explain;
mod reach;
mod sat;
mod separate;
mod smt;
mod valid;
mod verify;

mod arguments;
mod delivery;
mod failure;
mod help;
mod input;
mod machine;
mod output;
mod progress;
mod reply;
mod runner;
mod second_opinion;
mod solvers;
mod task;
mod watchdog;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

/// Decides linear temporal logic with past operators and integer or real constraints
#[derive(Parser)]
#[command(
    name = "cltlb",
    version,
    after_help = "\
Examples:
  cltlb sat -f 'x = 0 & G (X x = x + 1) & F (x = 7)'
  cltlb valid -f 'G p -> F p'
  cltlb check buffer.kripke -f 'G (count <= 3)'
  cltlb check lift.smv

Exit status: 0 for a verdict; 1 for FALSE, DISAGREE, FLAWED, REJECTED or a missed --expect; 2 for
bad input or usage; 3 for UNKNOWN."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Sat(sat::Arguments),
    Valid(valid::Arguments),
    Core(core::Arguments),
    Audit(audit::Arguments),
    Reach(reach::Arguments),
    Check(check::Arguments),
    Eval(eval::Arguments),
    Verify(verify::Arguments),
    Smt(smt::Arguments),
    Crosscheck(crosscheck::Arguments),
    Separate(separate::Arguments),
    Automaton(automaton::Arguments),
    Explain(explain::Arguments),
    Completions(completions::Arguments),
}

/// Ends the process on a usage error, which a caller who asked for JSON gets as JSON too.
fn parse_arguments() -> Cli {
    let matches = help::grouped(Cli::command()).try_get_matches();
    matches.and_then(|matches| Cli::from_arg_matches(&matches)).unwrap_or_else(|error| {
        let words: Vec<_> = std::env::args_os().collect();
        let wants_json = words.iter().any(|word| word == "--json" || word == "--format=json")
            || words.windows(2).any(|pair| pair == ["--format", "json"]);
        if error.use_stderr() && wants_json {
            failure::Failure::of_usage(&error).report(true).exit()
        }
        error.exit()
    })
}

fn main() {
    let status = match parse_arguments().command {
        Command::Sat(arguments) => sat::run(arguments),
        Command::Valid(arguments) => valid::run(arguments),
        Command::Core(arguments) => core::run(arguments),
        Command::Audit(arguments) => audit::run(arguments),
        Command::Reach(arguments) => reach::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Eval(arguments) => eval::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Smt(arguments) => smt::run(arguments),
        Command::Crosscheck(arguments) => crosscheck::run(arguments),
        Command::Separate(arguments) => separate::run(arguments),
        Command::Automaton(arguments) => automaton::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
    };
    status.exit()
}
