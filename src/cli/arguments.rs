//! The options that commands share. Each is declared once, here.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use cltlb::{Domain, Question, Search, Syntax, Tail};

use crate::failure::Failure;

/// What every command takes: inputs, limits, and where the output goes.
#[derive(Args, Clone, Debug)]
pub struct Common {
    /// Formula files, or .kripke, .smv or .vmt models; `-` is standard input
    #[arg(value_name = "FILE", help_heading = "Input")]
    pub files: Vec<PathBuf>,
    /// The formula itself; with a model, the property or target
    #[arg(short, long, allow_hyphen_values = true, help_heading = "Input")]
    pub formula: Option<String>,
    /// With a model, read the property or target from a file
    #[arg(long, value_name = "FILE", conflicts_with = "formula", help_heading = "Input")]
    pub property: Option<PathBuf>,
    /// With an SMV or VMT model, its own property of this name
    #[arg(long, value_name = "NAME", conflicts_with_all = ["formula", "property"], help_heading = "Input")]
    pub spec: Option<String>,
    /// Take each line as an input of its own [default: for an .ltl file that is not one formula]
    #[arg(long, conflicts_with_all = ["property", "spec"], help_heading = "Input")]
    pub lines: bool,
    /// How to read the input [default: by the file's extension]
    #[arg(long, help_heading = "Input", value_parser = one_of(
        &[("native", Syntax::Native), ("black", Syntax::Black), ("zot", Syntax::Zot),
          ("kripke", Syntax::Kripke), ("smv", Syntax::Smv), ("vmt", Syntax::Vmt)]))]
    pub syntax: Option<Syntax>,
    /// The sort of undeclared variables
    #[arg(long, default_value = "int", help_heading = "Input",
        value_parser = one_of(&[("int", Domain::Int), ("real", Domain::Real)]))]
    pub domain: Domain,
    /// Files that the command's own options name, which `-o` must not replace either.
    #[arg(skip)]
    pub other_inputs: Vec<PathBuf>,

    /// Print one JSON object for each input
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Write the result to a file, which is replaced whole or not at all
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Exit with 0 on this verdict and with 1 on its opposite
    #[arg(long, value_name = "VERDICT", help_heading = "Output")]
    pub expect: Option<String>,
    /// Report time, memory and the work done
    #[arg(long, help_heading = "Output")]
    pub stats: bool,
    #[arg(skip)]
    pub style: Style,
    #[arg(skip)]
    pub proving: Proving,

    /// Give up on an input after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    pub timeout: Option<Duration>,
    /// Give up when the process holds this much [default: 80% of the machine's memory]
    #[arg(long, value_name = "MIB", help_heading = "Limits")]
    pub memory: Option<NonZeroUsize>,
    /// Searches that run at once on one input [default: the cores, divided by --jobs]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub threads: Option<NonZeroUsize>,
    /// Run this search alone [default: all that apply, in a race]
    #[arg(long, value_name = "NAME", help_heading = "Limits",
        value_parser = one_of(Vec::leak(Search::ALL.iter().map(|&it| (it.name(), it)).collect())))]
    pub search: Option<Search>,
    /// Inputs to work on at once
    #[arg(short, long, value_name = "N", default_value = "1", help_heading = "Limits")]
    pub jobs: NonZeroUsize,
}

impl Common {
    /// The format that the extension of the `-o` file names, if it names one.
    pub fn format_by_extension<T: ValueEnum>(&self) -> Option<T> {
        T::from_str(self.output.as_ref()?.extension()?.to_str()?, true).ok()
    }

    /// These options, for a command that can prove its verdicts.
    pub fn with(self, proving: Proving) -> Common {
        Common { proving, ..self }
    }

    /// These options, for a command that prints witnesses in `style`.
    pub fn styled(self, style: Style) -> Common {
        let chosen = style.chosen.or(self.json.then_some(Format::Json));
        let format = chosen.or_else(|| self.format_by_extension()).unwrap_or_default();
        Common { json: format == Format::Json, style: Style { format, ..style }, ..self }
    }
}

/// The options of a command that asks any of the questions and may print a witness.
#[derive(Args)]
pub struct Asking {
    #[command(flatten)]
    question: QuestionArgs,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    style: Style,
}

impl Asking {
    pub fn split(self) -> (QuestionArgs, Common) {
        (self.question, self.common.styled(self.style))
    }
}

/// How a verdict without a witness is backed.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Proof")]
pub struct Proving {
    /// Write the proof of a verdict that has no witness, for `cltlb verify`
    #[arg(long, value_name = "FILE")]
    pub proof: Option<PathBuf>,
    /// Prove and verify in one run, and give no verdict that was not checked
    #[arg(long)]
    pub certify: bool,
}

/// How a witness is printed.
#[derive(Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Output")]
pub struct Style {
    /// How to print the answer [default: by the extension of -o, or else text]
    #[arg(long = "format", value_name = "FORMAT", value_enum, conflicts_with = "json")]
    chosen: Option<Format>,
    /// What `Common::styled` makes of the choice.
    #[arg(skip)]
    pub format: Format,
    /// Print the whole witness table, however large
    #[arg(long)]
    pub full: bool,
    /// List only what changes from instant to instant, in place of the table
    #[arg(long)]
    pub changes: bool,
}

#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Json,
    Csv,
}

/// Which kind of trace is asked for.
#[derive(Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Question")]
pub struct QuestionArgs {
    /// Ask the partial question: constraints must hold together at the instants 0..K only
    #[arg(short = 'k', long, value_name = "K")]
    pub bound: Option<usize>,
    /// Ask the bounded question: a lasso or finite path of length K, as SMT-based checkers do
    #[arg(long)]
    pub bounded: bool,
    /// What the partial question asks of constraints after K [default: consistent]
    #[arg(long, requires = "bound", conflicts_with = "bounded",
        value_parser = one_of(&[("consistent", Tail::Consistent), ("free", Tail::Free)]))]
    pub tail: Option<Tail>,
    /// Ask for a finite, non-empty trace
    #[arg(long, conflicts_with_all = ["bound", "bounded"])]
    pub finite: bool,
    /// Ask for an infinite trace even if the file has a bound of its own
    #[arg(long, conflicts_with_all = ["bound", "bounded", "finite"])]
    pub infinite: bool,
}

impl QuestionArgs {
    /// The question for an input that may bring its own bound, as Zot's files do.
    pub fn resolve(&self, own_bound: Option<usize>) -> Result<Question, Failure> {
        match (self.bound, own_bound) {
            _ if self.finite => Ok(Question::Finite),
            _ if self.infinite => Ok(Question::Infinite),
            (Some(bound), _) if !self.bounded => {
                Ok(Question::Partial { bound, tail: self.tail.unwrap_or_default() })
            }
            (Some(bound), _) | (None, Some(bound)) => Ok(Question::Bounded { bound }),
            (None, None) if self.bounded => Err(Failure::new("--bounded needs a bound: add -k K")),
            (None, None) => Ok(Question::Infinite),
        }
    }
}

/// A parser for an option whose values are the library's, which knows nothing of clap.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(move |word| {
        let choice = choices.iter().find(|(name, _)| *name == word);
        choice.map(|(_, value)| *value).ok_or("not one of the possible values")
    })
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a positive number of seconds, such as 10 or 0.5"),
    }
}
