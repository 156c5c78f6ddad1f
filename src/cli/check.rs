//! `cltlb check`.

use cltlb::Verdict;

use crate::arguments::Asking;
use crate::failure::Status;
use crate::runner;

/// Do the model's runs satisfy the property? HOLDS, FAILS or UNKNOWN
#[derive(clap::Args)]
#[command(
    override_usage = "cltlb check [OPTIONS] <MODEL>... -f <PROPERTY>",
    mut_arg("finite", |argument| argument.hide(true)),
    mut_arg("infinite", |argument| argument.hide(true)),
    after_help = "\
Examples:
  cltlb check buffer.kripke -f 'G (count <= 3)'             on every infinite run
  cltlb check buffer.kripke -f 'G F full' --exists          on some run, which is shown
  cltlb check buffer.kripke -f 'G (count <= 3)' -k 20       on every 20-partial run"
)]
pub struct Arguments {
    /// Ask whether some run satisfies the property, not whether all do
    #[arg(long, help_heading = "Question")]
    exists: bool,
    #[command(flatten)]
    asking: Asking,
}

pub fn run(Arguments { exists, asking }: Arguments) -> Status {
    let (question, common) = asking.split();
    runner::run(common, &[Verdict::Holds, Verdict::Fails], move |task| {
        let question = question.resolve(None)?;
        task.announce_question(question);
        let property = task.property()?;
        let options = task.options().question(question);
        let answer =
            if exists { property.check_exists(&options) } else { property.check(&options) };
        Ok(task.answer(&answer?))
    })
}
