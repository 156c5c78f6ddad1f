//! A walk through the decidability proof for one input.

use std::fmt;

use super::{Answer, Asked, Error, Formula, Options, Property};
use crate::decide::Settings;
use crate::decide::explanation::{Case, gather};
use crate::logic::{Binary, FormulaId, Formulas, Question, Specification, Tail};
use crate::report::{Document, Story};
use crate::search::Budget;
use crate::separation::Lettered;
use crate::separation::gabbay::{self, Goal};
use crate::syntax::show_brief;

/// A separated form with more operators and letters than this is not shown.
const LONGEST_SEPARATED: usize = 300;
const TITLE_LENGTH: usize = 120;
const FORMULA_LENGTH: usize = 600;

/// An answer, with each step that leads to it. `Display` gives the walk
/// for a terminal. Where the input is too large to show, it shows a part and says so.
#[derive(Clone, Debug)]
pub struct Explanation {
    answer: Answer,
    document: Document,
}

impl Formula {
    /// Answers the partial question at `bound`, with a consistent tail, and shows how. Of
    /// `options`, only the limits apply.
    ///
    /// ```
    /// use cltlb::{Formula, Options, Verdict};
    ///
    /// let explanation = Formula::parse("x = 0 & G (X x > x & x < 2)")?.explain(3, &Options::new())?;
    /// assert_eq!(explanation.answer().verdict(), Verdict::Unsat);
    /// assert!(explanation.to_html().contains("negative cycle"));
    /// # Ok::<(), cltlb::Error>(())
    /// ```
    pub fn explain(&self, bound: usize, options: &Options) -> Result<Explanation, Error> {
        self.check_windows()?;
        let (settings, Specification { formulas, root, .. }) =
            (options.start(), &self.specification);
        let answer = self.sat(&up_to(bound, options))?;
        let title = show_brief(formulas, *root, TITLE_LENGTH);
        let subject =
            Subject { title, formulas: formulas.clone(), root: *root, state_names: Vec::new() };
        Ok(subject.explain(answer, bound, &settings))
    }

    /// Answers the question in `options`, and says why: with the witness, or with the invariants
    /// and rankings of a verified proof, in the formula's own names.
    ///
    /// ```
    /// use cltlb::{Formula, Options};
    ///
    /// let formula = Formula::parse("G (X x = x - 1 & x > 0)")?;
    /// assert!(formula.why(&Options::new())?.to_string().contains("never rises"));
    /// # Ok::<(), cltlb::Error>(())
    /// ```
    pub fn why(&self, options: &Options) -> Result<Explanation, Error> {
        let Specification { formulas, root, .. } = &self.specification;
        let answer = self.sat(&options.clone().certify(true))?;
        let [title, formula] =
            [TITLE_LENGTH, FORMULA_LENGTH].map(|length| show_brief(formulas, *root, length));
        Ok(Explanation { document: Document::of_reasons(&title, &formula, &answer), answer })
    }
}

impl Property {
    /// As [`Formula::explain`], for [`check`](Property::check): the search for a run that violates
    /// the property. An invariant counts as `G` of it.
    pub fn explain(&self, bound: usize, options: &Options) -> Result<Explanation, Error> {
        self.formula.check_windows()?;
        let settings = options.start();
        let answer = self.with_doubts(&up_to(bound, options), |question, settings| {
            self.search_runs(Formulas::not, Asked::EveryRun, question, settings)
        })?;
        Ok(self.subject(Formulas::not, "every").explain(answer, bound, &settings))
    }

    /// As [`Formula::explain`], for [`check_exists`](Property::check_exists).
    pub fn explain_exists(&self, bound: usize, options: &Options) -> Result<Explanation, Error> {
        self.formula.check_windows()?;
        let settings = options.start();
        let answer = self.check_exists(&up_to(bound, options))?;
        Ok(self.subject(|_, property| property, "some").explain(answer, bound, &settings))
    }

    /// As [`Formula::why`], for [`check`](Property::check).
    pub fn why(&self, options: &Options) -> Result<Explanation, Error> {
        Ok(self.with_reasons(self.check(&options.clone().certify(true))?, "!"))
    }

    /// As [`Formula::why`], for [`check_exists`](Property::check_exists).
    pub fn why_exists(&self, options: &Options) -> Result<Explanation, Error> {
        Ok(self.with_reasons(self.check_exists(&options.clone().certify(true))?, ""))
    }

    fn with_reasons(&self, answer: Answer, sign: &str) -> Explanation {
        let Specification { formulas, root, .. } = &self.formula.specification;
        let [title, property] =
            [TITLE_LENGTH, FORMULA_LENGTH].map(|length| show_brief(formulas, *root, length));
        Explanation {
            document: Document::of_reasons(&title, &format!("model & {sign}({property})"), &answer),
            answer,
        }
    }

    /// The runs that satisfy what `wrap` makes of the property.
    fn subject(&self, wrap: fn(&mut Formulas, FormulaId) -> FormulaId, which: &str) -> Subject {
        let Specification { mut formulas, root: property, .. } = self.formula.specification.clone();
        // The engine's form of the model is free of the constants that pad χ_M.
        let runs = Lettered::new(&formulas, self.runs, &formulas.named_constraints())
            .spell(&mut formulas)
            .formula;
        let condition = wrap(&mut formulas, property);
        let state = |name: &str| formulas.symbols.prop(name).map(|prop| formulas.prop(prop));
        let state_names = self.model.state_names().filter_map(state).collect();
        let title = format!("{}, on {which} run", show_brief(&formulas, property, TITLE_LENGTH));
        Subject {
            title,
            root: formulas.binary(Binary::And, runs, condition),
            formulas,
            state_names,
        }
    }
}

fn up_to(bound: usize, options: &Options) -> Options {
    options.clone().question(Question::Partial { bound, tail: Tail::Consistent })
}

/// The formula whose satisfiability is explained.
struct Subject {
    title: String,
    formulas: Formulas,
    root: FormulaId,
    /// Empty unless the formula is that of a model.
    state_names: Vec<FormulaId>,
}

impl Subject {
    fn explain(self, answer: Answer, bound: usize, settings: &Settings) -> Explanation {
        let Subject { title, mut formulas, root, ref state_names } = self;
        let witness = answer.witness();
        let is_unsatisfiable = witness.is_none() && answer.reason().is_none();
        let case =
            Case { formulas: &formulas, root, bound, witness, is_unsatisfiable, state_names };
        let evidence = gather(case, settings);

        let mut budget = Budget::new(settings.limits.clone());
        let separated =
            gabbay::separate(&mut formulas, root, Goal::FutureOnly, LONGEST_SEPARATED, &mut budget);
        let linear = evidence.lettered.spell(&mut formulas);
        let story = Story {
            subject: &title,
            answer: &answer,
            formulas: &formulas,
            root,
            is_model: !state_names.is_empty(),
            bound,
            separated: separated.ok().map(|separated| separated.formula),
            linear: &linear,
            evidence: &evidence,
        };
        Explanation { document: story.tell(), answer }
    }
}

impl Explanation {
    /// The verdict and its witness.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// One page on which the reader steps through the path. It loads nothing and has no script.
    pub fn to_html(&self) -> String {
        self.document.html()
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.document.text())
    }
}
