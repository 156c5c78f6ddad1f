//! The stack machine that works out expressions, and each `DEFINE` once, when it is first needed.

use std::rc::Rc;

use super::Flattener;
use super::instances::{EntityId, Nature};
use super::numbers::Numeric;
use super::program::{Expression, Key, Operation, Role, Timing};
use super::value::{Leaf, MOST_VALUES, Peril, Scalar, Value};
use crate::logic::{Binary, FormulaId, Number, Quantity, Relation, Symbol, Unary};
use crate::syntax::error::{Fault, Place, quoted};
use crate::syntax::typed::Horizon;

/// An entity, and whether it is read at the next instant.
pub(super) type Reading = (EntityId, bool);

/// The variable or `DEFINE` whose value is being worked out.
pub(super) type Owner = (EntityId, Timing);

struct Frame {
    /// The instance whose names the code uses.
    context: EntityId,
    code: Expression,
    at: usize,
    is_next: bool,
    /// The `DEFINE` that it works out, if it is not the outermost frame.
    define: Option<Reading>,
}

/// A value, or the `DEFINE`s that have to be worked out first.
type Attempt = Result<Value, Vec<Reading>>;

impl<'a> Flattener<'a, '_> {
    pub fn evaluate(
        &mut self,
        context: EntityId,
        code: Expression,
        owner: Option<Owner>,
    ) -> Result<Value, Fault> {
        let mut values = self.run(
            vec![Frame { context, code, at: code.start, is_next: false, define: None }],
            owner,
        )?;
        Ok(values.pop().expect("an expression leaves its value"))
    }

    /// The value of an entity, outside any expression.
    pub fn value_of(&mut self, reading: Reading, place: Place) -> Result<Value, Fault> {
        let frames = self.frames_for(self.lacking([reading]), place)?;
        self.run(frames, None)?;
        self.read(reading, place)
    }

    /// `group[index]`, outside any expression.
    pub fn element_of(
        &mut self,
        group: &Value,
        index: &Number,
        owner: Owner,
    ) -> Result<Value, Fault> {
        let index = Value::scalar(Scalar::Number(Numeric::constant(index.clone())), group.place);
        loop {
            match self.select(group, Err(&index), (Some(owner), false), group.place)? {
                Ok(value) => return Ok(value),
                Err(lacking) => lacking
                    .into_iter()
                    .try_for_each(|reading| self.value_of(reading, group.place).map(drop))?,
            }
        }
    }

    fn run(
        &mut self,
        mut frames: Vec<Frame>,
        outermost: Option<Owner>,
    ) -> Result<Vec<Value>, Fault> {
        let (program, mut values): (_, Vec<Value>) = (self.program, Vec::new());
        while let Some(frame) = frames.last_mut() {
            if let Some(define) = frame.define.filter(|_| frame.at == frame.code.start) {
                if matches!(self.defined.get(&define), Some(Some(_))) {
                    frames.pop();
                    continue;
                }
                self.defined.insert(define, None);
            }
            if frame.at == frame.code.end {
                if let Some(define) = frame.define {
                    let value = values.pop().map(|value| self.compacted(value)).transpose()?;
                    self.defined.insert(define, value);
                }
                frames.pop();
                continue;
            }
            let (operation, place) = &program.code[frame.at];
            self.spend(1, *place)?;
            let first = values.len() - operation.arity();
            let reader = frame.define.map_or((outermost, false), |(define, is_next)| {
                (Some((define, Timing::Always)), is_next)
            });
            let attempt = match (operation, &values[first..]) {
                (Operation::EnterNext, _) if frame.is_next => {
                    return Err(Fault::new(*place, "`next` cannot be nested"));
                }
                (Operation::EnterNext | Operation::LeaveNext, _) => {
                    (frame.is_next, frame.at) = (!frame.is_next, frame.at + 1);
                    if let Some(value) = values[first..].first_mut() {
                        (value.place, value.variable) = (*place, None);
                    }
                    continue;
                }
                (Operation::Itself, _) => {
                    Ok(Value::new(Leaf::Group(frame.context, frame.is_next), *place))
                }
                (Operation::Name(name), _)
                    if self.member(frame.context, Key::Field(name)).is_none()
                        && program.constants.contains(name) =>
                {
                    let (code, codes) = self.symbol(name);
                    Ok(Value::scalar(Scalar::Symbol(code, codes), *place))
                }
                (Operation::Name(name), _) => {
                    let scope = Value::new(Leaf::Group(frame.context, frame.is_next), *place);
                    self.select(&scope, Ok(name), reader, *place)?
                }
                (Operation::Field(name), [group]) => {
                    self.select(group, Ok(name), reader, group.place.to(*place))?
                }
                (Operation::Index, [group, index]) => {
                    self.select(group, Err(index), reader, group.place.to(*place))?
                }
                _ => Ok(self.apply(operation, values.split_off(first), *place)?),
            };
            match attempt {
                Ok(value) => {
                    values.truncate(first);
                    values.push(value);
                    frame.at += 1;
                }
                Err(lacking) => frames.extend(self.frames_for(lacking, *place)?),
            }
        }
        Ok(values)
    }

    fn lacking(&self, readings: impl IntoIterator<Item = Reading>) -> Vec<Reading> {
        let is_lacking = |reading: &Reading| {
            matches!(self.entities[reading.0].nature, Nature::Define { .. })
                && !matches!(self.defined.get(reading), Some(Some(_)))
        };
        readings.into_iter().filter(is_lacking).collect()
    }

    fn frames_for(&self, lacking: Vec<Reading>, place: Place) -> Result<Vec<Frame>, Fault> {
        let mut frames = Vec::new();
        for reading in lacking {
            let entity = &self.entities[reading.0];
            if self.defined.contains_key(&reading) {
                return Err(Fault::new(
                    place,
                    format!("{} is defined in terms of itself", quoted(&entity.name)),
                ));
            } else if let Nature::Define { context, code, .. } = entity.nature {
                frames.push(Frame {
                    context,
                    code,
                    at: code.start,
                    is_next: reading.1,
                    define: Some(reading),
                });
            }
        }
        Ok(frames)
    }

    /// Moves cases inside, so that a chain of `DEFINE`s does not multiply them.
    fn compacted(&mut self, value: Value) -> Result<Value, Fault> {
        if value.cases.is_empty() || !value.leaves().all(|leaf| matches!(leaf, Leaf::Scalar(_))) {
            return Ok(value);
        }
        Ok(Value { otherwise: Leaf::Scalar(self.scalar(&value)?), cases: Vec::new(), ..value })
    }

    /// The value of an entity that needs no more work.
    pub fn read(&mut self, (id, is_next): Reading, place: Place) -> Result<Value, Fault> {
        let Nature::Variable { role, symbol, codes } = &self.entities[id].nature else {
            let defined = self.defined.get(&(id, is_next)).cloned().flatten();
            let value = defined.unwrap_or_else(|| Value::new(Leaf::Group(id, is_next), place));
            self.spend(value.size() - 1, place)?;
            return Ok(Value { place, ..value });
        };
        if is_next && *role == Role::Input {
            return Err(Fault::new(place, "an input variable has no next value"));
        }
        let formulas = &mut self.builder.formulas;
        let scalar = match (*symbol, codes) {
            (Symbol::Prop(prop), _) => {
                let now = formulas.prop(prop);
                Scalar::Truth(if is_next { formulas.unary(Unary::Next, now) } else { now })
            }
            (Symbol::Var(var), Some(codes)) => {
                Scalar::Symbol(Quantity::variable(var, is_next.into()), Rc::clone(codes))
            }
            (Symbol::Var(var), None) => Scalar::Number(Numeric {
                quantity: Quantity::variable(var, is_next.into()),
                is_real: formulas.symbols.domain(var) == crate::logic::Domain::Real,
                bounds: formulas.symbols.extent(var).cloned(),
            }),
        };
        let horizon = if is_next || *role == Role::Input { Horizon::Step } else { Horizon::State };
        Ok(Value { horizon, variable: Some(id), ..Value::scalar(scalar, place) })
    }

    /// The member of `group` that has a name, or else an index.
    fn select(
        &mut self,
        group: &Value,
        key: Result<&'a str, &Value>,
        (owner, is_owner_next): (Option<Owner>, bool),
        place: Place,
    ) -> Result<Attempt, Fault> {
        let index = match key {
            Ok(name) => Ok(name),
            Err(index) => Err(self.number(index)?),
        };
        let mut options = Vec::new();
        for leaf in group.leaves() {
            let &Leaf::Group(id, is_next) = leaf else {
                return Err(Fault::new(group.place, "this is neither an instance nor an array"));
            };
            options.push((
                is_next,
                match &index {
                    Ok(name) => (
                        vec![(self.constant(true), self.field(id, name, place)?)],
                        self.constant(false),
                    ),
                    Err(index) => self.elements_at(id, index, place)?,
                },
            ));
        }
        let readings = options
            .iter()
            .flat_map(|(is_next, (members, _))| members.iter().map(|&(_, id)| (id, *is_next)));
        let lacking = self.lacking(readings.clone());
        if !lacking.is_empty() {
            return Ok(Err(lacking));
        }
        if let Some(owner) = owner {
            self.dependencies
                .extend(readings.map(|(id, is_next)| (owner, (id, is_next && !is_owner_next))));
        }
        let mut picks = Vec::new();
        for (is_next, (members, outside)) in options {
            let mut values = Vec::new();
            for (condition, id) in members.into_iter().rev() {
                values.push((condition, self.read((id, is_next), place)?));
            }
            let mut pick = self.chain(values)?;
            self.fail(&mut pick.failures, (place.start(), Peril::Index), outside);
            picks.push(pick);
        }
        let conditions =
            [self.constant(true)].into_iter().chain(group.cases.iter().map(|(when, _)| *when));
        let mut result = self.chain(conditions.zip(picks).collect())?;
        let variable = result.variable;
        for operand in [Some(group), key.err()].into_iter().flatten() {
            self.inherit(&mut result, operand.clone())?;
        }
        let is_fixed = result.cases.is_empty() && result.failures.is_empty();
        Ok(Ok(Value { variable: variable.filter(|_| is_fixed), place, ..result }))
    }

    /// The last value whose condition holds, or else the first.
    fn chain(&mut self, values: Vec<(FormulaId, Value)>) -> Result<Value, Fault> {
        let mut values = values.into_iter();
        let (_, first) = values.next().expect("there is a member to choose");
        values
            .try_fold(first, |rest, (condition, value)| self.choose(condition, [value, rest], true))
    }

    fn field(&self, group: EntityId, name: &'a str, place: Place) -> Result<EntityId, Fault> {
        self.member(group, Key::Field(name)).ok_or_else(|| {
            let fault = Fault::new(
                place,
                format!("{} is not declared", quoted(&self.name_of(group, &Key::Field(name)))),
            );
            match name {
                "true" | "false" | "True" | "False" => fault.help("SMV writes `TRUE` and `FALSE`"),
                _ if name.contains('-') => {
                    fault.help("a name may have hyphens, so put spaces around a minus sign")
                }
                _ => fault,
            }
        })
    }

    /// At least one element with the condition that picks it, and where `index` picks none.
    fn elements_at(
        &mut self,
        array: EntityId,
        index: &Numeric,
        place: Place,
    ) -> Result<(Vec<(FormulaId, EntityId)>, FormulaId), Fault> {
        let Some(&(_, first)) = self.entities[array].elements.first() else {
            return Err(Fault::new(
                place,
                format!("{} is not an array", quoted(&self.entities[array].name)),
            ));
        };
        if index.is_real {
            return Err(Fault::new(place, "an index must be an integer"));
        }
        let values = index.bounds.as_ref().and_then(|bounds| bounds.members(MOST_VALUES));
        let elements = match &values {
            Some(values) => values
                .iter()
                .filter_map(|value| {
                    Some((value.clone(), self.member(array, Key::Index(value.clone()))?))
                })
                .collect(),
            None => self.entities[array].elements.clone(),
        };
        let (mut picks, mut inside) = (Vec::new(), self.constant(false));
        let is_covered = values.is_some_and(|values| values.len() == elements.len());
        for (value, element) in elements {
            let condition = self.compare_with(index, Relation::Eq, &value, place)?;
            inside = if is_covered {
                self.constant(true)
            } else {
                self.join(Binary::Or, inside, condition)
            };
            picks.push((condition, element));
        }
        if picks.is_empty() {
            picks.push((inside, first));
        }
        Ok((picks, self.not(inside)))
    }
}
