//! `cltlb sat`.

use cltlb::Verdict;

use crate::arguments::{Asking, Proving};
use crate::failure::Status;
use crate::runner;

/// Is there a trace that satisfies the formula? SAT with a witness, UNSAT or UNKNOWN
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cltlb sat -f 'x = 0 & G (X x = x + 1)'        an infinite trace
  cltlb sat -k 20 spec.cltl                     constraints hold together up to instant 20
  cltlb sat -k 20 --bounded spec.cltl           a lasso or finite path of length 20
  cltlb sat --finite -f 'F (p & wX false)'      a finite trace
  cltlb sat --timeout 10 --jobs 4 *.pltl        one line for each file")]
pub struct Arguments {
    #[command(flatten)]
    asking: Asking,
    #[command(flatten)]
    proving: Proving,
}

pub fn run(Arguments { asking, proving }: Arguments) -> Status {
    let (question, common) = asking.split();
    runner::run(common.with(proving), &[Verdict::Sat, Verdict::Unsat], move |task| {
        let (formula, options) = task.ask(&question)?;
        Ok(task.answer(&formula.sat(&options)?))
    })
}
