//! `cltlb core`.

use cltlb::Verdict;

use crate::arguments::Asking;
use crate::failure::Status;
use crate::runner;

/// Which statements conflict? UNSAT with a minimal set of them, SAT or UNKNOWN
#[derive(clap::Args)]
#[command(after_help = "\
A named statement is kept or dropped whole. Any other is split into its top-level conjuncts.

Examples:
  cltlb core requirements.cltl
  cltlb core -k 20 requirements.cltl            for the partial question
  cltlb core -f 'G x > 0 & F p & F x < 0'")]
pub struct Arguments {
    #[command(flatten)]
    asking: Asking,
}

pub fn run(Arguments { asking }: Arguments) -> Status {
    let (question, common) = asking.split();
    runner::run(common, &[Verdict::Sat, Verdict::Unsat], move |task| {
        let (formula, options) = task.ask(&question)?;
        Ok(task.answer(&formula.core(&options)?))
    })
}
