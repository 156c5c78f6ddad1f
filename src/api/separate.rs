//! A formula without past operators, or with past and future apart.

use std::fmt;

use super::{Error, Formula, Options};
use crate::logic::{FormulaId, Formulas, Specification};
use crate::report::{source, source_with_sharing};
use crate::search::Budget;
use crate::separation::Lettered;
use crate::separation::gabbay::{self, Goal, Refusal};
use crate::syntax::{show, show_brief, show_within};

/// The longest that the meaning of a fresh name is written.
const MEANING_LENGTH: usize = 200;
/// In a longer text, which the input's own abbreviations can cause, repeated parts get a `let`.
const LONGEST_PLAIN: usize = 1 << 20;

/// What [`Formula::separate`] makes of a formula. Atoms count as letters, so `Y x` in a term stays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NormalForm {
    /// No past operators and no new names; equivalent at instant 0. By Gabbay's separation.
    #[default]
    FutureOnly,
    /// No past operator under a future one, nor the reverse; equivalent at every instant.
    Separated,
    /// The solver's own form, of linear size: a fresh proposition for each past subformula. It is
    /// satisfiable exactly when the input is, and implies it.
    Linear,
}

/// The form that is wanted, and how large it may get.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct SeparationOptions {
    form: NormalForm,
    max_size: usize,
}

impl SeparationOptions {
    /// The default for [`max_size`](Self::max_size).
    pub const MAX_SIZE: usize = 10_000;

    /// Asks for `form`.
    pub fn new(form: NormalForm) -> SeparationOptions {
        SeparationOptions { form, max_size: Self::MAX_SIZE }
    }

    /// Refuses once a rewritten conjunct has more operators and letters than this, or the work is
    /// out of all proportion to it. [`NormalForm::Linear`] has no limit.
    pub fn max_size(self, max_size: usize) -> SeparationOptions {
        SeparationOptions { max_size, ..self }
    }
}

/// One use of a rule on a subformula.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct SeparationStep {
    /// The name of the rule.
    pub rule: &'static str,
    /// The subformula, in the native syntax.
    pub before: String,
    /// What replaces it, simplified.
    pub after: String,
}

/// The result of [`Formula::separate`]. `Display` gives text that parses again.
#[derive(Clone, Debug)]
pub struct Separation {
    formula: Formula,
    form: NormalForm,
    steps: Vec<gabbay::Rewriting>,
}

impl Formula {
    /// Rewrites the formula's past operators away. Of `options`, only the limits apply.
    ///
    /// ```
    /// use cltlb::{Formula, NormalForm, Options, SeparationOptions};
    ///
    /// let formula = Formula::parse("G (grant -> O request)")?;
    /// let wanted = SeparationOptions::new(NormalForm::FutureOnly);
    /// assert_eq!(formula.separate(wanted, &Options::new())?.to_string(), "!grant W request\n");
    /// # Ok::<(), cltlb::Error>(())
    /// ```
    pub fn separate(
        &self,
        wanted: SeparationOptions,
        options: &Options,
    ) -> Result<Separation, Error> {
        self.check_windows()?;
        let Specification { formulas, root, .. } = &self.specification;
        let (mut formulas, limits) = (formulas.clone(), options.start().limits);
        let goal = match wanted.form {
            NormalForm::FutureOnly => Goal::FutureOnly,
            NormalForm::Separated => Goal::Separated,
            NormalForm::Linear => return Ok(linear(formulas, *root)),
        };
        let mut budget = Budget::new(limits);
        let result = gabbay::separate(&mut formulas, *root, goal, wanted.max_size, &mut budget);
        let gabbay::Separated { formula, steps } = result.map_err(|refusal| match refusal {
            Refusal::TooLarge => Error::SeparationTooLarge(wanted.max_size),
            Refusal::TooDeep => Error::SeparationTooDeep,
            Refusal::Stopped(stop) => Error::Stopped(stop.into()),
        })?;
        Ok(Separation { formula: Formula::from_root(formulas, formula), form: wanted.form, steps })
    }
}

fn linear(mut formulas: Formulas, root: FormulaId) -> Separation {
    let spelled = Lettered::new(&formulas, root, &[]).spell(&mut formulas);
    let step =
        |(after, before)| gabbay::Rewriting { rule: "name the past subformula", before, after };
    let steps = spelled.names.into_iter().map(step).collect();
    Separation {
        formula: Formula::from_root(formulas, spelled.formula),
        form: NormalForm::Linear,
        steps,
    }
}

impl Separation {
    /// The rewritten formula.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The rules in the order of their use. For [`NormalForm::Linear`], the naming of each past
    /// subformula, which is cut short if it is long.
    pub fn steps(&self) -> impl Iterator<Item = SeparationStep> {
        let formulas = &self.formula.specification.formulas;
        let text = move |formula| match self.form {
            NormalForm::Linear => show_brief(formulas, formula, MEANING_LENGTH),
            _ => show(formulas, formula),
        };
        self.steps.iter().map(move |step| SeparationStep {
            rule: step.rule,
            before: text(step.before),
            after: text(step.after),
        })
    }
}

impl fmt::Display for Separation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Specification { formulas, root, .. } = &self.formula.specification;
        let is_plain = self.form != NormalForm::Linear
            && show_within(formulas, *root, LONGEST_PLAIN).is_some();
        out.write_str(&if is_plain {
            source(formulas, &[], *root)
        } else {
            source_with_sharing(formulas, *root)
        })
    }
}
