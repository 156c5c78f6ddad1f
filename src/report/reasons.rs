//! The steps of a proof in the input's own names.

use hashbrown::HashMap;

use crate::logic::{
    Atom, Binary, Domain, FormulaId, Formulas, Node, Number, Part, Relation, Term, Unary,
};
use crate::proof::Gist;
use crate::syntax::{show_brief, show_term};

const LONGEST: usize = 160;
const MOST_PARTS: usize = 4;

/// Words the gists of one proof.
pub(crate) struct Wording {
    formulas: Formulas,
    /// Each formula and its negation, as people write them.
    polished: HashMap<FormulaId, [FormulaId; 2]>,
}

impl Wording {
    pub fn new(formulas: &Formulas) -> Wording {
        Wording { formulas: formulas.clone(), polished: HashMap::new() }
    }

    /// One sentence; `None` if it would say nothing.
    pub fn sentence(&mut self, gist: &Gist) -> Option<String> {
        let [top, bottom] = [true, false].map(|value| self.formulas.constant(value));
        Some(match *gist {
            Gist::Invariant { fact, .. } if fact == top => return None,
            Gist::Invariant { ref owed, condition, fact } => {
                let mut conditions = Vec::from_iter(
                    (condition != top).then(|| format!("{} holds", self.show(condition))),
                );
                conditions.extend(owed.iter().map(|&(formula, is_owed)| {
                    format!("{} is {}owed", self.show(formula), if is_owed { "" } else { "not " })
                }));
                match (listed(conditions, " and "), fact == bottom) {
                    (conditions, _) if conditions.is_empty() => {
                        format!("Always {}.", self.show(fact))
                    }
                    (conditions, true) => format!("It never happens that {conditions}."),
                    (conditions, false) => {
                        format!("While {conditions}, always {}.", self.show(fact))
                    }
                }
            }
            Gist::Dead(region) if region == top => return None,
            Gist::Dead(region) => format!("No trace can go on from {}.", self.show(region)),
            Gist::Unfulfilled { region, goal } if region == top => {
                format!("So {} never comes, though it must.", self.show(goal))
            }
            Gist::Unfulfilled { region, goal } => format!(
                "Once {} holds, {} must come, but never does.",
                self.show(region),
                self.show(goal)
            ),
            Gist::Trapped { region, goal } if region == top => {
                format!("The steps that are left put off {} for ever.", self.show(goal))
            }
            Gist::Trapped { region, goal } => format!(
                "A trace that stayed in {} would put off {} for ever.",
                self.show(region),
                self.show(goal)
            ),
            Gist::Ranking { ref terms, .. }
                if terms.iter().all(|(_, term)| term.summands().is_empty()) =>
            {
                return None;
            }
            Gist::Ranking { ref terms, is_phase: true } => format!(
                "{} never rises and keeps falling by 1 or more, so it ends up below 0.",
                self.measure(terms)
            ),
            Gist::Ranking { ref terms, is_phase: false } => format!(
                "{} never rises. Some steps make it fall by 1 or more while it stays at 0 or above, so those steps come to an end.",
                self.measure(terms)
            ),
        })
    }

    fn measure(&mut self, terms: &[(FormulaId, Term)]) -> String {
        let spelled = |formulas: &Formulas, term: &Term| {
            format!("`{}`", show_term(formulas, &Atom::new(term.clone(), Relation::Ge), LONGEST))
        };
        if terms.iter().all(|(_, term)| *term == terms[0].1) {
            return spelled(&self.formulas, &terms[0].1);
        }
        let cases = terms.iter().map(|(place, term)| {
            format!("{} where {}", spelled(&self.formulas, term), self.show(*place))
        });
        format!("The measure that is {}", listed(cases.collect(), ", "))
    }

    fn show(&mut self, root: FormulaId) -> String {
        let is_known =
            |part| !matches!(part, Part::Formula(formula) if !self.polished.contains_key(&formula));
        for part in self.formulas.parts_unless(vec![Part::Formula(root)], is_known) {
            if let Part::Formula(formula) = part {
                let sides = self.sides(formula);
                self.polished.insert(formula, sides);
            }
        }
        format!("`{}`", show_brief(&self.formulas, self.polished[&root][0], LONGEST))
    }

    /// Undoes the checker's normal form, in which `G a` is `!(true U !a)`.
    fn sides(&mut self, formula: FormulaId) -> [FormulaId; 2] {
        let (formulas, of) = (&mut self.formulas, |operand| self.polished[&operand]);
        let top = formulas.constant(true);
        let plain = match formulas.node(formula) {
            Node::Constant(value) => return [formula, formulas.constant(!value)],
            Node::Unary(Unary::Not, operand) => return [of(operand)[1], of(operand)[0]],
            Node::Atom(atom) => {
                let atom = formulas.atom(atom).clone();
                return [
                    formula,
                    formulas.constraint(Atom { relation: opposite(atom.relation), ..atom }),
                ];
            }
            Node::Binary(Binary::Until, hold, goal) if hold == top => {
                return [
                    formulas.unary(Unary::Eventually, of(goal)[0]),
                    formulas.unary(Unary::Always, of(goal)[1]),
                ];
            }
            Node::Binary(Binary::Since, hold, goal) if hold == top => {
                return [
                    formulas.unary(Unary::Once, of(goal)[0]),
                    formulas.unary(Unary::Historically, of(goal)[1]),
                ];
            }
            Node::Binary(Binary::And, left, right) => {
                if let Some(term) = equation(formulas, [of(left)[0], of(right)[0]]) {
                    return [Relation::Eq, Relation::Ne]
                        .map(|relation| formulas.constraint(Atom::new(term.clone(), relation)));
                }
                return [
                    formulas.binary(Binary::And, of(left)[0], of(right)[0]),
                    formulas.binary(Binary::Or, of(left)[1], of(right)[1]),
                ];
            }
            node => formulas.add(node.with_operands(|operand| of(operand)[0])),
        };
        [plain, formulas.not(plain)]
    }
}

/// The term that two atoms, such as `x <= 7` and `x > 6`, together make 0.
fn equation(formulas: &Formulas, halves: [FormulaId; 2]) -> Option<Term> {
    let [one, other] = halves.map(|half| {
        let Node::Atom(atom) = formulas.node(half) else { return None };
        let Atom { term, relation, .. } = formulas.atom(atom);
        let is_whole = term.constant().is_integer()
            && term.summands().iter().all(|(read, factor)| {
                factor.is_integer() && formulas.symbols.domain(read.var) == Domain::Int
            });
        match relation {
            Relation::Le | Relation::Ge => Some((term.clone(), *relation)),
            Relation::Gt if is_whole => {
                Some((term.minus(&Term::of_constant(Number::ONE)), Relation::Ge))
            }
            _ => None,
        }
    });
    one.zip(other).filter(|(one, other)| one.0 == other.0 && one.1 != other.1).map(|(one, _)| one.0)
}

fn opposite(relation: Relation) -> Relation {
    match relation {
        Relation::Lt => Relation::Ge,
        Relation::Le => Relation::Gt,
        Relation::Eq => Relation::Ne,
        Relation::Ne => Relation::Eq,
        Relation::Ge => Relation::Lt,
        Relation::Gt => Relation::Le,
    }
}

fn listed(mut parts: Vec<String>, joint: &str) -> String {
    parts.dedup();
    if parts.len() > MOST_PARTS + 1 {
        let more = parts.split_off(MOST_PARTS).len();
        parts.push(format!("{more} more"));
    }
    parts.join(joint)
}
