//! The parts of a formula that conflict.

use super::{Answer, Asked, Error, Formula, Options, Verdict};
use crate::decide::{self, Reason};
use crate::syntax;

/// A part's text is cut here. Its name and line still identify it.
const MAX_TEXT_CHARS: usize = 10_000;

/// Parts of a formula that cannot hold together.
#[derive(Clone, Debug)]
pub struct Core {
    parts: Vec<CorePart>,
    doubt: Option<Reason>,
}

impl Core {
    /// The parts, in the order in which they were written.
    pub fn parts(&self) -> &[CorePart] {
        &self.parts
    }

    /// `None` if the set is minimal: without any one part, the rest are satisfiable. Otherwise,
    /// why that was not established. The parts conflict either way.
    pub fn doubt(&self) -> Option<&Reason> {
        self.doubt.as_ref()
    }
}

/// A named statement, or a top-level conjunct of an unnamed one.
#[derive(Clone, Debug, serde::Serialize)]
pub struct CorePart {
    name: Option<String>,
    line: Option<usize>,
    formula: String,
}

impl CorePart {
    /// The name of the statement that stands for a model's runs.
    pub(super) const MODEL: &str = "model";

    pub(crate) fn is_model(&self) -> bool {
        self.line.is_none() && self.name() == Some(CorePart::MODEL)
    }

    /// The statement's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The line on which its statement starts, if it was read from text.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The part in the native syntax, with abbreviations written out. A very long one ends in `…`.
    pub fn formula(&self) -> &str {
        &self.formula
    }
}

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
            decide::Core::Found { parts, doubt } => (parts, doubt),
            decide::Core::None(outcome) => {
                return Ok(Answer::new(asked, outcome).with_progress(&settings.progress));
            }
        };
        let parts = parts.into_iter().map(|part| {
            let statement = &self.specification.statements[part.statement];
            let text =
                syntax::show_brief(&self.specification.formulas, part.formula, MAX_TEXT_CHARS);
            CorePart { name: statement.name.clone(), line: statement.line, formula: text }
        });
        let core = Some(Core { parts: parts.collect(), doubt });
        Ok(Answer { core, ..Answer::bare(asked, Verdict::Unsat) })
    }
}
