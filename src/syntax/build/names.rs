//! What each name stands for. A name has one meaning in a whole file, wherever it is declared.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashSet, HashTable};

use super::doubts::foreign_meaning;
use super::expressions::Expressions;
use super::families::used_too_early;
use super::{Builder, Nature, Operand, Value};
use crate::logic::{Domain, PropId, Quantity, Symbol, VarId};
use crate::syntax::error::{Fault, Place, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::syntax) struct NameId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Sort {
    Proposition,
    Variable(Domain),
    Enumeration,
    /// Of an enumeration.
    Value,
    Array,
    /// Introduced by `const` or `let`.
    Abbreviation,
}

#[derive(Clone, Debug, Default)]
struct Name {
    text: Box<str>,
    /// From the first declaration in the file, which the parser may not have reached.
    sort: Option<Sort>,
    is_declared: bool,
    first_use: Option<Place>,
    uses: usize,
    has_met_fraction: bool,
    symbol: Option<Symbol>,
    /// What an abbreviation stands for, and whether that has temporal operators.
    definition: Option<(Value, bool)>,
    /// For an array: how it was declared, and its first element.
    array: Option<Box<(String, String)>>,
}

/// The names of a file, and the expressions that its abbreviations stand for.
#[derive(Clone, Debug)]
pub(in crate::syntax) struct Scope {
    /// The domain of undeclared variables.
    pub domain: Domain,
    pub(super) expressions: Expressions,
    names: Vec<Name>,
    /// Each with a part of its hash, so that growing the table reads no names.
    ids: HashTable<(u32, NameId)>,
    hasher: DefaultHashBuilder,
    /// Operators of one letter that are declared as names without quotes.
    letters: String,
    /// How many names came from the model, if this is a property's scope.
    inherited: Option<usize>,
}

impl Scope {
    pub fn new(domain: Domain) -> Scope {
        let (expressions, names, ids, hasher, letters) = Default::default();
        Scope { domain, expressions, names, ids, hasher, letters, inherited: None }
    }

    pub fn for_property(&self) -> Scope {
        let mut scope = Scope { inherited: Some(self.names.len()), ..self.clone() };
        for name in &mut scope.names {
            name.is_declared = true;
        }
        scope
    }

    pub fn intern(&mut self, text: &str) -> NameId {
        let hash = self.hasher.hash_one(text) as u32;
        self.find(hash, text).unwrap_or_else(|| {
            let id = NameId(self.names.len() as u32);
            self.names.push(Name { text: text.into(), ..Name::default() });
            self.ids.insert_unique(widened(hash), (hash, id), |&(hash, _)| widened(hash));
            id
        })
    }

    fn find(&self, hash: u32, text: &str) -> Option<NameId> {
        let is_it = |&(other, id): &(u32, NameId)| {
            other == hash && *self.names[id.0 as usize].text == *text
        };
        self.ids.find(widened(hash), is_it).map(|&(_, id)| id)
    }

    /// Records a declaration ahead of parsing, so that it applies to uses before it too.
    pub fn announce(&mut self, text: &str, sort: Sort) {
        let name = self.intern(text);
        self.entry(name).sort.get_or_insert(sort);
    }

    pub fn is_declared(&self, text: &str) -> bool {
        let name =
            self.find(self.hasher.hash_one(text) as u32, text).map(|id| &self.names[id.0 as usize]);
        name.is_some_and(|name| name.is_declared || name.sort.is_some())
    }

    pub fn is_array(&self, text: &str) -> bool {
        let name = self.find(self.hasher.hash_one(text) as u32, text);
        name.is_some_and(|name| self.names[name.0 as usize].sort == Some(Sort::Array))
    }

    /// Whether some declaration in the file makes it a proposition.
    pub fn is_boolean(&self, text: &str) -> bool {
        let name = self.find(self.hasher.hash_one(text) as u32, text);
        name.is_some_and(|name| self.nature(name) == Nature::Boolean)
    }

    pub(super) fn nature(&self, name: NameId) -> Nature {
        match self.names[name.0 as usize].sort {
            Some(Sort::Proposition) => Nature::Boolean,
            Some(Sort::Variable(_)) => Nature::Numeric,
            Some(Sort::Enumeration | Sort::Value) => Nature::Symbolic,
            Some(Sort::Array | Sort::Abbreviation) | None => Nature::Open,
        }
    }

    /// The sort, if the parser has passed its declaration.
    pub(super) fn declared_sort(&self, name: NameId) -> Option<Sort> {
        let name = &self.names[name.0 as usize];
        name.sort.filter(|_| name.is_declared)
    }

    pub(super) fn is_undeclared(&self, name: NameId) -> bool {
        let name = &self.names[name.0 as usize];
        name.sort.is_none() && !name.is_declared
    }

    pub(super) fn text(&self, name: NameId) -> &str {
        &self.names[name.0 as usize].text
    }

    pub(super) fn uses(&self, name: NameId) -> usize {
        self.names[name.0 as usize].uses
    }

    pub(super) fn array(&self, name: NameId) -> Option<&(String, String)> {
        self.names[name.0 as usize].array.as_deref()
    }

    pub fn describe_array(&mut self, name: NameId, shape: String, first: String) {
        self.entry(name).array = Some(Box::new((shape, first)));
    }

    pub fn declare_letter(&mut self, letter: &str) {
        if !self.is_declared_letter(letter) {
            self.letters += letter;
        }
    }

    pub fn is_declared_letter(&self, word: &str) -> bool {
        word.len() == 1 && self.letters.contains(word)
    }

    fn entry(&mut self, name: NameId) -> &mut Name {
        &mut self.names[name.0 as usize]
    }
}

/// The table uses both the highest and the lowest bits of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Builder {
    /// A use of a name: what it abbreviates, or else the name itself.
    pub fn name(&mut self, text: &str, place: Place) -> Result<Operand, Fault> {
        if let Some((_, value)) = self.bindings.iter().rfind(|(bound, _)| bound == text) {
            return Ok(self.constant(value.clone(), place));
        }
        let name = self.scope.intern(text);
        let entry = self.scope.entry(name);
        entry.uses += 1;
        entry.first_use.get_or_insert(place);
        match entry.definition {
            Some((value, is_temporal)) => {
                self.temporal = self.temporal.or(is_temporal.then_some(place));
                Ok(Operand { value, place })
            }
            None if entry.sort == Some(Sort::Abbreviation) => {
                Err(Fault::new(place, format!("{} is used before it is defined", quoted(text)))
                    .help("a `let` or `const` must come before its uses, and cannot use itself"))
            }
            None => match entry.sort {
                Some(Sort::Enumeration | Sort::Value | Sort::Array) if !entry.is_declared => {
                    Err(used_too_early(text, place))
                }
                Some(Sort::Array) => {
                    Err(Fault::new(place, format!("{} is an array", quoted(text))).help(
                        "give an index, or speak of all elements with `forall`, `exists` or `sum`",
                    ))
                }
                Some(Sort::Value) => {
                    let code = Quantity::constant(self.formulas.symbols.value_code(text));
                    Ok(self.known(code, Nature::Symbolic, place))
                }
                _ => Ok(self.name_expression(name, place)),
            },
        }
    }

    pub fn declare(&mut self, text: &str, sort: Sort, place: Place) -> Result<NameId, Fault> {
        let name = self.scope.intern(text);
        let is_inherited = self.scope.inherited.is_some_and(|count| (name.0 as usize) < count);
        let entry = self.scope.entry(name);
        let is_state_or_label = matches!(sort, Sort::Abbreviation | Sort::Value | Sort::Array)
            && entry.symbol.is_some();
        if std::mem::replace(&mut entry.is_declared, true) || is_state_or_label {
            let problem =
                if is_inherited { "already belongs to the model" } else { "is declared twice" };
            return Err(Fault::new(place, format!("{} {problem}", quoted(text)))
                .help("remove this declaration, or choose another name"));
        }
        entry.sort = Some(sort);
        match sort {
            Sort::Proposition => drop(self.proposition(name, place)?),
            Sort::Variable(_) | Sort::Enumeration => drop(self.variable(name, place)?),
            Sort::Value | Sort::Array | Sort::Abbreviation => {}
        }
        Ok(name)
    }

    /// Makes a declared abbreviation stand for `value`, parsed since `temporal` was cleared.
    pub fn define(&mut self, name: NameId, value: Value) -> Result<(), Fault> {
        if let Value::Expression(id) = value {
            // Even if the abbreviation is never used, the names in a term are variables.
            for (name, place) in self.scope.expressions.new_names_in_term(id) {
                self.variable(name, place)?;
            }
        }
        self.keep_expressions();
        if let Value::Formula(formula) = value {
            self.formulas.abbreviations.push((self.scope.entry(name).text.to_string(), formula));
        }
        self.scope.entry(name).definition = Some((value, self.temporal.is_some()));
        Ok(())
    }

    /// Lets the properties of a model in another notation use `text` for `value`.
    pub fn export(&mut self, text: &str, value: Value) {
        let name = self.scope.intern(text);
        let entry = self.scope.entry(name);
        (entry.sort, entry.definition) = (Some(Sort::Abbreviation), Some((value, false)));
        self.keep_expressions();
    }

    /// Lets them index an array, whose elements are names of their own, by a term.
    pub fn export_array(&mut self, text: &str, shape: String, first: String) {
        let name = self.scope.intern(text);
        self.scope.entry(name).sort = Some(Sort::Array);
        self.scope.describe_array(name, shape, first);
    }

    /// Lets them use every symbol and value that the model's reader added to the arena.
    pub fn adopt_symbols(&mut self) {
        let symbols = &self.formulas.symbols;
        let values = symbols.value_names().iter().map(|text| (text.as_str(), Sort::Value));
        let props = symbols.props().map(|prop| (symbols.prop_name(prop), Sort::Proposition));
        let vars = symbols.vars().map(|var| match symbols.is_enumerated(var) {
            true => (symbols.var_name(var), Sort::Enumeration),
            false => (symbols.var_name(var), Sort::Variable(symbols.domain(var))),
        });
        for (text, sort) in values.chain(props).chain(vars) {
            let name = self.scope.intern(text);
            let entry = self.scope.entry(name);
            (entry.sort, entry.symbol, entry.is_declared) = (Some(sort), symbols.get(text), true);
        }
    }

    pub fn proposition(&mut self, name: NameId, place: Place) -> Result<PropId, Fault> {
        let entry = self.scope.entry(name);
        if entry.symbol.is_none() && matches!(entry.sort, None | Some(Sort::Proposition)) {
            entry.symbol = self.formulas.symbols.prop(&entry.text).map(Symbol::Prop);
        }
        let text = || quoted(&entry.text);
        match entry.symbol {
            Some(Symbol::Prop(prop)) => Ok(prop),
            _ if entry.sort == Some(Sort::Abbreviation) => {
                Err(Fault::new(place, format!("{} is already a `let` or `const`", text()))
                    .help("choose another name"))
            }
            _ if matches!(entry.sort, Some(Sort::Value | Sort::Array)) => Err(Fault::new(
                place,
                format!("{} is already an array or the value of an enumeration", text()),
            )),
            _ => Err(Fault::new(
                place,
                format!("{} is a variable, but is used as a proposition here", text()),
            )
            .help("compare it with something, or give the proposition another name")),
        }
    }

    pub(super) fn variable(&mut self, name: NameId, place: Place) -> Result<VarId, Fault> {
        let default = Sort::Variable(self.scope.domain);
        let entry = self.scope.entry(name);
        let sort = match entry.sort {
            Some(Sort::Enumeration) => Sort::Variable(Domain::Int),
            sort => sort.unwrap_or(default),
        };
        if let (None, Sort::Variable(domain)) = (entry.symbol, sort) {
            entry.symbol = self.formulas.symbols.var(&entry.text, domain).map(Symbol::Var);
        }
        if let Some(Symbol::Var(var)) = entry.symbol {
            return Ok(var);
        }
        let text = quoted(&entry.text);
        Err(Fault::new(place, format!("{text} is a proposition, but is used as a variable here"))
            .help("give the variable another name; propositions are compared with `<->`, or with `=` once declared `bool`"))
    }

    /// Whether `name` is an integer only because nothing says otherwise.
    pub(super) fn is_integer_by_default(&self, name: NameId) -> bool {
        self.scope.domain == Domain::Int && self.scope.names[name.0 as usize].sort.is_none()
    }

    /// Notes, once, that such an integer shares an atom with a fraction.
    pub(super) fn note_fraction(&mut self, name: NameId, place: Place) {
        let entry = self.scope.entry(name);
        if !std::mem::replace(&mut entry.has_met_fraction, true) {
            let note = format!("{} meets a fraction, but is an integer", quoted(&entry.text));
            self.note(place, note + "; declare it `real` or `int`, or use `--domain real`");
        }
    }

    /// Notes each undeclared name that is used once, if others of its kind are declared.
    pub fn note_lone_names(&mut self) {
        if self.scope.inherited.is_some() {
            return;
        }
        let kind = |name: &Name| name.symbol.as_ref().map(std::mem::discriminant);
        let declared = self.scope.names.iter().filter(|name| name.sort.is_some());
        let declared_kinds: HashSet<_> = declared.filter_map(kind).collect();
        for name in &self.scope.names {
            if let (None, Some(place), 1) = (name.sort, name.first_use, name.uses)
                && kind(name).is_some_and(|kind| declared_kinds.contains(&kind))
            {
                let note = format!("{} is not declared, and is used only here", quoted(&name.text));
                self.notes.push((place, note + "; is it misspelt?"));
            }
        }
    }

    /// Lists the names that only an unused `let` mentions, and notes those a model does not know.
    pub(super) fn settle_names(&mut self, text: &str) {
        let known = self.scope.inherited.unwrap_or(usize::MAX);
        for (index, name) in self.scope.names.iter_mut().enumerate() {
            let Some(place) = name.first_use.filter(|_| name.sort.is_none()) else { continue };
            if name.symbol.is_none() {
                name.symbol = self.formulas.symbols.prop(&name.text).map(Symbol::Prop);
            }
            let is_bare = self.scope.inherited.is_none_or(|_| index >= known)
                && text.get(place.start()..place.end()) == Some(&name.text);
            if let (Some(Symbol::Prop(_)), Some(advice), true) =
                (name.symbol, foreign_meaning(&name.text), is_bare)
            {
                let note = format!(
                    "{} is read as a proposition; {advice}, or else declare it",
                    quoted(&name.text)
                );
                self.notes.push((place, note));
            }
            if index >= known {
                let text = quoted(&name.text);
                let note = format!("the model does not know {text}, so it may take any value");
                self.notes.push((place, note + "; is it misspelt?"));
            }
        }
    }
}
