//! `cltlb automaton`.

use clap::ValueEnum;
use cltlb::{AutomatonOptions, Error};

use crate::arguments::Common;
use crate::failure::{Failure, Status};
use crate::reply::Reply;
use crate::runner;

/// Print the formula's Büchi automaton, reduced
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cltlb automaton -f '(x < X x) U done' -o until.svg      a picture; no Graphviz is needed
  cltlb automaton -f 'G F p & G F q' --buchi --format hoa
  cltlb automaton spec.cltl --letters | dot -Tpdf > spec.pdf")]
pub struct Arguments {
    /// Accept by one set of states, not by several sets of edges
    #[arg(long, help_heading = "Automaton")]
    buchi: bool,
    /// List the letters of each edge, each as the set of what holds
    #[arg(long, help_heading = "Automaton")]
    letters: bool,
    #[command(flatten)]
    common: Common,
    /// [default: by the extension of -o, or else dot]
    #[arg(long, value_enum, conflicts_with = "json", help_heading = "Output")]
    format: Option<Format>,
    /// Refuse past this many states, counted before reduction
    #[arg(long, value_name = "N", default_value_t = AutomatonOptions::MAX_STATES, help_heading = "Limits")]
    max_states: usize,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Format {
    Dot,
    Svg,
    Hoa,
    Json,
}

/// Extensions that promise a picture, and so must not get DOT by default.
#[derive(ValueEnum, Clone, Copy)]
enum Picture {
    Png,
    Pdf,
    #[value(alias = "jpg")]
    Jpeg,
}

pub fn run(Arguments { buchi, letters, common, format, max_states }: Arguments) -> Status {
    let format =
        format.or(common.json.then_some(Format::Json)).or_else(|| common.format_by_extension());
    if format.is_none() && common.format_by_extension::<Picture>().is_some() {
        let advice = "write an .svg file, or pipe the output through Graphviz's `dot`";
        return Failure::new(format!("SVG is the only format for pictures; {advice}"))
            .report(false);
    }
    let wanted = AutomatonOptions::new().buchi(buchi).letters(letters).max_states(max_states);
    runner::run(Common { json: format == Some(Format::Json), ..common }, &[], move |task| {
        let automaton = match task.formula()?.automaton(wanted, &task.options()) {
            Err(Error::Stopped(reason)) => return Ok(task.give_up(&reason)),
            Err(error @ Error::TooManyStates(_)) => {
                let advice = "raise --max-states, or see the part on one path with `cltlb explain`";
                return Err(Failure::new(format!("{error}; {advice}")));
            }
            automaton => automaton?,
        };
        Ok(Reply::document(match format.unwrap_or(Format::Dot) {
            Format::Dot => automaton.to_dot(),
            Format::Svg => automaton.to_svg()?,
            Format::Hoa => automaton.to_hoa(),
            Format::Json => task.json_line(&automaton),
        })
        .into())
    })
}
