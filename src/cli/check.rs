//! `cltlb check`.

use cltlb::{Model, Options, Reason, Verdict};
use serde_json::json;

use crate::arguments::{Asking, Format, Proving};
use crate::failure::{Failure, Status, tell};
use crate::input::Source;
use crate::reply::Reply;
use crate::runner;
use crate::task::Task;

/// Does the model have its properties, or the given one? HOLDS, FAILS or UNKNOWN
#[derive(clap::Args)]
#[command(
    override_usage = "cltlb check [OPTIONS] <MODEL>... [--spec <NAME> | -f <PROPERTY>]",
    mut_arg("finite", |argument| argument.hide(true)),
    mut_arg("infinite", |argument| argument.hide(true)),
    after_help = "\
Examples:
  cltlb check lift.smv                                      every property in the file
  cltlb check lift.smv --spec ltl2                          one of them, with its counterexample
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
    #[command(flatten)]
    proving: Proving,
}

pub fn run(Arguments { exists, asking, proving }: Arguments) -> Status {
    let (question, common) = asking.split();
    runner::run(common.with(proving), &[Verdict::Holds, Verdict::Fails], move |task| {
        let question = question.resolve(None)?;
        task.announce_question(question);
        let property = match task.has_property()
            || !task.is_model() && matches!(task.subject, Source::Inline(_))
        {
            true => task.property()?,
            false => {
                let model = task.model()?;
                let names: Vec<&str> = model.property_names().collect();
                match (&names[..], model.skipped().next()) {
                    ([], _) => return Err(nothing_to_check(task, model)),
                    ([name], None) => task.own_property(name)?,
                    _ if exists
                        || task.plan.common.proving.proof.is_some()
                        || task.plan.common.style.format == Format::Csv =>
                    {
                        return Err(Failure::new(format!(
                            "this takes one property; choose with `--spec {}`",
                            names[0]
                        )));
                    }
                    _ => return check_all(task, model, &task.options().question(question)),
                }
            }
        };
        let options = task.options().question(question);
        let answer =
            if exists { property.check_exists(&options) } else { property.check(&options) };
        Ok(vec![task.answer(&answer?)])
    })
}

fn nothing_to_check(task: &Task, model: &Model) -> Failure {
    let skipped: Vec<&str> = model.skipped().map(|(name, _)| name).collect();
    let cause = match &skipped[..] {
        [] => "states no property".to_owned(),
        names => format!("states no LTL property or invariant (skipped: {})", names.join(", ")),
    };
    Failure::new(format!(
        "{} {cause}, so give both a model file and `-f FORMULA`",
        task.subject.name()
    ))
}

fn check_all(task: &Task, model: &Model, options: &Options) -> Result<Vec<Reply>, Failure> {
    task.expect_parts(model.property_names());
    let answers = model.check_all(options, |answer| task.keep_part(task.part(answer)))?;
    let mut replies: Vec<Reply> = answers.iter().map(|answer| task.part(answer)).collect();
    for (name, line) in model.skipped() {
        let reason = "skipped, since only LTL properties and invariants are checked";
        let object =
            json!({"verdict": "SKIPPED", "property": name, "line": line, "reason": reason});
        replies.push(task.part_line(name, None, &object));
    }
    if !task.plan.common.json {
        let subject = task.subject.name();
        for answer in &answers {
            if let (Some(name), Some(reason)) =
                (answer.property(), answer.reason().filter(|reason| **reason != Reason::Cancelled))
            {
                tell(format_args!("note: {subject}: {name} has no verdict, because {reason}"));
            }
        }
        if model.skipped().next().is_some() {
            tell(format_args!("note: {subject}: CTL, PSL and COMPUTE properties are skipped"));
        }
        if let Some(name) = answers
            .iter()
            .find(|answer| answer.witness().is_some())
            .and_then(|answer| answer.property())
        {
            tell(format_args!("note: {subject}: `--spec {name}` shows the counterexample"));
        }
    }
    Ok(replies)
}
