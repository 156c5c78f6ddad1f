//! The bounded question, put to the engine and to outside solvers side by side.

mod comparison;
mod opinion;
mod report;
mod save;

use std::ops::RangeInclusive;
use std::thread;

use super::smt::bounded;
use super::{Error, Formula, Options, Verdict};
use crate::decide::{Reason, Settings};
use crate::logic::Specification;
use crate::smt::{Encoding, MAX_SCRIPT_BYTES, Script, Solver, Unwritten};

pub use comparison::Comparison;
pub use opinion::Opinion;
use save::Reproduction;

/// What the engine and outside solvers said of one formula, at one bound or several.
///
/// `Display` gives the command's text report, and `Serialize` its JSON object.
#[derive(Clone, Debug)]
#[must_use]
pub struct Crosscheck {
    encoding: Encoding,
    bounds: RangeInclusive<usize>,
    comparisons: Vec<Comparison>,
    /// The limit that kept the last bounds from being tried.
    cut_short: Option<Reason>,
    reproduction: Option<Reproduction>,
}

impl Formula {
    /// Asks the engine and every solver the bounded question at each of `bounds`, until they
    /// disagree. The evaluator checks the witness of every `Sat`.
    ///
    /// A solver that fails is no error: it makes the verdict `Unknown`. The limits in `options`
    /// cover the whole call, and the question in them plays no part.
    pub fn crosscheck(
        &self,
        bounds: RangeInclusive<usize>,
        encoding: Encoding,
        solvers: &[Solver],
        options: &Options,
    ) -> Result<Crosscheck, Error> {
        if bounds.is_empty() || solvers.is_empty() {
            return Err(Error::NothingToCompare);
        }
        bounded(*bounds.start())?;
        bounded(*bounds.end())?;
        let settings = options.start();
        let mut crosscheck = Crosscheck {
            encoding,
            bounds: bounds.clone(),
            comparisons: Vec::new(),
            cut_short: None,
            reproduction: None,
        };
        for bound in bounds {
            crosscheck.compare(&self.specification, bound, solvers, &settings)?;
            if crosscheck.cut_short.is_some() || crosscheck.reproduction.is_some() {
                break;
            }
        }
        Ok(crosscheck)
    }
}

impl Crosscheck {
    /// `Disagree` if the sides disagree at some bound, `Agree` if they agree at all, and
    /// otherwise `Unknown`.
    pub fn verdict(&self) -> Verdict {
        let at_some_bound = |verdict| self.comparisons.iter().any(|it| it.verdict() == verdict);
        if at_some_bound(Verdict::Disagree) {
            Verdict::Disagree
        } else if at_some_bound(Verdict::Unknown) || self.cut_short.is_some() {
            Verdict::Unknown
        } else {
            Verdict::Agree
        }
    }

    /// One for each bound that was tried, in order. Only the last can be a disagreement.
    pub fn comparisons(&self) -> &[Comparison] {
        &self.comparisons
    }

    fn compare(
        &mut self,
        specification: &Specification,
        bound: usize,
        solvers: &[Solver],
        settings: &Settings,
    ) -> Result<(), Error> {
        let Specification { formulas, root, .. } = specification;
        let limit = || settings.limits.reached().map(Reason::from);
        let script = match Script::new(formulas, *root, bound, self.encoding, &|| limit().is_some())
        {
            Err(Unwritten::TooLarge) => return Err(Error::ScriptTooLarge(MAX_SCRIPT_BYTES >> 20)),
            Ok(script) if limit().is_none() => script.asking_for_model(),
            _ => {
                self.cut_short = Some(limit().unwrap_or(Reason::Memory));
                return Ok(());
            }
        };
        // All run at once, so that one that hangs cannot use up the time of the others.
        let (opinions, papers): (Vec<_>, Vec<_>) = thread::scope(|scope| {
            let ask = |solver| opinion::of_solver(specification, &script, solver, settings);
            let asked: Vec<_> =
                solvers.iter().map(|solver| scope.spawn(move || ask(solver))).collect();
            let own = opinion::of_engine(specification, bound, settings);
            let answers = asked.into_iter().map(|thread| thread.join());
            let answers = answers
                .map(|answer| answer.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            [own].into_iter().chain(answers).unzip()
        });
        let comparison = Comparison { bound, opinions };
        if comparison.verdict() == Verdict::Disagree {
            self.reproduction = Some(Reproduction::new(specification, script.text, papers));
        }
        self.comparisons.push(comparison);
        Ok(())
    }
}
