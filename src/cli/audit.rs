//! `cltlb audit`.

use std::num::NonZeroUsize;

use cltlb::{AuditOptions, Verdict};

use crate::arguments::{Common, QuestionArgs};
use crate::failure::Status;
use crate::runner;

/// What is wrong with these requirements, or this model? CLEAN, FLAWED or UNKNOWN
#[derive(clap::Args)]
#[command(
    mut_arg("bounded", |argument| argument.hide(true)),
    mut_arg("infinite", |argument| argument.hide(true)),
    after_help = "\
Among requirements it finds conflicts, redundancy, vacuity, and values that can never or must always
occur. In a model it finds what cannot be reached, dead ends and vacuous properties.

Examples:
  cltlb audit crossing.cltl
  cltlb audit crossing.cltl --examples          and a trace that exercises each requirement
  cltlb audit buffer.kripke -f 'G (full -> F !full)'"
)]
pub struct Arguments {
    #[command(flatten)]
    question: QuestionArgs,
    /// List at most this many minimal conflicts [default: 10]
    #[arg(long, value_name = "N", help_heading = "Question")]
    max_conflicts: Option<NonZeroUsize>,
    /// Also give a trace that exercises each statement
    #[arg(long, help_heading = "Question")]
    examples: bool,
    #[command(flatten)]
    common: Common,
    /// Print every table and list whole, however large
    #[arg(long, help_heading = "Output")]
    full: bool,
}

pub fn run(Arguments { question, max_conflicts, examples, common, full }: Arguments) -> Status {
    let most = max_conflicts.map_or(AuditOptions::DEFAULT_MAX_CONFLICTS, NonZeroUsize::get);
    let wanted = AuditOptions::new().max_conflicts(most).examples(examples);
    let json = common.json
        || common.output.as_ref().and_then(|path| path.extension()).is_some_and(|it| it == "json");
    runner::run(Common { json, ..common }, &[Verdict::Clean, Verdict::Flawed], move |task| {
        let question = question.resolve(None)?;
        task.announce_question(question);
        let options = || task.options().question(question);
        let audit = match (task.is_model(), task.has_property()) {
            (true, true) => task.property()?.audit(&wanted, &options()),
            (true, false) => task.model()?.audit(&wanted, &options()),
            (false, _) => task.formula()?.audit(&wanted, &options()),
        }?;
        Ok(task.reply(audit.verdict(), &audit, || {
            audit.report(if full { usize::MAX } else { task.width() })
        }))
    })
}
