//! The keyword arguments of the `zot` call.

use hashbrown::HashSet;

use super::plugins::Arithmetic;
use super::reader::Lexeme;
use super::{USE_THE_PLUGIN, ZotParser};
use crate::logic::{Binary, FormulaId, Formulas, Symbol, Unary, VarId};
use crate::syntax::error::{Fault, Place, quoted};

/// Options that choose how Zot works out the answer.
const TUNING: [&str; 6] = [":smt-solver", ":logic", ":smt-lib", ":debug", ":freshap", ":gsmt"];

/// The largest value of `:over-clocks`.
const MAX_CLOCK_CONSTANT: i64 = 1_000_000;

#[derive(Default)]
pub(super) struct Options {
    pub no_symbolic_valuations: bool,
    /// A positive `:over-clocks`: the largest constant that regions tell apart.
    pub clocks: Option<(i64, Place)>,
    pub discrete_regions: bool,
    pub parametric_regions: bool,
    pub no_periodic_regions: bool,
    /// `:discrete-counters` and `:signals`.
    pub not_clocks: HashSet<VarId>,
    transitions: Vec<FormulaId>,
    negate_transitions: bool,
}

impl Options {
    /// That every step is a transition, or that some step is none.
    pub fn transitions(&self, formulas: &mut Formulas) -> Option<FormulaId> {
        if self.transitions.is_empty() {
            return None;
        }
        let (step, end) = (formulas.all(self.transitions.iter().copied()), formulas.end());
        if !self.negate_transitions {
            return Some(formulas.binary(Binary::WeakUntil, step, end));
        }
        let fine = formulas.binary(Binary::Or, step, end);
        let wrong = formulas.not(fine);
        Some(formulas.unary(Unary::Eventually, wrong))
    }
}

impl ZotParser<'_, '_> {
    pub(super) fn options(&mut self) -> Result<Options, Fault> {
        let (mut options, mut seen) = (Options::default(), HashSet::new());
        while !matches!(self.lexeme, Lexeme::Close | Lexeme::End) {
            if !self.place.of(self.reader.text).starts_with(':') {
                return Err(self.expected("an option such as `:logic`, or `)`"));
            }
            let (option, place) = self.symbol("an option")?;
            if seen.insert(option.clone()) {
                self.option(&option, place, &mut options)?;
            } else {
                let note = format!("{} keeps its first value, as it does in Lisp", quoted(&option));
                self.builder.note(place, note);
                self.option(&option, place, &mut Options::default())?;
            }
        }
        Ok(options)
    }

    fn option(&mut self, option: &str, place: Place, options: &mut Options) -> Result<(), Fault> {
        let arithmetic = self.plugin.arithmetic;
        let has_regions = matches!(arithmetic, Arithmetic::Ae2zot | Arithmetic::Ae2sbvzot);
        match option {
            ":transitions" => options.transitions = self.list(Self::formula)?,
            ":negate-transitions" => options.negate_transitions = self.switch()?,
            ":gen-symbolic-val" => options.no_symbolic_valuations = !self.switch()?,
            ":over-clocks" => options.clocks = self.clock_constant(place)?,
            ":discrete-regions" if has_regions => options.discrete_regions = self.switch()?,
            ":parametric-regions" if has_regions => options.parametric_regions = self.switch()?,
            ":no-periodic-regions" if has_regions => options.no_periodic_regions = self.switch()?,
            ":discrete-counters" | ":signals" if has_regions => {
                options.not_clocks.extend(self.list(Self::declared_variable)?);
            }
            _ => {
                self.accept_quote()?;
                let default = if option == ":with-time" { "t" } else { "nil" };
                if !TUNING.contains(&option)
                    && !self.place.of(self.reader.text).eq_ignore_ascii_case(default)
                {
                    let message = format!("the option {} is unsupported", quoted(option));
                    return Err(Fault::new(place, message)
                        .help("it changes the question; remove it to ask the plain bounded one"));
                }
                self.symbol("the option's value")?;
            }
        }
        Ok(())
    }

    fn switch(&mut self) -> Result<bool, Fault> {
        let value = self.expression()?;
        let (formula, formulas) = (self.builder.as_formula(value)?, &mut self.builder.formulas);
        let truth = [true, false].into_iter().find(|&truth| formulas.constant(truth) == formula);
        truth.ok_or_else(|| Fault::new(value.place, "expected `t` or `nil` here"))
    }

    fn formula(&mut self, is_quoted: bool) -> Result<FormulaId, Fault> {
        if is_quoted {
            return Err(Fault::new(self.place, "quoted formulas are unsupported")
                .help("write `(list formula…)`"));
        }
        let formula = self.expression()?;
        self.builder.as_formula(formula)
    }

    fn declared_variable(&mut self, is_quoted: bool) -> Result<VarId, Fault> {
        if !is_quoted && !self.accept_quote()? {
            return Err(self.expected("a quoted variable, as in `'x`"));
        }
        let (name, place) = self.symbol("the name of a variable")?;
        match self.builder.formulas.symbols.get(&name) {
            Some(Symbol::Var(var)) => Ok(var),
            _ => Err(Fault::new(place, format!("the variable {} is not declared", quoted(&name)))),
        }
    }

    /// `nil`, `'(item…)` or `(list item…)`. `item` learns whether the list is quoted.
    fn list<T>(&mut self, item: fn(&mut Self, bool) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        let is_quoted = self.accept_quote()?;
        let is = |this: &Self, word| this.place.of(this.reader.text).eq_ignore_ascii_case(word);
        if is(self, "nil") {
            return self.advance().map(|_| Vec::new());
        }
        let refusal = |this: &Self| this.expected("a list, as in `(list …)`").help(USE_THE_PLUGIN);
        if self.lexeme != Lexeme::Open {
            return Err(refusal(self));
        }
        let open = self.advance()?;
        if !is_quoted && self.lexeme != Lexeme::Close {
            if !is(self, "list") {
                return Err(refusal(self));
            }
            self.advance()?;
        }
        let mut items = Vec::new();
        while !matches!(self.lexeme, Lexeme::Close | Lexeme::End) {
            items.push(item(self, is_quoted)?);
        }
        self.close(open).map(|_| items)
    }

    fn clock_constant(&mut self, option: Place) -> Result<Option<(i64, Place)>, Fault> {
        let value = self.expression()?;
        let constant = self.builder.as_constant(value)?.to_i128().and_then(|it| it.try_into().ok());
        match constant {
            Some(..=0) => Ok(None),
            _ if self.plugin.arithmetic == Arithmetic::None => {
                let message = format!("the plugin {} has no clocks", quoted(self.plugin.name));
                Err(Fault::new(option, message).help("use `ae2zot`"))
            }
            Some(constant @ ..=MAX_CLOCK_CONSTANT) => Ok(Some((constant, option))),
            _ => Err(Fault::new(
                value.place,
                format!("expected a whole number up to the limit of {MAX_CLOCK_CONSTANT}"),
            )),
        }
    }
}
