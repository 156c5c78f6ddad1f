//! `cltlb valid`.

use cltlb::Verdict;

use crate::arguments::{Asking, Proving};
use crate::failure::{Failure, Status};
use crate::runner;

/// Does every trace satisfy the formula? VALID, INVALID with a counterexample, or UNKNOWN
#[derive(clap::Args)]
#[command(after_help = "\
The question is asked of the formula's negation. With -k, VALID covers every infinite trace, but a
counterexample need not extend to one. With --bounded, neither verdict carries over.

Examples:
  cltlb valid -f '(x >= 0 & G (X x >= x)) -> G (x >= 0)'
  cltlb valid -f 'G F a -> F G a'               prints a counterexample
  cltlb valid --expect VALID lemma.cltl         exits with 1 on a counterexample")]
pub struct Arguments {
    #[command(flatten)]
    asking: Asking,
    #[command(flatten)]
    proving: Proving,
}

pub fn run(Arguments { asking, proving }: Arguments) -> Status {
    let (question, common) = asking.split();
    runner::run(common.with(proving), &[Verdict::Valid, Verdict::Invalid], move |task| {
        if task.is_model() {
            return Err(Failure::new("`valid` takes a formula; for a model, use `cltlb check`"));
        }
        let (formula, options) = task.ask(&question)?;
        Ok(task.answer(&formula.valid(&options)?))
    })
}
