//! Atoms as people write them: each summand on the side where its coefficient is positive.

use super::{Piece, show_name};
use crate::logic::{Atom, Formulas, Number, Relation, Rule, Shifted, Span, Symbols, Term, VarId};

/// The pieces of an atom, which keep the shifts that it was written with.
pub(super) fn atom_pieces<'a>(formulas: &'a Formulas, atom: &'a Atom) -> Vec<Piece<'a>> {
    let symbols = &formulas.symbols;
    let relation = Piece::Text(super::sign(atom.relation));
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for (read, coefficient) in atom.term.summands() {
        let side = if coefficient.is_negative() { &mut right } else { &mut left };
        side.push(summand(symbols, &coefficient.abs(), *read, atom));
    }
    if !symbols.is_compound(&atom.term) && !symbols.is_symbolic(&atom.term) {
        left.extend(cancelled_shifts(symbols, atom));
    }
    let (constant, is_symbolic) = (atom.term.constant(), symbols.is_symbolic(&atom.term));
    let sides = if left.is_empty() {
        [(left, constant.clone()), (right, Number::ZERO)]
    } else {
        [(left, Number::ZERO), (right, -constant)]
    };
    let [left, right] = sides.map(|(summands, constant)| match symbols.value_name(&constant) {
        Some(name) if is_symbolic && summands.is_empty() => {
            vec![Piece::Owned(show_name(symbols, name).into_owned())]
        }
        _ => side(summands, &constant),
    });
    left.into_iter().chain([relation]).chain(right).collect()
}

/// The pieces of a compound term inside `atom`. They need no parentheses around them.
pub(super) fn compound_pieces<'a>(
    formulas: &'a Formulas,
    var: VarId,
    atom: &'a Atom,
) -> Vec<Piece<'a>> {
    let symbols = &formulas.symbols;
    let term = |term: &Term| match symbols.value_name(term.constant()) {
        Some(name) if symbols.is_enumerated(var) && term.summands().is_empty() => {
            vec![Piece::Owned(show_name(symbols, name).into_owned())]
        }
        _ => term_pieces(symbols, term, atom),
    };
    let text = |text| vec![Piece::Text(text)];
    let division = |quotient, operator| {
        let (dividend, divisor) = symbols.division(quotient);
        let is_name = dividend.constant().is_zero()
            && matches!(dividend.summands(), [(_, factor)] if *factor == Number::ONE);
        let (open, close) = if is_name { ("(", "") } else { ("((", ")") };
        vec![
            text(open),
            term(dividend),
            vec![Piece::Owned(format!("{close} {operator} {divisor})"))],
        ]
    };
    let rule = formulas.rule(var);
    let groups = match (formulas.as_extremum(rule), rule) {
        (Some((Relation::Ge, one, other)), _)
            if one.plus(&Number::ONE, other) == Term::default() =>
        {
            vec![text("abs("), term(one), text(")")]
        }
        (Some((relation, one, other)), _) => {
            vec![
                text(if relation == Relation::Ge { "max(" } else { "min(" }),
                term(one),
                text(", "),
                term(other),
                text(")"),
            ]
        }
        (_, Rule::Choice { condition, then, otherwise, is_enumerated }) => {
            let is_indicator =
                *then == Term::of_constant(Number::ONE) && *otherwise == Term::default();
            let condition = vec![Piece::Formula(*condition)];
            if is_indicator && !is_enumerated {
                vec![text("count("), condition, text(")")]
            } else {
                vec![
                    text("(if "),
                    condition,
                    text(" then "),
                    term(then),
                    text(" else "),
                    term(otherwise),
                    text(")"),
                ]
            }
        }
        (_, Rule::Quotient { .. }) => division(var, "div"),
        (_, Rule::Remainder(quotient)) => division(*quotient, "mod"),
    };
    groups.into_iter().flatten().collect()
}

pub(super) fn term_pieces<'a>(symbols: &Symbols, term: &Term, atom: &'a Atom) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    for (read, coefficient) in term.summands() {
        pieces.push(Piece::Text(match (pieces.is_empty(), coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        }));
        pieces.extend(summand(symbols, &coefficient.abs(), *read, atom));
    }
    side(Vec::from_iter((!pieces.is_empty()).then_some(pieces)), term.constant())
}

fn is_weak(atom: &Atom, shift: i32) -> bool {
    let reach = |span: Span| if shift < 0 { span.back } else { span.ahead };
    let (distance, strong, weak) = (shift.unsigned_abs(), reach(atom.strong), reach(atom.weak));
    distance <= weak && (distance > strong || (distance == weak && distance != strong))
}

/// Summands with the coefficient 0 for the shifts that no other summand shows. They decide the
/// atom at the ends of a finite trace.
fn cancelled_shifts<'a>(symbols: &Symbols, atom: &Atom) -> Vec<Vec<Piece<'a>>> {
    let mut written = [Span::default(); 2];
    for (read, _) in atom.term.summands() {
        let span = &mut written[usize::from(is_weak(atom, read.shift))];
        *span = span.union(Span::of_shift(read.shift));
    }
    let [strong, weak] = written;
    let first = atom.term.summands().first().map(|(shifted, _)| shifted.var);
    let Some(var) = first.or_else(|| symbols.vars().find(|&var| !symbols.is_enumerated(var)))
    else {
        return Vec::new();
    };
    let mut summands = Vec::new();
    for (wanted, written, is_weak) in [(atom.strong, strong, false), (atom.weak, weak, true)] {
        for (wanted, written, sign) in
            [(wanted.back, written.back, -1), (wanted.ahead, written.ahead, 1)]
        {
            if wanted > written {
                let shifted = Shifted { var, shift: sign * wanted as i32 };
                summands.push(vec![Piece::Owned(format!(
                    "0 * {}",
                    variable(symbols, shifted, is_weak)
                ))]);
            }
        }
    }
    summands
}

fn summand<'a>(
    symbols: &Symbols,
    coefficient: &Number,
    read: Shifted,
    atom: &'a Atom,
) -> Vec<Piece<'a>> {
    let factor = (*coefficient != Number::ONE).then(|| Piece::Owned(format!("{coefficient} * ")));
    let value = match symbols.definition(read.var) {
        Some(_) => Piece::Compound(read.var, atom),
        None => Piece::Owned(variable(symbols, read, is_weak(atom, read.shift))),
    };
    factor.into_iter().chain([value]).collect()
}

fn variable(symbols: &Symbols, shifted: Shifted, is_weak: bool) -> String {
    let name = show_name(symbols, symbols.var_name(shifted.var));
    let (letter, function) = if shifted.shift < 0 { ("Y", "wprev(") } else { ("X", "wnext(") };
    match shifted.shift.unsigned_abs() as usize {
        distance if is_weak => {
            format!("{}{name}{}", function.repeat(distance), ")".repeat(distance))
        }
        distance @ 0..=2 => format!("{letter} ").repeat(distance) + &name,
        distance => format!("{letter}^{distance} {name}"),
    }
}

fn side<'a>(summands: Vec<Vec<Piece<'a>>>, constant: &Number) -> Vec<Piece<'a>> {
    let end = match constant.sign() {
        _ if summands.is_empty() => constant.to_string(),
        std::cmp::Ordering::Less => format!(" - {}", constant.abs()),
        std::cmp::Ordering::Equal => String::new(),
        std::cmp::Ordering::Greater => format!(" + {constant}"),
    };
    let joined =
        summands.into_iter().flat_map(|summand| [Piece::Text(" + ")].into_iter().chain(summand));
    joined.skip(1).chain([Piece::Owned(end)]).collect()
}
