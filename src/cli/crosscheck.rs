//! `cltlb crosscheck`.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cltlb::{Cancellation, Crosscheck, Solver, Verdict};
use serde::Serialize;

use crate::arguments::{Common, seconds};
use crate::failure::{Status, tell};
use crate::runner;
use crate::smt::{ScriptArgs, own_bound};
use crate::task::Task;

/// Do outside SMT solvers answer the bounded question as cltlb does? AGREE, DISAGREE or UNKNOWN
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cltlb crosscheck -k 10 --solver z3 spec.cltl
  cltlb crosscheck -k 1..20 --solver yices-smt2 --solver cvc5 --encoding unrolled spec.cltl
  cltlb crosscheck -k 8 --solver 'z3 smt.random_seed=7' buffer.kripke -f 'F (count > 3)'")]
pub struct Arguments {
    /// One bound, or all from A to B with both included [default: that of a Zot file]
    #[arg(short = 'k', long = "bound", value_name = "K|A..B", value_parser = bounds, help_heading = "Question")]
    bounds: Option<RangeInclusive<usize>>,
    #[command(flatten)]
    script: ScriptArgs,
    /// A solver and its arguments, run without a shell on the script's file; may be repeated
    #[arg(long = "solver", value_name = "CMD", required = true, value_parser = solver, help_heading = "Solvers")]
    solvers: Vec<Solver>,
    /// Stop a solver after this long on one bound
    #[arg(long, value_name = "SECONDS", default_value = "300", value_parser = seconds, help_heading = "Solvers")]
    solver_timeout: Duration,
    /// Where to make the folder that reproduces a disagreement
    #[arg(long, value_name = "DIR", default_value = ".", help_heading = "Solvers")]
    save: PathBuf,
    #[command(flatten)]
    common: Common,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    crosscheck: &'a Crosscheck,
    #[serde(skip_serializing_if = "Option::is_none")]
    saved: Option<&'a str>,
}

pub fn run(arguments: Arguments) -> Status {
    let Arguments { bounds, script, solvers, solver_timeout, save, common } = arguments;
    let solvers: Vec<_> =
        solvers.into_iter().map(|solver| solver.timeout(solver_timeout)).collect();
    let signals = std::sync::Once::new();
    runner::run(common, &[Verdict::Agree, Verdict::Disagree], move |task| {
        signals.call_once(|| cancel_on_termination(&task.plan.interrupt));
        task.announce("bounded", bounds.as_ref().map(|bounds| *bounds.end()));
        let formula = task.formula()?;
        let bounds = bounds.clone().map_or_else(|| own_bound(formula).map(|k| k..=k), Ok)?;
        let crosscheck = &formula.crosscheck(bounds, script.encoding, &solvers, &task.options())?;
        let saved = keep_evidence(crosscheck, &save);
        let text = || match &saved {
            Some(folder) => format!("{crosscheck}\nThe files to reproduce it are in {folder}\n"),
            None => crosscheck.to_string(),
        };
        tell_what_a_list_omits(task, crosscheck, text);
        Ok(task.reply(crosscheck.verdict(), &Report { crosscheck, saved: saved.as_deref() }, text))
    })
}

/// The folder with the files of a disagreement. Failing to write them does not hide the verdict.
fn keep_evidence(crosscheck: &Crosscheck, parent: &Path) -> Option<String> {
    let attempt = |parent: &Path| {
        let warn =
            |error: &_| tell(format_args!("warning: cannot save in {}: {error}", parent.display()));
        crosscheck.save(parent).inspect_err(warn)
    };
    let folder = attempt(parent).or_else(|_| attempt(&std::env::temp_dir())).ok()??;
    Some(folder.display().to_string())
}

fn tell_what_a_list_omits(task: &Task, crosscheck: &Crosscheck, text: impl Fn() -> String) {
    if task.plan.is_list() && !task.plan.common.json && crosscheck.verdict() != Verdict::Agree {
        tell(format_args!("note: {}: {}", task.subject.name(), text()));
    }
}

/// Solvers have process groups of their own, so a signal that ended us at once would leave them.
#[cfg(unix)]
fn cancel_on_termination(interrupt: &'static Cancellation) {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
    use std::io::IsTerminal;

    // `nohup` leaves no output on the terminal, and its hang-ups must stay ignored.
    let attached = std::io::stdout().is_terminal() || std::io::stderr().is_terminal();
    let signals = [SIGTERM, SIGQUIT].into_iter().chain(attached.then_some(SIGHUP));
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(signals) {
        std::thread::spawn(move || signals.forever().for_each(|_| interrupt.cancel()));
    }
}

#[cfg(not(unix))]
fn cancel_on_termination(_: &Cancellation) {}

fn bounds(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(_), Ok(_)) => Err("the first bound must not be above the last"),
        _ => Err("expected a bound such as 10, or a range such as 1..10"),
    }
}

fn solver(text: &str) -> Result<Solver, &'static str> {
    Solver::parse(text).ok_or("expected a program and its arguments, with every quote closed")
}
