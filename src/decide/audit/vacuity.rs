//! Goals that a trace should be able to meet. One that it cannot meet is a finding.
//!
//! A part of a statement never matters if the statement still holds with the worst constant in the
//! part's place (Beer, Ben-David, Eisner and Rodeh, 2001; Kupferman and Vardi, 2003).

use hashbrown::{HashMap, HashSet};

use super::oracle::Status;
use super::{FindingKind, Flaw, Obstacle, Review};
use crate::logic::{Atom, Binary, FormulaId, Formulas, Node, Relation, Symbol, Term, Unary};

pub(super) struct Probe {
    pub goal: FormulaId,
    /// What it means if the goal cannot be met.
    pub flaw: Flaw,
    /// The positions in its list of the probes whose findings would make this one's idle.
    pub excuses: Vec<usize>,
}

/// An occurrence is positive if making it truer makes the whole truer.
type Occurrence = (FormulaId, bool);

/// The operands whose sign is known, given that of the node. Under `<->` and `xor` none is.
fn signed_operands(node: Node, sign: bool) -> Vec<Occurrence> {
    match node {
        Node::Unary(Unary::Not, operand) => vec![(operand, !sign)],
        Node::Binary(Binary::Implies, left, right) => vec![(left, !sign), (right, sign)],
        Node::Binary(Binary::Iff | Binary::Xor, ..) => Vec::new(),
        _ => node.operands().map(|operand| (operand, sign)).collect(),
    }
}

/// All that `step` leads to from `root`, operands first.
fn reached(root: Occurrence, step: impl Fn(Occurrence) -> Vec<Occurrence>) -> Vec<Occurrence> {
    let (mut pending, mut seen) = (vec![root], HashSet::new());
    while let Some(occurrence) = pending.pop() {
        if seen.insert(occurrence) {
            pending.extend(step(occurrence));
        }
    }
    let mut found = Vec::from_iter(seen);
    found.sort_unstable();
    found
}

fn occurrences(formulas: &Formulas, root: FormulaId) -> Vec<Occurrence> {
    reached((root, true), |(formula, sign)| signed_operands(formulas.node(formula), sign))
}

/// That the statement, which is the last of `all`, fails with `replacement` for `target`.
fn violation(
    formulas: &mut Formulas,
    all: &[Occurrence],
    target: Occurrence,
    replacement: FormulaId,
) -> FormulaId {
    let mut images: HashMap<Occurrence, FormulaId> = HashMap::from([(target, replacement)]);
    for &(formula, sign) in all.iter().filter(|(formula, _)| *formula > target.0) {
        let node = formulas.node(formula);
        let mut operands = signed_operands(node, sign).into_iter();
        let image = node.with_operands(|own| {
            operands.next().and_then(|operand| images.get(&operand).copied()).unwrap_or(own)
        });
        if image != node {
            images.insert((formula, sign), formulas.add(image));
        }
    }
    formulas.not(images[&all[all.len() - 1]])
}

/// Adds a probe for each trigger of a statement, and then for each proposition and constraint.
/// Gives false if `is_late` ended that early.
pub(super) fn probe_statement(
    formulas: &mut Formulas,
    (statement, root): (usize, FormulaId),
    probes: &mut Vec<Probe>,
    is_late: impl Fn() -> bool,
) -> bool {
    let all = occurrences(formulas, root);
    // An implication has a trigger if the statement demands it outright.
    let demanded = reached((root, true), |(formula, _)| match formulas.node(formula) {
        Node::Binary(Binary::And, left, right) => vec![(left, true), (right, true)],
        Node::Binary(Binary::Implies, _, operand)
        | Node::Unary(
            Unary::Always | Unary::Next | Unary::WeakNext | Unary::Historically,
            operand,
        ) => vec![(operand, true)],
        Node::Binary(Binary::Or, left, operand) if formulas.is_last_instant(left) => {
            vec![(operand, true)]
        }
        _ => Vec::new(),
    });
    let mut excuses: HashMap<Occurrence, Vec<usize>> = HashMap::new();
    for &implication in demanded.iter().rev() {
        let Node::Binary(Binary::Implies, trigger, _) = formulas.node(implication.0) else {
            continue;
        };
        if is_late() {
            return false;
        }
        let idle = formulas.not(trigger);
        let goal = violation(formulas, &all, implication, idle);
        let outer = excuses.get(&implication).cloned().unwrap_or_default();
        occurrences(formulas, implication.0)
            .into_iter()
            .for_each(|inner| excuses.entry(inner).or_default().push(probes.len()));
        probes.push(Probe {
            goal,
            flaw: Flaw::new(FindingKind::VacuousTrigger, [statement], [trigger]),
            excuses: outer,
        });
    }
    for &(part, sign) in &all {
        if !matches!(formulas.node(part), Node::Prop(_) | Node::Atom(_)) {
            continue;
        } else if is_late() {
            return false;
        }
        let worst = formulas.constant(!sign);
        let goal = violation(formulas, &all, (part, sign), worst);
        let excuses = excuses.remove(&(part, sign)).unwrap_or_default();
        probes.push(Probe {
            goal,
            flaw: Flaw::new(FindingKind::VacuousPart, [statement], [part, worst]),
            excuses,
        });
    }
    true
}

/// Adds probes for the values of a proposition or an enumeration.
pub(super) fn probe_symbol(formulas: &mut Formulas, symbol: Symbol, probes: &mut Vec<Probe>) {
    let facts = match symbol {
        Symbol::Prop(prop) => vec![formulas.prop(prop)],
        Symbol::Var(var) => {
            let extent =
                formulas.symbols.extent(var).filter(|_| formulas.symbols.is_enumerated(var));
            let codes = extent
                .and_then(|extent| extent.members(usize::MAX))
                .filter(|codes| codes.len() > 1);
            let is_it = |code| {
                formulas.constraint(Atom::new(
                    Term::of_variable(var, 0).with_constant(code),
                    Relation::Eq,
                ))
            };
            codes.into_iter().flatten().map(|code| -code).map(is_it).collect()
        }
    };
    let always: Vec<usize> = (probes.len()..).take(facts.len()).collect();
    for kind in [FindingKind::Always, FindingKind::Never] {
        for &fact in &facts {
            let (exception, excuses) = if kind == FindingKind::Always {
                (formulas.not(fact), Vec::new())
            } else {
                (fact, always.clone())
            };
            probes.push(Probe {
                goal: formulas.unary(Unary::Eventually, exception),
                flaw: Flaw::new(kind, [], [fact]),
                excuses,
            });
        }
    }
}

/// Files the probes that are open, and gives those that are findings.
pub(super) fn failed<'a>(
    probes: &'a [Probe],
    statuses: &[Status],
    review: &mut Review,
) -> Vec<&'a Probe> {
    let mut found = Vec::new();
    for (probe, status) in probes.iter().zip(statuses) {
        match status {
            _ if probe.excuses.iter().any(|&excuse| statuses[excuse].is_impossible()) => {}
            Status::Possible(_) => {}
            Status::Impossible => found.push(probe),
            Status::Open(reason) => {
                review.open.push((probe.flaw.clone(), Obstacle::Search(reason.clone())))
            }
        }
    }
    found
}

pub(super) fn goals_of(probes: &[Probe]) -> Vec<FormulaId> {
    probes.iter().map(|probe| probe.goal).collect()
}

/// The goal of the first trigger of a statement that can be met, or without triggers of a part.
pub(super) fn exercise(
    probes: &[Probe],
    statuses: &[Status],
    statement: usize,
) -> Option<FormulaId> {
    let own =
        || probes.iter().zip(statuses).filter(|(probe, _)| probe.flaw.subjects == [statement]);
    let kind = own().next()?.0.flaw.kind;
    let met = own()
        .filter(|(probe, status)| probe.flaw.kind == kind && matches!(status, Status::Possible(_)));
    met.map(|(probe, _)| probe.goal).next()
}
