//! `cltlb separate`.

use cltlb::{Error, NormalForm, Separation, SeparationOptions};
use serde_json::json;

use crate::arguments::Common;
use crate::failure::{Failure, Status};
use crate::reply::Reply;
use crate::runner;

/// Rewrite past operators away, by Gabbay's separation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cltlb separate -f 'G (grant -> O request)'             equivalent at instant 0, with no past
  cltlb separate -f 'F (p & H q)' --global --steps       equivalent everywhere, rule by rule
  cltlb separate spec.cltl --linear                      the form that the solver uses")]
pub struct Arguments {
    /// Stop at the separated form, which is equivalent at every instant
    #[arg(long, help_heading = "Form")]
    global: bool,
    /// Name past subformulas instead, as the solver does; the size stays linear
    #[arg(long, conflicts_with_all = ["global", "max_size"], help_heading = "Form")]
    linear: bool,
    /// Name each rule that is applied, in comments
    #[arg(long, help_heading = "Form")]
    steps: bool,
    #[command(flatten)]
    common: Common,
    /// Refuse once a rewritten formula has more operators and letters than this
    #[arg(long, value_name = "N", default_value_t = SeparationOptions::MAX_SIZE, help_heading = "Limits")]
    max_size: usize,
}

pub fn run(Arguments { global, linear, steps, common, max_size }: Arguments) -> Status {
    let form = match (global, linear) {
        (true, _) => NormalForm::Separated,
        (_, true) => NormalForm::Linear,
        _ => NormalForm::FutureOnly,
    };
    runner::run(common, &[], move |task| {
        let wanted = SeparationOptions::new(form).max_size(max_size);
        let separation = match task.formula()?.separate(wanted, &task.options()) {
            Ok(separation) => separation,
            Err(Error::Stopped(reason)) => return Ok(task.give_up(&reason)),
            Err(error) => {
                return Err(Failure::new(format!(
                    "{error}; --linear gives a form that stays small"
                )));
            }
        };
        Ok(Reply::document(if task.plan.common.json {
            let steps = steps.then(|| separation.steps().collect::<Vec<_>>());
            task.json_line(&json!({ "formula": separation.to_string().trim_end(), "steps": steps }))
        } else if steps || linear {
            comments(&separation, linear) + &separation.to_string()
        } else {
            separation.to_string()
        })
        .into())
    })
}

fn comments(separation: &Separation, linear: bool) -> String {
    let steps = (1..).zip(separation.steps()).map(|(number, step)| {
        if linear {
            format!("# {} stands for {}\n", step.after, step.before)
        } else {
            format!("# {number}. {}\n#      {}\n#    = {}\n", step.rule, step.before, step.after)
        }
    });
    steps.collect()
}
