//! `cltlb eval`.

use std::path::PathBuf;
use std::sync::OnceLock;

use cltlb::{Answer, Error, Trace, Verdict};

use crate::arguments::Common;
use crate::failure::{Failure, Status};
use crate::input::Source;
use crate::runner;
use crate::task::Task;

/// Does a saved trace satisfy the formula? TRUE or FALSE
#[derive(clap::Args)]
#[command(after_help = "\
The trace is the --json output of sat, valid, reach or check, or its \"witness\" object alone. It
says itself which question it is for. A trace that does not follow the model is an error.

Examples:
  cltlb sat --json spec.cltl > trace.json; cltlb eval spec.cltl --trace trace.json
  cltlb valid --json -f 'F p' | cltlb eval -f 'F p' --trace -            FALSE
  cltlb eval buffer.kripke -f 'G (count < 3)' --trace run.json
  cltlb check lift.smv --json | cltlb eval lift.smv --trace -            each counterexample")]
pub struct Arguments {
    /// The trace, as JSON; `-` is standard input
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    trace: PathBuf,
    #[command(flatten)]
    common: Common,
}

pub fn run(Arguments { trace, mut common }: Arguments) -> Status {
    let source = Source::from_path(&trace);
    common.other_inputs.extend(source.file_behind().map(PathBuf::from));
    // Standard input can be read only once, however many formulas there are.
    let saved = OnceLock::new();
    runner::run(common, &[Verdict::True, Verdict::False], move |task| {
        task.announce("eval", None);
        if source == Source::Stdin && task.plan.inputs.all().any(|input| *input.whole() == source) {
            return Err(Failure::new("standard input cannot hold both the formula and the trace"));
        }
        let in_trace = |error: Error| Failure::within(&source.name(), error);
        let traces = saved.get_or_init(|| Trace::all_from_json(source.read()?).map_err(in_trace));
        let traces = traces.as_ref().map_err(Failure::clone)?;
        let chosen = task.plan.common.spec.as_deref().filter(|_| traces.len() > 1);
        let mut answers = Vec::new();
        for trace in traces.iter().filter(|trace| chosen.is_none() || trace.property() == chosen) {
            answers.push(evaluated(task, trace)?.map_err(in_trace)?);
        }
        match &answers[..] {
            [] => Err(Failure::new(format!(
                "{}: no answer in it has a witness for this",
                source.name()
            ))),
            [answer] => Ok(vec![task.answer(answer)]),
            _ if answers.iter().any(|answer| answer.property().is_none()) => Err(Failure::new(
                format!("{} has several traces; keep one line of it", source.name()),
            )),
            _ => Ok(answers.iter().map(|answer| task.part(answer)).collect()),
        }
    })
}

/// The outer error is the input's, and the inner one the trace's.
fn evaluated(task: &Task, trace: &Trace) -> Result<Result<Answer, Error>, Failure> {
    Ok(match trace.property().filter(|_| task.is_model()) {
        _ if task.has_property() => task.property()?.eval(trace, &task.options()),
        Some(name) => {
            task.model()?.property_named(name).and_then(|own| own.eval(trace, &task.options()))
        }
        None if task.is_model() => task.model()?.eval(trace, &task.options()),
        None => task.formula()?.eval(trace, &task.options()),
    })
}
