//! The lemmas by level, and their clauses in the solver.

use super::Stepper;
use crate::induction::literal::is_within;
use crate::induction::path::Path;
use crate::induction::{Cube, Literal, System};
use crate::search::{Budget, Lit, Stop};

pub(super) struct Frames {
    start: Option<Cube>,
    /// By level; level 0 is the origin, and has none.
    levels: Vec<Vec<Cube>>,
    /// The generation of the solver that the literals below belong to.
    generation: Option<usize>,
    origin: Lit,
    /// That the state is one which this question speaks of.
    scope: Lit,
    /// By level: switches on its lemmas and those of all higher ones.
    switches: Vec<Lit>,
}

impl Frames {
    pub fn new(start: Option<Cube>) -> Frames {
        Frames {
            start,
            levels: vec![Vec::new()],
            generation: None,
            origin: Lit::FALSE,
            scope: Lit::TRUE,
            switches: Vec::new(),
        }
    }

    pub fn top(&self) -> usize {
        self.levels.len() - 1
    }

    pub fn origin(&self) -> Lit {
        self.origin
    }

    pub fn lemmas(&self, level: usize) -> &[Cube] {
        &self.levels[level]
    }

    pub fn is_at_origin(&self, path: &Path<'_>) -> bool {
        path.holds(self.origin)
    }

    pub fn assumptions(&self, level: usize) -> Vec<Lit> {
        vec![self.scope, if level == 0 { self.origin } else { self.switches[level] }]
    }

    /// Brings a new solver up to date.
    pub fn attach(&mut self, stepper: &mut Stepper<'_>) {
        if self.generation.replace(stepper.generation) == Some(stepper.generation) {
            return;
        }
        let path = &mut stepper.path;
        let first = path.lit(&System::FIRST, 0);
        (self.origin, self.scope) = match &self.start {
            None => (first, Lit::TRUE),
            Some(start) => {
                let origin = path.reasoner.solver.new_lit();
                path.lits(start, 0).into_iter().for_each(|lit| path.add_clause([!origin, lit]));
                (origin, !first)
            }
        };
        self.switches.clear();
        for level in 0..self.levels.len() {
            self.add_switch(path);
            self.levels[level].iter().for_each(|cube| self.add_clause(cube, level, path));
        }
    }

    pub fn detach(self, stepper: &mut Stepper<'_>) {
        if self.generation == Some(stepper.generation) {
            let own = self.switches.iter().chain(self.start.is_some().then_some(&self.origin));
            own.for_each(|&lit| stepper.path.add_clause([!lit]));
        }
    }

    pub fn open_level(&mut self, path: &mut Path<'_>) {
        self.levels.push(Vec::new());
        self.add_switch(path);
    }

    /// Adds a lemma, and drops those up to its level that it covers.
    pub fn add(
        &mut self,
        cube: Cube,
        level: usize,
        path: &mut Path<'_>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut work = 0;
        for lemmas in &mut self.levels[..=level] {
            work += 4 * lemmas.len();
            lemmas.retain(|narrower| !is_within(narrower, &cube));
        }
        self.add_clause(&cube, level, path);
        self.levels[level].push(cube);
        budget.spend(work)
    }

    /// The highest level, from `lowest` on, at which one lemma covers `cube`.
    pub fn covering_level(
        &self,
        cube: &[Literal],
        lowest: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        budget.spend(
            self.levels[lowest..].iter().map(|lemmas| lemmas.len() * (2 + cube.len() / 2)).sum(),
        )?;
        Ok((lowest..self.levels.len())
            .rfind(|&level| self.levels[level].iter().any(|lemma| is_within(cube, lemma))))
    }

    /// The lemmas from `level` on.
    pub fn lemmas_from(&self, level: usize) -> impl DoubleEndedIterator<Item = &Cube> {
        self.levels[level..].iter().flatten()
    }

    fn add_switch(&mut self, path: &mut Path<'_>) {
        let switch = path.reasoner.solver.new_passive_lit();
        if let Some(&below) = self.switches.last() {
            path.add_clause([!below, switch]);
        }
        self.switches.push(switch);
    }

    fn add_clause(&self, cube: &[Literal], level: usize, path: &mut Path<'_>) {
        let outside = path.lits(cube, 0).into_iter().map(|lit| !lit);
        path.add_clause(outside.chain([self.origin, !self.switches[level]]));
    }
}
