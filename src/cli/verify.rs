//! `cltlb verify`.

use std::path::PathBuf;

use cltlb::{Error, Proof, Property, Solver, Verdict};

use crate::arguments::Common;
use crate::failure::{Failure, Status};
use crate::input::Source;
use crate::runner;
use crate::solvers::{cancel_on_termination, solver};
use crate::task::Task;

/// Does a proof show what it claims about the input? VERIFIED, REJECTED or UNKNOWN
#[derive(clap::Args)]
#[command(after_help = "\
Give the input as it was given with --proof. The proof names its own command and question.

Examples:
  cltlb sat spec.cltl --proof spec.proof
  cltlb verify spec.cltl --proof spec.proof
  cltlb verify lift.smv --spec ltl2 --proof lift.proof --solver z3")]
pub struct Arguments {
    /// The proof to check
    #[arg(long, value_name = "FILE", help_heading = "Proof")]
    proof: PathBuf,
    /// An SMT solver and its arguments, to answer every query in place of cltlb's own core
    #[arg(long, value_name = "CMD", value_parser = solver, help_heading = "Proof")]
    solver: Option<Solver>,
    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { proof, solver, mut common }: Arguments) -> Status {
    common.other_inputs.push(proof.clone());
    let (source, signals) = (Source::from_path(&proof), std::sync::Once::new());
    runner::run(common, &[Verdict::Verified, Verdict::Rejected], move |task| {
        signals.call_once(|| cancel_on_termination(&task.plan.interrupt));
        task.announce("verify", None);
        if source == Source::Stdin && task.plan.inputs.all().any(|input| *input.whole() == source) {
            return Err(Failure::new("standard input can be read only once"));
        }
        let located = |error: Error| match error {
            Error::Syntax(_) => Failure::within(&source.name(), error),
            _ => error.into(),
        };
        let proof = Proof::parse(source.read()?).map_err(located)?;
        let verification = match proof.is_about_property() && task.is_model() {
            true => property(task)?.verify(&proof, solver.as_ref(), &task.options()),
            false => task.formula()?.verify(&proof, solver.as_ref(), &task.options()),
        };
        let verification = verification.map_err(located)?;
        Ok(task.reply(verification.verdict(), &verification, || verification.to_string()))
    })
}

/// That of the command line, or the only one that the model states.
fn property(task: &Task) -> Result<&Property, Failure> {
    match (task.has_property(), &task.model()?.property_names().collect::<Vec<_>>()[..]) {
        (false, [name]) => task.own_property(name),
        (false, [name, ..]) => Err(Failure::new(format!(
            "a proof is about one property; choose as in `--spec {name}`"
        ))),
        _ => task.property(),
    }
}
