//! What the bounded question asks of a lasso's two ends: propositions and atoms must agree.
//!
//! An atom is tied only once a model shows the need, since that ties down both of its signs at
//! every instant.

use hashbrown::HashMap;

use super::problem::Input;
use crate::automaton::{Loops, Unrolling};
use crate::constraints::Tseitin;
use crate::logic::{Circuit, FormulaId, Node, Part, PropId, Shifted, Signal};
use crate::search::{Budget, Lit, Stop};

pub(super) struct Ties {
    atoms: Vec<(FormulaId, Signal)>,
    parts: Vec<Part>,
    side_conditions: Signal,
}

impl Ties {
    /// Also gives `root` again, such that every proposition inside an atom has a literal.
    pub fn new(input: Input<'_>, circuit: &mut Circuit, root: Signal) -> (Signal, Ties) {
        let formulas = input.formulas;
        let signal = |formula| match formulas.node(formula) {
            Node::Atom(atom) if formulas.repeats(formula) => {
                Some((formula, circuit.comparison(formulas, formulas.atom(atom))))
            }
            _ => None,
        };
        let atoms: Vec<_> =
            formulas.subformulas(input.root).into_iter().filter_map(signal).collect();
        let parts = formulas.parts(atoms.iter().map(|(atom, _)| *atom));
        let mut mentions: Vec<Signal> =
            formulas.props_in(&parts).map(|prop| circuit.prop(prop)).collect();
        mentions.push(if mentions.is_empty() { Signal::TRUE } else { circuit.fresh_prop() });
        let harmless = circuit.or(mentions);
        let conjuncts = [root, circuit.always(harmless)];
        (circuit.and(conjuncts), Ties { atoms, parts, side_conditions: circuit.side_conditions() })
    }

    /// Ties the propositions of a finished unrolling, and gives the instant after it its ranges.
    pub fn begin<'a>(
        &'a self,
        input: Input<'a>,
        loops: &mut Loops<'_>,
        budget: &mut Budget,
    ) -> Result<Untied<'a>, Stop> {
        let (starts, unrolling) = (loops.starts().to_vec(), &mut loops.unrolling);
        let are_loose = input.formulas.loop_rule.loose_props;
        let written = if are_loose { 0 } else { input.formulas.symbols.props().len() };
        let at_end: HashMap<PropId, Lit> =
            unrolling.props(starts.len() - 1).iter().copied().collect();
        let mut after = Tseitin::default();
        for prop in input.formulas.props_in(&self.parts) {
            after.props.insert(prop, unrolling.reasoner.solver.new_lit());
        }
        let mut instants: Vec<Tseitin> = starts.iter().map(|_| Tseitin::default()).collect();
        for (instant, gates) in instants.iter_mut().enumerate() {
            for (prop, lit) in unrolling.props(instant).to_vec() {
                if let Some(&start) = starts.get(instant + 1).filter(|_| prop.index() < written) {
                    tie(unrolling, start, [lit, at_end[&prop]], budget)?;
                }
                if let Some(&later) = after.props.get(&prop) {
                    tie(unrolling, starts[instant], [lit, later], budget)?;
                    gates.props.insert(prop, lit);
                }
            }
        }
        let side_conditions = unrolling.lit_at(self.side_conditions, starts.len(), &mut after);
        unrolling.reasoner.solver.add_clause([side_conditions]);
        instants.push(after);
        Ok(Untied { input, parts: &self.parts, atoms: self.atoms.clone(), instants })
    }
}

pub(super) struct Untied<'a> {
    input: Input<'a>,
    parts: &'a [Part],
    atoms: Vec<(FormulaId, Signal)>,
    /// For the instants `0..=K + 1`.
    instants: Vec<Tseitin>,
}

impl Untied<'_> {
    /// Ties the atoms that differ at the two ends in the model just found, and says whether any do.
    pub fn tie_broken(&mut self, loops: &mut Loops<'_>, budget: &mut Budget) -> Result<bool, Stop> {
        let (starts, loop_start, formulas) =
            (loops.starts().to_vec(), loops.start(), self.input.formulas);
        let [first, again] = {
            let (values, word) = (
                loops.unrolling.values(),
                self.input.word(starts.len()).with_model(&loops.unrolling),
            );
            [loop_start, starts.len()].map(|instant| {
                formulas.truths(
                    self.parts,
                    |prop| word.holds(prop, loop_start),
                    |read| {
                        let value = values(Shifted { shift: read.shift + instant as i32, ..read });
                        Some(formulas.symbols.admitted(read.var, value))
                    },
                )
            })
        };
        let broken: Vec<_> =
            self.atoms.extract_if(.., |(atom, _)| first[&*atom] != again[&*atom]).collect();
        for &(_, signal) in &broken {
            let at_end =
                loops.unrolling.lit_at(signal, starts.len(), &mut self.instants[starts.len()]);
            for (instant, &start) in starts.iter().enumerate().skip(1) {
                let at_start = loops.unrolling.lit_at(signal, instant, &mut self.instants[instant]);
                tie(&mut loops.unrolling, start, [at_start, at_end], budget)?;
            }
        }
        Ok(!broken.is_empty())
    }
}

fn tie(
    unrolling: &mut Unrolling<'_>,
    condition: Lit,
    [one, other]: [Lit; 2],
    budget: &mut Budget,
) -> Result<(), Stop> {
    let solver = &mut unrolling.reasoner.solver;
    solver.add_clause([!condition, !one, other]);
    solver.add_clause([!condition, one, !other]);
    solver.settle(budget)
}
