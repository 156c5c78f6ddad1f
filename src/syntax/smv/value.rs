//! What expressions come to: scalars, sets, and choices among them, with the ways they can fail.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Flattener;
use super::instances::EntityId;
use super::numbers::Numeric;
use crate::logic::{Binary, Extent, FormulaId, Number, Quantity, Relation};
use crate::syntax::error::{Fault, Place};
use crate::syntax::typed::Horizon;

/// The most values of a range that are taken one by one.
pub(super) const MOST_VALUES: usize = 1024;

#[derive(Clone)]
pub(super) enum Scalar {
    Truth(FormulaId),
    Number(Numeric),
    /// The code of a value of an enumeration, and the sorted codes that it may be.
    Symbol(Quantity, Rc<[Number]>),
}

#[derive(Clone)]
pub(super) enum Element {
    One(Scalar),
    Range(Extent),
}

#[derive(Clone)]
pub(super) enum Leaf {
    Scalar(Scalar),
    /// Each element belongs to it where its formula holds.
    Set(Vec<(FormulaId, Element)>),
    /// An instance or an array, and whether it is read at the next instant.
    Group(EntityId, bool),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Peril {
    NoBranch,
    Index,
    Division,
    /// Of an assignment to this variable.
    Range(EntityId),
}

/// Where an expression has no value, by the offset and the kind of the cause.
pub(super) type Failures = BTreeMap<(usize, Peril), FormulaId>;

#[derive(Clone)]
pub(super) struct Value {
    /// The last one whose condition holds applies, and `otherwise` if none does.
    pub cases: Vec<(FormulaId, Leaf)>,
    pub otherwise: Leaf,
    pub failures: Failures,
    pub horizon: Horizon,
    pub place: Place,
    /// The variable that it is no more than a name for.
    pub variable: Option<EntityId>,
}

impl Value {
    pub fn new(leaf: Leaf, place: Place) -> Value {
        let (cases, failures, horizon) = (Vec::new(), Failures::new(), Horizon::State);
        Value { cases, otherwise: leaf, failures, horizon, place, variable: None }
    }

    pub fn scalar(scalar: Scalar, place: Place) -> Value {
        Value::new(Leaf::Scalar(scalar), place)
    }

    /// The instance or array that it is.
    pub fn group(&self) -> Result<EntityId, Fault> {
        match self.otherwise {
            Leaf::Group(group, _) if self.cases.is_empty() => Ok(group),
            _ => Err(Fault::new(self.place, "this is neither an instance nor an array")),
        }
    }

    pub fn leaves(&self) -> impl Iterator<Item = &Leaf> + Clone {
        [&self.otherwise].into_iter().chain(self.cases.iter().map(|(_, leaf)| leaf))
    }

    /// About what a copy costs.
    pub fn size(&self) -> usize {
        let of_scalar = |scalar: &Scalar| match scalar {
            Scalar::Number(number) => number.size(),
            _ => 1,
        };
        let of_element = |(_, element): &(FormulaId, Element)| match element {
            Element::One(scalar) => of_scalar(scalar),
            Element::Range(_) => 1,
        };
        let of_leaf = |leaf: &Leaf| match leaf {
            Leaf::Scalar(scalar) => of_scalar(scalar),
            Leaf::Set(elements) => elements.iter().map(of_element).sum(),
            Leaf::Group(..) => 1,
        };
        self.leaves().map(of_leaf).sum::<usize>() + self.failures.len()
    }
}

impl Flattener<'_, '_> {
    pub fn fail(&mut self, failures: &mut Failures, cause: (usize, Peril), condition: FormulaId) {
        if self.known(condition) != Some(false) {
            let before = failures.remove(&cause);
            failures.insert(cause, self.any(before.into_iter().chain([condition])));
        }
    }

    /// Lets `value` fail only where `condition` holds.
    pub fn guard(&mut self, value: &mut Value, condition: FormulaId) -> Result<(), Fault> {
        self.spend(value.failures.len(), value.place)?;
        for (cause, failure) in std::mem::take(&mut value.failures) {
            let guarded = self.join(Binary::And, condition, failure);
            self.fail(&mut value.failures, cause, guarded);
        }
        Ok(())
    }

    /// Makes `result` fail where `operand` does, and look as far.
    pub fn inherit(&mut self, result: &mut Value, mut operand: Value) -> Result<(), Fault> {
        if result.failures.len() < operand.failures.len() {
            std::mem::swap(&mut result.failures, &mut operand.failures);
        }
        self.spend(operand.failures.len(), operand.place)?;
        for (cause, condition) in operand.failures {
            self.fail(&mut result.failures, cause, condition);
        }
        (result.horizon, result.variable) = (result.horizon.max(operand.horizon), None);
        result.place = result.place.to(operand.place);
        Ok(())
    }

    /// `condition ? one : other`.
    pub fn choose(
        &mut self,
        condition: FormulaId,
        [mut one, mut other]: [Value; 2],
        guards_failures: bool,
    ) -> Result<Value, Fault> {
        match self.known(condition) {
            Some(true) => return Ok(one),
            Some(false) => return Ok(other),
            None if !guards_failures => {}
            None => {
                let negation = self.not(condition);
                self.guard(&mut one, condition)?;
                self.guard(&mut other, negation)?;
            }
        }
        self.spend(one.cases.len(), one.place)?;
        other.cases.push((condition, std::mem::replace(&mut one.otherwise, Leaf::Set(Vec::new()))));
        for (inner, leaf) in std::mem::take(&mut one.cases) {
            other.cases.push((self.join(Binary::And, condition, inner), leaf));
        }
        self.inherit(&mut other, one)?;
        Ok(other)
    }

    /// The formula that `judge` makes of whichever leaf applies.
    pub fn of_leaves(
        &mut self,
        value: &Value,
        mut judge: impl FnMut(&mut Self, &Leaf) -> Result<FormulaId, Fault>,
    ) -> Result<FormulaId, Fault> {
        let mut result = judge(self, &value.otherwise)?;
        for (condition, leaf) in &value.cases {
            let own = judge(self, leaf)?;
            result = self.either(*condition, own, result);
        }
        Ok(result)
    }

    /// A value that is no set, with its cases moved inside.
    pub fn scalar(&mut self, value: &Value) -> Result<Scalar, Fault> {
        let (place, mut scalars) = (value.place, Vec::new());
        for leaf in value.leaves() {
            scalars.push(match leaf {
                Leaf::Scalar(scalar) => scalar,
                Leaf::Set(_) => {
                    return Err(Fault::new(place, "expected one value, but this is a set")
                        .help("a set can be assigned, or follow `in`"));
                }
                Leaf::Group(..) => return Err(group_as_value(place)),
            });
        }
        let mut result = scalars[0].clone();
        let model = scalars
            .iter()
            .find(|scalar| !matches!(scalar, Scalar::Number(_)))
            .unwrap_or(&scalars[0]);
        for ((condition, _), scalar) in value.cases.iter().zip(&scalars[1..]) {
            result = match model {
                Scalar::Truth(_) => {
                    let (one, other) =
                        (self.as_truth(scalar, place)?, self.as_truth(&result, place)?);
                    Scalar::Truth(self.either(*condition, one, other))
                }
                Scalar::Number(_) => Scalar::Number(self.choice(
                    *condition,
                    as_number(scalar, place)?,
                    as_number(&result, place)?,
                )),
                Scalar::Symbol(..) => {
                    let [one, other] =
                        [self.as_symbol(scalar, place)?, self.as_symbol(&result, place)?];
                    self.spend((one.1.len() + other.1.len()) / 16, place)?;
                    let mut codes = [&one.1[..], &other.1[..]].concat();
                    codes.sort();
                    codes.dedup();
                    Scalar::Symbol(
                        self.builder.formulas.choice_of_sort(*condition, [&one.0, &other.0], true),
                        codes.into(),
                    )
                }
            };
        }
        Ok(result)
    }

    pub fn truth(&mut self, value: &Value) -> Result<FormulaId, Fault> {
        self.of_leaves(value, |this, leaf| {
            let scalar = this.scalar(&Value::new(leaf.clone(), value.place))?;
            this.as_truth(&scalar, value.place)
        })
    }

    pub fn number(&mut self, value: &Value) -> Result<Numeric, Fault> {
        as_number(&self.scalar(value)?, value.place).cloned()
    }

    /// The constants 0 and 1 pass for Booleans, as they did before NuSMV 2.5.
    fn as_truth(&mut self, scalar: &Scalar, place: Place) -> Result<FormulaId, Fault> {
        let bit = match scalar {
            Scalar::Truth(formula) => return Ok(*formula),
            Scalar::Number(number) => number.quantity.as_constant().and_then(Number::to_usize),
            Scalar::Symbol(..) => None,
        };
        match bit {
            Some(bit @ (0 | 1)) => Ok(self.constant(bit == 1)),
            _ => {
                Err(Fault::new(place, "expected a Boolean here").help("compare it with something"))
            }
        }
    }

    pub fn symbol(&mut self, name: &str) -> (Quantity, Rc<[Number]>) {
        let code = self.builder.formulas.symbols.value_code(name);
        (Quantity::constant(code.clone()), [code].into())
    }

    /// An enumeration may mix integers with names. There, an integer's name is its digits.
    pub fn as_symbol(
        &mut self,
        scalar: &Scalar,
        place: Place,
    ) -> Result<(Quantity, Rc<[Number]>), Fault> {
        let (number, values) = match scalar {
            Scalar::Symbol(code, codes) => return Ok((code.clone(), Rc::clone(codes))),
            Scalar::Number(number) => (Some(number), number.values().unwrap_or_default()),
            Scalar::Truth(_) => (None, Vec::new()),
        };
        let (Some(number), [first, rest @ ..]) = (number, &values[..]) else {
            return Err(Fault::new(place, "expected the value of an enumeration here"));
        };
        let (mut result, first) = self.symbol(&first.to_string());
        let mut codes = first.to_vec();
        for value in rest {
            let (code, own) = self.symbol(&value.to_string());
            let condition = self.compare_with(number, Relation::Eq, value, place)?;
            result = self.builder.formulas.choice_of_sort(condition, [&code, &result], true);
            codes.extend_from_slice(&own);
        }
        codes.sort();
        Ok((result, codes.into()))
    }

    pub fn equal(
        &mut self,
        left: &Scalar,
        right: &Scalar,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        match (left, right) {
            (Scalar::Number(left), Scalar::Number(right)) => {
                self.compare(left, Relation::Eq, right, place)
            }
            (Scalar::Truth(_), _) | (_, Scalar::Truth(_)) => {
                let (Ok(left), Ok(right)) =
                    (self.as_truth(left, place), self.as_truth(right, place))
                else {
                    return Err(Fault::new(place, "a Boolean meets a value of another type here"));
                };
                Ok(self.join(Binary::Iff, left, right))
            }
            _ => {
                let [(left, ones), (right, others)] =
                    [self.as_symbol(left, place)?, self.as_symbol(right, place)?];
                let (few, many) =
                    if ones.len() < others.len() { (ones, others) } else { (others, ones) };
                let may_be = few.iter().any(|code| many.binary_search(code).is_ok());
                if !may_be || many.len() == 1 {
                    return Ok(self.constant(may_be));
                }
                self.builder.related(&left, Relation::Eq, &right, place)
            }
        }
    }

    pub fn elements(
        &mut self,
        leaf: &Leaf,
        place: Place,
    ) -> Result<Vec<(FormulaId, Element)>, Fault> {
        match leaf {
            Leaf::Scalar(scalar) => Ok(vec![(self.constant(true), Element::One(scalar.clone()))]),
            Leaf::Set(elements) => Ok(elements.clone()),
            Leaf::Group(..) => Err(group_as_value(place)),
        }
    }

    /// Takes the leaves out of `value`, as one set.
    pub fn take_set(&mut self, value: &mut Value) -> Result<Vec<(FormulaId, Element)>, Fault> {
        if let (Leaf::Set(elements), []) = (&mut value.otherwise, &value.cases[..]) {
            return Ok(std::mem::take(elements));
        }
        self.spend(value.size(), value.place)?;
        let (mut open, mut set) = (self.constant(true), Vec::new());
        let last = [(open, &value.otherwise)];
        for (condition, leaf) in
            value.cases.iter().rev().map(|(when, leaf)| (*when, leaf)).chain(last)
        {
            let (applies, negation) =
                (self.join(Binary::And, open, condition), self.not(condition));
            open = self.join(Binary::And, open, negation);
            for (inner, element) in self.elements(leaf, value.place)? {
                set.push((self.join(Binary::And, applies, inner), element));
            }
        }
        Ok(set)
    }

    pub fn scalars(&mut self, element: Element, place: Place) -> Result<Vec<Scalar>, Fault> {
        let range = match element {
            Element::One(scalar) => return Ok(vec![scalar]),
            Element::Range(range) => range.members(MOST_VALUES),
        };
        let values = range.ok_or_else(|| {
            Fault::new(place, format!("this range has more than {MOST_VALUES} values"))
        })?;
        self.spend(values.len(), place)?;
        Ok(values.into_iter().map(|value| Scalar::Number(Numeric::constant(value))).collect())
    }

    /// That `scalar` is `leaf`, or one of its elements.
    pub fn belongs(
        &mut self,
        scalar: &Scalar,
        leaf: &Leaf,
        place: Place,
    ) -> Result<FormulaId, Fault> {
        let mut ways = Vec::new();
        for (condition, element) in self.elements(leaf, place)? {
            let is_it = match (scalar, element) {
                (Scalar::Number(number), Element::Range(range)) => {
                    if number.is_real {
                        return Err(Fault::new(
                            place,
                            "a range holds integers, but this is a real",
                        ));
                    }
                    let outside = self.outside(number, &range, place)?;
                    self.not(outside)
                }
                (_, element) => {
                    let others = self.scalars(element, place)?;
                    let tests: Result<Vec<_>, _> =
                        others.iter().map(|other| self.equal(scalar, other, place)).collect();
                    self.any(tests?)
                }
            };
            ways.push(self.join(Binary::And, condition, is_it));
        }
        self.spend(ways.len(), place)?;
        Ok(self.any(ways))
    }
}

pub(super) fn as_number(scalar: &Scalar, place: Place) -> Result<&Numeric, Fault> {
    match scalar {
        Scalar::Number(number) => Ok(number),
        Scalar::Truth(_) => Err(Fault::new(place, "expected a number, but this is a Boolean")
            .help("`toint(…)` makes it one")),
        Scalar::Symbol(..) => {
            Err(Fault::new(place, "expected a number, but this is the value of an enumeration"))
        }
    }
}

fn group_as_value(place: Place) -> Fault {
    Fault::new(place, "expected a value, but this is an instance or an array")
        .help("name one of its members")
}
