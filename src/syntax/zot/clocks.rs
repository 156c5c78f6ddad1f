//! `:over-clocks`, as `gen-regions` defines it in each plugin.
//!
//! The steps are a formula, with no variable for the delay: two clocks that are not reset grow by
//! the same amount. The regions are ties, one for each clock and each pair whatever the constant.

use hashbrown::HashSet;

use super::ZotParser;
use super::closing::TIE_COST;
use super::options::Options;
use super::plugins::Arithmetic;
use crate::logic::{
    Atom, Binary, Clocks, Domain, FormulaId, Formulas, Number, Relation, Term, Tests, Tie, Unary,
    VarId,
};
use crate::syntax::error::{Fault, quoted};

/// How a loop closes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Regions {
    None,
    /// Each clock, and its distance from each variable, just before the loop and at K.
    Diagonal,
    /// Each clock, just before the loop and at K.
    Discrete,
    /// Each clock, there and one instant later.
    Twice,
    /// Alur and Dill's regions, at the start of the loop and at K + 1.
    Parametric,
}

impl ZotParser<'_, '_> {
    /// Adds the regions to the loop rule, and gives the named formulas that make the clocks tick.
    pub(super) fn add_clocks(
        &mut self,
        root: FormulaId,
        options: &Options,
    ) -> Result<Vec<(&'static str, FormulaId)>, Fault> {
        let Some((limit, place)) = options.clocks else { return Ok(Vec::new()) };
        let arithmetic = self.plugin.arithmetic;
        let regions = match options {
            _ if arithmetic == Arithmetic::Ae2bvzot => Regions::Twice,
            Options { discrete_regions: true, .. } => Regions::Discrete,
            Options { no_periodic_regions: true, .. } => Regions::None,
            Options { parametric_regions: true, .. } => Regions::Parametric,
            _ => Regions::Diagonal,
        };
        let from_start = regions == Regions::Parametric
            || (regions == Regions::None && arithmetic == Arithmetic::Ae2sbvzot);

        let symbols = &self.builder.formulas.symbols;
        let is_clock =
            |var: &VarId| regions == Regions::Discrete || !options.not_clocks.contains(var);
        let vars: Vec<VarId> = symbols.vars().filter(is_clock).collect();
        let real = vars.iter().find(|&&var| symbols.domain(var) == Domain::Real);
        if let (Regions::Discrete, Some(&var)) = (regions, real) {
            let name = quoted(symbols.var_name(var));
            return Err(Fault::new(
                place,
                format!("`:discrete-regions` needs integers, but {name} is real"),
            )
            .help("declare it `*int*`"));
        }
        if vars.is_empty() {
            return Ok(Vec::new());
        }
        let cost = vars.len().saturating_mul(symbols.var_count()).saturating_mul(2 * TIE_COST);
        self.builder.spend(cost, "clocks", place)?;

        let formulas = &mut self.builder.formulas;
        let ties = regions.ties(&vars, formulas.symbols.vars(), limit);
        formulas.loop_rule.ties.extend(ties);
        let rule = steps(formulas, &vars, from_start);
        let mut rules = vec![("clocks", rule)];
        if regions == Regions::Parametric {
            rules.push(("regions", not_negative_in_the_loop(formulas, &vars)));
        }
        let transitions = options.transitions(formulas);
        let written: HashSet<_> =
            transitions.into_iter().chain([root]).flat_map(|it| formulas.atoms_of(it)).collect();
        let own = formulas.atoms_of(rule).into_iter().filter(|atom| !written.contains(atom));
        formulas.loop_rule.loose_atoms = own.collect();
        formulas.loop_rule.clocks = Some(Clocks { vars, from_start, rule });
        Ok(rules)
    }
}

impl Regions {
    fn ties(self, clocks: &[VarId], all: impl Iterator<Item = VarId>, limit: i64) -> Vec<Tie> {
        let shifts: &[i32] = match self {
            Regions::None => &[],
            Regions::Diagonal | Regions::Discrete => &[-1],
            Regions::Twice => &[-1, 0],
            Regions::Parametric => &[0],
        };
        let mut ties = Vec::new();
        for &shift in shifts {
            let tie = |&x| Tie::new(Term::of_variable(x, shift), Tests::Levels(0, limit));
            ties.extend(clocks.iter().map(tie));
        }
        let diagonal = |x, y, shift| {
            let distance = Term::of_variable(x, shift).minus(&Term::of_variable(y, shift));
            Tie::new(distance, Tests::Levels(-limit, limit))
        };
        let below = |x| {
            Atom::new(Term::of_variable(x, 0).with_constant(-Number::from(limit)), Relation::Lt)
        };
        for y in all {
            let is_clock = clocks.binary_search(&y).is_ok();
            for &x in clocks.iter().filter(|&&x| x < y || !is_clock) {
                match self {
                    Regions::Diagonal => ties.push(diagonal(x, y, -1)),
                    // With equal whole parts, the order of the fractions is that of the distance.
                    Regions::Parametric if is_clock => {
                        ties.push(Tie { guards: vec![below(x), below(y)], ..diagonal(x, y, 0) });
                    }
                    _ => {}
                }
            }
        }
        ties
    }
}

fn steps(formulas: &mut Formulas, clocks: &[VarId], from_start: bool) -> FormulaId {
    let growth = |x| Term::of_variable(x, 1).minus(&Term::of_variable(x, 0));
    let mut atom = |term, relation| formulas.constraint(Atom::new(term, relation));
    let resets: Vec<_> =
        clocks.iter().map(|&x| atom(Term::of_variable(x, 1), Relation::Eq)).collect();
    let mut clauses = Vec::new();
    for (index, (&x, &reset)) in clocks.iter().zip(&resets).enumerate() {
        clauses.push(vec![reset, atom(growth(x), Relation::Gt)]);
        for (&y, &other_reset) in clocks[..index].iter().zip(&resets) {
            clauses.push(vec![reset, other_reset, atom(growth(x).minus(&growth(y)), Relation::Eq)]);
        }
    }
    let clauses: Vec<_> = clauses.into_iter().map(|clause| formulas.any(clause)).collect();
    let step = formulas.all(clauses);
    formulas.at_every_instant(step, from_start)
}

/// Parametric regions start at 0. A clock that is not negative stays so.
fn not_negative_in_the_loop(formulas: &mut Formulas, clocks: &[VarId]) -> FormulaId {
    let at_least_zero = |&x| formulas.constraint(Atom::new(Term::of_variable(x, 0), Relation::Ge));
    let each: Vec<_> = clocks.iter().map(at_least_zero).collect();
    let (all, end) = (formulas.all(each), formulas.end());
    let lasting = formulas.unary(Unary::Always, all);
    let goal = formulas.binary(Binary::Or, lasting, end);
    formulas.unary(Unary::Eventually, goal)
}
