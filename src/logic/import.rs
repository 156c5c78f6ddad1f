//! Copies a formula from one arena into another, matching names.

use hashbrown::HashMap;

use super::{Atom, FormulaId, Formulas, Node, Number, Part, Rule, Symbols, Term, VarId};

impl Formulas {
    /// The copy of `root`, or a name that has different sorts or ranges in the two arenas.
    pub fn import(&mut self, from: &Formulas, root: FormulaId) -> Result<FormulaId, String> {
        let parts = from.parts([root]);
        let mut vars: HashMap<VarId, VarId> = HashMap::new();
        for read in from.reads_in(&parts) {
            vars.insert(read.var, self.symbols.import(&from.symbols, read.var)?);
        }
        let (mut copies, mut compounds) = (HashMap::new(), HashMap::<VarId, Term>::new());
        for part in parts {
            let copy = |term: &Term| {
                term.substituted(|read| match vars.get(&read.var) {
                    Some(&var) => Term::of_variable(var, read.shift),
                    None => compounds[&read.var].clone(),
                })
            };
            match part {
                Part::Formula(formula) => {
                    let image = match from.node(formula) {
                        Node::Prop(prop) => {
                            let name = from.symbols.prop_name(prop);
                            let prop = self.symbols.prop(name).ok_or(name)?;
                            self.prop(prop)
                        }
                        Node::Atom(atom) => {
                            let atom = from.atom(atom);
                            let mut term = copy(&atom.term);
                            if let ([(_, sign)], true) =
                                (atom.term.summands(), from.symbols.is_symbolic(&atom.term))
                            {
                                let code = self
                                    .symbols
                                    .recoded(&from.symbols, -atom.term.constant() / sign);
                                term = term.with_constant(-code * sign);
                            }
                            self.constraint(Atom { term, ..*atom })
                        }
                        Node::Window(tense, window, hold, goal) => {
                            self.within(tense, from.window(window), copies[&hold], copies[&goal])
                        }
                        node => self.add(node.with_operands(|operand| copies[&operand])),
                    };
                    copies.insert(formula, image);
                }
                Part::Compound(var) => {
                    let image = match from.rule(var) {
                        Rule::Choice { condition, then, otherwise, is_enumerated } => {
                            let branches = [then, otherwise].map(|branch| {
                                if *is_enumerated && branch.summands().is_empty() {
                                    Term::of_constant(
                                        self.symbols
                                            .recoded(&from.symbols, branch.constant().clone()),
                                    )
                                } else {
                                    copy(branch)
                                }
                            });
                            self.choice_of_terms(copies[condition], branches, *is_enumerated)
                        }
                        rule => {
                            let quotient =
                                if let Rule::Remainder(quotient) = rule { *quotient } else { var };
                            let (dividend, divisor) = from.symbols.division(quotient);
                            self.division_of_term(&copy(dividend), divisor)
                                [usize::from(quotient != var)]
                            .clone()
                        }
                    };
                    compounds.insert(var, image);
                }
            }
        }
        Ok(copies[&root])
    }
}

impl Symbols {
    /// The variable of the same name. One that has no range there takes the range it has here.
    fn import(&mut self, from: &Symbols, var: VarId) -> Result<VarId, String> {
        let (name, domain) = (from.var_name(var), from.domain(var));
        let is_new = self.get(name).is_none();
        let copy =
            self.var(name, domain).filter(|&copy| self.domain(copy) == domain).ok_or(name)?;
        let before = (self.extent(copy).cloned(), self.is_enumerated(copy));
        match (from.values_of(var), from.extent(var)) {
            (Some(names), _) => self.enumerate(copy, names),
            (None, Some(extent)) => self.restrict(copy, extent.clone()),
            (None, None) => {}
        }
        let agrees = before == (self.extent(copy).cloned(), from.is_enumerated(var));
        if is_new || agrees { Ok(copy) } else { Err(name.to_owned()) }
    }

    /// The names of an enumeration's values.
    pub fn values_of(&self, var: VarId) -> Option<Vec<&str>> {
        let codes = self.extent(var).filter(|_| self.is_enumerated(var))?.members(usize::MAX)?;
        codes.iter().map(|code| self.value_name(code)).collect()
    }

    fn recoded(&mut self, from: &Symbols, code: Number) -> Number {
        from.value_name(&code).map_or(code, |name| self.value_code(name))
    }
}
