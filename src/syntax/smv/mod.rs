//! The language of NuSMV 2.6, with nuXmv's `integer` and `real`.
//!
//! `modules` and `expression` turn tokens into a `program`. `instances` flattens that into named
//! entities, `evaluate` works out expressions over them, and this file gathers the system.

mod assignments;
mod connectives;
mod evaluate;
mod expression;
mod instances;
mod lex;
mod modules;
mod numbers;
mod operators;
mod program;
mod value;

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};

use super::build::{self, Builder};
use super::error::{Fault, Lines, Place, quoted};
use super::typed::Horizon;
use crate::logic::{Binary, Claim, Content, FormulaId, Hazard, System, Unary};
use evaluate::{Owner, Reading};
use instances::{Entity, EntityId, Nature};
use program::{Body, Item, Key, Program, PropertyKind, Role, Timing};
use value::{Leaf, Peril, Scalar, Value};

struct Flattener<'a, 'b> {
    program: &'a Program<'a>,
    builder: &'b mut Builder,
    entities: Vec<Entity>,
    members: HashMap<(EntityId, Key<'a>), EntityId>,
    /// The values of `DEFINE`s; `None` while one is being worked out.
    defined: HashMap<Reading, Option<Value>>,
    assigned: HashMap<Owner, Place>,
    dependencies: Vec<(Owner, Reading)>,
    /// By offset, kind, and whether it concerns the first instant alone.
    hazards: BTreeMap<(usize, Peril, bool), FormulaId>,
    system: System,
}

pub(super) fn read(text: &str, builder: &mut Builder) -> Result<(System, Vec<Claim>), Fault> {
    let program = &modules::parse(text, builder)?;
    let (entities, members, defined, assigned, dependencies, hazards) = Default::default();
    let system = System { starts: true, goes_on: true, ..System::default() };
    let mut flattener = Flattener {
        program,
        builder,
        entities,
        members,
        defined,
        assigned,
        dependencies,
        hazards,
        system,
    };
    let instances = flattener.instantiate()?;
    let mut items: Vec<_> = instances
        .iter()
        .flat_map(|(instance, module)| {
            module.items.iter().map(|(item, place)| (*instance, item, *place))
        })
        .collect();
    items.sort_by_key(|(_, _, place)| place.start());

    let (mut claims, mut counts, mut names) = (Vec::new(), HashMap::new(), HashSet::new());
    let mut lines = Lines::default();
    for (instance, item, place) in items {
        let &Item::Property { kind, ref name, body } = item else {
            flattener.item(instance, item, place)?;
            continue;
        };
        let number: &mut usize = counts.entry(kind).or_default();
        *number += 1;
        let name = name.as_ref().map_or_else(
            || format!("{}{number}", kind.stem()),
            |path| {
                path.keys
                    .iter()
                    .fold(flattener.entities[instance].name.clone(), |name, key| key.after(&name))
            },
        );
        if !names.insert(name.clone()) {
            return Err(Fault::new(place, format!("two properties are called {}", quoted(&name))));
        }
        let content =
            body.map_or(Ok(Content::Skipped), |body| flattener.property(instance, kind, body))?;
        claims.push(Claim { name, line: lines.line_of(text, place), content });
    }
    Ok((flattener.finish(text)?, claims))
}

/// Whether the first word of the text is `MODULE`, or the mark of a timed model.
pub(super) fn is_smv(text: &str) -> bool {
    let first = lex::token_after(text, 0);
    first.is_ok_and(|first| {
        first.text == "MODULE" || text[first.place.start()..].starts_with("@TIME_DOMAIN")
    })
}

impl Flattener<'_, '_> {
    fn spend(&mut self, amount: usize, place: Place) -> Result<(), Fault> {
        self.builder.spend(amount, "modules, arrays and cases", place)
    }

    fn item(&mut self, instance: EntityId, item: &Item<'_>, place: Place) -> Result<(), Fault> {
        let fairness = match *item {
            Item::Assignment { timing, target, value } => {
                return self.assign(instance, timing, [target, value], place);
            }
            Item::Constraint(timing, code) => {
                let value = self.evaluate(instance, code, None)?;
                let formula = self.truth(&value)?;
                if self.known(formula) != Some(true) {
                    self.system.starts &= timing == Timing::Next;
                    self.system.goes_on &= timing == Timing::Initial;
                }
                return self.constrain(timing, formula, &value);
            }
            Item::Justice(code) => self.recurring(instance, code)?,
            Item::Compassion([request, grant]) => {
                let (request, grant) =
                    (self.recurring(instance, request)?, self.recurring(instance, grant)?);
                self.join(Binary::Implies, request, grant)
            }
            Item::Property { .. } => return Ok(()),
        };
        self.system.fairness.push(fairness);
        Ok(())
    }

    fn recurring(
        &mut self,
        instance: EntityId,
        code: program::Expression,
    ) -> Result<FormulaId, Fault> {
        let value = self.evaluate(instance, code, None)?;
        within(&value, Horizon::Step)?;
        self.record(Timing::Always, &value)?;
        let formula = self.truth(&value)?;
        let again = self.builder.formulas.unary(Unary::Eventually, formula);
        Ok(self.builder.formulas.unary(Unary::Always, again))
    }

    /// Demands `formula` wherever `source`, which it was made from, has a value.
    fn constrain(
        &mut self,
        timing: Timing,
        formula: FormulaId,
        source: &Value,
    ) -> Result<(), Fault> {
        within(source, if timing == Timing::Next { Horizon::Step } else { Horizon::State })?;
        self.record(timing, source)?;
        let lenient = self.any([formula].into_iter().chain(source.failures.values().copied()));
        if self.known(lenient) != Some(true) {
            match timing {
                Timing::Initial => self.system.init.push(lenient),
                Timing::Always => self.system.invar.push(lenient),
                Timing::Next => self.system.trans.push(lenient),
            }
        }
        Ok(())
    }

    /// Keeps the failures of `value` as hazards. One that is certain is an error.
    fn record(&mut self, timing: Timing, value: &Value) -> Result<(), Fault> {
        for (&(offset, peril), &failure) in &value.failures {
            if self.known(failure) == Some(true) && value.horizon < Horizon::Run {
                return Err(Fault::new(Place::new(offset, offset), self.description(peril)));
            }
            let mut condition = failure;
            if timing == Timing::Next || self.builder.formulas.span(failure).ahead > 0 {
                let goes_on = self.builder.formulas.lasts(1);
                condition = self.join(Binary::And, goes_on, failure);
            }
            let key = (offset, peril, timing == Timing::Initial);
            let before = self.hazards.remove(&key);
            let condition = self.any(before.into_iter().chain([condition]));
            self.hazards.insert(key, condition);
        }
        Ok(())
    }

    fn description(&self, peril: Peril) -> String {
        match peril {
            Peril::NoBranch => "no condition of this `case` is true".to_owned(),
            Peril::Index => "this index is outside its array".to_owned(),
            Peril::Division => "this divisor is zero".to_owned(),
            Peril::Range(id) => {
                format!("{} is assigned a value outside its type", quoted(&self.entities[id].name))
            }
        }
    }

    fn property(
        &mut self,
        instance: EntityId,
        kind: PropertyKind,
        body: Body,
    ) -> Result<Content, Fault> {
        let context = body
            .context
            .map_or(Ok(instance), |code| self.evaluate(instance, code, None)?.group())?;
        let value = self.evaluate(context, body.formula, None)?;
        let formula = self.truth(&value)?;
        self.record(Timing::Always, &value)?;
        if kind == PropertyKind::Ltl {
            return Ok(Content::Ltl(formula));
        }
        within(&value, Horizon::Step)?;
        Ok(self.builder.invariant(formula, value.horizon))
    }

    fn finish(mut self, text: &str) -> Result<System, Fault> {
        for id in 0..self.entities.len() {
            self.settle(id)?;
        }
        self.refuse_circles()?;
        self.builder.adopt_symbols();
        let mut lines = Lines::default();
        for (&(offset, peril, is_initial), &condition) in &self.hazards {
            let line = lines.line_of(text, Place::new(offset, offset));
            self.system.hazards.push(Hazard {
                line,
                description: self.description(peril),
                condition,
                is_initial,
            });
        }
        Ok(self.system)
    }

    /// Gives a variable's role its effect, and lets the properties of `-f` use any other name.
    fn settle(&mut self, id: EntityId) -> Result<(), Fault> {
        let Entity { name, place, nature, elements } = &self.entities[id];
        let (name, place) = (name.clone(), *place);
        match (nature, &elements[..]) {
            (Nature::Variable { role: Role::Input, symbol, .. }, _) => {
                self.system.inputs.push(*symbol)
            }
            (Nature::Variable { role: Role::Frozen, .. }, _) => {
                let [next, now] = [self.read((id, true), place)?, self.read((id, false), place)?];
                let [next, now] = [self.scalar(&next)?, self.scalar(&now)?];
                let keeps = self.equal(&next, &now, place)?;
                self.system.trans.push(keeps);
            }
            (Nature::Define { is_parameter: false, .. }, _) => {
                let value = self.value_of((id, false), place)?;
                let operand = match value.otherwise {
                    _ if !value.cases.is_empty() => return Ok(()),
                    Leaf::Scalar(Scalar::Truth(formula)) => build::Operand::formula(formula, place),
                    Leaf::Scalar(Scalar::Number(number)) => {
                        self.builder.known(number.quantity, build::Nature::Numeric, place)
                    }
                    Leaf::Scalar(Scalar::Symbol(code, _)) => {
                        self.builder.known(code, build::Nature::Symbolic, place)
                    }
                    Leaf::Set(_) | Leaf::Group(..) => return Ok(()),
                };
                self.builder.export(&name, operand.value);
            }
            (Nature::Group, [(first, element), ..]) if !name.contains('[') => {
                let shape = format!("{name}[{first}..{}]", elements[elements.len() - 1].0);
                self.builder.export_array(&name, shape, self.entities[*element].name.clone());
            }
            _ => {}
        }
        Ok(())
    }
}

fn within(value: &Value, horizon: Horizon) -> Result<(), Fault> {
    match value.horizon {
        own if own <= horizon => Ok(()),
        Horizon::Run => {
            Err(Fault::new(value.place, "only an `LTLSPEC` can have temporal operators"))
        }
        _ => Err(Fault::new(
            value.place,
            "this describes one state, so it cannot read `next` or an input variable",
        )),
    }
}

fn declared_twice(name: &str, place: Place) -> Fault {
    Fault::new(place, format!("{} is declared twice", quoted(name)))
}

/// `subject` ends in its verb.
fn unsupported(subject: &str, place: Place) -> Fault {
    Fault::new(place, format!("{subject} unsupported")).help(
        "SMV is read with Booleans, enumerations, ranges, `integer`, `real` and arrays of them",
    )
}
