//! `cltlb eval`.

use std::path::PathBuf;
use std::sync::OnceLock;

use cltlb::{Error, Trace, Verdict};

use crate::arguments::Common;
use crate::failure::{Failure, Status};
use crate::input::Source;
use crate::runner;

/// Does a saved trace satisfy the formula? TRUE or FALSE
#[derive(clap::Args)]
#[command(after_help = "\
The trace is the --json output of sat, valid, reach or check, or its \"witness\" object alone. It
says itself which question it is for. A trace that does not follow the model is an error.

Examples:
  cltlb sat --json spec.cltl > trace.json; cltlb eval spec.cltl --trace trace.json
  cltlb valid --json -f 'F p' | cltlb eval -f 'F p' --trace -            FALSE
  cltlb eval buffer.kripke -f 'G (count < 3)' --trace run.json")]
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
        if source == Source::Stdin && task.plan.inputs.all().any(|input| *input == source) {
            return Err(Failure::new("standard input cannot hold both the formula and the trace"));
        }
        let in_trace = |error: Error| Failure::within(&source.name(), error);
        let trace = saved.get_or_init(|| Trace::from_json(source.read()?).map_err(in_trace));
        let trace = trace.as_ref().map_err(Failure::clone)?;
        let answer = if task.plan.inputs.property.is_some() {
            task.property()?.eval(trace, &task.options())
        } else {
            task.formula()?.eval(trace, &task.options())
        };
        Ok(task.answer(&answer.map_err(in_trace)?))
    })
}
