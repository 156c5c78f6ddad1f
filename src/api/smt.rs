//! The bounded question as a script for an SMT solver.

use super::{Error, Formula, Options};
use crate::logic::{Question, Specification};
use crate::smt::{Encoding, MAX_SCRIPT_BYTES, Script};

impl Formula {
    /// An SMT-LIB 2 script that is satisfiable exactly when [`Question::Bounded`] is at `bound`.
    ///
    /// ```
    /// use cltlb::{Encoding, Formula};
    ///
    /// let script = Formula::parse("G (X x > x)")?.smt(5, Encoding::Unrolled)?;
    /// assert!(script.contains("(set-logic QF_IDL)"));
    /// # Ok::<(), cltlb::Error>(())
    /// ```
    pub fn smt(&self, bound: usize, encoding: Encoding) -> Result<String, Error> {
        bounded(bound)?;
        let Specification { formulas, root, .. } = &self.specification;
        let script = Script::new(formulas, *root, bound, encoding, &|| false);
        script.map(|script| script.text).map_err(|_| Error::ScriptTooLarge(MAX_SCRIPT_BYTES >> 20))
    }
}

/// The bounded question, if `bound` is in range.
pub(super) fn bounded(bound: usize) -> Result<Question, Error> {
    Options::new().question(Question::Bounded { bound }).checked_question()
}
