//! The parts of a formula that conflict.

use super::{Answer, Asked, Core, CorePart, Error, Formula, Options, Verdict};
use crate::decide::{self, Shrunk};
use crate::logic::{FormulaId, Formulas, Specification, Statement};
use crate::syntax;

/// A part's text is cut here. Its name and line still identify it.
const MAX_TEXT_CHARS: usize = 10_000;

impl Formula {
    /// As [`sat`](Formula::sat), but `Unsat` comes with an [`Answer::core`].
    ///
    /// ```
    /// use cltlb::{Formula, Options};
    ///
    /// let formula = Formula::parse("low: G x < 3; lit: F light; high: F x > 5")?;
    /// let answer = formula.core(&Options::new())?;
    /// let parts = answer.core().expect("it is UNSAT").parts();
    /// assert_eq!(parts.iter().flat_map(|part| part.name()).collect::<Vec<_>>(), ["low", "high"]);
    /// # Ok::<(), cltlb::Error>(())
    /// ```
    pub fn core(&self, options: &Options) -> Result<Answer, Error> {
        let (question, settings) = (options.checked_question()?, options.start());
        let asked = Asked::Sat(question);
        let (parts, doubt) = match decide::minimal_core(&self.specification, question, &settings) {
            Shrunk::Found { parts, doubt } => (parts, doubt),
            Shrunk::None(outcome) => {
                return Ok(Answer::new(asked, outcome).with_progress(&settings.progress));
            }
        };
        let Specification { formulas, statements, .. } = &self.specification;
        let parts = parts
            .into_iter()
            .map(|part| part_of(formulas, &statements[part.statement], part.formula));
        let core = Some(Core { parts: parts.collect(), doubt });
        Ok(Answer { core, ..Answer::bare(asked, Verdict::Unsat) })
    }
}

/// `formula`, which is `statement` or a conjunct of it.
pub(super) fn part_of(formulas: &Formulas, statement: &Statement, formula: FormulaId) -> CorePart {
    let formula = syntax::show_brief(formulas, formula, MAX_TEXT_CHARS);
    CorePart { name: statement.name.clone(), line: statement.line, formula }
}
