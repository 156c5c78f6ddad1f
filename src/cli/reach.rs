//! `cltlb reach`.

use cltlb::Verdict;

use crate::arguments::{Common, Proving, Style};
use crate::failure::Status;
use crate::runner;

/// Can the model get to the target? REACHABLE with a shortest path, UNREACHABLE or UNKNOWN
#[derive(clap::Args)]
#[command(
    override_usage = "cltlb reach [OPTIONS] <MODEL>... -f <TARGET>",
    after_help = "\
The target may use state names, labels, constraints and past operators, but no future operators.

Examples:
  cltlb reach buffer.kripke -f 'count = 3'
  cltlb reach buffer.kripke -f 'count > 3' -k 20     within 20 transitions"
)]
#[command(mut_arg("spec", |argument| argument.hide(true)))]
pub struct Arguments {
    /// Allow at most K transitions
    #[arg(short = 'k', long, value_name = "K", help_heading = "Question")]
    bound: Option<usize>,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    proving: Proving,
}

pub fn run(Arguments { bound, common, style, proving }: Arguments) -> Status {
    runner::run(
        common.styled(style).with(proving),
        &[Verdict::Reachable, Verdict::Unreachable],
        move |task| {
            task.announce("reach", bound);
            Ok(task.answer(&task.property()?.reach(bound, &task.options())?))
        },
    )
}
