//! Clause storage. Clauses of three or more literals lie end to end in one arena, behind a short
//! header; binary ones exist only in the watch lists.

use super::Lit;
use super::watches::{Watch, Watches};

/// Length, glue, recent use, and where the last search for a new watch ended.
const HEADER: usize = 4;
const LENGTH: usize = 0;
const GLUE: usize = 1;
const USED: usize = 2;
const CURSOR: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ClauseRef(u32);

impl ClauseRef {
    pub const BINARY: ClauseRef = ClauseRef(u32::MAX);
}

#[derive(Default)]
pub(super) struct Clauses {
    arena: Vec<Lit>,
    pub watches: Watches,
}

impl Clauses {
    pub fn add_binary(&mut self, first: Lit, second: Lit) {
        self.watch(first, second, ClauseRef::BINARY);
    }

    /// Stores and watches a clause. A glue of 0 marks one that must never be deleted.
    pub fn add_long(&mut self, lits: &[Lit], glue: u32, used: u32) -> ClauseRef {
        let clause = ClauseRef(u32::try_from(self.arena.len()).expect("the clauses fit in 16 GiB"));
        self.arena.extend([lits.len() as u32, glue, used, 2].map(Lit));
        self.arena.extend_from_slice(lits);
        self.watch(lits[0], lits[1], clause);
        clause
    }

    fn watch(&mut self, first: Lit, second: Lit, clause: ClauseRef) {
        self.watches.push(first, Watch { blocker: second, clause });
        self.watches.push(second, Watch { blocker: first, clause });
    }

    #[inline]
    fn field(&self, clause: ClauseRef, field: usize) -> u32 {
        self.arena[clause.0 as usize + field].0
    }

    #[inline]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.arena[clause.0 as usize + HEADER..][..self.field(clause, LENGTH) as usize]
    }

    /// The literals, and the position from which to look for a new watch.
    #[inline]
    pub fn lits_and_cursor(&mut self, clause: ClauseRef) -> (&mut [Lit], &mut u32) {
        let (header, rest) = self.arena[clause.0 as usize..].split_at_mut(HEADER);
        (&mut rest[..header[LENGTH].index()], &mut header[CURSOR].0)
    }

    pub fn glue(&self, clause: ClauseRef) -> u32 {
        self.field(clause, GLUE)
    }

    pub fn set_glue(&mut self, clause: ClauseRef, glue: u32) {
        self.arena[clause.0 as usize + GLUE].0 = glue;
    }

    /// For how many more reductions the clause is spared.
    pub fn used(&self, clause: ClauseRef) -> u32 {
        self.field(clause, USED)
    }

    pub fn set_used(&mut self, clause: ClauseRef, used: u32) {
        self.arena[clause.0 as usize + USED].0 = used;
    }

    pub fn iter(&self) -> impl Iterator<Item = ClauseRef> {
        let at = |offset: usize| (offset < self.arena.len()).then_some(ClauseRef(offset as u32));
        std::iter::successors(at(0), move |&clause| {
            at(clause.0 as usize + HEADER + self.lits(clause).len())
        })
    }

    /// The words in the arena: what a pass over all clauses costs.
    pub fn size(&self) -> usize {
        self.arena.len() + self.watches.list_count()
    }

    /// Removes every long clause and gives them back, for the caller to add those that stay.
    pub fn take_long(&mut self, mut keep_binary: impl FnMut(Lit, Lit) -> bool) -> Clauses {
        self.watches.retain(|watched, watch| {
            watch.clause == ClauseRef::BINARY && keep_binary(watched, watch.blocker)
        });
        let fresh = Vec::with_capacity(self.arena.len());
        Clauses { arena: std::mem::replace(&mut self.arena, fresh), watches: Watches::default() }
    }
}
