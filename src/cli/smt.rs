//! `cltlb smt`.

use cltlb::{Encoding, Formula};
use serde_json::json;

use crate::arguments::{Common, one_of};
use crate::failure::{Failure, Status};
use crate::reply::Reply;
use crate::runner;

/// Write the bounded question in SMT-LIB 2
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cltlb smt -k 10 spec.cltl | z3 -in                        the paper's encoding
  cltlb smt -k 10 --encoding unrolled spec.cltl -o q.smt2   plain variables
  cltlb smt -k 10 buffer.kripke -f 'F (count > 3)'          runs that satisfy a property")]
pub struct Arguments {
    /// The bound of the question [default: that of a Zot file]
    #[arg(short = 'k', long, value_name = "K", help_heading = "Question")]
    bound: Option<usize>,
    #[command(flatten)]
    script: ScriptArgs,
    #[command(flatten)]
    common: Common,
}

/// What `smt` and `crosscheck` share.
#[derive(clap::Args)]
#[command(next_help_heading = "Question")]
pub struct ScriptArgs {
    /// The paper's uninterpreted functions, or a plain variable for each instant
    #[arg(long, default_value = "uf",
        value_parser = one_of(&[("uf", Encoding::Uf), ("unrolled", Encoding::Unrolled)]))]
    pub encoding: Encoding,
    /// Accepted as in `sat`; the question is the bounded one either way
    #[arg(long)]
    bounded: bool,
}

/// The bound that the input asks for, when the command line gives none.
pub fn own_bound(formula: &Formula) -> Result<usize, Failure> {
    formula.bound().ok_or_else(|| Failure::new("the bounded question needs a bound: add -k K"))
}

pub fn run(Arguments { bound, script: ScriptArgs { encoding, .. }, common }: Arguments) -> Status {
    runner::run(common, &[], move |task| {
        task.announce("bounded", bound);
        let formula = task.formula()?;
        let bound = bound.map_or_else(|| own_bound(formula), Ok)?;
        let mut body = formula.smt(bound, encoding)?;
        if task.plan.common.json {
            let object = json!({"question": "bounded", "bound": bound, "encoding": encoding.name(), "script": body});
            body = task.json_line(&object);
        }
        Ok(Reply::document(body))
    })
}
