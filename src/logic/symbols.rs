//! The names of an input: its propositions and its variables.

use hashbrown::HashMap;

use super::{Definition, Extent, Number};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Prop(PropId),
    Var(VarId),
}

#[derive(Clone, Debug)]
struct Variable {
    /// Empty for a compound term.
    name: String,
    domain: Domain,
    extent: Option<Extent>,
    is_enumerated: bool,
    definition: Option<Box<Definition>>,
}

/// Names in order of first appearance. A name is a proposition or a variable, never both.
///
/// A compound term, such as `abs(x)`, is a variable without a name, so every term stays linear.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symbols {
    props: Vec<String>,
    vars: Vec<Variable>,
    by_name: HashMap<String, Symbol>,
    /// The values of all enumerations. Each is the integer that is its position here.
    value_names: Vec<String>,
    value_codes: HashMap<String, usize>,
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
                let (extent, definition) = (None, None);
                let name = name.to_owned();
                self.vars.push(Variable {
                    name: name.clone(),
                    domain,
                    extent,
                    is_enumerated: false,
                    definition,
                });
                self.by_name.insert(name, Symbol::Var(var));
                Some(var)
            }
        }
    }

    pub fn props(&self) -> impl ExactSizeIterator<Item = PropId> + use<> {
        (0..self.props.len() as u32).map(PropId)
    }

    /// The variables that have a name.
    pub fn vars(&self) -> impl Iterator<Item = VarId> + Clone {
        (0..self.vars.len() as u32).map(VarId).filter(|&var| self.definition(var).is_none())
    }

    /// The same names, without the compound terms.
    pub fn named(&self) -> Symbols {
        let mut named = self.clone();
        named.vars.retain(|variable| variable.definition.is_none());
        for (number, variable) in (0..).zip(&named.vars) {
            named.by_name.insert(variable.name.clone(), Symbol::Var(VarId(number)));
        }
        named
    }

    /// By variable, compound terms included.
    pub fn domains(&self) -> Vec<Domain> {
        self.vars.iter().map(|variable| variable.domain).collect()
    }

    /// The number of variables, compound terms included.
    pub fn var_count(&self) -> usize {
        self.vars.len()
    }

    pub fn prop_name(&self, prop: PropId) -> &str {
        &self.props[prop.index()]
    }

    pub fn var_name(&self, var: VarId) -> &str {
        &self.vars[var.index()].name
    }

    pub fn domain(&self, var: VarId) -> Domain {
        self.vars[var.index()].domain
    }

    /// The values that a variable is declared to have, or that a compound term can have.
    pub fn extent(&self, var: VarId) -> Option<&Extent> {
        self.vars[var.index()].extent.as_ref()
    }

    pub fn restrict(&mut self, var: VarId, extent: Extent) {
        self.vars[var.index()].extent = Some(extent);
    }

    /// Gives an integer variable these names as its values. There is at least one.
    pub fn enumerate<'a>(&mut self, var: VarId, names: impl IntoIterator<Item = &'a str>) {
        let codes = names.into_iter().map(|name| self.value_code(name)).collect();
        self.restrict(var, Extent::of_members(codes));
        self.vars[var.index()].is_enumerated = true;
    }

    pub fn is_enumerated(&self, var: VarId) -> bool {
        self.vars[var.index()].is_enumerated
    }

    /// The integer that stands for the value of an enumeration, which is added if new.
    pub fn value_code(&mut self, name: &str) -> Number {
        let code = *self.value_codes.entry_ref(name).or_insert_with(|| {
            self.value_names.push(name.to_owned());
            self.value_names.len() - 1
        });
        Number::from(code as i64)
    }

    /// Whether no one could take the text for a number, even a mistyped one.
    pub fn may_name_a_value(text: &str) -> bool {
        text.trim_start().starts_with(|first| !matches!(first, '0'..='9' | '+' | '-' | '.'))
    }

    pub fn known_value(&self, name: &str) -> Option<Number> {
        self.value_codes.get(name).map(|&code| Number::from(code as i64))
    }

    pub fn value_name(&self, code: &Number) -> Option<&str> {
        self.value_names.get(code.to_usize()?).map(String::as_str)
    }

    /// By code.
    pub fn value_names(&self) -> &[String] {
        &self.value_names
    }

    /// `value` if the variable may have it, and otherwise one that it may have.
    pub fn admitted(&self, var: VarId, value: Number) -> Number {
        match self.extent(var) {
            Some(extent) if !extent.contains(&value) => extent.least.clone(),
            _ => value,
        }
    }

    pub fn definition(&self, var: VarId) -> Option<&Definition> {
        self.vars[var.index()].definition.as_deref()
    }

    pub(super) fn define(
        &mut self,
        definition: Definition,
        domain: Domain,
        extent: Option<Extent>,
        is_enumerated: bool,
    ) -> VarId {
        let definition = Some(Box::new(definition));
        self.vars.push(Variable { name: String::new(), domain, extent, is_enumerated, definition });
        VarId(self.vars.len() as u32 - 1)
    }
}
