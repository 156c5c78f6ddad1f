//! The names of an input: its propositions and its variables.

use hashbrown::HashMap;

/// The values a variable ranges over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// Integers of any size.
    #[default]
    Int,
    /// Exact rationals.
    Real,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PropId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VarId(pub u32);

impl PropId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl VarId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Prop(PropId),
    Var(VarId),
}

/// Names in order of first appearance. A name is a proposition or a variable, never both.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symbols {
    props: Vec<String>,
    vars: Vec<(String, Domain)>,
    by_name: HashMap<String, Symbol>,
}

impl Symbols {
    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.by_name.get(name).copied()
    }

    /// The proposition of this name, added if new; `None` if the name is a variable.
    pub fn prop(&mut self, name: &str) -> Option<PropId> {
        match self.get(name) {
            Some(Symbol::Prop(prop)) => Some(prop),
            Some(Symbol::Var(_)) => None,
            None => {
                let prop = PropId(self.props.len() as u32);
                self.props.push(name.to_owned());
                self.by_name.insert(name.to_owned(), Symbol::Prop(prop));
                Some(prop)
            }
        }
    }

    /// The variable of this name, added with `domain` if new; `None` if the name is a proposition.
    pub fn var(&mut self, name: &str, domain: Domain) -> Option<VarId> {
        match self.get(name) {
            Some(Symbol::Var(var)) => Some(var),
            Some(Symbol::Prop(_)) => None,
            None => {
                let var = VarId(self.vars.len() as u32);
                self.vars.push((name.to_owned(), domain));
                self.by_name.insert(name.to_owned(), Symbol::Var(var));
                Some(var)
            }
        }
    }

    pub fn props(&self) -> impl ExactSizeIterator<Item = PropId> + use<> {
        (0..self.props.len() as u32).map(PropId)
    }

    pub fn vars(&self) -> impl ExactSizeIterator<Item = VarId> + use<> {
        (0..self.vars.len() as u32).map(VarId)
    }

    pub fn prop_name(&self, prop: PropId) -> &str {
        &self.props[prop.index()]
    }

    pub fn var_name(&self, var: VarId) -> &str {
        &self.vars[var.index()].0
    }

    pub fn domain(&self, var: VarId) -> Domain {
        self.vars[var.index()].1
    }
}
