//! The values of enumerations, which a witness stores as numbers and shows as names.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::error::{Result, WitnessError};
use super::{Rows, Shape, Witness};
use crate::logic::{Number, Symbols};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Enumerations {
    /// The variables whose values are positions in `names`.
    variables: BTreeSet<String>,
    names: Vec<String>,
}

/// A value as a file has it.
#[derive(Clone, Debug)]
pub(super) enum Entry {
    Number(Number),
    Name(String),
}

pub(super) type Entries = BTreeMap<String, Vec<Entry>>;

impl Enumerations {
    pub fn of(symbols: &Symbols) -> Enumerations {
        let variables = symbols.vars().filter(|&var| symbols.is_enumerated(var));
        let variables = variables.map(|var| symbols.var_name(var).to_owned()).collect();
        Enumerations { variables, names: symbols.value_names().to_vec() }
    }

    pub fn name(&self, variable: &str, value: &Number) -> Option<&str> {
        self.names
            .get(value.to_usize().filter(|_| self.variables.contains(variable))?)
            .map(String::as_str)
    }

    /// A value as it is shown.
    pub(super) fn text(&self, variable: &str, value: &Number) -> String {
        self.name(variable, value).map_or_else(|| value.to_string(), str::to_owned)
    }

    /// Reads tables of values. A variable that has a name anywhere has only names.
    pub(super) fn read(tables: Vec<Entries>) -> (Enumerations, Vec<Rows>) {
        let is_name = |entry: &Entry| matches!(entry, Entry::Name(_));
        let named = tables.iter().flatten().filter(|(_, row)| row.iter().any(is_name));
        let variables: BTreeSet<String> = named.map(|(variable, _)| variable.clone()).collect();
        let mut symbols = Symbols::default();
        let mut row = |(variable, row): (String, Vec<Entry>)| {
            let is_named = variables.contains(&variable);
            let code = |entry| match entry {
                Entry::Number(number) if is_named => symbols.value_code(&number.to_string()),
                Entry::Number(number) => number,
                Entry::Name(name) => symbols.value_code(&name),
            };
            (variable, row.into_iter().map(code).collect())
        };
        let tables =
            tables.into_iter().map(|table| table.into_iter().map(&mut row).collect()).collect();
        (Enumerations { variables, names: symbols.value_names().to_vec() }, tables)
    }
}

impl Witness {
    /// The same witness, with the numbers that `symbols` has for the values of enumerations.
    pub(super) fn coded_for(&self, symbols: &Symbols) -> Result<Cow<'_, Witness>> {
        let (own, wanted) = (&self.enumerations, Enumerations::of(symbols));
        if *own == wanted {
            return Ok(Cow::Borrowed(self));
        }
        let mut witness = self.clone();
        let windows = match &mut witness.shape {
            Shape::Partial { windows, .. } => &mut windows[..],
            _ => &mut [],
        };
        for (variable, row) in windows.iter_mut().chain([&mut witness.values]).flatten() {
            let is_known = symbols.get(variable).is_some();
            let is_enumerated = wanted.variables.contains(variable);
            for value in row
                .iter_mut()
                .filter(|_| is_enumerated || (is_known && own.variables.contains(variable)))
            {
                let text = own.text(variable, value);
                *value = symbols.known_value(&text).filter(|_| is_enumerated).ok_or_else(|| {
                    WitnessError::Mismatch(format!(
                        "{text:?} is no value of the variable {variable:?}"
                    ))
                })?;
            }
        }
        Ok(Cow::Owned(Witness { enumerations: wanted, ..witness }))
    }
}
