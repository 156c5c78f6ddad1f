//! How the symbols of an automaton's alphabet are written.

use hashbrown::HashMap;

use crate::logic::{Atom, FormulaId, Formulas, Node};
use crate::syntax::{show_atom, show_brief, show_name};

/// Shared terms are written out, which could take exponential space.
const LONGEST_ATOM: usize = 1_000_000;
/// A longer definition is cut short.
const DEFINITION_LENGTH: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    /// Without the quotes that the formula language may need.
    pub name: String,
    /// How a label says that it fails, and that it holds.
    pub literals: [String; 2],
    /// What it stands for, unless it is a proposition.
    pub constraint: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Alphabet {
    pub symbols: Vec<Symbol>,
}

impl Alphabet {
    /// Atoms stand for themselves.
    pub fn inline(formulas: &Formulas, symbols: &[FormulaId]) -> Alphabet {
        let symbol = |&formula: &FormulaId| match formulas.node(formula) {
            Node::Atom(atom) => {
                let literals =
                    [false, true].map(|holds| show_literal(formulas, formulas.atom(atom), holds));
                Symbol {
                    name: literals[1].clone(),
                    constraint: Some(literals[1].clone()),
                    literals,
                }
            }
            _ => named_symbol(formulas, formula, ""),
        };
        Alphabet { symbols: symbols.iter().map(symbol).collect() }
    }

    /// A constraint bears the name that the input gave it, or else one of `a1`, `a2`, ….
    pub fn named(formulas: &Formulas, symbols: &[FormulaId]) -> Alphabet {
        let given = &formulas.abbreviations;
        let is_free = |name: &String| {
            formulas.symbols.get(name).is_none() && given.iter().all(|(other, _)| other != name)
        };
        let mut fresh = (1..).map(|number| format!("a{number}")).filter(is_free);
        let given: HashMap<FormulaId, &String> =
            given.iter().rev().map(|(name, formula)| (*formula, name)).collect();
        let symbol = |&formula: &FormulaId| {
            let name = match formulas.node(formula) {
                Node::Prop(_) => None,
                _ => given.get(&formula).copied().cloned().or_else(|| fresh.next()),
            };
            named_symbol(formulas, formula, &name.unwrap_or_default())
        };
        Alphabet { symbols: symbols.iter().map(symbol).collect() }
    }

    /// Distinct names, for programs. A proposition keeps its quotes if it looks like an atom.
    pub fn names(&self) -> Vec<String> {
        let mut uses: HashMap<&str, usize> = HashMap::new();
        self.symbols.iter().for_each(|symbol| *uses.entry(&symbol.name).or_default() += 1);
        let name = |symbol: &Symbol| match uses[symbol.name.as_str()] {
            1 => symbol.name.clone(),
            _ => symbol.literals[1].clone(),
        };
        self.symbols.iter().map(name).collect()
    }

    /// A line `name := constraint` for each constraint that is not its own name.
    pub fn definitions(&self) -> impl Iterator<Item = String> {
        self.symbols.iter().filter_map(|symbol| {
            let constraint =
                symbol.constraint.as_ref().filter(|&constraint| *constraint != symbol.name)?;
            Some(format!("{} := {constraint}", symbol.literals[1]))
        })
    }

    pub fn literals(&self, cube: &[(usize, bool)]) -> Vec<String> {
        cube.iter()
            .map(|&(symbol, holds)| self.symbols[symbol].literals[usize::from(holds)].clone())
            .collect()
    }

    /// The set of the symbols that hold, as the paper writes a letter.
    pub fn letter(&self, cube: &[(usize, bool)]) -> String {
        let holding: Vec<(usize, bool)> =
            cube.iter().copied().filter(|(_, holds)| *holds).collect();
        format!("{{{}}}", self.literals(&holding).join(","))
    }
}

/// A proposition has a name of its own; anything else gets `name`.
fn named_symbol(formulas: &Formulas, formula: FormulaId, name: &str) -> Symbol {
    let (name, constraint) = match formulas.node(formula) {
        Node::Prop(prop) => (formulas.symbols.prop_name(prop), None),
        _ => (name, Some(show_brief(formulas, formula, DEFINITION_LENGTH))),
    };
    let shown = show_name(&formulas.symbols, name);
    Symbol {
        name: name.to_owned(),
        literals: [format!("!{shown}"), shown.into_owned()],
        constraint,
    }
}

/// The atom, or the opposite comparison.
pub(super) fn show_literal(formulas: &Formulas, atom: &Atom, holds: bool) -> String {
    let atom = if holds { atom.clone() } else { atom.opposite() };
    show_atom(formulas, &Atom::new(atom.term, atom.relation), LONGEST_ATOM)
}
