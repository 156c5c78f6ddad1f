//! Between formulas as written and forms. The way back restores the usual operators.

use hashbrown::HashMap;

use super::{Form, Forms, Measure, Shape, Tense};
use crate::logic::{Binary, FormulaId, Formulas, Node, Unary};

pub(in crate::separation) struct Converter<'a> {
    pub formulas: &'a mut Formulas,
    read: HashMap<FormulaId, (Form, Measure)>,
    written: HashMap<Form, FormulaId>,
}

impl<'a> Converter<'a> {
    pub fn new(formulas: &'a mut Formulas) -> Converter<'a> {
        Converter { formulas, read: HashMap::new(), written: HashMap::new() }
    }

    /// The form of `formula`, whose operands have been read before it.
    pub fn read(&mut self, forms: &mut Forms, formula: FormulaId) -> Form {
        let node = self.formulas.node(formula);
        let form = match node {
            Node::Constant(value) => Form::TRUE.negated_if(!value),
            Node::Prop(_) | Node::Atom(_) => forms.add(Shape::Letter(formula)),
            Node::Unary(operator, operand) => read_unary(forms, operator, self.read[&operand].0),
            Node::Binary(operator, left, right) => {
                read_binary(forms, operator, self.read[&left].0, self.read[&right].0)
            }
            Node::Window(..) => unreachable!("windows are written out first"),
        };
        let tense = node.is_past().then_some(Tense::Past);
        let tense = tense.or(node.is_future().then_some(Tense::Future));
        let measure = Measure::above(tense, node.operands().map(|operand| self.read[&operand].1));
        self.read.insert(formula, (form, measure));

        // The reader knows the input's own spelling best, where it is pure and no longer.
        let simplified = forms.measure(form);
        let same_tenses = (measure.past, measure.future) == (simplified.past, simplified.future);
        if same_tenses && !(measure.past && measure.future) && measure.size <= simplified.size {
            self.written.entry(form).or_insert(formula);
        }
        form
    }

    pub fn write(&mut self, forms: &Forms, form: Form) -> FormulaId {
        if let Some(&formula) = self.written.get(&form) {
            return formula;
        }
        let negated = form.is_negated();
        let formula = match *forms.shape(form) {
            Shape::True => self.formulas.constant(!negated),
            Shape::Letter(letter) if negated => self.formulas.not(letter),
            Shape::Letter(letter) => letter,
            Shape::And(_) if negated => self.write_disjunction(forms, &forms.disjuncts(form)),
            Shape::And(ref parts) => self.write_conjunction(forms, parts),
            Shape::Step(tense, operand) => {
                let operator = match (tense, negated) {
                    (Tense::Future, _) => Unary::Next,
                    (Tense::Past, false) => Unary::Yesterday,
                    (Tense::Past, true) => Unary::WeakYesterday,
                };
                let operand = self.write(forms, operand.negated_if(negated));
                self.formulas.unary(operator, operand)
            }
            Shape::Until(tense, guard, target) => {
                self.write_until(forms, tense, negated, guard, target)
            }
        };
        self.written.insert(form, formula);
        formula
    }

    fn write_conjunction(&mut self, forms: &Forms, parts: &[Form]) -> FormulaId {
        let parts = self.write_chain(forms, Binary::And, parts);
        self.formulas.all(parts)
    }

    /// A chain of the same operator goes first, where it needs no parentheses.
    fn write_chain(&mut self, forms: &Forms, operator: Binary, parts: &[Form]) -> Vec<FormulaId> {
        let mut parts: Vec<FormulaId> = parts.iter().map(|&part| self.write(forms, part)).collect();
        parts.sort_by_key(|&part| !matches!(self.formulas.node(part), Node::Binary(inner, ..) if inner == operator));
        parts
    }

    /// Negated letters become the premises of an implication.
    fn write_disjunction(&mut self, forms: &Forms, parts: &[Form]) -> FormulaId {
        let is_premise = |part: &Form| {
            let letter = match *forms.shape(*part) {
                Shape::Step(_, operand) if !operand.is_negated() => operand,
                _ => *part,
            };
            part.is_negated() && matches!(forms.shape(letter), Shape::Letter(_))
        };
        let (mut premises, mut options): (Vec<Form>, Vec<Form>) =
            parts.iter().copied().partition(is_premise);
        if options.is_empty() {
            options.append(&mut premises);
        }
        let options = self.write_chain(forms, Binary::Or, &options);
        let conclusion = self.formulas.any(options);
        if premises.is_empty() {
            return conclusion;
        }
        let premises: Vec<Form> = premises.into_iter().map(|premise| !premise).collect();
        let premise = self.write_conjunction(forms, &premises);
        self.formulas.binary(Binary::Implies, premise, conclusion)
    }

    fn write_until(
        &mut self,
        forms: &Forms,
        tense: Tense,
        negated: bool,
        guard: Form,
        target: Form,
    ) -> FormulaId {
        let (unary, binary) = match (tense, negated) {
            (Tense::Future, false) => (Unary::Eventually, Binary::Until),
            (Tense::Future, true) => (Unary::Always, Binary::Release),
            (Tense::Past, false) => (Unary::Once, Binary::Since),
            (Tense::Past, true) => (Unary::Historically, Binary::Trigger),
        };
        if guard == Form::TRUE {
            let operand = self.write(forms, target.negated_if(negated));
            return self.formulas.unary(unary, operand);
        }
        let is_plain =
            |form: Form| !form.is_negated() && matches!(forms.shape(form), Shape::Letter(_));
        if negated && is_plain(guard) && is_plain(target) {
            let positive = self.write_until(forms, tense, false, guard, target);
            return self.formulas.not(positive);
        }
        let left = self.write(forms, guard.negated_if(negated));
        let (guards, targets) = (forms.conjuncts(guard), forms.conjuncts(target));
        let rest: Vec<Form> = targets
            .iter()
            .filter(|part| guards.binary_search(part).is_err())
            .map(|&part| !part)
            .collect();
        if binary == Binary::Release && rest.len() + guards.len() == targets.len() {
            // `a R (b | a)` is `b W a`.
            let meanwhile = self.write_disjunction(forms, &rest);
            return self.formulas.binary(Binary::WeakUntil, meanwhile, left);
        }
        let right = self.write(forms, target.negated_if(negated));
        self.formulas.binary(binary, left, right)
    }
}

fn read_unary(forms: &mut Forms, operator: Unary, operand: Form) -> Form {
    match operator {
        Unary::Not => !operand,
        Unary::Next | Unary::WeakNext => forms.step(Tense::Future, operand),
        Unary::Yesterday => forms.step(Tense::Past, operand),
        Unary::WeakYesterday => !forms.step(Tense::Past, !operand),
        Unary::Eventually => forms.until(Tense::Future, Form::TRUE, operand),
        Unary::Always => !forms.until(Tense::Future, Form::TRUE, !operand),
        Unary::Once => forms.until(Tense::Past, Form::TRUE, operand),
        Unary::Historically => !forms.until(Tense::Past, Form::TRUE, !operand),
    }
}

fn read_binary(forms: &mut Forms, operator: Binary, left: Form, right: Form) -> Form {
    match operator {
        Binary::And => forms.and([left, right]),
        Binary::Or => forms.or([left, right]),
        Binary::Implies => forms.or([!left, right]),
        Binary::Xor => !read_binary(forms, Binary::Iff, left, right),
        Binary::Iff => {
            let both_ways = [forms.or([!left, right]), forms.or([left, !right])];
            forms.and(both_ways)
        }
        Binary::Until => forms.until(Tense::Future, left, right),
        Binary::Release => !forms.until(Tense::Future, !left, !right),
        Binary::WeakUntil => !read_binary(forms, Binary::StrongRelease, !left, !right),
        Binary::StrongRelease => {
            let both = forms.and([left, right]);
            forms.until(Tense::Future, right, both)
        }
        Binary::Since => forms.until(Tense::Past, left, right),
        Binary::Trigger => !forms.until(Tense::Past, !left, !right),
    }
}
