//! A formula file: statements that are conjoined.

use super::{FormulaId, Formulas};

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub name: Option<String>,
    /// The line on which it starts, counted from 1; `None` if it was not read from text.
    pub line: Option<usize>,
    pub formula: FormulaId,
}

#[derive(Clone, Debug)]
pub(crate) struct Specification {
    pub formulas: Formulas,
    pub statements: Vec<Statement>,
    /// The conjunction of the statements.
    pub root: FormulaId,
}

impl Specification {
    pub fn new(mut formulas: Formulas, statements: Vec<Statement>) -> Specification {
        let root = formulas.all(statements.iter().map(|statement| statement.formula));
        Specification { formulas, statements, root }
    }
}
