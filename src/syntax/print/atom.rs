//! Atoms as people write them: each summand on the side where its coefficient is positive.

use super::show_name;
use crate::logic::{Atom, Number, Relation, Shifted, Span, Symbols};

/// The text of an atom, which keeps the shifts that it was written with.
pub(crate) fn show_atom(symbols: &Symbols, atom: &Atom) -> String {
    let (mut left, mut right) = (Vec::new(), Vec::new());
    let mut written = [Span::default(); 2];
    for (shifted, coefficient) in atom.term.summands() {
        let is_weak = is_weak(atom, shifted.shift);
        let span = &mut written[usize::from(is_weak)];
        *span = span.union(Span::of_shift(shifted.shift));
        let side = if coefficient.is_negative() { &mut right } else { &mut left };
        side.push(summand(symbols, &coefficient.abs(), *shifted, is_weak));
    }
    left.extend(cancelled_shifts(symbols, atom, written));

    let constant = atom.term.constant();
    let (left, right) = if left.is_empty() {
        (constant.to_string(), side(&right, &Number::ZERO))
    } else {
        (side(&left, &Number::ZERO), side(&right, &-constant))
    };
    let relation = match atom.relation {
        Relation::Eq => "=",
        Relation::Ne => "!=",
        Relation::Lt => "<",
        Relation::Le => "<=",
        Relation::Gt => ">",
        Relation::Ge => ">=",
    };
    format!("{left} {relation} {right}")
}

fn is_weak(atom: &Atom, shift: i32) -> bool {
    let reach = |span: Span| if shift < 0 { span.back } else { span.ahead };
    let (distance, strong, weak) = (shift.unsigned_abs(), reach(atom.strong), reach(atom.weak));
    distance <= weak && (distance > strong || (distance == weak && distance != strong))
}

/// Summands with the coefficient 0 for the shifts that no other summand shows. They decide the
/// atom at the ends of a finite trace.
fn cancelled_shifts(symbols: &Symbols, atom: &Atom, [strong, weak]: [Span; 2]) -> Vec<String> {
    let first = atom.term.summands().first().map(|(shifted, _)| shifted.var);
    let Some(var) = first.or_else(|| symbols.vars().next()) else { return Vec::new() };
    let mut summands = Vec::new();
    for (wanted, written, is_weak) in [(atom.strong, strong, false), (atom.weak, weak, true)] {
        for (wanted, written, sign) in
            [(wanted.back, written.back, -1), (wanted.ahead, written.ahead, 1)]
        {
            if wanted > written {
                let shifted = Shifted { var, shift: sign * wanted as i32 };
                summands.push(summand(symbols, &Number::ZERO, shifted, is_weak));
            }
        }
    }
    summands
}

fn summand(symbols: &Symbols, coefficient: &Number, shifted: Shifted, is_weak: bool) -> String {
    let name = show_name(symbols, symbols.var_name(shifted.var));
    let (letter, function) = if shifted.shift < 0 { ("Y", "wprev(") } else { ("X", "wnext(") };
    let variable = match shifted.shift.unsigned_abs() as usize {
        distance if is_weak => {
            format!("{}{name}{}", function.repeat(distance), ")".repeat(distance))
        }
        distance @ 0..=2 => format!("{letter} ").repeat(distance) + &name,
        distance => format!("{letter}^{distance} {name}"),
    };
    if *coefficient == Number::ONE { variable } else { format!("{coefficient} * {variable}") }
}

fn side(summands: &[String], constant: &Number) -> String {
    let sum = summands.join(" + ");
    match constant.sign() {
        _ if summands.is_empty() => constant.to_string(),
        std::cmp::Ordering::Less => format!("{sum} - {}", constant.abs()),
        std::cmp::Ordering::Equal => sum,
        std::cmp::Ordering::Greater => format!("{sum} + {constant}"),
    }
}
