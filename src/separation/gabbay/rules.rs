//! The rewriting rules. Each holds at every instant, apart from those for instant 0.
//!
//! They are written here for a past formula under a future operator, and serve the mirror image
//! too. Gabbay's eight eliminations come down to `Target` and `Guard`, because `a S b` and its
//! negation obey one recurrence: each is *set* at some instants and *kept* from one to the next.
//! A rule removes the outermost past formula and brings in only its parts, so rewriting ends.

use crate::separation::forms::{Form, Forms, Shape, Tense};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Rule {
    Distribute,
    Cancel,
    Unfold,
    Shift,
    Split,
    Target,
    NegatedTarget,
    Guard,
    Start,
}

impl Rule {
    /// The rule's name, given the tense of the operator that it rewrites.
    pub fn name(self, tense: Tense) -> &'static str {
        let (future, past) = match self {
            Rule::Distribute => ("distribute X", "distribute Y"),
            Rule::Cancel => ("Y under X", "X under Y"),
            Rule::Unfold => ("S under X", "U under Y"),
            Rule::Shift => ("Y under U", "X under S"),
            Rule::Split => ("split the target of U", "split the target of S"),
            Rule::Target => ("S in the target of U", "U in the target of S"),
            Rule::NegatedTarget => ("negated S in the target of U", "negated U in the target of S"),
            Rule::Guard => ("S in the guard of U", "U in the guard of S"),
            Rule::Start => ("no past at instant 0", "no past at instant 0"),
        };
        if tense == Tense::Future { future } else { past }
    }
}

/// One rewriting of `X operand` or `Y operand`, whose operand is separated; `None` if it is pure.
pub(super) fn rewrite_step(forms: &mut Forms, tense: Tense, operand: Form) -> Option<(Rule, Form)> {
    if !forms.measure(operand).has(tense.opposite()) {
        return None;
    }
    let has_neighbour = forms.step(tense, Form::TRUE);
    let (rule, positive) = match forms.shape(operand).clone() {
        Shape::Step(_, inner) => (Rule::Cancel, forms.and([has_neighbour, inner])),
        Shape::Until(_, guard, target) => {
            let (guard, target) = (forms.step(tense, guard), forms.step(tense, target));
            let goes_on = forms.and([guard, operand.positive()]);
            (Rule::Unfold, forms.or([target, goes_on]))
        }
        Shape::And(parts) => {
            // The parts of a disjunction keep their sign, which spares `Y` a test for instant 0.
            let negated = operand.is_negated();
            let moved = parts.iter().map(|part| forms.step(tense, part.negated_if(negated)));
            let moved: Vec<Form> = moved.collect();
            let whole = if negated { forms.or(moved) } else { forms.and(moved) };
            return Some((Rule::Distribute, whole));
        }
        Shape::True | Shape::Letter(_) => return None,
    };
    Some((
        rule,
        if operand.is_negated() { forms.and([has_neighbour, !positive]) } else { positive },
    ))
}

/// `guard U target` or `guard S target`, with both operands separated.
#[derive(Clone, Copy)]
pub(super) struct Until {
    pub tense: Tense,
    pub guard: Form,
    pub target: Form,
}

impl Until {
    /// One rewriting; `None` if the formula is pure.
    pub fn rewrite(self, forms: &mut Forms) -> Option<(Rule, Form)> {
        let in_target = forms.outermost(self.target, self.tense.opposite());
        let intruder = forms.outermost(self.guard, self.tense.opposite()).max(in_target)?;
        Some(match *forms.shape(intruder) {
            Shape::Until(_, guard, target) if in_target == Some(intruder) => {
                self.clear_target(forms, intruder, guard, target)
            }
            Shape::Until(..) => (Rule::Guard, self.move_guard_to_target(forms)),
            _ => (Rule::Shift, self.shift(forms)),
        })
    }

    /// `g U t  =  t | g & (X g U X t)`
    fn shift(self, forms: &mut Forms) -> Form {
        let guard = forms.step(self.tense, self.guard);
        let target = forms.step(self.tense, self.target);
        let later = forms.until(self.tense, guard, target);
        let waits = forms.and([self.guard, later]);
        forms.or([self.target, waits])
    }

    /// `g U t  =  F t & !(!t U (!t & !g))`
    fn move_guard_to_target(self, forms: &mut Forms) -> Form {
        let arrives = forms.until(self.tense, Form::TRUE, self.target);
        let breach = forms.and([!self.target, !self.guard]);
        let breaks = forms.until(self.tense, !self.target, breach);
        forms.and([arrives, !breaks])
    }

    /// Takes `since`, which is `a S b`, out of the target, or splits the target until it can.
    fn clear_target(self, forms: &mut Forms, since: Form, a: Form, b: Form) -> (Rule, Form) {
        let (with, without): (Vec<Form>, Vec<Form>) = (forms.disjuncts(self.target).into_iter())
            .partition(|&part| forms.outermost(part, self.tense.opposite()) == Some(since));
        if !without.is_empty() {
            let cases = [forms.or(with), forms.or(without)];
            return (Rule::Split, self.split(forms, cases));
        }
        let (if_true, if_false) =
            (forms.assume(self.target, since), forms.assume(self.target, !since));
        let either = forms.or([a, b]);
        if if_false == Form::FALSE {
            return (Rule::Target, self.eliminate(forms, if_true, since, b, either));
        }
        if if_true == Form::FALSE {
            return (Rule::NegatedTarget, self.eliminate(forms, if_false, !since, !either, !b));
        }
        let cases = if forms.implies(if_false, if_true) {
            [forms.and([since, if_true]), if_false]
        } else if forms.implies(if_true, if_false) {
            [if_true, forms.and([!since, if_false])]
        } else {
            [forms.and([since, if_true]), forms.and([!since, if_false])]
        };
        (Rule::Split, self.split(forms, cases))
    }

    /// `g U (c | d)  =  g U c | g U d`
    fn split(self, forms: &mut Forms, cases: [Form; 2]) -> Form {
        let cases = cases.map(|target| forms.until(self.tense, self.guard, target));
        forms.or(cases)
    }

    /// `g U (c & s)  =  s & k | g U (set & k)`, where `k = (g & kept) U (c & kept)`: either `s`
    /// holds now or it is set on the way, and from then on it is kept, so in `k` it counts as true.
    fn eliminate(self, forms: &mut Forms, rest: Form, s: Form, set: Form, kept: Form) -> Form {
        let guard = forms.assume(self.guard, s);
        let (guard, target) = (forms.and([guard, kept]), forms.and([rest, kept]));
        let lasts = forms.until(self.tense, guard, target);
        let (from_now, from_then) = (forms.and([s, lasts]), forms.and([set, lasts]));
        let set_later = forms.until(self.tense, self.guard, from_then);
        forms.or([from_now, set_later])
    }
}
