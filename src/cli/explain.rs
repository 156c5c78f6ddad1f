//! `cltlb explain`.

use clap::ValueEnum;
use cltlb::{Question, Verdict};

use crate::arguments::Common;
use crate::failure::{Failure, Status};
use crate::runner;

/// Say why the verdict is what it is, in the terminal or as a page
#[derive(clap::Args)]
#[command(after_help = "\
Without -k, the question is about all time, and the answer is a witness or the invariants and
rankings of a proof. With -k, it is a walk through the paper's construction.

Examples:
  cltlb explain -f 'G (X x = x - 1 & x > 0)'                    x falls, and is bounded
  cltlb explain -k 3 -f 'x = 0 & G (X x > x & x < 2)'           why it is UNSAT
  cltlb explain -k 2 spec.cltl -o page.html                     a page to step through
  cltlb explain -k 6 buffer.kripke -f 'G !full' -o page.html    a run that violates the property")]
pub struct Arguments {
    /// The bound of the partial question: constraints must hold together at the instants 0..K
    #[arg(short = 'k', long, value_name = "K", help_heading = "Question")]
    bound: Option<usize>,
    /// Without -k, ask about finite traces and not infinite ones
    #[arg(long, conflicts_with = "bound", help_heading = "Question")]
    finite: bool,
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

pub fn run(Arguments { bound, finite, exists, common, format }: Arguments) -> Status {
    let format = format.or_else(|| common.format_by_extension());
    let verdicts = [Verdict::Sat, Verdict::Unsat, Verdict::Holds, Verdict::Fails];
    runner::run(common, &verdicts, move |task| {
        if task.plan.is_list() {
            return Err(Failure::new("this output is for one input at a time"));
        }
        let question = if finite { Question::Finite } else { Question::Infinite };
        task.announce(if bound.is_some() { "partial" } else { question.name() }, bound);
        let options = || task.options().question(question);
        let explanation = if task.is_model() {
            let any_run = (!task.has_property())
                .then(|| task.model())
                .transpose()?
                .map(|model| model.property("true"))
                .transpose()?;
            let property = any_run.as_ref().map_or_else(|| task.property(), Ok)?;
            match (bound, exists || any_run.is_some()) {
                (Some(bound), false) => property.explain(bound, &options())?,
                (Some(bound), true) => property.explain_exists(bound, &options())?,
                (None, false) => property.why(&options())?,
                (None, true) => property.why_exists(&options())?,
            }
        } else if exists {
            return Err(Failure::new("--exists needs a .kripke model, or an SMV or VMT one"));
        } else {
            let formula = task.formula()?;
            bound.map_or_else(
                || formula.why(&options()),
                |bound| formula.explain(bound, &options()),
            )?
        };
        let answer = explanation.answer();
        Ok(task.reply(answer.verdict(), answer, || match format {
            Some(Format::Html) if answer.verdict() != Verdict::Unknown => explanation.to_html(),
            _ => explanation.to_string(),
        }))
    })
}
