//! Times the `cltlb` command beside other solvers, as whole processes, one run at a time.
//!
//! `cargo bench --bench compare -- peers --help` and `-- paper --help` list the options. Without
//! one of those two words it does nothing, so that a plain `cargo bench` needs no other solver.

mod cactus;
mod contestant;
mod process;
mod suite;
mod tables;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use contestant::{Contestant, Run};
use suite::Case;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Cargo passes this.
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Solved cases and PAR-2 for each family, and a cactus plot
    Peers {
        /// A folder, whose subfolders are the families, or a tab-separated table with the
        /// columns family, expect, args and input (a formula, or @ and a path)
        inputs: PathBuf,
        /// What to ask of the files of a folder
        #[arg(long, default_value = "sat", allow_hyphen_values = true)]
        args: String,
        /// Run only this family
        #[arg(long)]
        family: Option<String>,
        /// The BLACK binary
        #[arg(long)]
        black: Option<PathBuf>,
        /// The Aalta binary
        #[arg(long)]
        aalta: Option<PathBuf>,
        #[command(flatten)]
        setup: Setup,
    },
    /// The bounded question on the fixtures, at growing K
    Paper {
        /// The values of K
        #[arg(short = 'k', long, value_delimiter = ',', default_value = "10,30,60,120")]
        bounds: Vec<usize>,
        #[command(flatten)]
        setup: Setup,
    },
}

#[derive(Args)]
struct Setup {
    /// The binary to time
    #[arg(long, default_value = env!("CARGO_BIN_EXE_cltlb"))]
    cltlb: PathBuf,
    /// One column for each of these thread counts
    #[arg(long, value_delimiter = ',', default_value = "1")]
    threads: Vec<usize>,
    /// An SMT solver's command, to which the script's path is added; repeatable
    #[arg(long)]
    smt: Vec<String>,
    /// The encodings that each SMT solver gets
    #[arg(long, value_delimiter = ',', default_value = "uf,unrolled")]
    encoding: Vec<String>,
    /// Seconds for each run
    #[arg(long, default_value_t = 10)]
    timeout: u64,
    /// The folder for table.md, runs.tsv and cactus.svg
    #[arg(long, default_value = "target/compare")]
    out: PathBuf,
}

impl Setup {
    fn contestants(&self) -> Result<Vec<Contestant>> {
        let mut all: Vec<_> = self.threads.iter().copied().map(Contestant::Cltlb).collect();
        for solver in &self.smt {
            let command = shlex::split(solver).filter(|words| !words.is_empty());
            let command = command.ok_or_else(|| format!("--smt {solver:?} is not a command"))?;
            let with = |encoding: &String| Contestant::Smt(command.clone(), encoding.clone());
            all.extend(self.encoding.iter().map(with));
        }
        Ok(all)
    }
}

/// Every contestant's run on every case.
struct Results {
    names: Vec<String>,
    rows: Vec<(Case, Vec<Run>)>,
    timeout: Duration,
}

fn main() -> ExitCode {
    if !std::env::args().any(|word| word == "peers" || word == "paper") {
        return ExitCode::SUCCESS;
    }
    match compare(Cli::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn compare(command: Command) -> Result<()> {
    process::kill_children_on_interrupt()?;
    match command {
        Command::Peers { inputs, args, family, black, aalta, setup } => {
            let mut cases = suite::load(&inputs, &args)?;
            cases.retain(|case| family.as_ref().is_none_or(|family| case.family == *family));
            let mut contestants = setup.contestants()?;
            contestants.extend(black.map(Contestant::Black));
            contestants.extend(aalta.map(Contestant::Aalta));
            let results = run_all(cases, &contestants, &setup)?;
            publish(&results, &tables::by_family(&results), &setup.out)
        }
        Command::Paper { bounds, setup } => {
            let results = run_all(suite::fixtures(&bounds), &setup.contestants()?, &setup)?;
            publish(&results, &tables::by_case(&results), &setup.out)
        }
    }
}

fn run_all(cases: Vec<Case>, contestants: &[Contestant], setup: &Setup) -> Result<Results> {
    if cases.is_empty() {
        return Err("there are no cases to run".into());
    }
    std::fs::create_dir_all(&setup.out)?;
    let timeout = Duration::from_secs(setup.timeout);
    let (total, mut rows) = (cases.len(), Vec::new());
    for case in cases {
        let runs = contestants.iter().map(|one| one.run(&case, &setup.cltlb, timeout));
        let runs = runs.collect::<Result<Vec<Run>>>()?;
        let cells: Vec<String> = runs.iter().map(tables::seconds).collect();
        eprintln!("{}/{total} {}: {}", rows.len() + 1, case.name(), cells.join("  "));
        rows.push((case, runs));
    }
    Ok(Results { names: contestants.iter().map(Contestant::name).collect(), rows, timeout })
}

fn publish(results: &Results, table: &str, folder: &Path) -> Result<()> {
    std::fs::write(folder.join("table.md"), table)?;
    std::fs::write(folder.join("runs.tsv"), tables::every_run(results))?;
    std::fs::write(folder.join("cactus.svg"), cactus::plot(results))?;
    print!("{table}");
    let disputed = results.rows.iter().filter(|(case, runs)| {
        let mut verdicts = runs.iter().filter_map(Run::verdict).chain(case.expected.as_deref());
        verdicts.next().is_some_and(|first| verdicts.any(|other| other != first))
    });
    let disputed: Vec<String> = disputed.map(|(case, _)| case.name()).collect();
    if disputed.is_empty() {
        return Ok(());
    }
    Err(format!("verdicts differ (see runs.tsv) on:\n{}", disputed.join("\n")).into())
}
