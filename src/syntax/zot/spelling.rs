//! Terms as they are written. Zot groups variables by the text of what is compared, which the
//! linear form of an atom no longer shows.

use hashbrown::HashMap;

use super::ZotParser;
use super::operators::{Direction, Operator};
use crate::logic::{FormulaId, Node, Number, Span, Term, VarId};
use crate::syntax::build::{Operand, Value};
use crate::syntax::limits::MAX_SHIFT;

/// Equal for terms that are written alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SpellingId(pub usize);

#[derive(PartialEq, Eq, Hash)]
enum Form {
    Leaf(Term),
    Shifted(i32, SpellingId),
    Operation(u8, Vec<SpellingId>),
}

#[derive(Clone, Copy)]
pub(super) struct Spelling {
    /// The variable or number reached through first operands.
    pub head: SpellingId,
    /// How many operators lie on that way.
    depth: u32,
    /// The greatest depths of a `yesterday` and of a `next` in it, which Zot takes for its reach.
    pub reach: Span,
    /// The term is `base` under this many `next`, or `yesterday` if negative.
    shifts: i32,
    base: SpellingId,
}

#[derive(Default)]
pub(super) struct Spellings {
    ids: HashMap<Form, SpellingId>,
    all: Vec<Spelling>,
    leaves: HashMap<SpellingId, Term>,
    /// By atom: the two sides of each comparison that gave it.
    pub sides: HashMap<FormulaId, Vec<[SpellingId; 2]>>,
}

impl Spellings {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn get(&self, id: SpellingId) -> Spelling {
        self.all[id.0]
    }

    pub fn leaf(&self, head: SpellingId) -> &Term {
        &self.leaves[&head]
    }

    pub fn number(&mut self, number: Number) -> SpellingId {
        self.add_leaf(Term::of_constant(number))
    }

    pub fn variable(&mut self, var: VarId) -> SpellingId {
        self.add_leaf(Term::of_variable(var, 0))
    }

    fn add_leaf(&mut self, term: Term) -> SpellingId {
        let id = self.add(Form::Leaf(term.clone()), |id| Spelling {
            head: id,
            depth: 0,
            reach: Span::default(),
            shifts: 0,
            base: id,
        });
        self.leaves.insert(id, term);
        id
    }

    fn add(&mut self, form: Form, spelling: impl FnOnce(SpellingId) -> Spelling) -> SpellingId {
        *self.ids.entry(form).or_insert_with(|| {
            let id = SpellingId(self.all.len());
            self.all.push(spelling(id));
            id
        })
    }

    fn shifted(&mut self, by: i32, operand: SpellingId) -> SpellingId {
        if by == 0 {
            return operand;
        }
        let inner = self.get(operand);
        let (shifts, base) = if inner.shifts.signum() == by.signum() {
            (inner.shifts.saturating_add(by), inner.base)
        } else {
            (by, operand)
        };
        let depth = (inner.depth + by.unsigned_abs()).min(MAX_SHIFT);
        let reach = inner.reach.union(Span::of_shift(depth as i32 * by.signum()));
        self.add(Form::Shifted(shifts, base), |_| Spelling { depth, reach, shifts, base, ..inner })
    }

    fn operation(&mut self, operator: u8, operands: Vec<SpellingId>) -> SpellingId {
        let first = self.get(operands[0]);
        let reach = operands.iter().map(|&id| self.get(id).reach).fold(first.reach, Span::union);
        let depth = (first.depth + 1).min(MAX_SHIFT);
        let form = Form::Operation(operator, operands);
        self.add(form, |base| Spelling { depth, reach, shifts: 0, base, ..first })
    }
}

impl ZotParser<'_, '_> {
    /// The spelling of a call that gave `result`, if that is a term. A comparison is recorded.
    pub(super) fn spell(
        &mut self,
        operator: Operator,
        result: Operand,
        operands: &[Option<SpellingId>],
    ) -> Option<SpellingId> {
        let operands: Vec<SpellingId> = operands.iter().copied().collect::<Option<_>>()?;
        let spellings = &mut self.spellings;
        match (operator, result.value) {
            (Operator::Compare(_) | Operator::Differ, Value::Formula(formula)) => {
                let atom = match self.builder.formulas.node(formula) {
                    Node::Unary(_, atom) => atom,
                    _ => formula,
                };
                spellings.sides.entry(atom).or_default().push([operands[0], operands[1]]);
                None
            }
            (_, Value::Formula(_)) => None,
            (Operator::Term(operator), _) => Some(spellings.operation(operator as u8, operands)),
            (Operator::Step(direction), _) => {
                Some(spellings.shifted(direction.sign(), operands[0]))
            }
            (Operator::Distance(direction), _) => {
                let distance = spellings.leaves.get(&operands[1])?.constant().to_i128()? as i32;
                Some(
                    spellings.shifted(distance * direction.map_or(1, Direction::sign), operands[0]),
                )
            }
            _ => Some(spellings.number(self.builder.as_constant(result).ok()?)),
        }
    }
}
