//! Proof obligations: cubes that lead to the goal, traced back until they are blocked or begin at
//! the origin.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Ic3, Reach, Stepper};
use crate::induction::Cube;
use crate::search::{Budget, Stop};

struct Obligation {
    cube: Cube,
    /// The one that a step leads into; `None` if that step has the goal.
    successor: Option<usize>,
}

impl Ic3 {
    /// Rules `cube` out at the top level, or finds a way through it to the goal.
    pub(super) fn block(
        &mut self,
        cube: Cube,
        stepper: &mut Stepper<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Reach>, Stop> {
        let top = self.frames.top();
        let mut obligations = vec![Obligation { cube, successor: None }];
        let mut queue = BinaryHeap::from([(Reverse(top), 0)]);
        while let Some((Reverse(level), position)) = queue.pop() {
            self.prepare(stepper, budget)?;
            let (cube, path) = (&obligations[position].cube, &mut stepper.path);
            let blocked_at = if let Some(level) = self.frames.covering_level(cube, level, budget)? {
                level
            } else if let Some(core) = self.blocked(cube, level, path, budget)? {
                stepper.lemma_count += 1;
                self.learn(core, level, path, budget)?
            } else if self.frames.is_at_origin(path) {
                return self.replay(&obligations, position, stepper, budget);
            } else {
                let cube = path.predecessors(&self.transit(path.system), cube, budget)?;
                queue.extend([(Reverse(level), position), (Reverse(level - 1), obligations.len())]);
                obligations.push(Obligation { cube, successor: Some(position) });
                continue;
            };
            if blocked_at < top {
                queue.push((Reverse(blocked_at + 1), position));
            }
        }
        Ok(None)
    }

    /// Follows the obligations with actual states, from the step that the solver holds. A fact
    /// that came after an obligation was made may bar the way; the obligations are then made anew.
    fn replay(
        &self,
        obligations: &[Obligation],
        mut position: usize,
        stepper: &mut Stepper<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Reach>, Stop> {
        let path = &mut stepper.path;
        let (moment, mut state) = path.moment();
        let mut moments = vec![moment];
        loop {
            let mut assumed = path.lits(&state.cube(&path.system.slots), 0);
            let successor = obligations[position].successor;
            match successor {
                Some(next) => {
                    assumed.extend(self.transit(path.system).map(|lit| path.step_lit(lit, 0)));
                    assumed.extend(path.lits(&obligations[next].cube, 1));
                }
                None => assumed.push(path.step_lit(self.goal, 0)),
            }
            if !path.solve(&assumed, None, budget)? {
                return Ok(None);
            }
            let (moment, next) = path.moment();
            moments.push(moment);
            state = next;
            match successor {
                Some(next) => position = next,
                None => return Ok(Some(Reach::Reached(moments, state))),
            }
        }
    }
}
