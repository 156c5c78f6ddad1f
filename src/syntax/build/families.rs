//! Ranges, enumerations, arrays and the variables of quantifiers.

use super::{Builder, Nature, Operand, Sort};
use crate::logic::{Domain, Extent, Number, Part, Quantity, Relation, Symbols, Term};
use crate::syntax::error::{Fault, Place, quoted};

const CAUSE: &str = "arrays and quantifiers";
/// An element of an array costs about as much memory as this many operators.
const COST_OF_NAME: usize = 5;

/// What follows the name of an array.
#[derive(Clone, Copy)]
pub(in crate::syntax) enum Selector<'a> {
    Index(Operand),
    /// With its dot.
    Field(&'a str),
}

/// The values that the names of one declaration are confined to.
#[derive(Default)]
pub(in crate::syntax) struct Confinement {
    pub range: Option<Extent>,
    pub values: Vec<String>,
}

impl Builder {
    /// The body of a quantifier over nothing is read only to find its end, so a fault in its
    /// constants is none.
    pub(super) fn unless_idle(&mut self, fault: Fault, place: Place) -> Result<Operand, Fault> {
        if self.is_idle { Ok(self.constant(Number::ZERO, place)) } else { Err(fault) }
    }

    /// The integers from one constant to another, each of which costs `cost` operators.
    pub fn integers(
        &mut self,
        [from, to]: [Operand; 2],
        cost: usize,
    ) -> Result<Vec<Number>, Fault> {
        let (first, last) = (self.whole_constant(from)?, self.whole_constant(to)?);
        let count =
            (&last - &first + Number::ONE).max(Number::ZERO).to_usize().unwrap_or(usize::MAX);
        self.spend(count.saturating_mul(cost), CAUSE, from.place.to(to.place))?;
        Ok((0..count as i64).map(|offset| &first + Number::from(offset)).collect())
    }

    fn whole_constant(&mut self, operand: Operand) -> Result<Number, Fault> {
        let value = self.as_constant(operand)?;
        if value.is_integer() {
            Ok(value)
        } else {
            Err(Fault::new(operand.place, "this is not an integer"))
        }
    }

    pub fn extent(&mut self, [from, to]: [Operand; 2], domain: Domain) -> Result<Extent, Fault> {
        let mut limit = |operand| match domain {
            Domain::Int => self.whole_constant(operand),
            _ => self.as_constant(operand),
        };
        let (least, greatest) = (limit(from)?, limit(to)?);
        if least > greatest {
            return Err(empty_range(from, to));
        }
        Ok(Extent::between(least, greatest))
    }

    pub fn declare_value(&mut self, text: &str, place: Place) -> Result<(), Fault> {
        if !Symbols::may_name_a_value(text) {
            return Err(Fault::new(place, "the name of a value cannot start like a number")
                .help("for numbers, declare an `int` with a range"));
        }
        let name = self.scope.intern(text);
        if self.scope.declared_sort(name) != Some(Sort::Value) {
            self.declare(text, Sort::Value, place)?;
        }
        self.formulas.symbols.value_code(text);
        Ok(())
    }

    /// Declares a name, or with `dimensions` an array and all its elements.
    pub fn declare_family(
        &mut self,
        (text, place): (&str, Place),
        dimensions: &[[Operand; 2]],
        sort: Sort,
        confinement: &Confinement,
    ) -> Result<(), Fault> {
        let (mut names, mut shape) = (vec![text.to_owned()], text.to_owned());
        for &[from, to] in dimensions {
            let cost = names.len().saturating_mul(COST_OF_NAME + text.len() / 16);
            let indices = self.integers([from, to], cost)?;
            let (Some(first), Some(last)) = (indices.first(), indices.last()) else {
                return Err(empty_range(from, to));
            };
            shape += &format!("[{first}..{last}]");
            names = names
                .iter()
                .flat_map(|name| indices.iter().map(move |index| format!("{name}[{index}]")))
                .collect();
        }
        if !dimensions.is_empty() {
            let array = self.declare(text, Sort::Array, place)?;
            self.scope.describe_array(array, shape, names[0].clone());
        }
        self.spend((names.len() - 1).saturating_mul(confinement.values.len()), CAUSE, place)?;
        for text in names {
            let name = self.declare(&text, sort, place)?;
            if sort == Sort::Enumeration {
                let var = self.variable(name, place)?;
                self.formulas.symbols.enumerate(var, confinement.values.iter().map(String::as_str));
            } else if let Some(extent) = &confinement.range {
                let var = self.variable(name, place)?;
                self.formulas.symbols.restrict(var, extent.clone());
            }
        }
        Ok(())
    }

    /// An element of an array. An index that is no constant chooses among the elements.
    pub fn element(
        &mut self,
        array: &str,
        selectors: &[Selector<'_>],
        place: Place,
    ) -> Result<Operand, Fault> {
        self.select(array, array.to_owned(), selectors, place)
    }

    fn select(
        &mut self,
        array: &str,
        path: String,
        selectors: &[Selector<'_>],
        place: Place,
    ) -> Result<Operand, Fault> {
        let (index, rest) = match selectors {
            [] => return self.selected(array, &path, place),
            [Selector::Field(field), rest @ ..] => {
                return self.select(array, path + field, rest, place);
            }
            [Selector::Index(index), rest @ ..] => (*index, rest),
        };
        self.as_number(index)?;
        let (term, symbols) = (self.quantity(index)?.term, &self.formulas.symbols);
        if !symbols.is_integral(&term) {
            return Err(Fault::new(index.place, "an index must be an integer"));
        }
        let Some(Extent { least, greatest, .. }) = symbols.hull(&term) else {
            return Err(Fault::new(index.place, "this index has no range")
                .help("declare its variables first, with ranges that keep it inside the array, as in `int i in 1..3;`"));
        };
        if least != greatest && !self.scope.is_declared(array) {
            return Err(Fault::new(
                place,
                format!("{} is not declared as an array", quoted(array)),
            )
            .help("only a declared array takes an index that is no constant"));
        }
        let limits = [least, greatest].map(|limit| self.constant(limit, index.place));
        let mut chosen = None;
        for value in self.integers(limits, 1)?.into_iter().rev() {
            let element = self.select(array, format!("{path}[{value}]"), rest, place)?;
            chosen = Some(match chosen {
                None => element,
                Some(others) => {
                    let value = self.constant(value, index.place);
                    let condition = self.compare(index, Relation::Eq, value)?;
                    self.choice(condition, [element, others], place)?
                }
            });
        }
        chosen.ok_or_else(|| Fault::new(index.place, "this index has no value"))
    }

    fn selected(&mut self, array: &str, path: &str, place: Place) -> Result<Operand, Fault> {
        if self.scope.is_declared(path) || !self.scope.is_declared(array) {
            return self.name(path, place);
        }
        let name = self.scope.intern(array);
        match self.scope.array(name) {
            Some((_, first)) if self.is_idle => self.name(&first.clone(), place),
            Some((shape, _)) => Err(Fault::new(
                place,
                format!("{} is outside the array {}", quoted(path), quoted(shape)),
            )),
            None if self.scope.declared_sort(name).is_none() => Err(used_too_early(array, place)),
            None => Err(Fault::new(place, format!("{} is not an array", quoted(array)))),
        }
    }

    /// That both are enumerations or their values, given that one is.
    pub(super) fn check_symbolic(&mut self, operands: [Operand; 2]) -> Result<(), Fault> {
        match operands.into_iter().find(|&operand| self.nature(operand) != Nature::Symbolic) {
            Some(other) => Err(Fault::new(other.place, "this is not a value of the enumeration")
                .help("check the spelling, or add it to the `enum`")),
            None => Ok(()),
        }
    }

    pub(super) fn check_symbolic_comparison(
        &mut self,
        [left, right]: [Operand; 2],
        relation: Relation,
    ) -> Result<(), Fault> {
        if !matches!(relation, Relation::Eq | Relation::Ne) {
            return Err(Fault::new(
                left.place.to(right.place),
                "the values of an enumeration have no order",
            )
            .help("compare them with `=`, `!=` or `in`, or declare an `int` with a range"));
        }
        self.check_symbolic([left, right])?;
        let (one, other) = (self.quantity(left)?, self.quantity(right)?);
        for (variable, Quantity { term, .. }, place) in
            [(&one, &other, right.place), (&other, &one, left.place)]
        {
            let [(read, _)] = variable.term.summands() else { continue };
            let symbols = &self.formulas.symbols;
            let Some(extent) =
                symbols.extent(read.var).filter(|_| symbols.definition(read.var).is_none())
            else {
                continue;
            };
            let stranger = self.values_in(term).into_iter().find(|value| !extent.contains(value));
            if let Some(name) = stranger.and_then(|value| symbols.value_name(&value)) {
                let variable = quoted(symbols.var_name(read.var));
                return Err(Fault::new(
                    place,
                    format!("{} is not a value of {variable}", quoted(name)),
                ));
            }
        }
        Ok(())
    }

    /// The values of enumerations that `term` is, or chooses among.
    fn values_in(&self, term: &Term) -> Vec<Number> {
        let roots = self.formulas.symbols.compounds(term).map(|(var, _)| Part::Compound(var));
        let choices = self.formulas.parts_unless(roots, |part| matches!(part, Part::Formula(_)));
        let branches =
            choices.into_iter().flat_map(|part| self.formulas.terms_of(part)).chain([term]);
        branches
            .filter(|term| term.summands().is_empty())
            .map(|term| term.constant().clone())
            .collect()
    }
}

fn empty_range(from: Operand, to: Operand) -> Fault {
    Fault::new(from.place.to(to.place), "this range is empty").help("put the smaller bound first")
}

pub(super) fn used_too_early(text: &str, place: Place) -> Fault {
    Fault::new(place, format!("{} is used before it is declared", quoted(text)))
        .help("an array or an enumeration must be declared before its uses")
}
