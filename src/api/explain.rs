//! A walk through the decidability proof for one input.

use std::fmt;

use super::{Answer, Error, Formula, Options, Property};
use crate::decide::Settings;
use crate::decide::explanation::{Case, gather};
use crate::logic::{FormulaId, Formulas, Node, Question, Specification, Symbol, Tail};
use crate::report::{Document, Story};
use crate::search::Budget;
use crate::separation::gabbay::{self, Goal};

/// A separated form with more operators and letters than this is not shown.
const LONGEST_SEPARATED: usize = 300;

/// An answer to the partial question, with each step that leads to it. `Display` gives the walk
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
        let (settings, Specification { formulas, root, .. }) =
            (options.start(), &self.specification);
        let answer = self.sat(&up_to(bound, options))?;
        Ok(Explanation::new(answer, (formulas.clone(), *root), None, bound, &settings))
    }
}

impl Property {
    /// As [`Formula::explain`], for [`check`](Property::check): the search for a run that violates
    /// the property.
    pub fn explain(&self, bound: usize, options: &Options) -> Result<Explanation, Error> {
        let settings = options.start();
        let answer = self.check(&up_to(bound, options))?;
        Ok(Explanation::new(answer, self.runs_where(Formulas::not), Some(self), bound, &settings))
    }

    /// As [`Formula::explain`], for [`check_exists`](Property::check_exists).
    pub fn explain_exists(&self, bound: usize, options: &Options) -> Result<Explanation, Error> {
        let settings = options.start();
        let answer = self.check_exists(&up_to(bound, options))?;
        Ok(Explanation::new(
            answer,
            self.runs_where(|_, property| property),
            Some(self),
            bound,
            &settings,
        ))
    }
}

fn up_to(bound: usize, options: &Options) -> Options {
    options.clone().question(Question::Partial { bound, tail: Tail::Consistent })
}

impl Explanation {
    fn new(
        answer: Answer,
        (mut formulas, root): (Formulas, FormulaId),
        model: Option<&Property>,
        bound: usize,
        settings: &Settings,
    ) -> Explanation {
        let state = |name: &String| match formulas.symbols.get(name)? {
            Symbol::Prop(prop) => Some(formulas.add(Node::Prop(prop))),
            Symbol::Var(_) => None,
        };
        let state_names: Vec<FormulaId> =
            model.iter().flat_map(|model| &model.state_names).filter_map(state).collect();
        let witness = answer.witness();
        let is_unsatisfiable = witness.is_none() && answer.reason().is_none();
        let case = Case {
            formulas: &formulas,
            root,
            bound,
            witness,
            is_unsatisfiable,
            state_names: &state_names,
        };
        let evidence = gather(case, settings);

        let mut budget = Budget::new(settings.limits.clone());
        let separated =
            gabbay::separate(&mut formulas, root, Goal::FutureOnly, LONGEST_SEPARATED, &mut budget);
        let linear = evidence.lettered.spell(&mut formulas);
        let story = Story {
            answer: &answer,
            formulas: &formulas,
            root,
            condition: model.and(formulas.node(root).operands().next_back()),
            bound,
            separated: separated.ok().map(|separated| separated.formula),
            linear: &linear,
            evidence: &evidence,
        };
        Explanation { document: story.tell(), answer }
    }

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
