//! `cltlb crosscheck`.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cltlb::{Crosscheck, Question, Solver, Verdict};
use serde::Serialize;

use crate::arguments::{Common, seconds};
use crate::failure::{Status, tell};
use crate::runner;
use crate::second_opinion;
use crate::smt::ScriptArgs;
use crate::solvers::{cancel_on_termination, solver};
use crate::task::Task;

/// Do outside SMT solvers agree with cltlb? AGREE, DISAGREE or UNKNOWN
#[derive(clap::Args)]
#[command(after_help = "\
With -k, each solver answers the bounded question. Without it the question is about all time: each
solver checks the proof of UNSAT, and the evaluator checks the witness of SAT.

Examples:
  cltlb crosscheck --solver z3 spec.cltl
  cltlb crosscheck -k 10 --solver z3 spec.cltl
  cltlb crosscheck -k 1..20 --solver yices-smt2 --solver cvc5 --encoding unrolled spec.cltl
  cltlb crosscheck -k 8 --solver 'z3 smt.random_seed=7' buffer.kripke -f 'F (count > 3)'")]
pub struct Arguments {
    /// One bound, or all from A to B with both included [default: that of a Zot file]
    #[arg(short = 'k', long = "bound", value_name = "K|A..B", value_parser = bounds, help_heading = "Question")]
    bounds: Option<RangeInclusive<usize>>,
    /// Without -k, ask about finite traces and not infinite ones
    #[arg(long, conflicts_with = "bounds", help_heading = "Question")]
    finite: bool,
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
    let Arguments { bounds, finite, script, solvers, solver_timeout, save, common } = arguments;
    let solvers: Vec<_> =
        solvers.into_iter().map(|solver| solver.timeout(solver_timeout)).collect();
    let question = if finite { Question::Finite } else { Question::Infinite };
    let signals = std::sync::Once::new();
    runner::run(common, &[Verdict::Agree, Verdict::Disagree], move |task| {
        signals.call_once(|| cancel_on_termination(&task.plan.interrupt));
        let last = bounds.as_ref().map(|bounds| *bounds.end());
        task.announce(if last.is_some() { "bounded" } else { question.name() }, last);
        let formula = task.formula()?;
        let Some(bounds) = bounds.clone().or(formula.bound().filter(|_| !finite).map(|k| k..=k))
        else {
            return second_opinion::reply(task, formula, question, &solvers, &save);
        };
        task.announce("bounded", Some(*bounds.end()));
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

fn bounds(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(_), Ok(_)) => Err("the first bound must not be above the last"),
        _ => Err("expected a bound such as 10, or a range such as 1..10"),
    }
}
