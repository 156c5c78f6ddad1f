//! Assignments as constraints. One that has no value in its variable's range leaves the variable
//! free, so no assignment ever stops a run.

use petgraph::graphmap::DiGraphMap;

use super::Flattener;
use super::instances::{EntityId, Nature};
use super::numbers::Numeric;
use super::program::{Expression, Role, Timing};
use super::value::{Element, Leaf, Peril, Scalar, Value, as_number};
use crate::logic::{Binary, FormulaId, Quantity, Relation};
use crate::syntax::error::{Fault, Place, quoted};

impl Flattener<'_, '_> {
    /// An array is assigned element by element.
    pub fn assign(
        &mut self,
        context: EntityId,
        timing: Timing,
        [target, code]: [Expression; 2],
        place: Place,
    ) -> Result<(), Fault> {
        let target = self.evaluate(context, target, None)?;
        let no_variable =
            || Fault::new(target.place, "only a variable, or an array of them, can be assigned to");
        let whole = target.variable.or(target.group().ok()).ok_or_else(no_variable)?;
        let mut pending = vec![(whole, Vec::new())];
        while let Some((id, indices)) = pending.pop() {
            let entity = &self.entities[id];
            if let Nature::Variable { role, .. } = entity.nature {
                self.claim_assignment(id, role, timing, target.place)?;
                let mut value = self.evaluate(context, code, Some((id, timing)))?;
                for index in &indices {
                    value = self.element_of(&value, index, (id, timing))?;
                }
                self.assign_variable(id, timing, value, place)?;
            } else if entity.elements.is_empty() {
                return Err(no_variable());
            } else {
                let cost = entity.elements.len() * (1 + indices.len());
                self.builder.spend(cost, "arrays", place)?;
                let longer = |index| indices.iter().chain([index]).cloned().collect();
                pending.extend(
                    entity.elements.iter().rev().map(|(index, element)| (*element, longer(index))),
                );
            }
        }
        Ok(())
    }

    fn claim_assignment(
        &mut self,
        id: EntityId,
        role: Role,
        timing: Timing,
        place: Place,
    ) -> Result<(), Fault> {
        let clashes = |other| {
            (other == timing || other == Timing::Always || timing == Timing::Always)
                && self.assigned.contains_key(&(id, other))
        };
        let problem = match role {
            Role::Input => "is an input, and cannot be assigned to",
            Role::Frozen if timing != Timing::Initial => {
                "is frozen, so only `init` can be assigned"
            }
            _ if [Timing::Initial, Timing::Always, Timing::Next].into_iter().any(clashes) => {
                "is assigned twice"
            }
            _ => {
                self.assigned.insert((id, timing), place);
                return Ok(());
            }
        };
        Err(Fault::new(place, format!("{} {problem}", quoted(&self.entities[id].name))))
    }

    fn assign_variable(
        &mut self,
        id: EntityId,
        timing: Timing,
        mut value: Value,
        place: Place,
    ) -> Result<(), Fault> {
        let target = self.read((id, timing == Timing::Next), place)?;
        let (target, source) = (self.scalar(&target)?, value.place);
        let formula = self.of_leaves(&value, |this, leaf| {
            let (belongs, strays) =
                (this.belongs(&target, leaf, source)?, this.strays(&target, leaf, source)?);
            Ok(this.join(Binary::Or, belongs, strays))
        })?;
        let strays = self.of_leaves(&value, |this, leaf| this.strays(&target, leaf, source))?;
        self.constrain(timing, formula, &value)?;
        // Where the value itself fails, that is what is reported.
        let fails = self.any(value.failures.values().copied());
        let has_value = self.not(fails);
        let strays = self.join(Binary::And, has_value, strays);
        value.failures.clear();
        self.fail(&mut value.failures, (place.start(), Peril::Range(id)), strays);
        self.record(timing, &value)
    }

    /// That `leaf` has a value which `target` cannot have.
    fn strays(&mut self, target: &Scalar, leaf: &Leaf, place: Place) -> Result<FormulaId, Fault> {
        let mut ways = Vec::new();
        for (condition, element) in self.elements(leaf, place)? {
            let strays = match (target, element) {
                (Scalar::Truth(_), _) => continue,
                (Scalar::Number(Numeric { bounds, .. }), Element::Range(range)) => {
                    let leaves = bounds.as_ref().is_some_and(|bounds| {
                        let meets =
                            |(low, high): (&_, &_)| range.least < *high && *low < range.greatest;
                        range.least < bounds.least
                            || range.greatest > bounds.greatest
                            || bounds.gaps().any(meets)
                    });
                    self.constant(leaves)
                }
                (Scalar::Number(target), Element::One(scalar)) => {
                    match (as_number(&scalar, place)?, &target.bounds) {
                        (number, _) if number.is_real && !target.is_real => {
                            return Err(Fault::new(
                                place,
                                "a real cannot be assigned to an integer",
                            ));
                        }
                        (number, Some(bounds)) => self.outside(number, bounds, place)?,
                        (_, None) => continue,
                    }
                }
                (Scalar::Symbol(_, allowed), element) => {
                    let mut tests = Vec::new();
                    for scalar in self.scalars(element, place)? {
                        let (code, codes) = self.as_symbol(&scalar, place)?;
                        self.spend(codes.len() / 16, place)?;
                        for stranger in
                            codes.iter().filter(|code| allowed.binary_search(code).is_err())
                        {
                            let stranger = Quantity::constant(stranger.clone());
                            tests.push(self.builder.related(
                                &code,
                                Relation::Eq,
                                &stranger,
                                place,
                            )?);
                        }
                    }
                    self.any(tests)
                }
            };
            ways.push(self.join(Binary::And, condition, strays));
        }
        Ok(self.any(ways))
    }

    /// Assignments that go round in a circle could contradict each other.
    pub fn refuse_circles(&self) -> Result<(), Fault> {
        use Timing::{Always, Initial, Next};
        let mut graph: DiGraphMap<(EntityId, Timing), ()> = DiGraphMap::new();
        for &((owner, timing), (read, is_next)) in &self.dependencies {
            let layers: &[(Timing, Timing)] = match (timing, is_next) {
                (Always, false) => &[(Initial, Initial), (Always, Always), (Next, Next)],
                (Next, false) => &[(Next, Always)],
                (Initial, false) => &[(Initial, Initial)],
                (_, true) => &[(timing, Next)],
            };
            for &(from, to) in layers {
                graph.add_edge((owner, from), (read, to), ());
            }
        }
        let Err(cycle) = petgraph::algo::toposort(&graph, None) else { return Ok(()) };
        let (id, timing) = cycle.node_id();
        let assignment =
            [timing, Always].into_iter().find_map(|timing| self.assigned.get(&(id, timing)));
        let entity = &self.entities[id];
        Err(Fault::new(
            *assignment.unwrap_or(&entity.place),
            format!("the value of {} depends on itself", quoted(&entity.name)),
        ))
    }
}
