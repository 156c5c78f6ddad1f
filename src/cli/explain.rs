//! `cltlb explain`.

use clap::ValueEnum;
use cltlb::Verdict;

use crate::arguments::Common;
use crate::failure::{Failure, Status};
use crate::runner;

/// Walk through the proof for one input, in the terminal or as a page
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cltlb explain -k 3 -f 'x = 0 & G (X x > x & x < 2)'           why it is UNSAT
  cltlb explain -k 2 spec.cltl -o page.html                     a page to step through
  cltlb explain -k 6 buffer.kripke -f 'G !full' -o page.html    a run that violates the property")]
pub struct Arguments {
    /// The bound of the partial question: constraints must hold together at the instants 0..K
    #[arg(short = 'k', long, value_name = "K", help_heading = "Question")]
    bound: usize,
    /// With a model, look for a run that satisfies the property, not one that violates it
    #[arg(long, help_heading = "Question")]
    exists: bool,
    #[command(flatten)]
    common: Common,
    /// [default: by the extension of -o, or else text]
    #[arg(long, value_enum, conflicts_with = "json", help_heading = "Output")]
    format: Option<Format>,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Format {
    Text,
    #[value(alias = "htm")]
    Html,
}

pub fn run(Arguments { bound, exists, common, format }: Arguments) -> Status {
    let format = format.or_else(|| common.format_by_extension());
    let verdicts = [Verdict::Sat, Verdict::Unsat, Verdict::Holds, Verdict::Fails];
    runner::run(common, &verdicts, move |task| {
        if task.plan.is_list() {
            return Err(Failure::new("this output is for one input at a time"));
        }
        task.announce("partial", Some(bound));
        let explanation = match (task.is_model(), task.has_property(), exists) {
            (true, true, false) => task.property()?.explain(bound, &task.options())?,
            (true, true, true) => task.property()?.explain_exists(bound, &task.options())?,
            (true, false, _) => {
                task.model()?.property("true")?.explain_exists(bound, &task.options())?
            }
            (false, _, false) => task.formula()?.explain(bound, &task.options())?,
            (false, _, true) => {
                return Err(Failure::new("--exists needs a .kripke model, or an SMV or VMT one"));
            }
        };
        let answer = explanation.answer();
        Ok(task.reply(answer.verdict(), answer, || match format {
            Some(Format::Html) if answer.verdict() != Verdict::Unknown => explanation.to_html(),
            _ => explanation.to_string(),
        }))
    })
}
