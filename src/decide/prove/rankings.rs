//! A termination argument as a chain of lemmas `F G steps`, each about fewer steps than the last.

use super::lemmas::Run;
use super::names::Author;
use crate::induction::{Cube, Edge, Reduction};
use crate::logic::{FormulaId, Number, Relation, Term, Unary};
use crate::proof::{Gist, Rule};

impl Author<'_> {
    pub fn termination(
        &mut self,
        run: &Run<'_>,
        nodes: &[Cube],
        edges: &[Edge],
        reductions: &[Reduction],
    ) {
        let named = self.without_past(run);
        let places: Vec<FormulaId> =
            nodes.iter().map(|control| self.cube(&named, control)).collect();
        let taken: Vec<FormulaId> =
            edges.iter().map(|edge| self.edge(run, &places, edge)).collect();
        let mut steps = self.normal.formulas.any(taken.iter().copied());
        self.consequence(steps, None);
        let lasting = self.normal.always(steps);
        let lapses = self.normal.not(lasting);
        self.push(Rule::Avoid { region: lapses, eventuality: lapses, gist: None });

        let mut is_gone = vec![false; edges.len()];
        for reduction in reductions {
            let (mut conjuncts, mut gist) = (vec![steps], None);
            let mut remove = |author: &mut Self, number: usize| {
                (!std::mem::replace(&mut is_gone[number], true))
                    .then(|| author.normal.not(taken[number]))
            };
            let terms: Vec<(usize, Term)> = match reduction {
                Reduction::Components(heights) => {
                    let descending = (0..edges.len()).filter(|&number| {
                        heights[edges[number].source] > heights[edges[number].target]
                    });
                    conjuncts.extend(descending.filter_map(|number| remove(self, number)));
                    heights
                        .iter()
                        .map(|&height| Term::of_constant(Number::from(height as i64)))
                        .enumerate()
                        .collect()
                }
                Reduction::Unfair { nodes: inside, pending } => {
                    let among = self.normal.formulas.any(inside.iter().map(|&node| places[node]));
                    let region = [self.normal.always(steps), among];
                    let region = self.normal.and(region);
                    if let Some([eventuality, goal]) =
                        self.eventuality_of(run, !*pending).map(|number| self.eventuality(number))
                    {
                        let readable: Vec<FormulaId> =
                            inside.iter().map(|&node| self.readable(run, &nodes[node])).collect();
                        let readable = self.normal.formulas.any(readable);
                        self.push(Rule::Avoid {
                            region,
                            eventuality,
                            gist: Some(Gist::Trapped { region: readable, goal }),
                        });
                    }
                    conjuncts.push(self.normal.not(among));
                    (0..edges.len())
                        .filter(|&number| inside.contains(&edges[number].source))
                        .for_each(|number| is_gone[number] = true);
                    Vec::new()
                }
                Reduction::Ranking { terms, falling } => {
                    for &(number, goes) in falling {
                        if goes {
                            conjuncts.extend(remove(self, number));
                        } else if let Some((_, term)) =
                            terms.iter().find(|(node, _)| *node == edges[number].source)
                        {
                            let is_negative = self.normal.atom(term.clone(), Relation::Lt);
                            conjuncts.push(self.implies(taken[number], is_negative));
                        }
                    }
                    let readable = terms
                        .iter()
                        .map(|(node, term)| (self.readable(run, &nodes[*node]), term.clone()))
                        .collect();
                    gist = Some(Gist::Ranking {
                        terms: readable,
                        is_phase: falling.iter().all(|&(_, goes)| !goes),
                    });
                    terms.clone()
                }
            };
            let term = terms.into_iter().fold(Term::default(), |others, (node, term)| {
                self.normal.choice(places[node], [term, others])
            });
            let after = self.normal.and(conjuncts);
            self.push(Rule::Ranking { term, before: steps, after, gist });
            steps = after;
        }
        let [everywhere, nothing] = [true, false].map(|value| self.normal.formulas.constant(value));
        self.push(Rule::Ranking {
            term: Term::default(),
            before: steps,
            after: nothing,
            gist: None,
        });
        let never = self.normal.always(nothing);
        let eventuality = self.normal.eventually(never);
        self.push(Rule::Avoid { region: everywhere, eventuality, gist: None });
    }

    fn edge(&mut self, run: &Run<'_>, places: &[FormulaId], edge: &Edge) -> FormulaId {
        let mut conjuncts =
            vec![places[edge.source], self.normal.formulas.unary(Unary::Next, places[edge.target])];
        conjuncts.extend(edge.bounds.iter().map(|bound| self.bound(bound)));
        conjuncts.extend(edge.pending.iter().map(|&pending| self.value(run, pending)));
        self.normal.and(conjuncts)
    }
}
