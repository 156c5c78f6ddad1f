//! Asks a solver for its model, and turns the values into a witness. Both go through the names in
//! one order: the loop, the origin, the propositions, the variables.

use std::collections::BTreeMap;

use super::reply::Value;
use super::script::{LASSO, LOOP, Script};
use super::vocabulary::{Encoding, ORIGIN};
use crate::logic::{Number, Span};
use crate::witness::{Enumerations, Rows, Shape, Witness};

type Values<'a> = std::slice::Iter<'a, Value>;

impl Script<'_> {
    /// The same script, ending in a request for the values that [`Script::witness`] needs.
    pub fn asking_for_model(mut self) -> Self {
        let words = &self.vocabulary;
        let bound = words.bound as i64;
        let mut terms = vec![LASSO.to_owned()];
        match words.encoding {
            Encoding::Uf => terms.push(LOOP.to_owned()),
            Encoding::Unrolled => terms.extend((1..=bound).map(|at| words.at(LOOP, at))),
        }
        terms.extend(words.origin().map(|_| ORIGIN.to_owned()));
        for symbol in words.props.values() {
            terms.extend((0..=bound).map(|at| words.at(symbol, at)));
        }
        for variable in words.symbols.vars().filter_map(|var| words.variables.get(&var)) {
            terms.extend(variable.instants.clone().map(|at| words.at(&variable.symbol, at)));
        }
        self.text += &format!("(get-value ({}))\n", terms.join(" "));
        self
    }

    /// The witness for a formula whose terms read `span`; `None` if the values are not the ones
    /// asked for. What the script leaves open is false or zero.
    pub fn witness(&self, values: &[Value], span: Span) -> Option<Witness> {
        let (words, values) = (&self.vocabulary, &mut values.iter());
        let shape = self.shape(values)?;
        let origin = if words.origin().is_some() { number(values)? } else { &Number::ZERO };
        let (start, length) = (-i64::from(span.back), words.bound + 1);
        let mut props = BTreeMap::new();
        for prop in words.symbols.props() {
            let asked = words.props.contains_key(&prop);
            let row = (0..length).map(|_| if asked { truth(values) } else { Some(false) });
            props.insert(words.symbols.prop_name(prop).to_owned(), row.collect::<Option<_>>()?);
        }
        let mut rows = Rows::new();
        for var in words.symbols.vars() {
            let mut row = vec![Number::ZERO; span.back as usize + length + 1 + span.ahead as usize];
            for instant in words.variables.get(&var).into_iter().flat_map(|it| it.instants.clone())
            {
                // An added tie is defined at instant 0 too, where it reads before the witness starts.
                let value = number(values)? - origin;
                if let Ok(index) = usize::try_from(instant - start) {
                    row[index] = value;
                }
            }
            let mut row: Vec<Number> =
                row.into_iter().map(|value| words.symbols.admitted(var, value)).collect();
            row.truncate(row.len() - usize::from(shape == Shape::BoundedPath));
            rows.insert(words.symbols.var_name(var).to_owned(), row);
        }
        let enumerations = Enumerations::of(words.symbols);
        values.next().is_none().then_some(Witness {
            shape,
            start,
            length,
            props,
            values: rows,
            enumerations,
            stretches: Vec::new(),
        })
    }

    fn shape(&self, values: &mut Values) -> Option<Shape> {
        let is_lasso = truth(values)?;
        let start = match self.vocabulary.encoding {
            Encoding::Uf => number(values)?.to_i128().and_then(|start| start.try_into().ok()),
            Encoding::Unrolled => {
                let starts: Option<Vec<_>> =
                    (0..self.vocabulary.bound).map(|_| truth(values)).collect();
                starts?.iter().position(|&starts| starts).map(|index| index + 1)
            }
        };
        Some(if is_lasso { Shape::BoundedLasso { loop_start: start? } } else { Shape::BoundedPath })
    }
}

fn truth(values: &mut Values) -> Option<bool> {
    match values.next()? {
        Value::Truth(truth) => Some(*truth),
        Value::Number(_) => None,
    }
}

fn number<'a>(values: &mut Values<'a>) -> Option<&'a Number> {
    match values.next()? {
        Value::Number(number) => Some(number),
        Value::Truth(_) => None,
    }
}
