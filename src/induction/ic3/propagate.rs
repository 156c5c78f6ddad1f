//! Pushing lemmas to higher levels, and the invariant that remains when a level empties.

use super::{Ic3, Stepper};
use crate::induction::Cube;
use crate::induction::path::Path;
use crate::search::{Budget, Lit, Stop};

impl Ic3 {
    /// Opens a level above the top, which must rule out the goal. Gives the lemmas that are kept
    /// by every step and still do so, if there are such.
    pub(super) fn propagate(
        &mut self,
        stepper: &mut Stepper<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Cube>>, Stop> {
        self.frames.open_level(&mut stepper.path);
        for level in 1..self.frames.top() {
            for cube in self.frames.lemmas(level).to_vec() {
                self.prepare(stepper, budget)?;
                if self.frames.lemmas(level).contains(&cube)
                    && let Some(core) = self.blocked(&cube, level + 1, &mut stepper.path, budget)?
                {
                    self.frames.add(core, level + 1, &mut stepper.path, budget)?;
                }
            }
            if self.frames.lemmas(level).is_empty() {
                let cubes = self.frames.lemmas_from(level).cloned().collect();
                return self.needed(cubes, &mut stepper.path, budget).map(Some);
            }
        }
        Ok(None)
    }

    /// The lemmas that ruling out the goal needs, and those that these need. Fewer lemmas make a
    /// wider dead region and a shorter proof.
    fn needed(
        &self,
        cubes: Vec<Cube>,
        path: &mut Path<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<Cube>, Stop> {
        let mut switches: Vec<Lit> = Vec::new();
        for cube in &cubes {
            let (switch, lits) = (path.reasoner.solver.new_passive_lit(), path.lits(cube, 0));
            path.add_clause(
                lits.into_iter().map(|lit| !lit).chain([self.frames.origin(), !switch]),
            );
            switches.push(switch);
        }
        let (mut needed, mut checked) = (Vec::<usize>::new(), 0);
        let mut query = vec![path.step_lit(self.goal, 0)];
        loop {
            // Those already needed come first, so that a core prefers them.
            let order = needed.iter().map(|&at| switches[at]).chain(switches.iter().copied());
            let assumed: Vec<Lit> =
                self.frames.assumptions(0).into_iter().take(1).chain(query).chain(order).collect();
            if path.solve(&assumed, None, budget)? {
                unreachable!("the lemmas are inductive");
            }
            let failed = path.reasoner.solver.failed_assumptions();
            let used: Vec<usize> = (0..cubes.len())
                .filter(|at| failed.contains(&switches[*at]) && !needed.contains(at))
                .collect();
            needed.extend(used);
            let Some(&next) = needed.get(checked) else { break };
            checked += 1;
            query = path.lits(&cubes[next], 1);
            query.extend(self.transit(path.system).map(|lit| path.step_lit(lit, 0)));
        }
        switches.into_iter().for_each(|switch| path.add_clause([!switch]));
        Ok(needed.into_iter().map(|at| cubes[at].clone()).collect())
    }
}
