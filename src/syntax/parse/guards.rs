//! The constraints in the braces of a model. They speak of one step.

use hashbrown::HashMap;

use super::Parser;
use crate::logic::{FormulaId, Formulas, Node, Unary};
use crate::syntax::error::{Fault, Place};
use crate::syntax::lex::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    State,
    Initial,
    Guard,
}

impl Parser<'_, '_> {
    /// The conjunction of the formulas in braces, if there are any.
    pub(super) fn constraints(&mut self, role: Role) -> Result<FormulaId, Fault> {
        let (open, mut conjuncts) = (self.token.place, Vec::new());
        self.builder.temporal = None;
        if self.accept(Kind::OpenBrace)? {
            while !self.accept(Kind::CloseBrace)? {
                if self.token.kind == Kind::End {
                    return Err(
                        Fault::new(open, "this `{` is never closed").help("add the missing `}`")
                    );
                }
                conjuncts.push(self.formula()?);
                if matches!(self.token.kind, Kind::Semicolon | Kind::Comma) {
                    self.advance()?;
                }
            }
        }
        let constraint = self.builder.formulas.all(conjuncts);
        if !self.builder.formulas.is_temporal(constraint) {
            return Ok(constraint);
        }
        let place = self.builder.temporal.unwrap_or(open);
        let Some(stepwise) = self.with_next_on_booleans(constraint) else {
            let role = match role {
                Role::State => "a state's constraint",
                Role::Initial => "an initial condition",
                Role::Guard => "a guard",
            };
            return Err(Fault::new(place, format!("{role} cannot have temporal operators")).help(
                "shift variables instead, as in `X c = c + 1` or `X p` of a declared `bool`, or move this to the property",
            ));
        };
        if role == Role::Guard {
            return Ok(constraint);
        }
        let at_end = self.for_some_next(stepwise, place)?;
        let last = self.builder.formulas.last_instant();
        Ok(self.builder.formulas.either(last, at_end, constraint))
    }

    /// The same formula with each `X` on a proposition, if it has no other temporal operator and
    /// its `X` are about declared Booleans alone.
    fn with_next_on_booleans(&mut self, root: FormulaId) -> Option<FormulaId> {
        let (scope, formulas) = (&self.builder.scope, &mut self.builder.formulas);
        let (mut now, mut later) = (HashMap::new(), HashMap::new());
        for formula in formulas.subformulas(root) {
            let node = formulas.node(formula);
            now.insert(
                formula,
                match node {
                    Node::Unary(Unary::Next, operand) => *later.get(&operand)?,
                    _ if node.is_past() || node.is_future() => return None,
                    _ => formulas.add(node.with_operands(|operand| now[&operand])),
                },
            );
            let image = match node {
                Node::Prop(prop) => scope
                    .is_boolean(formulas.symbols.prop_name(prop))
                    .then_some(Node::Unary(Unary::Next, formula)),
                Node::Atom(_) | Node::Unary(Unary::Next, _) => None,
                _ => node
                    .operands()
                    .all(|operand| later.contains_key(&operand))
                    .then(|| node.with_operands(|operand| later[&operand])),
            };
            later.extend(image.map(|image| (formula, formulas.add(image))));
        }
        Some(now[&root])
    }

    /// A path may end in a state that speaks of the next instant, if some truth values there
    /// would do. They are eliminated one at a time, each from the conjuncts that have it.
    fn for_some_next(&mut self, root: FormulaId, place: Place) -> Result<FormulaId, Fault> {
        let mut conjuncts = self.builder.formulas.conjuncts(root);
        for next in self.builder.formulas.subformulas(root) {
            let formulas = &mut self.builder.formulas;
            if formulas.node(next).is_future() {
                let before = formulas.len();
                let involved: Vec<FormulaId> = conjuncts
                    .extract_if(.., |part| formulas.subformulas(*part).contains(&next))
                    .collect();
                let involved = formulas.all(involved);
                let cases =
                    [true, false].map(|value| with_constant(formulas, involved, next, value));
                conjuncts.push(formulas.any(cases));
                let added = formulas.len() - before;
                self.builder.spend(added, "Booleans under `X`", place)?;
            }
        }
        Ok(self.builder.formulas.all(conjuncts))
    }
}

fn with_constant(
    formulas: &mut Formulas,
    root: FormulaId,
    part: FormulaId,
    value: bool,
) -> FormulaId {
    let mut images = HashMap::new();
    for formula in formulas.subformulas(root) {
        let node = if formula == part {
            Node::Constant(value)
        } else {
            formulas.node(formula).with_operands(|operand| images[&operand])
        };
        images.insert(formula, formulas.add(node));
    }
    images[&root]
}
