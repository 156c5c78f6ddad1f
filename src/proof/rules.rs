//! The rules: what each step must satisfy, as side conditions and queries, and the lemma it gives.
//!
//! Invariant: every trace that satisfies the formula can be extended with the registers so far such
//! that every lemma so far holds at every instant. docs/proofs.md says why each rule keeps that.

use hashbrown::HashSet;

use super::script::{Item, Lit, Query, Script, Unit};
use super::window::{Encoder, Window};
use super::{Derivation, Doubt, Lemma, Normal, Rule, Sought};
use crate::logic::{Binary, FormulaId, Node, Number, Part, Relation, Term, Unary};
use crate::search::{Budget, Stop};

/// The unit of the lemma that the formula holds at instant 0.
pub(super) const INPUT: Unit = (usize::MAX, 0);

/// The queries that must all lack a model for the derivation to hold.
pub(super) fn script(derivation: &Derivation, budget: &mut Budget) -> Result<Script, Doubt> {
    let (mut script, sought) = (Script::default(), derivation.claim.sought);
    // Anywhere on a partial trace, nothing is known to link the values of two instants.
    let window = Window::new(
        0,
        2,
        if matches!(sought, Sought::Partial(_)) { 0 } else { usize::MAX },
        &mut script,
    );
    let (lemmas, mentioned) = Default::default();
    let mut checker = Checker {
        normal: derivation.normal.clone(),
        sought,
        script,
        window,
        lemmas,
        mentioned,
        budget,
        step: 0,
        line: 0,
    };
    let first = checker.normal.first();
    let given = checker.normal.formulas.binary(Binary::Implies, first, checker.normal.root);
    checker.assert(INPUT, given)?;
    for (position, step) in derivation.steps.iter().enumerate() {
        (checker.step, checker.line) = (position, step.line);
        match &step.rule {
            Rule::Instants(width) => checker.widen(*width)?,
            Rule::Consequence(lemma) => checker.consequence(lemma.formula)?,
            Rule::Induction { depth, lemmas } => checker.induction(*depth, lemmas)?,
            Rule::Registers(registers) => checker.registers(registers)?,
            Rule::Avoid { region, eventuality, .. } => checker.avoid(*region, *eventuality)?,
            Rule::Ranking { term, before, after, .. } => checker.ranking(term, *before, *after)?,
            Rule::Conclude(width) => return checker.conclude(*width),
        }
        checker.mention(&step.rule);
    }
    Err(checker.broken("the proof has no `conclude`"))
}

struct Checker<'a> {
    normal: Normal,
    sought: Sought,
    script: Script,
    window: Window,
    lemmas: Vec<(Unit, FormulaId)>,
    /// All that the steps so far have named.
    mentioned: HashSet<Part>,
    budget: &'a mut Budget,
    step: usize,
    line: usize,
}

impl Checker<'_> {
    fn widen(&mut self, width: usize) -> Result<(), Stop> {
        while self.window.width < width {
            self.encoder().widen()?;
            self.assert_all_at(self.window.width - 1)?;
        }
        Ok(())
    }

    fn consequence(&mut self, lemma: FormulaId) -> Result<(), Stop> {
        let holds = self.lit(lemma, 0)?;
        self.refute(0, vec![!holds], None, "the lemma does not follow from the earlier ones");
        self.assert((self.step, 0), lemma)
    }

    fn induction(&mut self, depth: usize, lemmas: &[Lemma]) -> Result<(), Doubt> {
        if depth == 0 || depth >= self.window.width {
            return Err(
                self.broken("the depth must be at least 1, and below the number of instants")
            );
        }
        let mut assumed = Vec::new();
        for instant in 0..depth {
            for (number, lemma) in lemmas.iter().enumerate() {
                let holds = self.lit(lemma.formula, instant)?;
                self.refute(
                    number,
                    vec![self.window.at_start(), !holds],
                    None,
                    "a lemma fails at the start of a trace",
                );
                assumed.push(((self.step, number), holds));
            }
        }
        let all = self.script.and(&Vec::from_iter(assumed.iter().map(|(_, holds)| *holds)));
        self.script.hypotheses.push((all, assumed));
        for (number, lemma) in lemmas.iter().enumerate() {
            let holds = self.lit(lemma.formula, depth)?;
            self.refute(
                number,
                vec![!holds],
                Some(self.script.hypotheses.len() - 1),
                "a step does not keep a lemma",
            );
        }
        Ok(lemmas
            .iter()
            .enumerate()
            .try_for_each(|(number, lemma)| self.assert((self.step, number), lemma.formula))?)
    }

    fn registers(&mut self, registers: &[[FormulaId; 3]]) -> Result<(), Doubt> {
        let (formulas, mut names) = (&self.normal.formulas, HashSet::new());
        for &[name, ..] in registers {
            let is_new = matches!(formulas.node(name), Node::Prop(prop) if prop.index() >= self.normal.given_props);
            if !is_new
                || self.mentioned.contains(&Part::Formula(name))
                || !names.insert(Part::Formula(name))
            {
                return Err(self.broken("a register must be a proposition that neither the input nor an earlier step has"));
            }
        }
        // Under a future operator a register could depend on its own later truth.
        let within_next = formulas.parts(registers.iter().map(|&[.., next]| next)).into_iter();
        let temporal = within_next.filter_map(|part| match part {
            Part::Formula(formula)
                if formulas.node(formula).is_future() || formulas.node(formula).is_past() =>
            {
                Some(formula)
            }
            _ => None,
        });
        if formulas
            .parts(registers.iter().map(|&[_, initial, _]| initial).chain(temporal))
            .iter()
            .any(|part| names.contains(part))
        {
            return Err(
                self.broken("a register occurs in an initial value, or under a temporal operator")
            );
        }
        let first = self.normal.first();
        for (number, &[name, initial, next]) in registers.iter().enumerate() {
            let formulas = &mut self.normal.formulas;
            let (starts, later) =
                (formulas.binary(Binary::Iff, name, initial), formulas.unary(Unary::Next, name));
            let lemmas = [
                formulas.binary(Binary::Implies, first, starts),
                formulas.binary(Binary::Iff, later, next),
            ];
            lemmas.into_iter().try_for_each(|lemma| self.assert((self.step, number), lemma))?;
        }
        Ok(())
    }

    fn avoid(&mut self, region: FormulaId, eventuality: FormulaId) -> Result<(), Doubt> {
        let Node::Binary(Binary::Until, _, goal) = self.normal.formulas.node(eventuality) else {
            return Err(self.broken("the eventuality must have the form `F b` or `a U b`"));
        };
        let (owed, met) = (self.lit(eventuality, 0)?, self.lit(goal, 0)?);
        let waits = self.script.and(&[owed, !met]);
        for case in self.operands(region, Binary::Or) {
            let inside = self.lit(case, 0)?;
            self.refute(
                0,
                vec![inside, !waits],
                None,
                "in the region, the eventuality is not always put off",
            );
            for condition in self.operands(region, Binary::And) {
                let stays = self.lit(condition, 1)?;
                self.refute(0, vec![inside, !stays], None, "a step leaves the region");
            }
        }
        let outside = self.normal.not(region);
        Ok(self.assert((self.step, 0), outside)?)
    }

    fn ranking(&mut self, term: &Term, before: FormulaId, after: FormulaId) -> Result<(), Doubt> {
        if matches!(self.sought, Sought::Partial(_)) {
            return Err(self.broken(
                "the values of a partial trace are not linked for ever, so no ranking applies",
            ));
        }
        let [lasting, wanted] = [before, after].map(|formula| self.normal.always(formula));
        let [premise, conclusion] =
            [lasting, wanted].map(|formula| self.normal.eventually(formula));
        let (premise, lasting, after) =
            (self.lit(premise, 0)?, self.lit(lasting, 0)?, self.lit(after, 0)?);
        let mut encoder = self.encoder();
        let (now, next) = (encoder.value(term, 0)?, encoder.value(term, 1)?);
        let fall = now.minus(&next);
        let (rises, is_negative) =
            (encoder.compare(&fall, Relation::Lt), encoder.compare(&now, Relation::Lt));
        let lingers = encoder.compare(&fall.minus(&Term::of_constant(Number::ONE)), Relation::Lt);
        self.refute(
            0,
            vec![!premise],
            None,
            "no earlier lemma says that the first formula comes to hold for good",
        );
        self.refute(0, vec![lasting, rises], None, "the term can rise");
        self.refute(
            0,
            vec![lasting, !after, lingers],
            None,
            "the term does not fall by 1 where the second formula fails",
        );
        self.refute(
            0,
            vec![lasting, !after, is_negative],
            None,
            "the term is not bounded by 0 where the second formula fails",
        );
        Ok(self.assert((self.step, 0), conclusion)?)
    }

    fn conclude(mut self, width: usize) -> Result<Script, Doubt> {
        let unlinked_from = if let Sought::Partial(bound) = self.sought {
            bound.saturating_add(1)
        } else {
            usize::MAX
        };
        self.window = Window::new(1, width.max(1), unlinked_from, &mut self.script);
        (0..self.window.width).try_for_each(|instant| self.assert_all_at(instant))?;
        let mut assumed = vec![self.window.at_start()];
        if let (Sought::Path(Some(transitions)), Some(more)) = (self.sought, self.normal.more)
            && transitions < self.window.width
        {
            let going_on = (0..=transitions)
                .map(|instant| self.lit(more, instant))
                .collect::<Result<Vec<Lit>, Stop>>()?;
            assumed.push(!self.script.and(&going_on));
        }
        self.refute(0, assumed, None, "the lemmas do not rule out the start of a trace");
        Ok(self.script)
    }

    /// The operands of a chain of `&` or of `|`.
    fn operands(&self, root: FormulaId, operator: Binary) -> Vec<FormulaId> {
        let (mut pending, mut seen, mut found) = (vec![root], HashSet::new(), Vec::new());
        while let Some(formula) = pending.pop() {
            match self.normal.formulas.node(formula) {
                _ if !seen.insert(formula) => {}
                Node::Binary(own, left, right) if own == operator => pending.extend([right, left]),
                _ => found.push(formula),
            }
        }
        found
    }

    fn mention(&mut self, rule: &Rule) {
        let formulas = &self.normal.formulas;
        let mut roots: Vec<Part> = rule.formulas().into_iter().map(Part::Formula).collect();
        if let Rule::Ranking { term, .. } = rule {
            roots.extend(formulas.symbols.compounds(term).map(|(var, _)| Part::Compound(var)));
        }
        let news = formulas.parts_unless(roots, |part| self.mentioned.contains(&part));
        self.mentioned.extend(news);
    }

    fn assert(&mut self, unit: Unit, lemma: FormulaId) -> Result<(), Stop> {
        self.lemmas.push((unit, lemma));
        (0..self.window.width).try_for_each(|instant| self.assert_at(unit, lemma, instant))
    }

    fn assert_all_at(&mut self, instant: usize) -> Result<(), Stop> {
        self.lemmas
            .clone()
            .into_iter()
            .try_for_each(|(unit, lemma)| self.assert_at(unit, lemma, instant))
    }

    fn assert_at(&mut self, unit: Unit, lemma: FormulaId, instant: usize) -> Result<(), Stop> {
        let holds = self.lit(lemma, instant)?;
        self.script.items.push(Item::Lemma(unit, holds));
        self.budget.spend(10)
    }

    fn refute(
        &mut self,
        number: usize,
        assumed: Vec<Lit>,
        hypothesis: Option<usize>,
        failure: &'static str,
    ) {
        let (unit, line, window) = ((self.step, number), self.line, self.window.number);
        self.script.items.push(Item::Query(Query {
            unit,
            line,
            failure,
            assumed,
            hypothesis,
            window,
        }));
    }

    fn lit(&mut self, formula: FormulaId, instant: usize) -> Result<Lit, Stop> {
        self.encoder().lit(formula, instant)
    }

    fn encoder(&mut self) -> Encoder<'_> {
        Encoder {
            window: &mut self.window,
            formulas: &self.normal.formulas,
            script: &mut self.script,
            budget: self.budget,
        }
    }

    fn broken(&self, cause: &str) -> Doubt {
        Doubt::Rejected { line: self.line, cause: cause.to_owned(), assignment: Vec::new() }
    }
}
