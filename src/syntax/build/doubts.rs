//! Notes on undeclared names that are likely meant as something else.

use std::collections::BTreeMap;

use super::expressions::Expression;
use super::{Builder, ExpressionId, NameId};
use crate::logic::Relation;
use crate::syntax::error::{Place, quoted};

/// A shorter name is as likely a variable as a value.
const SHORTEST_VALUE: usize = 3;

/// The names that stand alone on the right of `=` or `!=`, by the name on its left.
#[derive(Default)]
pub(super) struct Equations(BTreeMap<NameId, BTreeMap<NameId, (Place, usize)>>);

impl Builder {
    pub(super) fn count_equation(&mut self, [left, right]: [ExpressionId; 2], relation: Relation) {
        let expressions = &self.scope.expressions;
        let left = match expressions.entry(left).expression {
            Expression::Shifted(_, _, inner) => inner,
            _ => left,
        };
        let (left, right) = (expressions.entry(left), expressions.entry(right));
        if let (Expression::Name(variable), Expression::Name(value), Relation::Eq | Relation::Ne) =
            (&left.expression, &right.expression, relation)
            && self.scope.is_undeclared(*value)
        {
            self.equations
                .0
                .entry(*variable)
                .or_default()
                .entry(*value)
                .or_insert((right.place, 0))
                .1 += 1;
        }
    }

    /// In `mode = idle`, an `idle` that is used in no other way is hardly meant as an integer.
    pub(super) fn note_likely_values(&mut self, text: &str) {
        let Equations(equations) = std::mem::take(&mut self.equations);
        let mut uses: BTreeMap<NameId, usize> = BTreeMap::new();
        equations
            .values()
            .flatten()
            .for_each(|(name, (_, count))| *uses.entry(*name).or_default() += count);
        for (variable, mut values) in equations {
            let is_quoted = |place: Place| place.of(text).starts_with('"');
            values.retain(|name, (place, _)| {
                let is_wordy =
                    self.scope.text(*name).chars().filter(|letter| letter.is_alphabetic()).count()
                        >= SHORTEST_VALUE;
                uses[name] == self.scope.uses(*name) && (is_wordy || is_quoted(*place))
            });
            let Some((&first, &(place, _))) = values.first_key_value() else { continue };
            if values.len() > 1 || is_quoted(place) {
                let listed: Vec<&str> =
                    values.keys().take(4).map(|&name| self.scope.text(name)).collect();
                let declaration =
                    format!("enum {{{}}} {};", listed.join(", "), self.scope.text(variable));
                let name = quoted(self.scope.text(first));
                self.note(place, format!(
                    "{name} is read as a variable, which may equal any other; for a value, declare it as in {}",
                    quoted(&declaration)
                ));
            }
        }
    }
}

/// What other tools mean by a word that is an undeclared proposition here.
pub(super) fn foreign_meaning(word: &str) -> Option<&'static str> {
    let is_ctl = matches!(word.as_bytes(), [b'A' | b'E', b'G' | b'F' | b'X', rest @ ..]
        if rest.is_empty() || rest[0].is_ascii_lowercase());
    match word {
        "last" | "Last" | "LAST" => {
            Some("for the final instant of a finite trace, write `wX false`")
        }
        "FTP" => Some("for the first instant, write `Z false`"),
        "tt" | "ff" => Some("for a constant, write `true` or `false`"),
        _ => is_ctl.then_some("there are no path quantifiers, so for CTL's `AG p`, write `G p`"),
    }
}
